// The ranges to which the engine clamps assigned numbers. A bound that no recording reaches is from the class reference.
import { toFloat32 } from "../../datatypes/define";
import { registerBehaviour } from "../../instances/behaviour";
import type { PropertyBehaviour } from "../../object-model";

const UNBOUNDED = math.huge;
const MODIFIER = "LocalTransparencyModifier";

/** `names` is space-separated. */
type PropertyRange = [names: string, min: number, max: number];

const TEXT_RANGES: PropertyRange[] = [
	["TextSize", 1, 100],
	["LineHeight", 0, 3],
	["MaxVisibleGraphemes", -1, UNBOUNDED],
];

const RANGES_BY_CLASS: { [K in keyof Objects]?: PropertyRange[] } = {
	AlignOrientation: [
		["MaxAngularVelocity MaxTorque", 0, UNBOUNDED],
		["Responsiveness", 5, 200],
	],
	AlignPosition: [
		["MaxForce MaxVelocity", 0, UNBOUNDED],
		["Responsiveness", 5, 200],
	],
	AngularVelocity: [["MaxTorque", 0, UNBOUNDED]],
	Atmosphere: [
		["Density Offset", 0, 1],
		["Glare Haze", 0, 10],
	],
	AudioChorus: [
		["Depth Mix", 0, 1],
		["Rate", 0, 20],
	],
	AudioCompressor: [
		["Attack", 0.0001, 0.5],
		["MakeupGain", -30, 30],
		["Ratio", 1, 50],
		["Release", 0.01, 5],
		["Threshold", -60, 0],
	],
	AudioDistortion: [["Level", 0, 1]],
	AudioEcho: [
		["DelayTime", 0.001, 5],
		["DryLevel WetLevel", -80, 10],
		["Feedback", 0, 1],
	],
	AudioEqualizer: [["HighGain LowGain MidGain", -80, 10]],
	AudioFader: [["Volume", 0, 10]],
	AudioFilter: [
		["Frequency", 20, 22_000],
		["Gain", -30, 30],
		["Q", 0.1, 10],
	],
	AudioFlanger: [
		["Depth", 0.01, 1],
		["Mix", 0, 1],
		["Rate", 0, 20],
	],
	AudioPitchShifter: [["Pitch", 0.5, 2]],
	AudioReverb: [
		["DecayRatio Density Diffusion", 0.1, 1],
		["DecayTime", 0.1, 20],
		["DryLevel WetLevel", -80, 20],
	],
	BallSocketConstraint: [
		["MaxFrictionTorque Radius", 0, UNBOUNDED],
		["Restitution", 0, 1],
		["TwistLowerAngle TwistUpperAngle", -180, 180],
		["UpperAngle", 0, 180],
	],
	BasePart: [
		["RootPriority", -127, 127],
		["Elasticity", 0, 1],
		["Friction", 0, 2],
	],
	Beam: [
		["Brightness", 0, 10_000],
		[`LightEmission LightInfluence ${MODIFIER}`, 0, 1],
		["Segments", 1, 1000],
		["TextureLength", 0.1, UNBOUNDED],
		["Width0 Width1", 0, UNBOUNDED],
	],
	BillboardGui: [
		["Brightness", 0, 10_000],
		["DistanceLowerLimit DistanceStep", 0, UNBOUNDED],
	],
	CanvasGroup: [["GroupTransparency", 0, 1]],
	Clouds: [["Cover Density", 0, 1]],
	CylindricalConstraint: [
		["AngularSpeed MotorMaxTorque ServoMaxTorque", 0, UNBOUNDED],
		["InclinationAngle LowerAngle UpperAngle", -180, 180],
	],
	Decal: [[MODIFIER, 0, 1]],
	DepthOfFieldEffect: [
		["FarIntensity NearIntensity", 0, 1],
		["FocusDistance", 0, 500],
		["InFocusRadius", -UNBOUNDED, 500],
	],
	Explosion: [
		["BlastRadius", 0, 100],
		[`DestroyJointRadiusPercent ${MODIFIER}`, 0, 1],
	],
	Fire: [
		["Heat", -25, 25],
		["Size", 2, 30],
		[MODIFIER, 0, 1],
	],
	GuiObject: [["BorderSizePixel", 0, 100]],
	HingeConstraint: [
		["AngularResponsiveness", 5, 200],
		["AngularSpeed MotorMaxTorque Radius ServoMaxTorque", 0, UNBOUNDED],
		["LowerAngle UpperAngle", -180, 180],
		["MotorMaxAcceleration", 0, 500_000],
		["Restitution", 0, 1],
	],
	Humanoid: [
		["HealthDisplayDistance JumpHeight NameDisplayDistance WalkSpeed", 0, UNBOUNDED],
		["HipHeight", -UNBOUNDED, 2048],
		["JumpPower", 0, 1000],
		["MaxSlopeAngle", 0, 89.9],
	],
	ImageButton: [["ImageTransparency", 0, 1]],
	ImageLabel: [["ImageTransparency", 0, 1]],
	Light: [["Brightness", 0, UNBOUNDED]],
	LineForce: [["MaxForce", 0, UNBOUNDED]],
	ParticleEmitter: [
		["Brightness", 0, 10_000],
		[`TimeScale ${MODIFIER}`, 0, 1],
	],
	PointLight: [["Range", 0, 120]],
	RodConstraint: [
		["Length", 0.2, UNBOUNDED],
		["LimitAngle0 LimitAngle1", 0, 180],
		["Thickness", 0, UNBOUNDED],
	],
	RopeConstraint: [
		["Length Thickness WinchForce WinchSpeed WinchTarget", 0, UNBOUNDED],
		["Restitution", 0, 1],
	],
	ScrollingFrame: [
		["ScrollBarImageTransparency", 0, 1],
		["ScrollBarThickness", 0, UNBOUNDED],
	],
	Sky: [
		["MoonAngularSize SunAngularSize", 0, 60],
		["StarCount", 0, 5000],
	],
	SlidingBallConstraint: [
		["MotorMaxAcceleration MotorMaxForce ServoMaxForce Size Speed", 0, UNBOUNDED],
		["Restitution", 0, 1],
	],
	Smoke: [
		[`Opacity ${MODIFIER}`, 0, 1],
		["RiseVelocity", -25, 25],
		["Size", 0.1, 100],
	],
	SoundGroup: [["Volume", 0, 10]],
	Sparkles: [[MODIFIER, 0, 1]],
	SpotLight: [
		["Angle", 0, 180],
		["Range", 0, 120],
	],
	SpringConstraint: [
		["Coils", 0, 8],
		["Damping MaxForce MinLength Radius Stiffness Thickness", 0, UNBOUNDED],
		["FreeLength MaxLength", 0.1, UNBOUNDED],
	],
	SurfaceGui: [
		["Brightness", 0, 10_000],
		["MaxDistance", 0, UNBOUNDED],
		["PixelsPerStud", 1, 10_000],
	],
	SurfaceLight: [
		["Angle", 0, 180],
		["Range", 0, 120],
	],
	TextBox: TEXT_RANGES,
	TextButton: TEXT_RANGES,
	TextLabel: TEXT_RANGES,
	Trail: [
		["Brightness", 0, 10_000],
		["Lifetime", 0.01, 20],
		[`LightEmission LightInfluence ${MODIFIER}`, 0, 1],
		["MaxLength MinLength", 0, UNBOUNDED],
		["TextureLength", 0.1, UNBOUNDED],
	],
	UIPageLayout: [["TweenTime", 0.01, UNBOUNDED]],
	UIScale: [["Scale", 1e-7, 1000]],
	UITextSizeConstraint: [["MaxTextSize MinTextSize", 1, 100]],
	VehicleSeat: [["Steer SteerFloat Throttle ThrottleFloat", -1, 1]],
	ViewportFrame: [["ImageTransparency", 0, 1]],
};

for (const [className, ranges] of pairs(RANGES_BY_CLASS)) {
	const properties: Record<string, PropertyBehaviour> = {};
	for (const [names, min, max] of ranges) {
		const [storedMin, storedMax] = [toFloat32(min), toFloat32(max)];
		const constrain = (value: number): number => math.clamp(value, storedMin, storedMax);
		for (const name of names.split(" ")) properties[name] = { constrain };
	}
	registerBehaviour(className, { properties });
}
