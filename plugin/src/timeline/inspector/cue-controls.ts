// The inspector controls for clips, captions, bursts and events.
import { HttpService } from "@rbxts/services";

import { parseAssetId } from "../../../../framework/src/core/asset-id";
import type { BurstKey, CaptionKey, EventKey } from "../../../../framework/src/timeline/types";
import { withField } from "../../state/with-field";
import type { AnyClip } from "../edits/clips";
import { formatAssetId } from "../view/format";
import type { Control } from "./controls";
import type { KeyForm, ParseResult } from "./key-form";

function createClipControls(form: KeyForm<AnyClip>, label: string, fieldName: "soundId" | "animationId"): Control[] {
	const assetControl = form.createTextControl(
		label,
		(clip) => formatAssetId(clip[fieldName] ?? ""),
		(inputText) => {
			const assetUri = parseAssetId(inputText);
			return assetUri === undefined
				? "Expected an asset id: a number, or a link to the asset."
				: (clip) => withField(clip, fieldName, assetUri);
		},
	);
	return [
		form.createNumberField("Length", "duration", { isTime: true, placeholder: "all" }),
		form.createNumberField("Skip", "offset", { isTime: true, placeholder: "0" }),
		{ ...assetControl, isWide: true },
		form.createSwitch("Repeat", "Loop the asset until the clip ends.", "looped"),
	];
}

export function createAudioControls(form: KeyForm<AnyClip>): Control[] {
	return [
		...createClipControls(form, "Sound", "soundId"),
		form.createNumberField("Volume", "volume", { min: 0, max: 10, placeholder: "default" }),
	];
}

export function createAnimationControls(form: KeyForm<AnyClip>): Control[] {
	return [
		...createClipControls(form, "Animation", "animationId"),
		form.createNumberField("Speed", "speed", { min: 0.01, max: 100, placeholder: "1" }),
		form.createNumberField("Fade in", "fadeIn", { isTime: true, placeholder: "default" }),
		form.createNumberField("Fade out", "fadeOut", { isTime: true, placeholder: "default" }),
	];
}

/** The text box has one line, so a line break is typed as \n. */
export function createCaptionControls(form: KeyForm<CaptionKey>): Control[] {
	const textControl = form.createTextControl(
		"Text",
		({ text }) => text.gsub("\n", "\\n")[0],
		(inputText) => (key) => ({ ...key, text: inputText.gsub("\\n", "\n")[0] }),
	);
	return [form.createNumberField("Length", "duration", { isTime: true }), { ...textControl, isWide: true }];
}

export function createBurstControls(form: KeyForm<BurstKey>): Control[] {
	const setCount = (key: BurstKey, count?: number): BurstKey => ({ ...key, count: math.round(count!) });
	return [form.createNumberControl("Particles", ({ count }) => count, setCount, { min: 1, max: 10_000 })];
}

/** Parses JSON, or else uses the input as a string. Input that starts like JSON but is invalid is rejected. */
function parseEventData(inputText: string): ParseResult<EventKey> {
	const [isJson, decodedValues] = pcall(() => HttpService.JSONDecode(`[${inputText}]`) as defined[]);
	const isOneValue = isJson && decodedValues.size() <= 1;
	if (!isOneValue && inputText.find('^%s*[{%["]')[0] !== undefined)
		return 'Invalid JSON. Keys and strings require double quotes, as in {"color": "gold"}.';
	return (key) => withField(key, "data", isOneValue ? decodedValues[0] : inputText);
}

export function createEventControls(form: KeyForm<EventKey>): Control[] {
	const nameControl = form.createTextControl(
		"Name",
		(key) => key.name,
		(inputText) => {
			const trimmedName = inputText.match("^%s*(.-)%s*$")[0] as string;
			return trimmedName === "" ? "An event needs a name." : (key) => ({ ...key, name: trimmedName });
		},
	);
	const dataControl = form.createTextControl(
		"Data",
		(key) => (key.data === undefined ? "" : HttpService.JSONEncode([key.data]).sub(2, -2)),
		parseEventData,
	);
	return [
		{ ...nameControl, isWide: true },
		{ ...dataControl, isWide: true, placeholder: "JSON or a string" },
		form.createSwitch(
			"Skip if late",
			"If on, a player who joins or seeks past the event does not receive it. Otherwise it fires immediately.",
			"skippable",
		),
	];
}
