// Decodes the text of one StringValue of a timeline. docs/reference/timeline-format.md describes the format.
import { HttpService } from "@rbxts/services";

import { formatValue, isFinite } from "../core/errors";
import { deserializeHeader, deserializeKey } from "./conversions";
import { checkFields, FieldValues, KEY_FIELDS, throwFormatError } from "./fields";
import { createLayer, FORMAT_VERSION, Layer } from "./layer";
import { getLayerFields, KEY_STORAGE_FIELDS } from "./layer-fields";
import type { Track } from "./types";

export type DecodeResult =
	{ kind: "Layer"; layer: Layer } | { kind: "Newer"; version: number } | { kind: "Invalid"; cause: string };

const BYTE_ORDER_MARK = `^${utf8.char(0xfeff)}`;

function decodeTrackLayer(fields: FieldValues): Layer {
	deserializeHeader(fields);
	const isVersion1 = fields.get("version") === 1;
	const keyFields = [...KEY_FIELDS[fields.get("kind") as Track["kind"]], ...(isVersion1 ? [] : KEY_STORAGE_FIELDS)];
	(fields.get("keys") as defined[]).forEach((key, index) => {
		const label = `key ${index + 1}`;
		deserializeKey(checkFields(key, keyFields, label), fields, label);
	});
	const layer = createLayer(fields);
	if (layer.partNumber > layer.partCount)
		throwFormatError(`"part" is ${layer.partNumber}, but "parts" is only ${layer.partCount}`);
	if (isVersion1) return layer;
	const ids = new Set<string>();
	layer.keys.forEach(({ values: { id } }, index) => {
		if (ids.has(id)) throwFormatError(`key ${index + 1} has the same "id" as an earlier key`);
		ids.add(id);
	});
	return layer;
}

function decodeOrThrow(text: string): DecodeResult {
	const [isJson, stored] = pcall(() => HttpService.JSONDecode(text.gsub(BYTE_ORDER_MARK, "")[0]));
	if (!isJson && text.find("\n=======", 1, true)[0] !== undefined)
		throwFormatError("it contains merge conflict markers");
	if (!isJson) throwFormatError(text === "" ? "it is empty" : "it is not JSON, or is truncated");
	if (!typeIs(stored, "table")) throwFormatError(`expected a JSON object, got ${formatValue(stored)}`);
	const [version, kind] = [(stored as FieldValues).get("version"), (stored as FieldValues).get("kind")];
	if (isFinite(version) && version > FORMAT_VERSION) return { kind: "Newer", version };
	const isSettings = kind === "Settings";
	const fields = checkFields(stored, getLayerFields(kind, version), isSettings ? "the settings" : "the track");
	return { kind: "Layer", layer: isSettings ? createLayer(fields) : decodeTrackLayer(fields) };
}

/** Never throws. Invalid text gives an "Invalid" result with the cause. */
export function decodeTimelineText(text: string): DecodeResult {
	const [succeeded, result] = pcall(decodeOrThrow, text);
	return succeeded ? result : { kind: "Invalid", cause: tostring(result) };
}
