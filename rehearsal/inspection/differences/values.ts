// Compares property values with perceptual tolerances, and formats them.
import { getTypeName } from "../../simulator/datatypes/define";
import { ActivePlayback } from "../tracing/tracked-property";
import { InstanceNode } from "../../simulator/instances/instance-node";
import type { Node } from "../../simulator/object-model";
import type { ChangeRecord } from "../tracing/change-log";
import { formatDecimal } from "../formatting";

/** Two machines that are offset by up to this time count as synchronized. */
export const TIME_TOLERANCE_SECONDS = 0.12;
/** In studs, or as a fraction of a color channel or a transparency. */
const VISUAL_TOLERANCE = 0.02;
const ROUNDING_TOLERANCE = 1e-3;
/** The tolerance for the playback position of a sound or an animation. */
const PLAYBACK_TOLERANCE_SECONDS = 0.5;
const MAX_STRING_LENGTH = 80;

function isActivePlayback(value: unknown): value is ActivePlayback {
	return typeIs(value, "table") && getmetatable(value) === ActivePlayback;
}

function isNode(value: unknown): value is Node {
	return typeIs(value, "table") && getmetatable(value) === InstanceNode;
}

/** Returns undefined for a value that cannot be interpolated. */
function getComponents(value: unknown): number[] | undefined {
	switch (getTypeName(value)) {
		case "number":
			return [value as number];
		case "Vector2":
			return [(value as Vector2).X, (value as Vector2).Y];
		case "Vector3":
			return [(value as Vector3).X, (value as Vector3).Y, (value as Vector3).Z];
		case "Color3":
			return [(value as Color3).R, (value as Color3).G, (value as Color3).B];
		case "CFrame":
			return [...(value as CFrame).GetComponents()];
		case "UDim":
			return [(value as UDim).Scale, (value as UDim).Offset];
		case "UDim2":
			return [...getComponents((value as UDim2).X)!, ...getComponents((value as UDim2).Y)!];
		case "NumberRange":
			return [(value as NumberRange).Min, (value as NumberRange).Max];
	}
	return undefined;
}

function getSequenceComponents(value: unknown): number[] | undefined {
	const valueType = getTypeName(value);
	if (valueType !== "NumberSequence" && valueType !== "ColorSequence") return undefined;
	const components: number[] = [];
	for (const { Time, Value } of (value as ColorSequence).Keypoints)
		for (const component of [Time, ...getComponents(Value)!]) components.push(component);
	return components;
}

/** Returns the largest difference of any component, or infinity for unequal values without components. */
function getDistance(first: unknown, second: unknown): number {
	if (first === second) return 0;
	if (isNode(first) && isNode(second)) return first.name === second.name ? 0 : math.huge;
	if (isActivePlayback(first) && isActivePlayback(second))
		return math.abs(first.position - second.position) <= PLAYBACK_TOLERANCE_SECONDS ? 0 : math.huge;
	const firstComponents = getComponents(first) ?? getSequenceComponents(first);
	const secondComponents = getComponents(second) ?? getSequenceComponents(second);
	if (
		firstComponents === undefined ||
		secondComponents === undefined ||
		firstComponents.size() !== secondComponents.size()
	)
		return math.huge;
	let maxDistance = 0;
	for (const index of $range(0, firstComponents.size() - 1)) {
		const distance = math.abs(firstComponents[index] - secondComponents[index]);
		if (distance > maxDistance) maxDistance = distance;
	}
	return maxDistance;
}

/** Returns whether the changing property had, or will have, `otherValue` within `TIME_TOLERANCE_SECONDS`. */
function isTimingOffset(record: ChangeRecord | undefined, otherValue: unknown, distance: number, now: number): boolean {
	if (record === undefined || now - record.changedAt > TIME_TOLERANCE_SECONDS) return false;
	if (getDistance(record.previousValue, otherValue) <= VISUAL_TOLERANCE) return true;
	const stepDistance = getDistance(record.previousValue, record.value);
	return (
		stepDistance < math.huge &&
		distance <= VISUAL_TOLERANCE + stepDistance * math.max(1, TIME_TOLERANCE_SECONDS / record.changeIntervalSeconds)
	);
}

/** Returns "uncertain" if an offset of a few frames explains the difference, and "similar" if it is imperceptible. */
export function compareValues(
	first: unknown,
	second: unknown,
	firstRecord: ChangeRecord | undefined,
	secondRecord: ChangeRecord | undefined,
	now: number,
): "same" | "similar" | "uncertain" | "different" {
	const distance = getDistance(first, second);
	if (distance <= VISUAL_TOLERANCE) return distance <= ROUNDING_TOLERANCE ? "same" : "similar";
	return isTimingOffset(firstRecord, second, distance, now) || isTimingOffset(secondRecord, first, distance, now)
		? "uncertain"
		: "different";
}

/** Returns whether `value` is a playing sound or animation that does not loop. Its length is unknown. */
export function isOneShot(value: unknown): boolean {
	return isActivePlayback(value) && !value.isLooped;
}

function formatComponents(components: number[]): string {
	return components.map((component) => formatDecimal(component, 3)).join(", ");
}

export function formatValue(value: unknown): string {
	if (isActivePlayback(value)) return `true, at TimePosition ${formatDecimal(value.position)}`;
	if (isNode(value)) return value.getFullName();
	if (typeIs(value, "number")) return formatDecimal(value, 3);
	if (typeIs(value, "string")) {
		const cutoffPosition = utf8.len(value)[0] === undefined ? undefined : utf8.offset(value, MAX_STRING_LENGTH + 1);
		return cutoffPosition === undefined || cutoffPosition > value.size()
			? `"${value}"`
			: `"${value.sub(1, cutoffPosition - 1)}..."`;
	}
	const [valueType, components] = [getTypeName(value), getComponents(value)];
	if (valueType === "Color3")
		return `RGB (${formatComponents(components!.map((channel) => math.round(channel * 255)))})`;
	if (valueType !== "CFrame") return components === undefined ? tostring(value) : `(${formatComponents(components)})`;
	const angles = [...(value as CFrame).ToOrientation()].map((angle) => math.round(math.deg(angle) * 10) / 10);
	return `Position ${formatValue((value as CFrame).Position)}, Orientation (${formatComponents(angles)})`;
}
