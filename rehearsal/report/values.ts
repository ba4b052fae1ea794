// Encodes a property value as JSON, rounded to a visually sufficient precision.
import { getNativePosition } from "../simulator/datatypes/cframe";
import { getTypeName } from "../simulator/datatypes/define";
import { Voxels } from "../simulator/terrain/voxels";
import { encodeTerrain } from "./terrain";
import { quoteString, toFiniteNumber } from "./safe-json";

function roundNumber(value: number, stepsPerUnit = 1000): number {
	// Adding zero turns -0 into 0.
	return math.round(toFiniteNumber(value) * stepsPerUnit) / stepsPerUnit + 0;
}

function encodeNumbers(...numbers: number[]): string {
	return `[${numbers.map((value) => roundNumber(value)).join(",")}]`;
}

function getColorChannels({ R, G, B }: Color3): number[] {
	return [roundNumber(R * 255, 1), roundNumber(G * 255, 1), roundNumber(B * 255, 1)];
}

function encodeCFrame(value: CFrame): string {
	const { X, Y, Z } = getNativePosition(value);
	const [axis, angle] = value.ToAxisAngle();
	const sine = math.sin(angle / 2);
	const quaternionVector = `${roundNumber(axis.X * sine, 1e4)},${roundNumber(axis.Y * sine, 1e4)},${roundNumber(axis.Z * sine, 1e4)}`;
	return `[${roundNumber(X, 100)},${roundNumber(Y, 100)},${roundNumber(Z, 100)},${quaternionVector},${roundNumber(math.cos(angle / 2), 1e4)}]`;
}

function encodeKeypoints<T extends { Time: number }>(
	points: readonly T[],
	getComponents: (point: T) => number[],
): string {
	return `[${points.map((point) => encodeNumbers(point.Time, ...getComponents(point)).sub(2, -2)).join(",")}]`;
}

const ENCODERS: Record<string, ((value: never) => string) | undefined> = {
	boolean: tostring,
	string: quoteString,
	number: (value: number) => `${roundNumber(value)}`,
	EnumItem: (item: EnumItem) => quoteString(item.Name),
	CFrame: encodeCFrame,
	Color3: (color: Color3) => encodeNumbers(...getColorChannels(color)),
	Vector2: ({ X, Y }: Vector2) => encodeNumbers(X, Y),
	Vector3: ({ X, Y, Z }: Vector3) => `[${roundNumber(X)},${roundNumber(Y)},${roundNumber(Z)}]`,
	UDim2: ({ X, Y }: UDim2) => encodeNumbers(X.Scale, X.Offset, Y.Scale, Y.Offset),
	NumberRange: ({ Min, Max }: NumberRange) => encodeNumbers(Min, Max),
	NumberSequence: ({ Keypoints }: NumberSequence) => encodeKeypoints(Keypoints, ({ Value }) => [Value]),
	ColorSequence: ({ Keypoints }: ColorSequence) => encodeKeypoints(Keypoints, ({ Value }) => getColorChannels(Value)),
};

export function encodeValue(value: unknown): string {
	if (getmetatable(value as object) === (Voxels as object)) return encodeTerrain(value as Voxels);
	return ENCODERS[getTypeName(value)]?.(value as never) ?? "false";
}
