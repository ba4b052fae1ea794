// The values that each property type accepts, and its value if the reflection database has no default.
import { IDENTITY } from "../datatypes/cframe";
import { createColor3, getBrickColor } from "../datatypes/colors";
import { instanceRegistry, toComponent, toFloat32, toInt32, getTypeName } from "../datatypes/define";
import { findEnum, toEnumItem } from "../datatypes/enums";
import { fromLune } from "../datatypes/from-lune";
import { createRay } from "../datatypes/geometry";
import { createColorSequence, createNumberRange, createNumberSequence } from "../datatypes/sequences";
import { createContent, createFont, createRect, createUDim, createUDim2 } from "../datatypes/layout";
import { createVector2, ZERO } from "../datatypes/vectors";
import { throwError } from "../host/errors";
import type { Node, PropertyBehaviour, PropertyInfo } from "../object-model";
import { NIL_SENTINEL } from "./saved-properties";

const ZERO_VALUES: Record<string, unknown> = {
	Bool: false,
	Float32: 0,
	Float64: 0,
	Int32: 0,
	Int64: 0,
	String: "",
	ContentId: "",
	Content: createContent(),
	Vector3: ZERO,
	Vector2: createVector2(),
	CFrame: IDENTITY,
	Color3: createColor3(),
	Font: createFont("rbxasset://fonts/families/LegacyArial.json"),
	NumberRange: createNumberRange(0, 0),
	NumberSequence: createNumberSequence(0),
	ColorSequence: createColorSequence(createColor3(1, 1, 1)),
	Ray: createRay(),
	Rect: createRect(),
	UDim: createUDim(),
	UDim2: createUDim2(),
};

function getEnumName(datatype: string): string | undefined {
	return datatype.sub(1, 5) === "Enum." ? datatype.sub(6) : undefined;
}

function getZeroValue({ datatype }: PropertyInfo): unknown {
	const enumName = getEnumName(datatype);
	if (enumName !== undefined) return findEnum(enumName)?.GetEnumItems()[0];
	return datatype === "BrickColor" ? getBrickColor("White") : ZERO_VALUES[datatype];
}

/** Returns the value of a property that neither a file nor a script has set. Physics properties have their values at rest. */
export function getDefaultValue(property: PropertyInfo): unknown {
	property.cachedDefault ??= property.default ?? getZeroValue(property) ?? NIL_SENTINEL;
	return property.cachedDefault === NIL_SENTINEL ? undefined : property.cachedDefault;
}

/** Creates a Content property that is backed by the legacy string property `legacyName`. */
export function createContentProperty(legacyName: string): PropertyBehaviour {
	return {
		get: (node) => createContent(node.readProperty(legacyName)),
		set: (node, { Uri }: Content) => node.writeProperty(legacyName, Uri ?? ""),
	};
}

function throwTypeMismatch({ name }: PropertyInfo, expectedType: string, value: unknown): never {
	return throwError(`Unable to assign property ${name}. ${expectedType} expected, got ${getTypeName(value)}`);
}

type Converter = (value: unknown, property: PropertyInfo) => unknown;

/** The engine converts any value that is not a number or a numeric string to 0. */
const toNumber = (value: unknown): number => (typeIs(value, "number") ? value : toComponent(value));
const toStringValue: Converter = (value, property) =>
	typeIs(value, "string") || typeIs(value, "number")
		? tostring(value)
		: throwTypeMismatch(property, property.datatype === "String" ? "string" : property.datatype, value);

function toReference(value: unknown, property: PropertyInfo): Node | undefined {
	if (value === undefined) return undefined;
	const { name, referenceClass = "Instance" } = property;
	const node =
		(instanceRegistry.get(value) as Node | undefined) ?? throwTypeMismatch(property, referenceClass, value);
	return node.isA(referenceClass)
		? node
		: throwError(`Expected ${referenceClass} got ${node.classInfo.name} for ${name}.`);
}

function toEnumValue(value: unknown, property: PropertyInfo, enumName: string): EnumItem {
	const typeName = getTypeName(value);
	const item = toEnumItem(enumName, typeName === "number" ? toInt32(value as number) : value);
	if (item !== undefined) return item;
	if (typeName === "string" && tonumber(value) !== undefined) return toEnumValue(tonumber(value), property, enumName);
	const prefix = `Unable to assign property ${property.name}.`;
	if (typeName === "EnumItem")
		throwError(
			`${prefix} EnumItem of type ${enumName} expected, got an EnumItem of type ${(value as EnumItem).EnumType}`,
		);
	if (typeName !== "number" && typeName !== "string")
		throwTypeMismatch(property, "EnumItem, number, or string", value);
	return throwError(`${prefix} Invalid value ${typeName === "string" ? `"${value}"` : value} for enum ${enumName}`);
}

const CONVERTERS: Record<string, Converter | undefined> = {
	// The engine converts any value to a boolean by its truthiness.
	Bool: (value) => value !== undefined && value !== false,
	Float32: (value) => toFloat32(toNumber(value)),
	Float64: toNumber,
	Int32: (value) => toInt32(toNumber(value)),
	Int64: (value) => math.round(toNumber(value)),
	String: toStringValue,
	ContentId: toStringValue,
	Ref: toReference,
};

function convertDatatype(newValue: unknown, property: PropertyInfo): unknown {
	const { datatype } = property;
	const value = fromLune(newValue);
	if (getTypeName(value) === datatype || (datatype === "PhysicalProperties" && value === undefined)) return value;
	const enumName = getEnumName(datatype);
	return enumName === undefined
		? throwTypeMismatch(property, datatype === "CFrame" ? "CoordinateFrame" : datatype, value)
		: toEnumValue(value, property, enumName);
}

/** Converts an assigned value to the value to store. Throws if the engine would. */
export function convertPropertyValue(property: PropertyInfo, newValue: unknown): unknown {
	const value = (CONVERTERS[property.datatype] ?? convertDatatype)(newValue, property);
	return property.constrain === undefined ? value : property.constrain(value as never);
}
