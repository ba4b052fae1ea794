// The classes that the replay renders, and the properties that it records for each.
import type { ClassSchema } from "./format";
import type { ClassInfo } from "../simulator/object-model";
import { COMPUTED_PROPERTIES } from "./computed-properties";

const PART_PROPERTIES = "CFrame Size Color Transparency LocalTransparencyModifier Material";
const LIGHT_PROPERTIES = "Enabled Color Brightness Range";
const GUI_PROPERTIES = "Visible Position Size AnchorPoint BackgroundColor3 BackgroundTransparency ZIndex";
const TEXT_PROPERTIES = `${GUI_PROPERTIES} Text RichText TextColor3 TextTransparency TextScaled TextSize TextXAlignment`;

/** A class uses the first row that it inherits from. */
const RENDERED_CLASSES: Array<[className: string, baseClass: string, properties: string]> = [
	["Terrain", "Terrain", "Voxels"],
	["Part", "BasePart", `${PART_PROPERTIES} Shape`],
	["BasePart", "BasePart", PART_PROPERTIES],
	["DataModelMesh", "DataModelMesh", "MeshType Scale Offset"],
	["Attachment", "Attachment", "CFrame"],
	["Humanoid", "Humanoid", ""],
	["Camera", "Camera", "CFrame FieldOfView CameraType CameraSubject"],
	["PointLight", "Light", LIGHT_PROPERTIES],
	["Light", "Light", `${LIGHT_PROPERTIES} Angle Face`],
	[
		"ParticleEmitter",
		"Emitter",
		"Enabled Rate Lifetime Speed SpreadAngle Acceleration Drag Color Size Transparency LightEmission EmissionDirection LocalTransparencyModifier",
	],
	["Sparkles", "Emitter", "Enabled SparkleColor LocalTransparencyModifier"],
	["Fire", "Emitter", "Enabled Color Size LocalTransparencyModifier"],
	["Smoke", "Emitter", "Enabled Color Size Opacity LocalTransparencyModifier"],
	[
		"Beam",
		"Beam",
		"Enabled Attachment0 Attachment1 Width0 Width1 CurveSize0 CurveSize1 Color Transparency LightEmission Brightness FaceCamera LocalTransparencyModifier",
	],
	["SurfaceGui", "WorldGui", "Enabled Adornee Face SizingMode PixelsPerStud CanvasSize ZOffset"],
	["BillboardGui", "WorldGui", "Enabled Adornee Size StudsOffset StudsOffsetWorldSpace MaxDistance"],
	["TextLabel", "GuiObject", TEXT_PROPERTIES],
	["TextButton", "GuiObject", TEXT_PROPERTIES],
	["GuiObject", "GuiObject", GUI_PROPERTIES],
	[
		"Lighting",
		"Lighting",
		"TimeOfDay GeographicLatitude Brightness Ambient OutdoorAmbient ExposureCompensation FogColor FogStart FogEnd",
	],
	["Atmosphere", "Atmosphere", "Density Color"],
	["Sky", "Sky", "CelestialBodiesShown StarCount"],
	["BloomEffect", "BloomEffect", "Enabled Intensity"],
	["ColorCorrectionEffect", "ColorCorrectionEffect", "Enabled Brightness Contrast Saturation TintColor"],
	["DataModel", "DataModel", "Camera Character Caption Cover Letterbox Vignette"],
];

export const PARENT_SLOT = 0;
/** The base class of an instance that is recorded only because it has a rendered descendant. */
export const CONTAINER_BASE_CLASS = "Instance";

export interface IndexedClassSchema extends ClassSchema {
	slotsByProperty: Map<string, number>;
}

const schemaCache = new Map<ClassInfo, IndexedClassSchema>();

function createClassSchema({ name, classHierarchy, properties: classProperties }: ClassInfo): IndexedClassSchema {
	const [, baseClass, propertyNames] = RENDERED_CLASSES.find(([className]) => classHierarchy.has(className)) ?? [
		name,
		CONTAINER_BASE_CLASS,
		"",
	];
	const recordedProperties = propertyNames
		.split(" ")
		.filter((property) => classProperties.has(property) || COMPUTED_PROPERTIES[property] !== undefined);
	const properties = ["Parent", "Name", ...recordedProperties];
	return {
		className: name,
		baseClass,
		properties,
		slotsByProperty: new Map(properties.map((property, slot) => [property, slot])),
	};
}

export function getClassSchema(info: ClassInfo): IndexedClassSchema {
	if (!schemaCache.has(info)) schemaCache.set(info, createClassSchema(info));
	return schemaCache.get(info)!;
}
