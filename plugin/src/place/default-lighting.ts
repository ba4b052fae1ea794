// The default lighting of a new place. It contains no user changes, so a load overwrites it without confirmation.
import { getEffectsFingerprint } from "./effect-fingerprint";
import { isApproximatelyEqual } from "../../../framework/src/scene/approximate-equality";

type PropertyValues = Record<string, unknown>;

interface LightingPreset {
	values: PropertyValues;
	effects: Array<[className: keyof CreatableInstances, properties: PropertyValues]>;
}

const createGray = (level: number): Color3 => new Color3(level, level, level);
const formatAssetUri = (id: number): string => `rbxassetid://${id}`;

/** The lighting of a place that Rojo builds from a project without Lighting properties. */
const EMPTY_PLACE_LIGHTING: LightingPreset = {
	values: {
		Ambient: createGray(0.5),
		Brightness: 1,
		ClockTime: 14,
		ColorShift_Bottom: createGray(0),
		ColorShift_Top: createGray(0),
		EnvironmentDiffuseScale: 0,
		EnvironmentSpecularScale: 0,
		ExposureCompensation: 0,
		FogColor: createGray(0.75),
		FogEnd: 100_000,
		FogStart: 0,
		GeographicLatitude: 41.7333,
		GlobalShadows: false,
		OutdoorAmbient: createGray(0.5),
		ShadowSoftness: 0.5,
		TimeOfDay: "14:00:00",
	},
	effects: [],
};

/** The same place, if the tool that built it wrote the defaults of its reflection database. */
const DATABASE_LIGHTING: LightingPreset = {
	values: { ...EMPTY_PLACE_LIGHTING.values, Brightness: 1.98125 },
	effects: [],
};

/** Studio's Baseplate template. If Roblox changes it, the only effect is an unnecessary confirmation. */
const BASEPLATE_LIGHTING: LightingPreset = {
	values: {
		...EMPTY_PLACE_LIGHTING.values,
		Ambient: createGray(70 / 255),
		Brightness: 3,
		ClockTime: 14.5,
		EnvironmentDiffuseScale: 1,
		EnvironmentSpecularScale: 1,
		FogColor: createGray(192 / 255),
		GeographicLatitude: 0,
		GlobalShadows: true,
		OutdoorAmbient: createGray(70 / 255),
		ShadowSoftness: 0.2,
		TimeOfDay: "14:30:00",
	},
	effects: [
		[
			"Atmosphere",
			{
				Color: Color3.fromRGB(199, 199, 199),
				Decay: Color3.fromRGB(106, 112, 125),
				Density: 0.3,
				Glare: 0,
				Haze: 0,
				Offset: 0.25,
			},
		],
		["BloomEffect", { Name: "Bloom", Intensity: 1, Size: 24, Threshold: 2 }],
		[
			"DepthOfFieldEffect",
			{
				Name: "DepthOfField",
				Enabled: false,
				FarIntensity: 0.1,
				FocusDistance: 0.05,
				InFocusRadius: 30,
				NearIntensity: 0.75,
			},
		],
		[
			"Sky",
			{
				MoonAngularSize: 11,
				MoonTextureId: formatAssetUri(6444320592),
				SkyboxBk: formatAssetUri(6444884337),
				SkyboxDn: formatAssetUri(6444884785),
				SkyboxFt: formatAssetUri(6444884337),
				SkyboxLf: formatAssetUri(6444884337),
				SkyboxRt: formatAssetUri(6444884337),
				SkyboxUp: formatAssetUri(6412503613),
				StarCount: 3000,
				SunAngularSize: 11,
				SunTextureId: formatAssetUri(6196665106),
			},
		],
		["SunRaysEffect", { Name: "SunRays", Intensity: 0.01, Spread: 0.1 }],
	],
};

function getPresetFingerprint({ effects }: LightingPreset): string {
	return getEffectsFingerprint(
		effects.map(([className, properties]) => {
			const effect = new Instance(className);
			for (const [name, value] of pairs(properties)) (effect as unknown as PropertyValues)[name] = value;
			return effect;
		}),
	);
}

/** Returns whether Lighting's properties and the result of `getEffectsFingerprint` match a default preset. */
export function isDefaultLighting(values: Array<[string, unknown]>, effectsFingerprint: string): boolean {
	return [EMPTY_PLACE_LIGHTING, DATABASE_LIGHTING, BASEPLATE_LIGHTING].some(
		(preset) =>
			values.every(([name, value]) => isApproximatelyEqual(preset.values[name], value)) &&
			(effectsFingerprint === "" || getPresetFingerprint(preset) === effectsFingerprint),
	);
}
