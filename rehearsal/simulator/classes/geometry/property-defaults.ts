// The defaults that Lune's reflection database lacks, as recorded in Studio, and the BrickColor views of Color3 properties.
import { createColor3, getBrickColor } from "../../datatypes/colors";
import { toFloat32 } from "../../datatypes/define";
import { Enums } from "../../datatypes/enums";
import { createUDim } from "../../datatypes/layout";
import { createNumberRange } from "../../datatypes/sequences";
import { createVector3 } from "../../datatypes/vectors";
import { registerBehaviour } from "../../instances/behaviour";
import type { PropertyBehaviour } from "../../object-model";

const [X_AXIS, Y_AXIS] = [createVector3(1), createVector3(0, 1)];
const WHITE = createColor3(1, 1, 1);
const CORNER_RADIUS = createUDim(0, 8);
const EMISSIVE_DEFAULTS = { EmissiveStrength: 1, EmissiveTint: WHITE };
const FLIPBOOK_DEFAULTS = { FlipbookBlendFrames: true, FlipbookSizeX: 1, FlipbookSizeY: 1 };

const DEFAULTS_BY_CLASS: { [K in keyof Objects]?: Record<string, unknown> } = {
	AdGui: { Active: true, Enabled: true, EnableVideoAds: true, Face: Enums.NormalId.Front, ResetOnSpawn: true },
	AlignOrientation: { PrimaryAxis: X_AXIS, SecondaryAxis: Y_AXIS },
	AnimationConstraint: { AngularDamping: 1, AngularStrength: 1, LinearDamping: 1, LinearStrength: 1 },
	AudioEmitter: { AcousticSimulationEnabled: true, DistanceAttenuationBounds: createNumberRange(4, 10_000) },
	AudioGate: { Attack: 0.01, Release: 0.1, Threshold: createNumberRange(-36, -24) },
	AudioListener: { AcousticSimulationEnabled: true },
	AudioTremolo: { Depth: 1, Duty: 0.5, Frequency: 5 },
	BasePart: { Elasticity: 0.5, Friction: 0.3 },
	ControllerPartSensor: {
		HitNormal: Y_AXIS,
		LadderSearchHeight: 6,
		LadderSearchOffset: 5,
		SensedMaterial: Enums.Material.Air,
	},
	DataStoreGetOptions: { UseCache: true },
	Decal: { AutoLocalize: true, EmissiveStrength: 1, Shiny: 20 },
	DragDetector: { Axis: Y_AXIS, SecondaryAxis: X_AXIS, WorldAxis: Y_AXIS, WorldSecondaryAxis: X_AXIS },
	GetTextBoundsParams: { Size: 20 },
	GuiBase2d: { AutoLocalize: true, Localize: true },
	InputBinding: { ClampMagnitudeToOne: true, ResponseCurve: 1, Vector3Scale: createVector3(1, 1, 1) },
	LinearVelocity: { ReactionForceEnabled: true },
	MaterialVariant: EMISSIVE_DEFAULTS,
	ParticleEmitter: FLIPBOOK_DEFAULTS,
	Sound: { AcousticSimulationEnabled: true },
	SurfaceAppearance: EMISSIVE_DEFAULTS,
	Team: { AutoColorCharacters: true },
	TerrainDetail: EMISSIVE_DEFAULTS,
	TrussPart: { ResizeIncrement: 2 },
	UICorner: {
		BottomLeftRadius: CORNER_RADIUS,
		BottomRightRadius: CORNER_RADIUS,
		TopLeftRadius: CORNER_RADIUS,
		TopRightRadius: CORNER_RADIUS,
	},
	VideoFrame: { RollOffMaxDistance: 10_000, RollOffMinDistance: 1 },
};

/** Maps each BrickColor property to the Color3 property that stores it. */
const BRICK_COLOR_VIEWS: { [K in keyof Objects]?: Record<string, string> } = {
	GuiBase3d: { Color: "Color3" },
	GuiObject: { BackgroundColor: "BackgroundColor3", BorderColor: "BorderColor3" },
	SelectionBox: { SurfaceColor: "SurfaceColor3" },
	SelectionSphere: { SurfaceColor: "SurfaceColor3" },
	TextBox: { TextColor: "TextColor3" },
	TextButton: { TextColor: "TextColor3" },
	TextLabel: { TextColor: "TextColor3" },
};

for (const [className, defaults] of pairs(DEFAULTS_BY_CLASS)) {
	const properties: Record<string, PropertyBehaviour> = {};
	for (const [name, value] of pairs(defaults))
		properties[name] = { default: typeIs(value, "number") ? toFloat32(value) : value };
	registerBehaviour(className, { properties });
}

for (const [className, views] of pairs(BRICK_COLOR_VIEWS)) {
	const properties: Record<string, PropertyBehaviour> = {};
	for (const [name, colorName] of pairs(views)) {
		properties[name] = {
			get: (node) => getBrickColor(node.readProperty(colorName)),
			set: (node, { Color }: BrickColor) => node.writeProperty(colorName, Color),
		};
	}
	registerBehaviour(className, { properties });
}
