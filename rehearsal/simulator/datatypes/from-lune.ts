// Converts Lune's datatypes, which come from place files and scenarios, to the simulator's.
import { createCFrame } from "./cframe";
import { createColor3, getBrickColor } from "./colors";
import { toEnumItem } from "./enums";
import * as geometry from "./geometry";
import { createContent, createFont, createRect, createUDim, createUDim2 } from "./layout";
import { createPhysicalProperties } from "./physical-properties";
import {
	createColorKeypoint,
	createColorSequence,
	createNumberKeypoint,
	createNumberRange,
	createNumberSequence,
} from "./sequences";
import { createVector3, createVector2 } from "./vectors";

function getSetFlags(value: unknown, names: string[]): Array<{ Name: string }> {
	return names.filter((name) => (value as Record<string, boolean>)[name]).map((Name) => ({ Name }));
}

const CONVERTERS: { [K in keyof CheckableTypes]?: (value: CheckableTypes[K]) => unknown } = {
	Vector3: ({ X, Y, Z }) => createVector3(X, Y, Z),
	Vector2: ({ X, Y }) => createVector2(X, Y),
	Vector3int16: ({ X, Y, Z }) => geometry.createVector3int16(X, Y, Z),
	Vector2int16: ({ X, Y }) => geometry.createVector2int16(X, Y),
	CFrame: (value) => createCFrame(...value.GetComponents()),
	Color3: ({ R, G, B }) => createColor3(R, G, B),
	BrickColor: (value) => getBrickColor(value.Number),
	UDim: ({ Scale, Offset }) => createUDim(Scale, Offset),
	UDim2: ({ X, Y }) => createUDim2(X.Scale, X.Offset, Y.Scale, Y.Offset),
	Rect: ({ Min, Max }) => createRect(Min.X, Min.Y, Max.X, Max.Y),
	NumberRange: ({ Min, Max }) => createNumberRange(Min, math.max(Min, Max)),
	NumberSequence: ({ Keypoints }) =>
		createNumberSequence(Keypoints.map(({ Time, Value, Envelope }) => createNumberKeypoint(Time, Value, Envelope))),
	ColorSequence: ({ Keypoints }) =>
		createColorSequence(Keypoints.map(({ Time, Value }) => createColorKeypoint(Time, fromLune(Value)))),
	EnumItem: ({ EnumType, Name }) => toEnumItem(tostring(EnumType).gsub("^Enum%.", "")[0], Name),
	Font: ({ Family, Weight, Style }) => createFont(Family, Weight.Name, Style.Name),
	Content: ({ Uri }) => createContent(Uri),
	Ray: ({ Origin, Direction }) => geometry.createRay(fromLune(Origin), fromLune(Direction)),
	Region3int16: ({ Min, Max }) => geometry.createRegion3int16(fromLune(Min), fromLune(Max)),
	Faces: (value) => geometry.createFaces(...getSetFlags(value, geometry.FACE_NAMES)),
	Axes: (value) => geometry.createAxes(...getSetFlags(value, ["X", "Y", "Z"])),
	PhysicalProperties: ({ Density, Friction, Elasticity, FrictionWeight, ElasticityWeight }) =>
		createPhysicalProperties([Density, Friction, Elasticity, FrictionWeight, ElasticityWeight]),
};

/** Returns `value` unchanged if it is not a Lune datatype. */
export function fromLune<T>(value: T): T {
	if (!typeIs(value, "userdata")) return value;
	const convert = CONVERTERS[typeOf(value)] as Callback | undefined;
	return convert === undefined ? value : (convert(value) as T);
}
