// A version 1 track has no `rest` field. The plugin attaches a rest pose to its StringValue as attributes instead, so
// the text stays readable for every release. The attributes are typed, because a long string may not replicate.
import { hashString } from "../core/hash";
import type { Layer } from "./layer";
import type { RestPose } from "./types";
import { deserializeValue, serializeValue } from "./values";

/** Identifies the text for which the pose was recorded. The pose is ignored once the text is replaced. */
export const REST_HASH_ATTRIBUTE = "RestTextHash";
/** This much text has the track's target and its first keys. */
const HASHED_BYTE_COUNT = 1000;
const SIBLING_ATTRIBUTES = ["RestSibling1", "RestSibling2"];

/** By decoded layer, its copy with the pose, so that an unchanged track stays the same table. */
const posedLayers = new WeakMap<Layer, Layer>();

function hashText({ Value }: StringValue): number {
	return hashString(Value.sub(1, HASHED_BYTE_COUNT));
}

export function attachRestPose(stringValue: StringValue, { cframe, size, pivot, scale, siblings }: RestPose): void {
	const setAttribute = (name: string, valueType: string, stored: readonly number[] | undefined): void =>
		stringValue.SetAttribute(name, stored && (deserializeValue(valueType, stored) as AttributeValue));
	setAttribute("RestCFrame", "CFrame", cframe);
	setAttribute("RestSize", "Vector3", size);
	setAttribute("RestPivot", "CFrame", pivot);
	SIBLING_ATTRIBUTES.forEach((name, index) => setAttribute(name, "CFrame", siblings?.[index]));
	stringValue.SetAttribute("RestScale", scale);
	// Last, so that a collaborator never reads part of the pose.
	stringValue.SetAttribute(REST_HASH_ATTRIBUTE, hashText(stringValue));
}

function readRestPose(stringValue: StringValue): RestPose | undefined {
	const readAttribute = (name: string, valueType: string): number[] | undefined => {
		const value = stringValue.GetAttribute(name);
		return typeOf(value) === valueType ? (serializeValue(value as CFrame | Vector3) as number[]) : undefined;
	};
	const [cframe, size] = [readAttribute("RestCFrame", "CFrame"), readAttribute("RestSize", "Vector3")];
	const scale = stringValue.GetAttribute("RestScale");
	if (cframe === undefined || size === undefined || !typeIs(scale, "number")) return undefined;
	const siblings = SIBLING_ATTRIBUTES.mapFiltered((name) => readAttribute(name, "CFrame"));
	const pivot = readAttribute("RestPivot", "CFrame");
	return { cframe, size, pivot, scale, siblings: siblings.isEmpty() ? undefined : siblings };
}

/** Returns `layer`, which was decoded from `stringValue`, with the rest pose that is attached to it, if any. */
export function applyAttachedRestPose(layer: Layer, stringValue: StringValue): Layer {
	const hash = layer.version === 1 ? stringValue.GetAttribute(REST_HASH_ATTRIBUTE) : undefined;
	if (hash === undefined) posedLayers.delete(layer);
	else if (!posedLayers.has(layer) && hash === hashText(stringValue)) {
		const values = { ...layer.header.values, rest: readRestPose(stringValue) };
		posedLayers.set(layer, { ...layer, header: { values } });
	}
	return posedLayers.get(layer) ?? layer;
}
