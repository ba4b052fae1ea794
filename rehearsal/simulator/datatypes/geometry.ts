// Regions, rays, integer vectors, and the small datatypes that describe parts.
import { throwError } from "../host/errors";
import { createCFrame } from "./cframe";
import { checkType, compareByFields, defineDatatype, formatNumbers, getTypeName, toComponent, toInt32 } from "./define";
import { ZERO } from "./vectors";

type Components = Record<string, number>;

const formatComponents = ({ X, Y, Z }: Vector3): string => formatNumbers(X, Y, Z);

function defineIntegerVector<T>(name: string, keys: string[]): (x?: unknown, y?: unknown, z?: unknown) => T {
	const buildVector = (getComponent: (key: string, index: number) => number): T => {
		const fields: Components = {};
		keys.forEach((key, index) => (fields[key] = ((toInt32(getComponent(key, index)) + 32768) % 65536) - 32768));
		return wrapValue(fields) as T;
	};
	const createOperator =
		(apply: (a: number, b: number) => number, acceptsScalar = false): Callback =>
		(a: unknown, b: unknown) => {
			const getComponent = (operand: unknown, key: string): number =>
				acceptsScalar && getTypeName(operand) !== name
					? toComponent(operand)
					: (checkType(operand, name as "Vector3", "arithmetic") as unknown as Components)[key];
			return buildVector((key) => apply(getComponent(a, key), getComponent(b, key)));
		};
	const wrapValue: (fields: object) => unknown = defineDatatype<Components>(name, {
		aliases: { x: "X", y: "Y", z: "Z" },
		operators: {
			__add: createOperator((a, b) => a + b),
			__sub: createOperator((a, b) => a - b),
			__mul: createOperator((a, b) => a * b, true),
			__div: createOperator((a, b) => a / b, true),
			__unm: createOperator((a) => -a),
		},
		equals: compareByFields(...keys),
		format: (value) => formatNumbers(...keys.map((key) => value[key])),
	});
	return (x, y, z) => buildVector((_, index) => toComponent(index === 0 ? x : index === 1 ? y : z));
}

export const createVector3int16 = defineIntegerVector<Vector3int16>("Vector3int16", ["X", "Y", "Z"]);
export const createVector2int16 = defineIntegerVector<Vector2int16>("Vector2int16", ["X", "Y"]);

const wrapRegion3int16 = defineDatatype<Region3int16>("Region3int16", {
	equals: compareByFields("Min", "Max"),
	format: ({ Min, Max }) => `${Min}; ${Max}`,
});

export function createRegion3int16(min = createVector3int16(), max = createVector3int16()): Region3int16 {
	return wrapRegion3int16({ Min: checkType(min, "Vector3int16", "new"), Max: checkType(max, "Vector3int16", "new") });
}

export function getRegionCorners({ CFrame: { Position }, Size }: Region3): [min: Vector3, max: Vector3] {
	return [Position.sub(Size.div(2)), Position.add(Size.div(2))];
}

const wrapRegion3 = defineDatatype<Region3>("Region3", {
	methods: {
		ExpandToGrid: (region: Region3, resolution: number) => {
			const [min, max] = getRegionCorners(region);
			return createRegion3(
				min.div(resolution).Floor().mul(resolution),
				max.div(resolution).Ceil().mul(resolution),
			);
		},
	},
	equals: compareByFields("CFrame", "Size"),
	format: ({ CFrame: cframe, Size }) => `${cframe}; ${formatComponents(Size)}`,
});

export function createRegion3(min = ZERO, max = ZERO): Region3 {
	return wrapRegion3({ CFrame: createCFrame(checkType(min, "Vector3", "new").add(max).div(2)), Size: max.sub(min) });
}

function getClosestPoint({ Origin, Direction }: Ray, point: Vector3): Vector3 {
	const offset = checkType(point, "Vector3", "ClosestPoint").sub(Origin);
	const lengthSquared = Direction.Dot(Direction);
	return lengthSquared < 1e-5
		? Origin
		: Origin.add(Direction.mul(math.max(0, offset.Dot(Direction) / lengthSquared)));
}

const wrapRay = defineDatatype<Ray>("Ray", {
	getters: { Unit: ({ Origin, Direction }) => createRay(Origin, Direction.Unit) },
	methods: {
		ClosestPoint: getClosestPoint,
		Distance: (value: Ray, point: Vector3) => getClosestPoint(value, point).sub(point).Magnitude,
	},
	aliases: { unit: "Unit" },
	equals: compareByFields("Origin", "Direction"),
	format: ({ Origin, Direction }) => `{${formatComponents(Origin)}}, {${formatComponents(Direction)}}`,
});

export function createRay(origin = ZERO, direction = ZERO): Ray {
	return wrapRay({ Origin: checkType(origin, "Vector3", "new"), Direction: checkType(direction, "Vector3", "new") });
}

export const FACE_NAMES = ["Right", "Top", "Back", "Left", "Bottom", "Front"];
const AXIS_NAMES = ["X", "Y", "Z"];

function defineFlagSet(name: string, flagNames: string[]): (fields: object) => unknown {
	return defineDatatype<Record<string, boolean>>(name, {
		equals: compareByFields(...flagNames),
		format: (flags) => flagNames.filter((flagName) => flags[flagName]).join(", "),
	});
}

const wrapFaces = defineFlagSet("Faces", FACE_NAMES);
const wrapAxes = defineFlagSet("Axes", AXIS_NAMES);

/** Returns a constructor for scripts, which ignores the arguments that are not EnumItems. */
function createFlagConstructor(
	create: (...items: EnumItem[]) => unknown,
	enumNames: string[],
	errorMessage: string,
): Callback {
	return (...values: defined[]) => {
		const items = values.filter((value): value is EnumItem => getTypeName(value) === "EnumItem");
		if (items.some((item) => !enumNames.includes(tostring(item.EnumType)))) throwError(errorMessage);
		return create(...items);
	};
}

export function createFaces(...items: Array<{ Name: string }>): unknown {
	const fields: Record<string, boolean> = {};
	for (const name of FACE_NAMES) fields[name] = items.some((item) => item.Name === name);
	return wrapFaces(fields);
}

export function createAxes(...items: Array<{ Name: string }>): unknown {
	const fields: Record<string, boolean> = {};
	AXIS_NAMES.forEach((axis, index) => {
		const names = [axis, FACE_NAMES[index], FACE_NAMES[index + 3]];
		for (const name of names) fields[name] = items.some((item) => names.includes(item.Name));
	});
	return wrapAxes(fields);
}

export const geometryLibraries = {
	Vector3int16: { new: createVector3int16 },
	Vector2int16: { new: createVector2int16 },
	Region3: { new: createRegion3 },
	Region3int16: { new: createRegion3int16 },
	Ray: { new: createRay },
	Faces: { new: createFlagConstructor(createFaces, ["NormalId"], "Faces.new expects Enum.NormalId inputs") },
	Axes: {
		new: createFlagConstructor(
			createAxes,
			["Axis", "NormalId"],
			"Axes.new expects Enum.Axis or Enum.NormalId inputs",
		),
	},
};
