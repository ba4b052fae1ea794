// Validates the Keyframes of a Schema:camera cue.
import { isFinite, throwUsageError } from "../../../../core/errors";
import { checkCueSeconds, throwInvalidCue } from "../../cues/config";
import type { CameraKeyframe } from "../../types";
import type { PathKeyframe } from "./path";

const DEFAULT_FIELD_OF_VIEW = 70;

function parseCFrame(value: unknown, location: string): CFrame {
	let cframe = value;
	if (typeIs(value, "Instance") && (value.IsA("BasePart") || value.IsA("Camera"))) cframe = value.CFrame;
	else if (typeIs(value, "Instance") && value.IsA("Attachment")) cframe = value.WorldCFrame;
	if (!typeIs(cframe, "CFrame"))
		throwInvalidCue(`CFrame ${location}`, "a CFrame, a part, an attachment or a camera", value);
	if (!isFinite(cframe.Position.Magnitude + cframe.LookVector.Magnitude + cframe.UpVector.Magnitude))
		throwUsageError(
			"InvalidScene",
			`CFrame ${location} is not finite. Check for a CFrame.lookAt whose two points are the same.`,
		);
	return cframe;
}

function parseTransition(keyframe: CameraKeyframe, location: string): PathKeyframe["transition"] {
	const { Cut: isCut = false, EasingStyle: style, EasingDirection: direction } = keyframe;
	if (!typeIs(isCut, "boolean")) throwInvalidCue(`Cut ${location}`, "true or false", isCut);
	for (const key of ["EasingStyle", "EasingDirection"] as const) {
		const value: unknown = keyframe[key];
		if (value !== undefined && !(typeIs(value, "EnumItem") && value.EnumType === (Enum[key] as unknown)))
			throwInvalidCue(`${key} ${location}`, `an Enum.${key}`, value);
	}
	if (style !== undefined && !pcall(() => new TweenInfo(1, style))[0])
		throwInvalidCue(`EasingStyle ${location}`, "a style that TweenService supports", style);
	if (isCut) return "Cut";
	if (style === undefined && direction === undefined) return "Smooth";
	return { style: style ?? Enum.EasingStyle.Sine, direction: direction ?? Enum.EasingDirection.InOut };
}

export function parseKeyframes(input: readonly CameraKeyframe[]): PathKeyframe[] {
	if (!typeIs(input, "table") || input.isEmpty())
		throwInvalidCue(
			"Keyframes of Schema:camera",
			"an array with at least one keyframe, such as { { Time = 0, CFrame = part } }",
			input,
		);
	const keyframes: PathKeyframe[] = [];
	for (const index of $range(0, input.size() - 1)) {
		const keyframe = input[index];
		const location = `in keyframe ${index + 1} of Schema:camera`;
		if (!typeIs(keyframe, "table"))
			throwInvalidCue(`Keyframe ${index + 1} of Schema:camera`, "a table with Time and CFrame", keyframe);
		const previousKeyframe: PathKeyframe | undefined = keyframes[index - 1];
		const time = checkCueSeconds(keyframe.Time, `Time ${location}`);
		const transition = parseTransition(keyframe, location);
		if (
			previousKeyframe !== undefined &&
			(time < previousKeyframe.time || (time === previousKeyframe.time && transition !== "Cut"))
		)
			throwUsageError(
				"InvalidScene",
				`Time ${location} is ${time}, but the previous keyframe is at ${previousKeyframe.time}. Sort the keyframes by Time; only a Cut may have the same Time as the previous keyframe.`,
			);
		const fieldOfView = keyframe.FieldOfView ?? previousKeyframe?.fieldOfView ?? DEFAULT_FIELD_OF_VIEW;
		if (!isFinite(fieldOfView) || fieldOfView < 1 || fieldOfView > 120)
			throwInvalidCue(`FieldOfView ${location}`, "degrees from 1 to 120", fieldOfView);
		keyframes.push({ time, cframe: parseCFrame(keyframe.CFrame, location), fieldOfView, transition });
	}
	return keyframes;
}
