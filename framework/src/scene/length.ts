// Reads a scene's TimeLength attribute, which may be a number or a string.
import { findNearest, findNormalizedMatch } from "../core/parsing/fuzzy-match";
import { parseSeconds } from "../core/parsing/values";
import { LENGTH_ATTRIBUTE } from "./layout";

/** Represents an endless scene, because JSON cannot encode math.huge. */
const MAX_SCENE_SECONDS = 1e9;

/** Parses an attribute value or the text of the plugin's input box. Returns nil unless the result is above 0. */
export function parseSceneLength(value: unknown): number | undefined {
	const seconds = typeIs(value, "string") ? parseSeconds(value) : value;
	return typeIs(seconds, "number") && seconds > 0 ? math.min(seconds, MAX_SCENE_SECONDS) : undefined;
}

/** Returns "TimeLength" if the scene has it, or else the name of an attribute that is probably a typo of it. */
export function findLengthAttribute(scene: Instance): string | undefined {
	if (scene.GetAttribute(LENGTH_ATTRIBUTE) !== undefined) return LENGTH_ATTRIBUTE;
	const attributeNames = [...scene.GetAttributes()].map(([name]) => name).sort();
	return (
		findNormalizedMatch(LENGTH_ATTRIBUTE, attributeNames) ??
		attributeNames.find((name) => findNearest(name, [LENGTH_ATTRIBUTE]) !== undefined)
	);
}

/** Returns the scene's length in seconds, or nil if it has no valid one. */
export function getSceneLength(scene: Instance): number | undefined {
	const name = findLengthAttribute(scene);
	const isLengthAttribute = name === LENGTH_ATTRIBUTE || findNormalizedMatch(name, [LENGTH_ATTRIBUTE]) !== undefined;
	return isLengthAttribute ? parseSceneLength(scene.GetAttribute(name!)) : undefined;
}
