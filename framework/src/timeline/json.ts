// Encodes JSON with the fields in a fixed order, so that a diff shows only the edit.
// HttpService.JSONEncode is used only for strings and booleans: it controls neither key order nor number precision.
import { HttpService } from "@rbxts/services";

import { isFinite, throwInvalidArgument } from "../core/errors";
import { copyPlainData } from "../core/plain-data";
import { FieldDefinition, FieldValues, isArray } from "./fields";

/** Text that is already encoded as JSON. */
export class RawJson {
	constructor(readonly text: string) {}
}

function roundToFloat32(value: number): number {
	return string.unpack("f", string.pack("f", value))[0] as number;
}

/** Most properties are 32-bit floats, so the shortest round-trip form is used: 0.1 instead of 0.100000001490116. */
function encodeNumber(value: number, isPropertyValue: boolean): string {
	if (!isFinite(value)) throwInvalidArgument("A number in the timeline", "a finite number", value);
	if (value === 0) return "0";
	if (!isPropertyValue || value % 1 === 0 || roundToFloat32(value) !== value) return tostring(value);
	for (const digits of $range(6, 8)) {
		const text = `%.${digits}g`.format(value);
		if (roundToFloat32(tonumber(text)!) === value) return text;
	}
	return "%.9g".format(value);
}

export function encodeJsonValue(value: unknown, isPropertyValue = false): string {
	if (typeIs(value, "number")) return encodeNumber(value, isPropertyValue);
	if (!typeIs(value, "table"))
		return HttpService.JSONEncode([copyPlainData(value, "A string in the timeline")]).sub(2, -2);
	if (value instanceof RawJson) return value.text;
	if (isArray(value)) return `[${value.map((element) => encodeJsonValue(element, isPropertyValue)).join(", ")}]`;
	const names = [...(value as FieldValues)].map(([name]) => name).sort();
	return `{${encodeEntries(value, names).join(", ")}}`;
}

function encodeEntries(object: object, names: readonly string[]): string[] {
	return names.mapFiltered((name) => {
		const value = (object as FieldValues).get(name);
		return value === undefined ? undefined : `${encodeJsonValue(name)}: ${encodeJsonValue(value)}`;
	});
}

function getFieldNames(fields: readonly FieldDefinition[]): string[] {
	return fields.map(({ name }) => name);
}

export function encodeInlineObject(object: object, fields: readonly FieldDefinition[]): RawJson {
	return new RawJson(`{${encodeEntries(object, getFieldNames(fields)).join(", ")}}`);
}

export function encodeMultilineObject(object: object, fields: readonly FieldDefinition[]): string {
	return `{\n\t${encodeEntries(object, getFieldNames(fields)).join(",\n\t")}\n}\n`;
}
