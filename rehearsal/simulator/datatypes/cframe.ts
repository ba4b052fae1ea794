import { throwError } from "../host/errors";
import { createVariadicMethod } from "../host/varargs";
import { checkType, defineDatatype, formatNumbers, toComponent, toFloat32 } from "./define";
import { checkEnumArgument } from "./enums";
import * as rotation from "./rotation";
import {
	createNativeVector,
	cross,
	dot,
	fromNative,
	isFuzzyEqual,
	magnitude,
	NativeVector,
	normalize,
	toNative,
} from "./vectors";

/** The internal representation of a CFrame: its three axes, then its position. */
type CFrameData = [right: NativeVector, up: NativeVector, back: NativeVector, position: NativeVector];

const { rotateVector: rotate, rotateAboutAxis: turnAbout } = rotation;
const ORIGIN = createNativeVector(0, 0, 0);
const UP = createNativeVector(0, 1, 0);
/** The engine computes an angle from its cosine, in single precision, so a smaller one is 0. */
const MIN_ANGLE_RADIANS = 4.2275e-4;
const IDENTITY_AXES = [createNativeVector(1, 0, 0), UP, createNativeVector(0, 0, 1)];

function toCFrameData(value: unknown, operation = "CFrame"): CFrameData {
	return (getmetatable(value as object) === metatable ? value : checkType(value, "CFrame", operation)) as CFrameData;
}

export function getNativePosition(cframe: CFrame): NativeVector {
	return (cframe as unknown as CFrameData)[3];
}

function composeCFrame(axes: NativeVector[], position: NativeVector): CFrame {
	return wrapCFrame([axes[0], axes[1], axes[2], position]);
}

function multiplyCFrames(a: CFrameData, b: CFrameData): CFrame {
	return wrapCFrame([rotate(a, b[0]), rotate(a, b[1]), rotate(a, b[2]), rotate(a, b[3]).add(a[3])]);
}

function rotateInverse(cframe: CFrameData, point: NativeVector): NativeVector {
	return createNativeVector(dot(cframe[0], point), dot(cframe[1], point), dot(cframe[2], point));
}

/** `direction` is not translated. */
export function toObjectDirection(cframe: CFrame, direction: NativeVector): NativeVector {
	return rotateInverse(cframe as unknown as CFrameData, direction);
}

function toObjectSpace(a: CFrameData, b: CFrameData): CFrame {
	return wrapCFrame([
		rotateInverse(a, b[0]),
		rotateInverse(a, b[1]),
		rotateInverse(a, b[2]),
		rotateInverse(a, b[3].sub(a[3])),
	]);
}

function getComponents([right, up, back, position]: CFrameData): number[] {
	return [position.X, position.Y, position.Z, right.X, up.X, back.X, right.Y, up.Y, back.Y, right.Z, up.Z, back.Z];
}

function getRotationBetween(a: CFrameData, other: unknown): LuaTuple<[axis: NativeVector, angle: number]> {
	const b = toCFrameData(other);
	return rotation.toAxisAngle(rotateInverse(a, b[0]), rotateInverse(a, b[1]), rotateInverse(a, b[2]));
}

/** Called per moving part, frame and client, so it allocates only its result. */
function lerpCFrame(a: CFrameData, b: CFrameData, alpha: number): unknown {
	if (checkType(alpha, "number", "Lerp") === 1) return toCFrameData(b, "Lerp");
	const [axis, angle] = getRotationBetween(a, b);
	const cos = math.cos(angle * alpha);
	const sin = math.sin(angle * alpha);
	return wrapCFrame([
		rotate(a, turnAbout(IDENTITY_AXES[0], axis, cos, sin)),
		rotate(a, turnAbout(IDENTITY_AXES[1], axis, cos, sin)),
		rotate(a, turnAbout(IDENTITY_AXES[2], axis, cos, sin)),
		a[3].add(b[3].sub(a[3]).mul(alpha)),
	]);
}

function getOrderName(order: unknown): string {
	return order === undefined ? "XYZ" : checkEnumArgument("RotationOrder", order).Name;
}

function toTuple(values: unknown[]): LuaTuple<unknown[]> {
	return $tuple(...values);
}

const wrapCFrame: (cframe: CFrameData) => CFrame = defineDatatype<CFrameData>("CFrame", {
	getters: {
		X: (cframe) => cframe[3].X,
		Y: (cframe) => cframe[3].Y,
		Z: (cframe) => cframe[3].Z,
		Position: (cframe) => fromNative(cframe[3]),
		Rotation: (cframe) => composeCFrame(cframe, ORIGIN),
		RightVector: (cframe) => fromNative(cframe[0]),
		UpVector: (cframe) => fromNative(cframe[1]),
		ZVector: (cframe) => fromNative(cframe[2]),
		LookVector: (cframe) => fromNative(cframe[2].mul(-1)),
	},
	methods: {
		Inverse: (cframe: CFrameData) => toObjectSpace(cframe, toCFrameData(IDENTITY)),
		Lerp: lerpCFrame,
		Orthonormalize: (cframe: CFrameData) => {
			const right = normalize(cframe[0]);
			const up = normalize(cframe[1].sub(right.mul(dot(right, cframe[1]))));
			const back = cross(right, up);
			return wrapCFrame([right, up, dot(back, cframe[2]) < 0 ? back.mul(-1) : back, cframe[3]]);
		},
		ToWorldSpace: createVariadicMethod((a: CFrameData, b) => multiplyCFrames(a, toCFrameData(b, "ToWorldSpace"))),
		ToObjectSpace: createVariadicMethod((a: CFrameData, b) => toObjectSpace(a, toCFrameData(b, "ToObjectSpace"))),
		PointToWorldSpace: createVariadicMethod((cframe: CFrameData, point) =>
			fromNative(rotate(cframe, toNative(point)).add(cframe[3])),
		),
		PointToObjectSpace: createVariadicMethod((cframe: CFrameData, point) =>
			fromNative(rotateInverse(cframe, toNative(point).sub(cframe[3]))),
		),
		VectorToWorldSpace: createVariadicMethod((cframe: CFrameData, point) =>
			fromNative(rotate(cframe, toNative(point))),
		),
		VectorToObjectSpace: createVariadicMethod((cframe: CFrameData, point) =>
			fromNative(rotateInverse(cframe, toNative(point))),
		),
		GetComponents: (cframe: CFrameData) => toTuple(getComponents(cframe)),
		ToEulerAngles: (cframe: CFrameData, order?: EnumItem) =>
			toTuple(rotation.toEulerAngles(cframe, getOrderName(order))),
		ToEulerAnglesXYZ: (cframe: CFrameData) => toTuple(rotation.toEulerAngles(cframe, "XYZ")),
		ToEulerAnglesYXZ: (cframe: CFrameData) => toTuple(rotation.toEulerAngles(cframe, "YXZ")),
		ToAxisAngle: (cframe: CFrameData) => {
			const [axis, angle] = rotation.toAxisAngle(cframe[0], cframe[1], cframe[2]);
			if (angle < MIN_ANGLE_RADIANS) return $tuple(fromNative(IDENTITY_AXES[0]), 0);
			return $tuple(fromNative(axis), angle);
		},
		AngleBetween: (a: CFrameData, b: unknown) => getRotationBetween(a, b)[1],
		FuzzyEq: (a: CFrameData, b: CFrameData, epsilon: number = 1e-5) =>
			getRotationBetween(a, b)[1] <= epsilon && isFuzzyEqual(a[3], b[3], epsilon),
	},
	aliases: {
		XVector: "RightVector",
		YVector: "UpVector",
		ToOrientation: "ToEulerAnglesYXZ",
		p: "Position",
		x: "X",
		y: "Y",
		z: "Z",
		lookVector: "LookVector",
		rightVector: "RightVector",
		upVector: "UpVector",
		inverse: "Inverse",
		lerp: "Lerp",
		components: "GetComponents",
		toWorldSpace: "ToWorldSpace",
		toObjectSpace: "ToObjectSpace",
		pointToWorldSpace: "PointToWorldSpace",
		pointToObjectSpace: "PointToObjectSpace",
		vectorToWorldSpace: "VectorToWorldSpace",
		vectorToObjectSpace: "VectorToObjectSpace",
		toEulerAnglesXYZ: "ToEulerAnglesXYZ",
		toEulerAnglesYXZ: "ToEulerAnglesYXZ",
		toAxisAngle: "ToAxisAngle",
		toEulerAngles: "ToEulerAngles",
		toOrientation: "ToEulerAnglesYXZ",
	},
	operators: {
		__mul: (a: unknown, b: unknown) => {
			const cframe = toCFrameData(a, "mul");
			if (getmetatable(b as object) === metatable) return multiplyCFrames(cframe, b as CFrameData);
			return fromNative(rotate(cframe, toNative(b, "mul")).add(cframe[3]));
		},
		__add: (a: CFrameData, b: unknown) => composeCFrame(toCFrameData(a, "add"), a[3].add(toNative(b, "add"))),
		__sub: (a: CFrameData, b: unknown) => composeCFrame(toCFrameData(a, "sub"), a[3].sub(toNative(b, "sub"))),
	},
	equals: (a, b) => a[3] === b[3] && a[0] === b[0] && a[1] === b[1] && a[2] === b[2],
	format: (cframe) => formatNumbers(...getComponents(cframe)),
}) as Callback;

export const IDENTITY: CFrame = composeCFrame(IDENTITY_AXES, ORIGIN);
const metatable: unknown = getmetatable(IDENTITY);

function lookAlong(position: unknown, direction: NativeVector, up?: unknown): CFrame {
	return composeCFrame(
		rotation.fromLookDirection(direction, up === undefined ? UP : toNative(up)),
		toNative(position),
	);
}

function lookAt(position: unknown, target: unknown, up?: unknown): CFrame {
	return lookAlong(position, toNative(target, "lookAt").sub(toNative(position, "lookAt")), up);
}

export function createCFrame(...args: defined[]): CFrame {
	const count = args.size();
	if (count === 0) return IDENTITY;
	if (count === 1) return composeCFrame(IDENTITY_AXES, toNative(args[0], "new"));
	if (count === 2) {
		// Unlike lookAt, this constructor changes its up vector well before the direction is vertical.
		const direction = toNative(args[1], "new").sub(toNative(args[0], "new"));
		return lookAlong(
			args[0],
			direction,
			math.abs(normalize(direction).Y) > 0.99 ? fromNative(IDENTITY_AXES[0]) : undefined,
		);
	}
	if (count === 3 && typeIs(args[0], "number") && typeIs(args[1], "number") && typeIs(args[2], "number"))
		return composeCFrame(IDENTITY_AXES, createNativeVector(args[0], args[1], args[2]));
	if (count === 3)
		return composeCFrame(
			IDENTITY_AXES,
			createNativeVector(toComponent(args[0]), toComponent(args[1]), toComponent(args[2])),
		);
	if (count !== 7 && count !== 12) throwError(`Invalid number of arguments: ${count}`);
	const numbers = args.map((value) => tonumber(value) ?? checkType(value, "number", "new"));
	const position = createNativeVector(numbers[0], numbers[1], numbers[2]);
	if (count === 7)
		return composeCFrame(rotation.fromQuaternion([numbers[3], numbers[4], numbers[5], numbers[6]]), position);
	return wrapCFrame([
		createNativeVector(numbers[3], numbers[6], numbers[9]),
		createNativeVector(numbers[4], numbers[7], numbers[10]),
		createNativeVector(numbers[5], numbers[8], numbers[11]),
		position,
	]);
}

function checkAngle(value: unknown): number {
	return toFloat32(tonumber(value) ?? checkType(value, "number", "Angles"));
}

export function fromAngles(x: unknown, y: unknown, z: unknown, order: string): CFrame {
	const angles = [checkAngle(x), checkAngle(y), checkAngle(z)];
	return composeCFrame(rotation.fromEulerAngles(angles, order), ORIGIN);
}

const fromXYZ = (x: number, y: number, z: number): CFrame => fromAngles(x, y, z, "XYZ");
const fromYXZ = (x: number, y: number, z: number): CFrame => fromAngles(x, y, z, "YXZ");

export const cframeLibrary = {
	new: createCFrame,
	identity: IDENTITY,
	lookAt,
	lookAlong: (position: unknown, direction: unknown, up?: unknown) =>
		lookAlong(position, toNative(direction, "lookAlong"), up),
	Angles: fromXYZ,
	fromEulerAnglesXYZ: fromXYZ,
	fromEulerAnglesYXZ: fromYXZ,
	fromOrientation: fromYXZ,
	fromEulerAngles: (x: number, y: number, z: number, order?: EnumItem) => fromAngles(x, y, z, getOrderName(order)),
	fromAxisAngle: (axis: unknown, angle: number) =>
		composeCFrame(rotation.fromAxisAngle(toNative(axis), checkAngle(angle)), ORIGIN),
	fromRotationBetweenVectors: (from: Vector3, to: Vector3) =>
		composeCFrame(rotation.fromDirections(toNative(from), toNative(to)), ORIGIN),
	fromMatrix: (position: unknown, x: unknown, y: unknown, z?: unknown) => {
		const normal = cross(toNative(x), toNative(y));
		const back = z !== undefined ? toNative(z) : magnitude(normal) < 1e-6 ? ORIGIN : normalize(normal);
		return wrapCFrame([toNative(x), toNative(y), back, toNative(position)]);
	},
};
