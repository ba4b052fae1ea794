// Converts a key's value to and from its JSON form.
import { isFinite } from "../core/errors";
import type { KeyValue } from "./types";

interface ValueCodec {
	serialize: (value: never) => unknown;
	/** Returns nil or throws if `stored` is not a value of this type. */
	deserialize: (stored: unknown) => KeyValue | undefined;
}

/** The maximum axis error for which a rotation is stored as three angles instead of a matrix. */
const AXIS_TOLERANCE = 1e-5;

function isNumberArray(stored: unknown, count: number): stored is number[] {
	return typeIs(stored, "table") && (stored as unknown[]).size() === count && (stored as number[]).every(isFinite);
}

function createArrayCodec<T>(
	count: number,
	serialize: (value: T) => number[],
	deserialize: (components: number[]) => KeyValue,
): ValueCodec {
	return { serialize, deserialize: (stored) => (isNumberArray(stored, count) ? deserialize(stored) : undefined) };
}

function createIdentityCodec(isValid: (stored: unknown) => boolean): ValueCodec {
	return {
		serialize: (value) => value,
		deserialize: (stored) => (isValid(stored) ? (stored as KeyValue) : undefined),
	};
}

function roundToDecimals(value: number, decimalCount: number): number {
	return math.round(value * 10 ** decimalCount) / 10 ** decimalCount;
}

function deserializeCFrame(stored: unknown): CFrame | undefined {
	if (isNumberArray(stored, 12)) return new CFrame(...(stored as [number, number, number]));
	if (!isNumberArray(stored, 6)) return undefined;
	const [x, y, z, pitch, yaw, roll] = stored;
	return CFrame.fromOrientation(math.rad(pitch), math.rad(yaw), math.rad(roll)).add(new Vector3(x, y, z));
}

/**
 * Stores Position and Orientation as Studio shows them. Near gimbal lock the angles lose precision, so the matrix is
 * stored.
 */
function serializeCFrame(cframe: CFrame): number[] {
	const position = [cframe.X, cframe.Y, cframe.Z].map((component) => roundToDecimals(component, 5));
	const positionAndAngles = [
		...position,
		...[...cframe.ToOrientation()].map((angle) => roundToDecimals(math.deg(angle), 4)),
	];
	const roundTripped = deserializeCFrame(positionAndAngles);
	const isExact =
		roundTripped !== undefined &&
		roundTripped.XVector.sub(cframe.XVector).Magnitude < AXIS_TOLERANCE &&
		roundTripped.YVector.sub(cframe.YVector).Magnitude < AXIS_TOLERANCE;
	return isExact ? positionAndAngles : [...cframe.GetComponents()];
}

function deserializeKeypoints<T extends defined>(
	stored: unknown,
	count: number,
	createKeypoint: (row: number[]) => T,
): T[] {
	return (stored as defined[]).map((row) =>
		isNumberArray(row, count) ? createKeypoint(row) : error("Not a keypoint"),
	);
}

function deserializeEnumItem(stored: unknown): EnumItem | undefined {
	const [, enumName, name] = (stored as string).split(".");
	return (Enum as unknown as Record<string, Record<string, EnumItem>>)[enumName][name];
}

const CODECS: Partial<Record<string, ValueCodec>> = {
	number: createIdentityCodec(isFinite),
	boolean: createIdentityCodec((stored) => typeIs(stored, "boolean")),
	string: createIdentityCodec((stored) => typeIs(stored, "string")),
	EnumItem: { serialize: (enumItem: EnumItem) => tostring(enumItem), deserialize: deserializeEnumItem },
	CFrame: { serialize: serializeCFrame, deserialize: deserializeCFrame },
	BrickColor: {
		serialize: (color: BrickColor) => color.Number,
		deserialize: (stored) => (isFinite(stored) ? new BrickColor(stored as 1) : undefined),
	},
	Color3: createArrayCodec(
		3,
		({ R, G, B }: Color3) => [R, G, B].map((component) => roundToDecimals(component * 255, 3)),
		([red, green, blue]) => new Color3(red / 255, green / 255, blue / 255),
	),
	Vector2: createArrayCodec(
		2,
		({ X, Y }: Vector2) => [X, Y],
		([x, y]) => new Vector2(x, y),
	),
	Vector3: createArrayCodec(
		3,
		({ X, Y, Z }: Vector3) => [X, Y, Z],
		([x, y, z]) => new Vector3(x, y, z),
	),
	UDim: createArrayCodec(
		2,
		({ Scale, Offset }: UDim) => [Scale, Offset],
		([scale, offset]) => new UDim(scale, offset),
	),
	UDim2: createArrayCodec(
		4,
		({ X, Y }: UDim2) => [X.Scale, X.Offset, Y.Scale, Y.Offset],
		(components) => new UDim2(components[0], components[1], components[2], components[3]),
	),
	Rect: createArrayCodec(
		4,
		({ Min, Max }: Rect) => [Min.X, Min.Y, Max.X, Max.Y],
		(components) => new Rect(components[0], components[1], components[2], components[3]),
	),
	NumberRange: createArrayCodec(
		2,
		({ Min, Max }: NumberRange) => [Min, Max],
		([min, max]) => new NumberRange(min, max),
	),
	NumberSequence: {
		serialize: ({ Keypoints }: NumberSequence) =>
			Keypoints.map(({ Time, Value, Envelope }) => [Time, Value, Envelope]),
		deserialize: (stored) =>
			new NumberSequence(
				deserializeKeypoints(stored, 3, (row) => new NumberSequenceKeypoint(row[0], row[1], row[2])),
			),
	},
	ColorSequence: {
		serialize: ({ Keypoints }: ColorSequence) =>
			Keypoints.map(({ Time, Value }) => [Time, ...(serializeValue(Value) as number[])]),
		deserialize: (stored) =>
			new ColorSequence(
				deserializeKeypoints(stored, 4, ([time, red, green, blue]) => {
					return new ColorSequenceKeypoint(time, new Color3(red / 255, green / 255, blue / 255));
				}),
			),
	},
	Font: {
		serialize: ({ Family, Weight, Style }: Font) => [Family, tostring(Weight), tostring(Style)],
		deserialize: (stored) => {
			const [family, weight, style] = stored as string[];
			return new Font(
				family,
				deserializeEnumItem(weight) as Enum.FontWeight,
				deserializeEnumItem(style) as Enum.FontStyle,
			);
		},
	},
};

export function isValueType(name: unknown): name is string {
	return typeIs(name, "string") && CODECS[name] !== undefined;
}

/** Returns whether a key can hold `value`. */
export function isKeyValue(value: unknown): value is KeyValue {
	return isValueType(typeOf(value));
}

export function serializeValue(value: KeyValue): unknown {
	return CODECS[typeOf(value)]!.serialize(value as never);
}

/** Returns nil if `stored` is not a valid value of `valueType`. */
export function deserializeValue(valueType: string, stored: unknown): KeyValue | undefined {
	const [succeeded, value] = pcall(CODECS[valueType]!.deserialize, stored);
	return succeeded && typeOf(value) === valueType ? value : undefined;
}
