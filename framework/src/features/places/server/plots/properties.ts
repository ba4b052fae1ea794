// Determines the properties that a plot stores for a class: those that the engine saves and that a game script can read.
import { FailureLogger } from "../../../../core/logger";
import { ENGINE_PROPERTIES } from "./engine-properties";
import { asPropertyTable } from "./format";

type NamesByClass = Record<string, string>;

/** Properties that the engine saves under a name that scripts cannot use. They are set before the others. */
const INDIRECTLY_SAVED_PROPERTIES: NamesByClass = {
	BallSocketConstraint: "MaxFrictionTorque",
	BasePart: "Size Color MaterialVariant AssemblyLinearVelocity AssemblyAngularVelocity",
	BaseScript: "Enabled",
	BillboardGui: "DistanceStep",
	Decal: "ColorMapContent",
	DoubleConstrainedValue: "Value",
	Fire: "Heat Size",
	Folder: "Sandboxed",
	GuiObject: "InputSink",
	Humanoid: "Health",
	HumanoidDescription:
		"Head Torso LeftArm RightArm LeftLeg RightLeg HeadColor TorsoColor LeftArmColor RightArmColor LeftLegColor " +
		"RightLegColor BackAccessory FaceAccessory FrontAccessory HairAccessory HatAccessory NeckAccessory " +
		"ShouldersAccessory WaistAccessory",
	IntConstrainedValue: "Value",
	Model: "Sandboxed",
	Part: "Shape",
	ScreenGui: "IgnoreGuiInset",
	Smoke: "Opacity RiseVelocity Size",
	TrussPart: "Style",
	UICorner: "CornerRadius",
	ViewportFrame: "CurrentCamera",
	WeldConstraint: "Enabled Part0 Part1",
};
/** The properties of a HumanoidDescription that the engine saves as its children. */
export const DESCRIPTION_CHILD_PROPERTIES = new Set(INDIRECTLY_SAVED_PROPERTIES.HumanoidDescription.split(" "));
/** Saved state that has the methods GetX and SetX instead of a property. Its stored name is "X()". */
const ACCESSORS: NamesByClass = {
	AudioEmitter: "AngleAttenuation() DistanceAttenuation()",
	AudioListener: "AngleAttenuation() DistanceAttenuation()",
	FloatCurve: "Keys()",
	HapticEffect: "WaveformKeys()",
	HumanoidDescription: "Emotes() EquippedEmotes()",
	LocalizationTable: "Entries()",
	MarkerCurve: "Markers()",
	Path2D: "ControlPoints()",
	RotationCurve: "Keys()",
	StyleQuery: "Conditions()",
	StyleRule: "Properties() PropertyTransitions()",
};
/** Saved properties that are aliases, that the engine changes by itself, or that another field of the row holds. */
const IGNORED_PROPERTIES: NamesByClass = {
	AudioDeviceInput: "Active",
	AudioRecorder: "IsRecording",
	BaseScript: "Disabled",
	Instance: "Name Capabilities",
	MeshPart: "MeshId MeshContent RenderFidelity HasSkinnedMesh HasJointOffset JointOffset",
	VehicleSeat: "Steer Throttle",
};

/** An entry of ReflectionService.GetPropertiesOfClass. */
interface ReflectedProperty {
	Name: string;
	Serialized: boolean;
	Display?: { DeprecationMessage?: string };
	Permits: { Write?: unknown };
}

export interface ClassProperties {
	/** The properties that hold values, in the order in which they are set. */
	values: string[];
	/** The accessors, which are read and written like `values`. */
	accessors: string[];
	/** The properties that reference instances. */
	links: string[];
	/** The properties and accessors that a game script can read but not set. */
	readOnly: string[];
	/** The values of a new instance. Nil if a script cannot create the class. */
	defaults?: Record<string, unknown>;
}

const propertiesByClass = new Map<string, ClassProperties>();
const reflectionFailureLogger = new FailureLogger();

function isAccessor(name: string): boolean {
	return name.sub(-1) === ")";
}

export function readProperty(instance: Instance, name: string): unknown {
	const members = asPropertyTable(instance);
	return isAccessor(name) ? (members[`Get${name.sub(1, -3)}`] as Callback)(instance) : members[name];
}

export function writeProperty(instance: Instance, name: string, value: unknown): void {
	const members = asPropertyTable(instance);
	if (isAccessor(name)) (members[`Set${name.sub(1, -3)}`] as Callback)(instance, value);
	else members[name] = value;
}

/** Returns the names that `getNames` selects from the entries of the class of `sample` and of its superclasses, sorted. */
function collectNames<T>(sample: Instance, entries: Record<string, T>, getNames: (entry: T) => string): string[] {
	const names: string[] = [];
	for (const [className, entry] of pairs(entries))
		if (sample.IsA(className as keyof Instances))
			for (const [name] of getNames(entry as T).gmatch("%S+")) names.push(name as string);
	return names.sort();
}

/** Returns the saved properties of a class that the running engine reports, which can be newer than the reference. */
function getReflectedNames(className: string): string[] {
	const [succeeded, names] = pcall(() =>
		(game.GetService("ReflectionService").GetPropertiesOfClass(className) as ReflectedProperty[])
			.filter(({ Serialized, Permits }) => Serialized && Permits.Write !== undefined)
			.filter(({ Display }) => (Display?.DeprecationMessage ?? "") === "")
			.map(({ Name }) => Name),
	);
	if (succeeded) return names.sort();
	const operation = `list the properties of a ${className}, so a plot stores only the documented ones`;
	reflectionFailureLogger.recordFailure(operation, names, "Please report it.");
	return [];
}

function getCandidateNames(sample: Instance): string[] {
	const getListedNames = (namesByClass: NamesByClass): string[] => collectNames(sample, namesByClass, tostring);
	const unsavedNames = new Set(collectNames(sample, ENGINE_PROPERTIES, ([, unsaved]) => unsaved));
	const seenNames = new Set(getListedNames(IGNORED_PROPERTIES));
	return [
		...getListedNames(INDIRECTLY_SAVED_PROPERTIES),
		...collectNames(sample, ENGINE_PROPERTIES, ([saved]) => saved),
		...getReflectedNames(sample.ClassName).filter((name) => !unsavedNames.has(name)),
		...getListedNames(ACCESSORS),
	].filter((name) => {
		const isNew = !seenNames.has(name);
		seenNames.add(name);
		return isNew;
	});
}

/** Access is tested on a scratch instance, because the engine restricts more than its reference states. */
function classifyProperties(sample: Instance): ClassProperties {
	const [isCreatable, newInstance] = pcall(() => new Instance(sample.ClassName as "Part"));
	const scratchInstance = isCreatable ? newInstance : sample.Clone();
	const [values, accessors, links, readOnly]: string[][] = [[], [], [], []];
	const defaults: Record<string, unknown> = {};
	const readableNames = getCandidateNames(sample).filter(
		(name) => pcall(() => (defaults[name] = readProperty(scratchInstance, name)))[0],
	);
	for (const name of readableNames) {
		const value = defaults[name];
		const isLink = typeIs(value, "Instance") || (value === undefined && name !== "CustomPhysicalProperties");
		if (!pcall(writeProperty, scratchInstance, name, value)[0]) readOnly.push(name);
		else (isAccessor(name) ? accessors : isLink ? links : values).push(name);
	}
	return { values, accessors, links, readOnly, defaults: isCreatable ? defaults : undefined };
}

export function getClassProperties(sample: Instance): ClassProperties {
	const { ClassName } = sample;
	const classProperties = propertiesByClass.get(ClassName) ?? classifyProperties(sample);
	propertiesByClass.set(ClassName, classProperties);
	return classProperties;
}
