// Compares lighting effects by their serialized properties, which are listed here for each class.

const EFFECT_PROPERTIES: { [K in keyof Instances]?: Array<keyof Instances[K] & string> } = {
	Atmosphere: ["Color", "Decay", "Density", "Glare", "Haze", "Offset"],
	BloomEffect: ["Enabled", "Intensity", "Size", "Threshold"],
	BlurEffect: ["Enabled", "Size"],
	ColorCorrectionEffect: ["Enabled", "Brightness", "Contrast", "Saturation", "TintColor"],
	ColorGradingEffect: ["Enabled", "TonemapperPreset"],
	DepthOfFieldEffect: ["Enabled", "FarIntensity", "FocusDistance", "InFocusRadius", "NearIntensity"],
	Sky: [
		"CelestialBodiesShown",
		"MoonAngularSize",
		"MoonTextureId",
		"SkyboxBk",
		"SkyboxDn",
		"SkyboxFt",
		"SkyboxLf",
		"SkyboxOrientation",
		"SkyboxRt",
		"SkyboxUp",
		"StarCount",
		"SunAngularSize",
		"SunTextureId",
	],
	SunRaysEffect: ["Enabled", "Intensity", "Spread"],
};

// With its declared type, an index would be a union over every class, which takes the compiler 30 seconds.
const PROPERTY_NAMES_BY_CLASS = EFFECT_PROPERTIES as unknown as Partial<Record<string, string[]>>;

function serializeEffect(effect: Instance): string {
	const fields = [...effect.GetAttributes()].map(([name, value]) => `@${name}=${value}`).sort();
	for (const name of PROPERTY_NAMES_BY_CLASS[effect.ClassName] ?? []) {
		// An older Studio version may not have the property.
		const [hasProperty, value] = pcall(() => (effect as unknown as Record<string, unknown>)[name]);
		if (hasProperty) fields.push(`${name}=${value}`);
	}
	if (effect.IsA("ValueBase")) fields.push(tostring((effect as NumberValue).Value));
	if (effect.IsA("Script") || effect.IsA("ModuleScript")) fields.push(effect.Source);
	return `${effect.ClassName} ${effect.Name} (${fields.join("; ")}) { ${getEffectsFingerprint(effect.GetChildren())} }`;
}

/** Returns a string that is equal for effects with equal properties, in any order. */
export function getEffectsFingerprint(effects: Instance[]): string {
	return effects.map(serializeEffect).sort().join(", ");
}
