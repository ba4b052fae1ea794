// The valid keys of schemas and cues. The runtime checks tables against them, and the plugin checks source code.

/** The type of a key's value, which selects how a string in its place is parsed. */
export type ValueKind = "any" | "seconds" | "number" | "boolean" | ConfigSchema;

export interface ConfigSchema {
	keys: Record<string, ValueKind | undefined>;
	/** True if the value is an array of such tables. */
	isArray?: boolean;
}

const CALLBACK_KEYS = { OnStart: "any", OnEnd: "any" } as const;
const TIME_SPAN_KEYS = {
	StartTime: "seconds",
	EndTime: "seconds",
	SyncToAudio: { keys: { Audio: "any", StartAtAudioTime: "seconds", EndAtAudioTime: "seconds" } },
} as const;
const START_TIMES_KEYS = {
	StartTimes: "any",
	SyncToAudio: { keys: { Audio: "any", StartAtAudioTimes: "any" } },
} as const;
const CAPTIONS_SCHEMA: ConfigSchema = { keys: { CaptionString: "any", Visible: "boolean", OnChange: "any" } };
const KEYFRAMES_SCHEMA: ConfigSchema = {
	keys: {
		Time: "seconds",
		CFrame: "any",
		FieldOfView: "number",
		Cut: "boolean",
		EasingStyle: "any",
		EasingDirection: "any",
	},
	isArray: true,
};

/** By the name of the Schema method. */
export const CUE_KEYS: Record<string, ConfigSchema | undefined> = {
	audio: {
		keys: {
			...CALLBACK_KEYS,
			StartTime: "seconds",
			SyncToAudio: { keys: { Audio: "any", StartAtAudioTime: "seconds" } },
			SoundId: "any",
			Volume: "number",
			Captions: CAPTIONS_SCHEMA,
		},
	},
	video: {
		keys: {
			...TIME_SPAN_KEYS,
			...CALLBACK_KEYS,
			VideoId: "any",
			Adornee: "any",
			Face: "any",
			TimeLength: "seconds",
			Volume: "number",
			Looped: "boolean",
			SurfaceGuiProperties: "any",
			Captions: CAPTIONS_SCHEMA,
		},
	},
	animate: {
		keys: {
			...TIME_SPAN_KEYS,
			...CALLBACK_KEYS,
			Rig: "any",
			AnimationId: "any",
			Speed: "number",
			FadeInTime: "seconds",
			FadeOutTime: "seconds",
			Looped: "boolean",
		},
	},
	camera: { keys: { ...TIME_SPAN_KEYS, ...CALLBACK_KEYS, Keyframes: KEYFRAMES_SCHEMA, LockControls: "boolean" } },
	tween: {
		keys: {
			...START_TIMES_KEYS,
			...CALLBACK_KEYS,
			Tween: { keys: { Object: "any", Info: "any", Properties: "any" } },
			OnHeartbeat: "any",
		},
	},
	interval: { keys: { ...TIME_SPAN_KEYS, ...CALLBACK_KEYS, Frequency: "seconds", OnInterval: "any" } },
	schedule: { keys: { ...START_TIMES_KEYS, Skippable: "boolean", OnStart: "any" } },
};

export const SCHEMA_KEYS: ConfigSchema = {
	keys: { OnSetup: "any", OnRun: "any", OnEndScene: "any", Preload: { keys: { Sounds: "any", Animations: "any" } } },
};

/** SyncToAudio overrides these keys, so they are not missing from a cue that has it. */
export function isOverriddenBySync(key: string): boolean {
	return key === "StartTime" || key === "StartTimes" || key === "EndTime";
}

/** A cue without one of these keys throws, so accepting a variant spelling cannot change a working scene. */
export const REQUIRED_KEYS: readonly string[] =
	"SoundId VideoId AnimationId Rig Adornee Keyframes Time CFrame Tween Object Properties Frequency StartTimes Audio StartAtAudioTimes CaptionString".split(
		" ",
	);

export function getKeyNames({ keys }: ConfigSchema): string[] {
	return [...(keys as unknown as Map<string, ValueKind>)].map(([name]) => name);
}
