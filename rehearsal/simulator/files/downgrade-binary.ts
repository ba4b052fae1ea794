// Validates the property values of a binary file, and converts those from a newer Studio or Rojo to a format that Lune can read.
import { roblox } from "../host/lune";
import { toValidUtf8 } from "../host/text";
import { findLegacyUriProperty } from "../instances/legacy-uri-properties";
import { KEYPOINT_BYTES, removeUnreadableAttributes } from "./attributes";
import { readBinaryStructure, SavedClass } from "./binary-structure";
import { ByteReader } from "./byte-reader";
import { encodePropertyHeader, FileChunk, joinChunks } from "./chunks";
import { ATTRIBUTES_PROPERTY_NAMES, AUTHORITY_PROPERTY_NAME, DowngradedFile } from "./downgraded-file";
import { FileBudget, throwCorrupt } from "./limits";

const TYPE_IDS = {
	string: 0x01,
	numberSequence: 0x15,
	colorSequence: 0x16,
	physical: 0x19,
	sharedString: 0x1c,
	font: 0x20,
	content: 0x22,
};
/** The minimum size of a value, indexed by type id. It is 0 for an unknown type, and for one whose values have a length. */
const MIN_VALUE_BYTES = [
	0, 0, 1, 4, 4, 8, 8, 16, 24, 1, 1, 4, 12, 8, 12, 0, 13, 0, 4, 4, 6, 0, 0, 8, 16, 1, 3, 8, 4, 0, 14, 16, 0, 8,
];
const LEGACY_PHYSICAL_PROPERTIES_BYTES = 20;
/** The source types of a Content value, in their zigzag encoding. */
const CONTENT_SOURCE_TYPES = { uri: 2, object: 4 };

interface PropertyContext {
	sharedStrings: string[];
	skippedProperties: Set<string>;
	budget: FileBudget;
}

function joinStrings(strings: string[]): string {
	return strings.map((text) => string.pack("<s4", text)).join("");
}

/** Returns the URI of each value, or an empty string if it has none. */
function readContentUris(reader: ByteReader, count: number): string[] {
	const sourceTypes = reader.readInterleavedIntegers(count);
	let remainingUriCount = reader.readInteger();
	const assetUris = sourceTypes.map((sourceType) =>
		sourceType === CONTENT_SOURCE_TYPES.uri && remainingUriCount-- > 0 ? reader.readString() : "",
	);
	if (remainingUriCount !== 0) throwCorrupt(`${reader.description} has the wrong number of URIs`);
	const objectCount = reader.readInteger();
	if (objectCount < sourceTypes.filter((sourceType) => sourceType === CONTENT_SOURCE_TYPES.object).size())
		throwCorrupt(`${reader.description} has too few objects`);
	reader.skip(4 * objectCount);
	// The references to objects outside the file.
	reader.skipArray(4);
	return assetUris;
}

/** Removes AcousticAbsorption and its flag. */
function downgradePhysicalProperties(reader: ByteReader, count: number): string {
	const segments = new Array<string>(count, "\0");
	for (const index of $range(0, count - 1)) {
		const flags = reader.readByte();
		if (flags % 2 === 0) continue;
		segments[index] = `\x01${reader.readBytes(LEGACY_PHYSICAL_PROPERTIES_BYTES)}`;
		if (flags >= 2) reader.skip(4);
	}
	return segments.join("");
}

function readStrings(reader: ByteReader, typeId: number, count: number, context: PropertyContext): string[] {
	if (typeId === TYPE_IDS.string) return new Array<number>(count, 0).map(() => reader.readString());
	return reader.readInterleavedIntegers(count).map((index) => {
		const text = context.sharedStrings[index] ?? throwCorrupt(`${reader.description} has a missing shared string`);
		context.budget.addBytes(text.size());
		return text;
	});
}

/** Throws if the data ends before `count` values. Lune allocates whatever their lengths say. */
function skipValues(reader: ByteReader, typeId: number, count: number): void {
	if (typeId === TYPE_IDS.font) {
		// A family, a weight and a style, and a cached face id.
		for (const _ of $range(1, count)) {
			reader.skip(reader.readInteger() + 3);
			reader.skipArray();
		}
	} else if (typeId === TYPE_IDS.string) for (const _ of $range(1, count)) reader.skipArray();
	else if (typeId === TYPE_IDS.numberSequence)
		for (const _ of $range(1, count)) reader.skipArray(KEYPOINT_BYTES.number);
	else if (typeId === TYPE_IDS.colorSequence)
		for (const _ of $range(1, count)) reader.skipArray(KEYPOINT_BYTES.color);
	else reader.skip(count * (MIN_VALUE_BYTES[typeId] ?? 0));
}

/** Returns the PROP chunks of a class, by property name. */
function downgradeProperties(savedClass: SavedClass, context: PropertyContext): Map<string, FileChunk> {
	const { id, name: className, instanceCount } = savedClass;
	const chunkByName = new Map<string, FileChunk>();
	const setProperty = (name: string, typeId: number, values: string): void => {
		chunkByName.set(name, { name: "PROP", bytes: encodePropertyHeader(id, name, typeId) + values });
	};
	for (const { name, reader } of savedClass.properties) {
		const typeId = reader.readByte();
		const isShared = typeId === TYPE_IDS.sharedString;
		const isString = isShared || typeId === TYPE_IDS.string;
		// Lune reads a name as a string, whatever its type id.
		if (name === "Name" && typeId !== TYPE_IDS.string) throwCorrupt(`${reader.description} is not a string`);
		if (isString && (name === "Tags" || ATTRIBUTES_PROPERTY_NAMES.has(name) || (isShared && name === "Source"))) {
			const values = readStrings(reader, typeId, instanceCount, context).map((value) =>
				ATTRIBUTES_PROPERTY_NAMES.has(name)
					? removeUnreadableAttributes(value, context.skippedProperties)
					: toValidUtf8(value),
			);
			setProperty(name, TYPE_IDS.string, joinStrings(values));
			continue;
		}
		if (typeId === TYPE_IDS.physical) {
			setProperty(name, typeId, downgradePhysicalProperties(reader, instanceCount));
			continue;
		}
		if (typeId === TYPE_IDS.content) {
			const assetUris = readContentUris(reader, instanceCount);
			// Lune silently skips a Content property that is newer than its database, such as Sound.AudioContent.
			const legacyName = findLegacyUriProperty(className, name);
			if (legacyName !== undefined) {
				if (assetUris.some((assetUri) => assetUri !== ""))
					setProperty(legacyName, TYPE_IDS.string, joinStrings(assetUris));
				continue;
			}
		} else skipValues(reader, typeId, instanceCount);
		if (!chunkByName.has(name)) chunkByName.set(name, { name: "PROP", bytes: reader.bytes });
	}
	return chunkByName;
}

function sortByName(chunkByName: Map<string, FileChunk>): FileChunk[] {
	return [...chunkByName].sort(([a], [b]) => a < b).map(([, chunk]) => chunk);
}

export function downgradeBinary(contents: string, budget: FileBudget): DowngradedFile {
	const { classes, sharedStrings, sharedStringChunks, parentChunks } = readBinaryStructure(contents, budget);
	const skippedProperties = new Set<string>();
	const propertiesByClass = classes.map((savedClass) =>
		downgradeProperties(savedClass, { sharedStrings, skippedProperties, budget }),
	);

	function serializeFile(): string {
		const chunks = [...sharedStringChunks, ...classes.map(({ chunk }) => chunk)];
		for (const properties of propertiesByClass) for (const chunk of sortByName(properties)) chunks.push(chunk);
		return joinChunks([...chunks, ...parentChunks]);
	}

	function removeUnreadableProperties(): string {
		classes.forEach(({ name: className, chunk: classChunk }, index) => {
			const properties = propertiesByClass[index];
			const isReadable = (chunks: FileChunk[]): boolean =>
				pcall(roblox.deserializeModel, joinChunks([...sharedStringChunks, classChunk, ...chunks]))[0];
			if (isReadable(sortByName(properties))) return;
			for (const [name, chunk] of [...properties]) {
				if (isReadable([chunk])) continue;
				properties.delete(name);
				skippedProperties.add(`${className}.${name}`);
			}
		});
		return serializeFile();
	}

	// A file has one Workspace, so the value of its enum property is a plain big-endian integer at the end of the chunk.
	const workspaceProperties = propertiesByClass[classes.findIndex(({ name }) => name === "Workspace")];
	const authorityBytes = workspaceProperties?.get(AUTHORITY_PROPERTY_NAME)?.bytes.sub(-4);
	const authorityMode =
		authorityBytes === undefined ? undefined : (string.unpack(">I4", authorityBytes)[0] as number);
	return { contents: serializeFile(), authorityMode, skippedProperties, removeUnreadableProperties };
}
