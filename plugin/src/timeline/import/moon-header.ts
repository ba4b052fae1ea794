// Detects Moon Animator saves, and parses their JSON header.
import { HttpService, ReplicatedStorage, ServerStorage, Workspace } from "@rbxts/services";

import { isFinite } from "../../../../framework/src/core/errors";
import { isArray } from "../../../../framework/src/timeline/fields";

const DEFAULT_FPS = 60;

export interface MoonItem {
	/** The instance's path, starting below `game`. */
	names: string[];
	classNames: string[];
	/** "Rig", "Camera" or a class name. */
	kind: string;
}

export interface MoonHeader {
	lengthFrames: number;
	fps: number;
	isLooped: boolean;
	items: MoonItem[];
}

type JsonObject = Partial<Record<string, unknown>>;

function toJsonObject(value: unknown): JsonObject {
	return typeIs(value, "table") ? value : {};
}

function isStringArray(value: unknown): value is string[] {
	return isArray(value) && value.every((element) => typeIs(element, "string"));
}

/** Matches key names without parsing, so that a corrupt save is still detected and reported as one. */
export function isMoonSave(instance: Instance): instance is StringValue {
	return (
		instance.IsA("StringValue") &&
		['"Information"%s*:', '"Items"%s*:'].some((pattern) => instance.Value.find(pattern)[0] !== undefined)
	);
}

/** Returns the valid saves in the place, except autosaves, sorted by full name. */
export function findMoonSaves(): StringValue[] {
	const saves: StringValue[] = [];
	for (const service of [ServerStorage, ReplicatedStorage, Workspace]) {
		for (const descendant of service.GetDescendants())
			if (
				isMoonSave(descendant) &&
				!descendant.FindFirstAncestor("Autosaves") &&
				!typeIs(parseMoonHeader(descendant), "string")
			)
				saves.push(descendant);
	}
	return saves.sort((a, b) => a.GetFullName() < b.GetFullName());
}

/** Returns the parsed header, or an error message. */
export function parseMoonHeader(save: StringValue): MoonHeader | string {
	const [isJson, decoded] = pcall(() => HttpService.JSONDecode(save.Value));
	if (!isJson) return "its Value is not JSON";
	const { Information: information, Items: rawItems } = toJsonObject(decoded);
	if (!typeIs(information, "table") || !isArray(rawItems)) return `its Value has no "Information" or no "Items"`;
	const { Length: lengthFrames, FPS: fps = DEFAULT_FPS, Looped: isLooped } = toJsonObject(information);
	if (!isFinite(lengthFrames) || lengthFrames < 0) return "its Length is not a number of frames";
	if (!isFinite(fps) || fps <= 0) return "its FPS is not a number above 0";
	const items: MoonItem[] = [];
	for (const entry of rawItems) {
		const {
			InstanceNames: names,
			InstanceTypes: classNames,
			ItemType: kind,
		} = toJsonObject(toJsonObject(entry).Path);
		if (
			!isStringArray(names) ||
			!isStringArray(classNames) ||
			names.size() < 2 ||
			names.size() !== classNames.size()
		)
			return `item ${items.size() + 1} has no path`;
		names.shift();
		classNames.shift();
		items.push({ names, classNames, kind: typeIs(kind, "string") ? kind : classNames[classNames.size() - 1] });
	}
	return { lengthFrames, fps, isLooped: isLooped === true, items };
}
