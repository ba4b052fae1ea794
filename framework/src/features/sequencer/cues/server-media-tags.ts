// Tags and attributes on the sounds and animations that the server plays, which let clients correct them to scene time.
import { SoundService } from "@rbxts/services";

export const SOUND_TAG = "ShowrunnerSound";
export const START_TIME_ATTRIBUTE = "ShowrunnerStart";
export const RUN_ID_ATTRIBUTE = "ShowrunnerPass";

export function tagServerSound(sound: Sound, startTime: number, runId: number): void {
	if (!SoundService.RespectFilteringEnabled) {
		const consequence =
			"any player can stop or move a Server module's sound for everyone, so each client plays a copy";
		import("../../../core/place-settings")
			.expect()
			.warnAboutSetting("SoundService.RespectFilteringEnabled", consequence, "true");
	}
	sound.SetAttribute(START_TIME_ATTRIBUTE, startTime);
	sound.SetAttribute(RUN_ID_ATTRIBUTE, runId);
	sound.AddTag(SOUND_TAG);
}

/** Makes clients stop the sound and stop correcting it. */
export function untagServerSound(sound: Sound): void {
	sound.RemoveTag(SOUND_TAG);
}

export const ANIMATION_TAG = "ShowrunnerAnimation";

export interface AnimationAttributes {
	Start: number;
	/** The id of the CueRunner that plays the animation. */
	Pass: number;
	Speed: number;
	Looped: boolean;
	FadeOut: number;
}

/** An AnimationTrack is not in the DataModel, so its Animation is parented to the Animator to carry the attributes. */
export function tagServerAnimation(animation: Animation, animator: Animator, attributes: AnimationAttributes): void {
	for (const [name, value] of pairs(attributes)) animation.SetAttribute(name, value);
	animation.AddTag(ANIMATION_TAG);
	animation.Archivable = false;
	animation.Parent = animator;
}

/** Makes clients stop correcting the animation's track. */
export function untagServerAnimation(animation: Animation): void {
	if (animation.Parent !== undefined) animation.Parent = undefined;
}
