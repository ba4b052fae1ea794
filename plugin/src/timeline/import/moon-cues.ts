// Converts the non-property tracks of a Moon Animator save: sounds, subtitles and markers.
import { parseAssetId } from "../../../../framework/src/core/asset-id";
import { isFinite } from "../../../../framework/src/core/errors";
import { roundTime } from "../../../../framework/src/timeline/encode";
import type { AudioClip, CaptionKey, EventKey } from "../../../../framework/src/timeline/types";
import { isKeyValue, serializeValue } from "../../../../framework/src/timeline/values";
import { stripSrtMarkup } from "../../../../framework/src/media/captions/markup";
import { findActiveKey, MoonKey, getNumberedChildren, readValue } from "./moon-keys";
import { ImportWarnings, quoteText } from "./warnings";

/** Actions on the same frame are applied in this order. */
export const SOUND_ACTIONS = ["Stop", "Pause", "SetTime", "Play", "Resume", "PlayOnce"];
export const HUMANOID_ACTIONS =
	"Jump RemoveAccessories UnequipTools MoveTo Move TakeDamage PlayEmote ChangeState AddAccessory EquipTool".split(
		" ",
	);
/** Maps "overlay.track" in Moon Animator to a property of the timeline's camera. */
export const OVERLAY_PROPERTIES: Partial<Record<string, string>> = {
	"Screen Cover.BackgroundTransparency": "CoverTransparency",
	"Screen Cover.BackgroundColor3": "CoverColor",
	"Letterbox.BackgroundTransparency": "LetterboxTransparency",
	"Letterbox.BackgroundColor3": "LetterboxColor",
	"Vignette.ImageTransparency": "VignetteTransparency",
	"Vignette.ImageColor3": "VignetteColor",
};
/** The duration of a subtitle that starts on or after the save's last frame. */
const LAST_CAPTION_SECONDS = 2;
const MAX_CODE_PREVIEW_LENGTH = 300;

export interface FrameTiming {
	/** The save's last frame. */
	lengthFrames: number;
	frameToTime: (frame: number) => number;
}

/** Returns a clip for each interval in which the Sound plays. */
export function createSoundClips(
	keysByAction: ReadonlyMap<string, MoonKey[]>,
	{ frameToTime }: FrameTiming,
): AudioClip[] {
	const actionKeys: Array<{ action: string; key: MoonKey; order: number }> = [];
	SOUND_ACTIONS.forEach((action, order) => {
		for (const key of keysByAction.get(action) ?? [])
			if (key.value !== false) actionKeys.push({ action, key, order });
	});
	actionKeys.sort((a, b) => (a.key.frame !== b.key.frame ? a.key.frame < b.key.frame : a.order < b.order));

	const soundIdKeys = keysByAction.get("SoundId") ?? [];
	const clips: AudioClip[] = [];
	let activeClip: AudioClip | undefined;
	// Play starts from the last SetTime position, and Resume from the paused position.
	let [position, lastSetPosition] = [0, 0];
	for (const { action, key } of actionKeys) {
		const time = frameToTime(key.frame);
		const createClip = (offset: number): AudioClip => ({
			time,
			offset: offset > 0 ? roundTime(offset) : undefined,
			soundId: parseAssetId((findActiveKey(soundIdKeys, key.frame) ?? soundIdKeys[0])?.value),
		});
		const wasPlaying = activeClip !== undefined;
		if (action === "PlayOnce") clips.push(createClip(0));
		if (action === "PlayOnce" || (action === "Resume" && wasPlaying)) continue;
		if (activeClip !== undefined) {
			position = (activeClip.offset ?? 0) + time - activeClip.time;
			if (time > activeClip.time) clips.push({ ...activeClip, duration: roundTime(time - activeClip.time) });
		}
		if (action === "SetTime" && isFinite(key.value)) position = lastSetPosition = math.max(0, key.value);
		if (action === "Stop" || action === "Play") position = action === "Play" ? lastSetPosition : 0;
		activeClip =
			action === "Play" || action === "Resume" || (action === "SetTime" && wasPlaying)
				? createClip(position)
				: undefined;
	}
	if (activeClip !== undefined) clips.push(activeClip);
	return clips;
}

export function createCaptionKeys(keys: readonly MoonKey[], { lengthFrames, frameToTime }: FrameTiming): CaptionKey[] {
	const changedKeys = keys.filter(({ value }, index) => index === 0 || value !== keys[index - 1].value);
	return changedKeys.mapFiltered(({ frame, value }, index) => {
		const text = stripSrtMarkup(tostring(value));
		const [time, endTime] = [frameToTime(frame), frameToTime(changedKeys[index + 1]?.frame ?? lengthFrames)];
		return text === ""
			? undefined
			: { time, duration: endTime > time ? roundTime(endTime - time) : LAST_CAPTION_SECONDS, text };
	});
}

/** Converts a value to a JSON-compatible one. */
export function toJsonValue(value: unknown): unknown {
	if (typeIs(value, "Instance")) return value.Name;
	return isKeyValue(value) ? serializeValue(value) : undefined;
}

/** Converts markers to events. A marker with a width also gets an end event. Marker code is reported, and never run. */
export function createMarkerEvents(
	track: Instance,
	{ lengthFrames, frameToTime }: FrameTiming,
	warnings: ImportWarnings,
): EventKey[] {
	const events: EventKey[] = [];
	for (const [frame, marker] of getNumberedChildren(track)) {
		const readField = (name: string): unknown => readValue(marker.FindFirstChild(name));
		const [storedName, width] = [readField("name"), readField("width")];
		const name = typeIs(storedName, "string") && storedName !== "" ? storedName : "Marker";
		if (name !== storedName)
			warnings.add(`The marker at frame ${frame} has no name, and was imported as the event "Marker".`);
		const entries = new Map<string, unknown>();
		for (const entry of marker.FindFirstChild("KFMarkers")?.GetChildren() ?? [])
			entries.set(tostring(readValue(entry) ?? entry.Name), toJsonValue(readValue(entry.FindFirstChild("Val"))));
		const data = entries.isEmpty() ? undefined : entries;
		events.push({ time: frameToTime(frame), name, data });
		if (isFinite(width) && width > 0)
			events.push({
				time: frameToTime(math.max(frame, math.min(frame + width, lengthFrames))),
				name: `${name} End`,
				data,
			});
		for (const codeField of ["codeBegin", "codeEnd"]) {
			const code = readField(codeField);
			if (!typeIs(code, "string") || code.find("%S")[0] === undefined) continue;
			const eventName = quoteText(codeField === "codeEnd" && isFinite(width) && width > 0 ? `${name} End` : name);
			warnings.add(
				`The code of the marker at frame ${frame} was not imported or run. If you trust it, put it into Schema:onEvent for ${eventName}: ${quoteText(code, MAX_CODE_PREVIEW_LENGTH)}`,
			);
		}
	}
	return events;
}
