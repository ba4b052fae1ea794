// A scene's lighting is stored as one attribute for each property of Lighting, with the effects as children.
import { Lighting } from "@rbxts/services";

export const IGNORE_ATTRIBUTE = "SceneFrameworkIgnore";
export const USE_CURRENT_LIGHTING_ATTRIBUTE = "UseCurrentLighting";

/**
 * The properties that scripts can write and that have an effect. A scene does not store Technology,
 * LightingStyle or PrioritizeLightingQuality.
 */
export const LIGHTING_PROPERTIES = [
	"Ambient",
	"Brightness",
	"ClockTime",
	"ColorShift_Bottom",
	"ColorShift_Top",
	"EnvironmentDiffuseScale",
	"EnvironmentSpecularScale",
	"ExposureCompensation",
	"FogColor",
	"FogEnd",
	"FogStart",
	"GeographicLatitude",
	"GlobalShadows",
	"OutdoorAmbient",
	"ShadowSoftness",
	"TimeOfDay",
] as const;

type PropertyTable = Record<string, unknown>;

/** Reads a boolean attribute, such as SceneFrameworkIgnore or UseCurrentLighting. It also accepts a string. */
export function isAttributeEnabled(instance: Instance, attribute: string): boolean {
	return coerceToTypeOf(true, instance.GetAttribute(attribute)) === true;
}

/** Returns the children of Lighting that a scene's effects replace. */
export function getReplaceableEffects(): Instance[] {
	return Lighting.GetChildren().filter((child) => !isAttributeEnabled(child, IGNORE_ATTRIBUTE));
}

/** Returns whether a scene's Environment.Lighting has any attribute or child. */
export function isLightingSaved(folder: Instance | undefined): folder is Instance {
	return folder !== undefined && !(folder.GetAttributes().isEmpty() && folder.GetChildren().isEmpty());
}

export function readLightingProperties(): Map<string, AttributeValue> {
	return new Map(LIGHTING_PROPERTIES.map((name) => [name, Lighting[name]] as const));
}

/** Parses a string `value` if `currentValue` is a number or a boolean. The parsers load only in that case. */
function coerceToTypeOf(currentValue: unknown, value: unknown, name?: string): unknown {
	if (!typeIs(value, "string") || typeIs(currentValue, "string")) return value;
	const { parseBoolean, parseHours, parseNumber } = import("../core/parsing/values").expect();
	if (name === "ClockTime") return parseHours(value) ?? value;
	return (typeIs(currentValue, "boolean") ? parseBoolean(value) : parseNumber(value)) ?? value;
}

function appendSuggestion(name: string): string {
	const suggestion = import("../core/parsing/fuzzy-match").expect().findNearest(name, LIGHTING_PROPERTIES);
	return suggestion === undefined || suggestion === name ? name : `${name} (did you mean ${suggestion}?)`;
}

/** Sets properties of Lighting. Returns their previous values, and the names of those that could not be set. */
export function setLightingProperties(values: ReadonlyMap<string, unknown>): {
	previousValues: Map<string, unknown>;
	failedNames: string[];
} {
	const properties = Lighting as unknown as PropertyTable;
	const previousValues = new Map<string, unknown>();
	const failedNames: string[] = [];
	for (const [name, value] of values) {
		// TimeOfDay and ClockTime represent the same value, and ClockTime is the one that creators edit.
		if (name === "TimeOfDay" && values.has("ClockTime")) continue;
		const [isSet] = pcall(() => {
			const previousValue = properties[name];
			const newValue = coerceToTypeOf(previousValue, value, name);
			// The engine would store 0 without an error.
			if (typeIs(previousValue, "number") && !typeIs(newValue, "number")) error(`${name}: expected a number`);
			properties[name] = newValue;
			previousValues.set(name, previousValue);
		});
		if (!isSet) failedNames.push(appendSuggestion(name));
	}
	return { previousValues, failedNames: failedNames.sort() };
}
