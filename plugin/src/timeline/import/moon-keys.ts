// Reads the keys of one track of a Moon Animator save.
import { isFinite } from "../../../../framework/src/core/errors";
import { EASE_DIRECTIONS, EASE_STYLES, hasDirection } from "../../../../framework/src/timeline/eases";
import type { Ease } from "../../../../framework/src/timeline/types";
import { deserializeValue } from "../../../../framework/src/timeline/values";
import { ImportWarnings, quoteText, rejectTrack } from "./warnings";

/** This many keys on consecutive frames are treated as baked motion rather than cuts. */
const MIN_BAKED_KEY_COUNT = 4;

export interface MoonKey {
	frame: number;
	/** Nil for an empty ObjectValue. */
	value: unknown;
	ease?: Ease;
}

export function readValue(valueInstance: Instance | undefined): unknown {
	return valueInstance?.IsA("ValueBase") === true
		? (valueInstance as StringValue).Value
		: valueInstance?.GetAttribute("Value");
}

/** Returns the children whose names are frame numbers, in ascending order. */
export function getNumberedChildren(folder: Instance | undefined): Array<[frame: number, item: Instance]> {
	const children = (folder?.GetChildren() ?? []).mapFiltered((child): [number, Instance] | undefined => {
		const frame = tonumber(child.Name);
		return isFinite(frame) ? [frame, child] : undefined;
	});
	return children.sort(([a], [b]) => a < b);
}

/** Moon Animator stores a type that has no ValueBase as a simpler type, with a sibling that names the real one. */
function decodeTypedValue(value: unknown, valuesFolder: Instance): unknown {
	const enumType = valuesFolder.FindFirstChild("EnumType");
	if (enumType !== undefined) {
		const name = `Enum.${readValue(enumType)}.${value}`;
		return deserializeValue("EnumItem", name) ?? rejectTrack(`Roblox has no ${quoteText(name)}`);
	}
	if (valuesFolder.FindFirstChild("Vector2") && typeIs(value, "Vector3")) return new Vector2(value.X, value.Y);
	if (valuesFolder.FindFirstChild("ColorSequence") && typeIs(value, "Color3")) return new ColorSequence(value);
	if (valuesFolder.FindFirstChild("NumberSequence") && isFinite(value)) return new NumberSequence(value);
	return valuesFolder.FindFirstChild("NumberRange") && isFinite(value) ? new NumberRange(value) : value;
}

function parseEase(name: unknown, parameters: Instance | undefined, warnings: ImportWarnings): Ease {
	const readParameter = (parameter: string): unknown => readValue(parameters?.FindFirstChild(parameter));
	const readNumberParameter = (parameter: string): number | undefined => {
		const value = readParameter(parameter);
		return isFinite(value) ? value : undefined;
	};
	const style =
		name === "Constant"
			? "Hold"
			: EASE_STYLES.find((candidate) => candidate === name && candidate !== "Smooth" && candidate !== "Hold");
	if (style === undefined && name !== undefined)
		warnings.add(`The ease ${quoteText(tostring(name))} is unknown, and was imported as Linear.`);
	if (style === undefined || !hasDirection(style)) return { style: style ?? "Linear" };
	const direction = EASE_DIRECTIONS.find((candidate) => candidate === readParameter("Direction")) ?? "In";
	if (style === "Back") return { style, direction, overshoot: readNumberParameter("Overshoot") };
	if (style === "Elastic")
		return { style, direction, amplitude: readNumberParameter("Amplitude"), period: readNumberParameter("Period") };
	return { style, direction };
}

/** Returns the keys in frame order. Throws if one is invalid. */
export function readMoonKeys(track: Instance | undefined, warnings: ImportWarnings): MoonKey[] {
	const keysByFrame = new Map<number, MoonKey>();
	for (const [firstFrame, keyGroup] of getNumberedChildren(track)) {
		const [values, eases, legacyEase] = [
			keyGroup.FindFirstChild("Values"),
			keyGroup.FindFirstChild("Eases"),
			keyGroup.FindFirstChild("Ease"),
		];
		const valueInstances = getNumberedChildren(values);
		if (valueInstances.isEmpty() || firstFrame < 0 || valueInstances[0][0] < 0)
			rejectTrack(`its key at frame ${firstFrame} has no value`);
		let ease: Ease | undefined;
		valueInstances.forEach(([offset, valueInstance], index) => {
			const candidate = eases?.FindFirstChild(valueInstance.Name);
			if (candidate !== undefined)
				ease = parseEase(
					readValue(candidate.FindFirstChild("Type")),
					candidate.FindFirstChild("Params"),
					warnings,
				);
			if (eases === undefined && legacyEase !== undefined && index === valueInstances.size() - 1)
				ease = parseEase(readValue(legacyEase.FindFirstChild("Style")), legacyEase, warnings);
			const value = decodeTypedValue(readValue(valueInstance), values!);
			if (value === undefined && !valueInstance.IsA("ObjectValue"))
				rejectTrack(`its key at frame ${firstFrame + offset} has no value`);
			keysByFrame.set(firstFrame + offset, {
				frame: firstFrame + offset,
				value,
				ease: ease?.style === "Linear" ? undefined : ease,
			});
		});
	}
	return [...keysByFrame].map(([, key]) => key).sort((a, b) => a.frame < b.frame);
}

/**
 * Moon Animator renders whole frames, so keys on consecutive frames are a cut. They get Hold to prevent interpolation.
 */
export function applyCutHolds(keys: readonly MoonKey[]): MoonKey[] {
	const result = [...keys];
	let runStart = 0;
	keys.forEach(({ frame }, index) => {
		if (keys[index + 1]?.frame === frame + 1) return;
		const runLength = index - runStart + 1;
		const isBaked = runLength >= MIN_BAKED_KEY_COUNT || (runLength === keys.size() && runLength > 2);
		if (!isBaked)
			for (const cutIndex of $range(runStart, index - 1))
				result[cutIndex] = { ...keys[cutIndex], ease: { style: "Hold" } };
		runStart = index + 1;
	});
	return result;
}

/** Returns the last key at or before `frame`. */
export function findActiveKey(keys: readonly MoonKey[], frame: number): MoonKey | undefined {
	let activeKey: MoonKey | undefined;
	for (const key of keys) if (key.frame <= frame) activeKey = key;
	return activeKey;
}
