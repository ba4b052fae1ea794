// Lists the properties of an object that can be keyed.
import { isJoint } from "../preview/joints";
import { getCanonicalName } from "../preview/properties";

interface ReflectedProperty {
	Name: string;
	Display?: { DeprecationMessage?: string };
	Permits?: { Write?: unknown };
}

/** Add Key uses the first matching entry for an object that has no position and no changes. */
const DEFAULT_PROPERTIES: ReadonlyArray<readonly [className: keyof Instances, property: string]> = [
	["Lighting", "ClockTime"],
	["Light", "Brightness"],
	["ParticleEmitter", "Rate"],
	["Sound", "Volume"],
	["Decal", "Transparency"],
	["Atmosphere", "Density"],
	["Beam", "Enabled"],
	["Trail", "Enabled"],
	["PostEffect", "Enabled"],
	["ValueBase", "Value"],
];
const COMMON_PROPERTIES = [
	"CFrame",
	"Transform",
	"ClockTime",
	"Color",
	"Transparency",
	"Brightness",
	"Range",
	"Rate",
	"Volume",
	"Size",
	"Material",
	"Enabled",
	"Text",
];
const MODEL_PROPERTIES = ["CFrame", "Color", "Transparency", "Scale", "Reflectance"];
const CAMERA_PROPERTIES = [
	"CoverTransparency",
	"CoverColor",
	"LetterboxTransparency",
	"LetterboxColor",
	"VignetteTransparency",
	"VignetteColor",
	"FieldOfView",
];
/** Patterns for the properties that have no visible effect. */
const EXCLUDED_PATTERNS = [
	"^Name$",
	"^Archivable$",
	"^Sandboxed$",
	"^Source$",
	"^Locked$",
	"^Assembly",
	"Surface$",
	"^%l",
];

export function getDefaultProperty(object: Instance): string | undefined {
	return isJoint(object) ? "Transform" : DEFAULT_PROPERTIES.find(([className]) => object.IsA(className))?.[1];
}

function getWritableProperties(className: string): string[] {
	const [succeeded, reflectedProperties] = pcall(
		() =>
			game.GetService("ReflectionService").GetPropertiesOfClass(className) as unknown as
				ReflectedProperty[] | undefined,
	);
	return (succeeded ? (reflectedProperties ?? []) : [])
		.filter(({ Display, Permits }) => Permits?.Write !== undefined && (Display?.DeprecationMessage ?? "") === "")
		.map(({ Name }) => Name);
}

/** Lists common properties first. Some results may have a value type that a key cannot store. */
export function getKeyableProperties(object: Instance): string[] {
	if (object.IsA("Camera")) return CAMERA_PROPERTIES;
	if (object.IsA("Model")) return MODEL_PROPERTIES;
	// Aliases are excluded, because a Position track would conflict with a CFrame track.
	const isKeyable = (name: string): boolean =>
		getCanonicalName(object, name) === name &&
		EXCLUDED_PATTERNS.every((pattern) => name.find(pattern)[0] === undefined);
	const names = new Set(getWritableProperties(object.ClassName).filter(isKeyable));
	if (isJoint(object) || object.IsA("Weld")) names.add("Transform");
	if (object.IsA("Terrain")) for (const { Name } of Enum.Material.GetEnumItems()) names.add(`MC_${Name}`);
	return [...COMMON_PROPERTIES.filter((name) => names.delete(name)), ...[...names].sort()];
}
