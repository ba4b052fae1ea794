// The types that scene modules use. All times are in seconds from the scene's start, unless stated otherwise.
import type { AssetId } from "../../core/asset-id";

/** Times a cue relative to the start of an audio cue. It overrides StartTime. */
export interface SyncToAudio {
	/** A cue that `Schema:audio` returned. */
	Audio: AudioCue;
	/** Seconds from the audio's start to this cue's start. Default: 0. */
	StartAtAudioTime?: number;
	/** Seconds from the audio's start to this cue's end. Default: the cue's EndTime. */
	EndAtAudioTime?: number;
}

/** Times a cue with several starts relative to the start of an audio cue. It overrides StartTimes. */
export interface SyncTimesToAudio {
	/** A cue that `Schema:audio` returned. */
	Audio: AudioCue;
	/** Seconds from the audio's start to each start of this cue. */
	StartAtAudioTimes: readonly number[];
}

/** The start and end of a cue with a duration. */
export interface Span {
	/** The scene time at which the cue starts. Default: 0. */
	StartTime?: number;
	/** The scene time at which the cue ends. Default: none. */
	EndTime?: number;
	/** Times the cue relative to an audio cue, instead of StartTime. Default: none. */
	SyncToAudio?: SyncToAudio;
}

/** The start times of a cue that can start several times. One of the two fields is required. */
export type Starts =
	| {
			/** The scene times at which the cue starts. Required unless SyncToAudio is set. */
			StartTimes: readonly number[];
			/** Times the cue relative to an audio cue, instead of StartTimes. Default: none. */
			SyncToAudio?: SyncTimesToAudio;
	  }
	| {
			// SyncToAudio overrides StartTimes.
			StartTimes?: readonly number[];
			SyncToAudio: SyncTimesToAudio;
	  };

/** Captions for an audio or video cue on a client. Their times are relative to the cue's start. */
export interface CaptionsConfig {
	/** The contents of an SRT or WebVTT file, up to 500,000 bytes. */
	CaptionString: string;
	/** Whether captions are displayed. Set it to false if the game displays them itself. Default: true. */
	Visible?: boolean;
	/** Called with each caption as plain text, and with nil between captions. Default: none. */
	OnChange?: (text: string | undefined) => void;
}

/** The argument of `Schema:audio`. */
export interface AudioConfig extends Omit<Span, "EndTime"> {
	/** The audio asset. */
	SoundId: AssetId;
	/** The Sound's Volume, from 0 to 10. Default: 0.5. */
	Volume?: number;
	/** Captions to show while the audio plays. Client only. Default: none. */
	Captions?: CaptionsConfig;
	/** Called when the cue starts, including after a join or seek into it. Default: none. */
	OnStart?: (cue: AudioCue) => void;
	/** Called only if the audio plays to its end. Default: none. */
	OnEnd?: (cue: AudioCue) => void;
}

/** The result of `Schema:audio`. */
export interface AudioCue extends AudioConfig {
	/** Exists while the cue plays, even if the asset has not loaded. */
	Sound?: Sound;
	/** The current PlaybackLoudness divided by LoudestPlayback. Initially 1. */
	CurrentSoundIntensityRatio: number;
	/** The highest PlaybackLoudness so far. Initially 0. */
	LoudestPlayback: number;
}

/** The argument of `Schema:video`. */
export interface VideoConfig extends Span {
	/** The video asset. */
	VideoId: AssetId;
	/** The part to play the video on, or a GUI object for it to fill. */
	Adornee: BasePart | GuiBase2d;
	/** The face of the part that shows the video. Default: Top. */
	Face?: Enum.NormalId;
	/** The maximum duration in seconds. Default: no limit. */
	TimeLength?: number;
	/** The VideoFrame's Volume, 0 or more. Default: 1. */
	Volume?: number;
	/** Whether the video repeats until the cue ends. Default: false. */
	Looped?: boolean;
	/** Properties to set on the SurfaceGui, if Adornee is a part. Default: none. */
	SurfaceGuiProperties?: Partial<WritableInstanceProperties<SurfaceGui>>;
	/** Captions to show while the video plays. Default: none. */
	Captions?: CaptionsConfig;
	/** Called when the cue starts, including after a join or seek into it. Default: none. */
	OnStart?: (cue: VideoCue) => void;
	/** Called only if the cue plays to its end. Default: none. */
	OnEnd?: (cue: VideoCue) => void;
}

/** The result of `Schema:video`. */
export interface VideoCue extends VideoConfig {
	/** Exists while the cue plays, even if the asset has not loaded. */
	VideoFrame?: VideoFrame;
	/** Exists while the cue plays on a part. */
	SurfaceGui?: SurfaceGui;
}

/** A camera pose. The camera reaches it on a smooth curve, unless it has Cut, EasingStyle or EasingDirection. */
export interface CameraKeyframe {
	/** Seconds from the cue's start. */
	Time: number;
	/** The camera's CFrame. For an instance, its CFrame when the cue is declared is used. */
	CFrame: CFrame | BasePart | Attachment | Camera;
	/** Degrees, from 1 to 120. Default: the previous keyframe's value, or 70 for the first. */
	FieldOfView?: number;
	/** Whether the camera holds the previous pose until Time, and then jumps to this one. Default: false. */
	Cut?: boolean;
	/** Moves in a straight line with this easing. Default: Sine if EasingDirection is set, otherwise a smooth curve. */
	EasingStyle?: Enum.EasingStyle;
	/** The direction of EasingStyle. Default: InOut. */
	EasingDirection?: Enum.EasingDirection;
}

/** The argument of `Schema:camera`. Without an EndTime, the cue ends at its last keyframe. */
export interface CameraConfig extends Span {
	/** At least one keyframe, sorted by Time. */
	Keyframes: readonly CameraKeyframe[];
	/** Whether the player's movement is disabled during the cue. Default: true. */
	LockControls?: boolean;
	/** Called when the cue starts. If it throws, the cue ends. Default: none. */
	OnStart?: (cue: CameraCue) => void;
	/** Called when the cue ends, including on a seek and at the scene's end. Default: none. */
	OnEnd?: (cue: CameraCue) => void;
}

/** The result of `Schema:camera`. */
export type CameraCue = CameraConfig;

/** The argument of `Schema:animate`. */
export interface AnimateConfig extends Span {
	/** A model with a Humanoid or an AnimationController. */
	Rig: Instance;
	/** The animation asset. */
	AnimationId: AssetId;
	/** The playback speed. Default: 1. */
	Speed?: number;
	/** The fade-in duration in seconds. Default: 0.2. */
	FadeInTime?: number;
	/** The fade-out duration in seconds. Default: 0.2. */
	FadeOutTime?: number;
	/** Whether the animation repeats until the cue ends. Default: false. */
	Looped?: boolean;
	/** Called when the cue starts, even if a join or seek has passed its end. Default: none. */
	OnStart?: (cue: AnimateCue) => void;
	/** Called when the cue ends, including on a seek and at the scene's end. Default: none. */
	OnEnd?: (cue: AnimateCue) => void;
}

/** The result of `Schema:animate`. */
export interface AnimateCue extends AnimateConfig {
	/** Set once the cue has started and its rig is in Workspace. */
	AnimationTrack?: AnimationTrack;
}

/** The property types that `Schema:tween` can animate. */
export type TweenValue = Tweenable | EnumItem | NumberSequence | ColorSequence | NumberRange;

/** The properties of an instance that can be tweened. `CFrame` on a Model is its pivot. */
export type TweenTargets<T extends Instance> = Partial<ExtractMembers<WritableInstanceProperties<T>, TweenValue>> &
	(T extends Model ? { CFrame?: CFrame } : unknown);

/** The argument of `Schema:tween`. */
export type TweenConfig<T extends Instance = Instance> = Starts & {
	/** The instance to animate, its TweenInfo (default: `TweenInfo.new()`), and the goal of each property. */
	Tween: { Object: T; Info?: TweenInfo; Properties: TweenTargets<T> };
	/** Called at each start, after the start values have been read. Default: none. */
	OnStart?: (cue: TweenCue<T>) => void;
	/** Called on each frame of the tween. `alpha` is the progress from 0 to 1, before easing. Default: none. */
	OnHeartbeat?: (cue: TweenCue<T>, alpha: number) => void;
	/** Called each time the tween completes. Default: none. */
	OnEnd?: (cue: TweenCue<T>) => void;
};

/** The result of `Schema:tween`. */
export type TweenCue<T extends Instance = Instance> = TweenConfig<T>;

/** The argument of `Schema:interval`. */
export interface IntervalConfig extends Span {
	/** Seconds between calls. 0 means every frame, up to 60 calls per second. It can be changed on the running cue. */
	Frequency: number;
	/** Called when the cue starts, even if a join or seek has passed its end. Default: none. */
	OnStart?: (cue: IntervalCue) => void;
	/** Called once per period. Missed calls are not replayed. Default: none. */
	OnInterval?: (cue: IntervalCue) => void;
	/** Called when the cue ends, including on a seek and at the scene's end. Default: none. */
	OnEnd?: (cue: IntervalCue) => void;
}

/** The result of `Schema:interval`. */
export interface IntervalCue extends IntervalConfig {
	/** The number of OnInterval calls so far, including the current one. */
	Iteration: number;
}

/** The argument of `Schema:schedule`. */
export type ScheduleConfig = Starts & {
	/** Whether a start is skipped if a join or seek has passed it by more than a second. Default: false. */
	Skippable?: boolean;
	/** Called at each start time. Default: none. */
	OnStart?: (cue: ScheduleCue) => void;
};

/** The result of `Schema:schedule`. */
export type ScheduleCue = ScheduleConfig;

/** The object that a scene's Client or Server module returns. None of its methods yields. */
export interface Schema {
	/** Called once when the scene starts. `timePosition.Value` follows the scene time from then on. Default: none. */
	OnSetup?: (timePosition: NumberValue) => void;
	/** Called after OnSetup and after each seek, to declare the cues. Default: none. */
	OnRun?: () => void;
	/** Called when the scene ends, is replaced or is unloaded. Default: none. */
	OnEndScene?: () => void;
	/** Assets to preload before the scene starts, for the cues in its first seconds. Default: none. */
	Preload?: { Sounds?: readonly AssetId[]; Animations?: readonly AssetId[] };

	/**
	 * Plays a sound, synchronized to scene time.
	 * @param config The asset, the start time and other options.
	 * @returns The cue, which other cues can use in SyncToAudio.
	 * @example
	 * -- Scene module
	 * Schema.OnRun = function()
	 * 	Schema:audio({ StartTime = 1, SoundId = 1234567, Volume = 0.8 })
	 * end
	 */
	audio(config: AudioConfig): AudioCue;
	/**
	 * Plays an animation on a rig, synchronized to scene time.
	 * @param config The rig, the asset, the start time and other options.
	 * @returns The cue.
	 * @example
	 * -- Scene module
	 * Schema.OnRun = function()
	 * 	local rig = game.Players.LocalPlayer.Character
	 * 	if rig then Schema:animate({ Rig = rig, AnimationId = 1234567, StartTime = 1, EndTime = 9, Looped = true }) end
	 * end
	 */
	animate(config: AnimateConfig): AnimateCue;
	/**
	 * Tweens properties of an instance. Unlike an engine tween, it follows seeks and pauses.
	 * @param config The tween and its start times.
	 * @returns The cue.
	 * @example
	 * -- Scene module
	 * Schema.OnRun = function()
	 * 	local set = Sequencer.getCurrentSceneEnvironment()
	 * 	Schema:tween({ StartTimes = { 1 }, Tween = { Object = set.Lamp, Properties = { Transparency = 1 } } })
	 * end
	 */
	tween<T extends Instance>(config: TweenConfig<T>): TweenCue<T>;
	/**
	 * Calls a function repeatedly between two scene times.
	 * @param config The period, the start and end times, and the callbacks.
	 * @returns The cue.
	 * @example
	 * -- Scene module
	 * Schema.OnRun = function()
	 * 	Schema:interval({ EndTime = 10, Frequency = 2, OnInterval = function(cue) print(cue.Iteration) end })
	 * end
	 */
	interval(config: IntervalConfig): IntervalCue;
	/**
	 * Calls a function at the given scene times. After a join or seek, past calls run in order, unless the cue is
	 * Skippable.
	 * @param config The start times and the callback.
	 * @returns The cue.
	 * @example
	 * -- Scene module
	 * Schema.OnRun = function()
	 * 	Schema:schedule({ StartTimes = { 1, 5 }, OnStart = function() print("Confetti") end })
	 * end
	 */
	schedule(config: ScheduleConfig): ScheduleCue;
	/**
	 * Client. Plays a video on a part or in a GUI, synchronized to scene time.
	 * @param config The asset, the Adornee, the start time and other options.
	 * @returns The cue.
	 * @example
	 * -- Scene module
	 * Schema.OnRun = function()
	 * 	local set = Sequencer.getCurrentSceneEnvironment()
	 * 	Schema:video({ VideoId = 1234567, Adornee = set.Screen, Face = Enum.NormalId.Front })
	 * end
	 */
	video(config: VideoConfig): VideoCue;
	/**
	 * Client. Moves the player's camera through keyframes, and restores it when the cue ends.
	 * @param config The keyframes, the start time and other options.
	 * @returns The cue.
	 * @example
	 * -- Scene module
	 * Schema.OnRun = function()
	 * 	local from, to = CFrame.new(0, 10, 40), CFrame.new(0, 10, 10)
	 * 	Schema:camera({ Keyframes = { { Time = 0, CFrame = from }, { Time = 4, CFrame = to } } })
	 * end
	 */
	camera(config: CameraConfig): CameraCue;
	/**
	 * Calls `handler` at each event with this name on the scene's timeline. It warns if the timeline has no such event.
	 * @param name The event's name.
	 * @param handler Receives a copy of the event's data, and the event's scene time.
	 * @example
	 * -- Scene module
	 * Schema.OnRun = function()
	 * 	Schema:onEvent("Confetti", function(data, time) print(data, time) end)
	 * end
	 */
	onEvent<Data = unknown>(name: string, handler: (data: Data, time: number) => void): void;
	/**
	 * Registers a resource to clean up at the next seek or at the scene's end.
	 * @param instance A connection to disconnect, an instance to destroy, a thread to cancel or a function to call.
	 * @example
	 * -- Scene module
	 * Schema.OnRun = function()
	 * 	Schema:inform(workspace.ChildAdded:Connect(print))
	 * end
	 */
	inform(instance: RBXScriptConnection | Instance | thread | (() => void)): void;
	/**
	 * For a table, `cleanup` selects how it is cleaned up.
	 * @param instance A table, or a connection to disconnect, an instance to destroy, a thread to cancel or a function
	 * to call.
	 * @param cleanup For a table: the name of a method, or a function that receives it. Default: its Destroy, Disconnect
	 * or Clean method, in either capitalization.
	 * @example
	 * -- Scene module
	 * Schema.OnRun = function()
	 * 	Schema:inform({ "Lamp", "Sign" }, table.clear)
	 * end
	 */
	inform<T extends object>(instance: T, cleanup?: (keyof T & string) | ((instance: T) => void)): void;
}

/** The current scene and its playback position on this side. */
export interface SceneStatus {
	/** The scene's name. */
	scene: string;
	/** The scene time in seconds, from 0 to `length`. */
	time: number;
	/** The scene's length in seconds. */
	length: number;
	/** "Loading" from the load until the scene starts to play, and "Finished" once it has reached its end. */
	state: "Loading" | "Playing" | "Paused" | "Finished";
}
