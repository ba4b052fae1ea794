// Validates the serialized attributes of an instance, following the rbx-dom project's specification of the format. Lune allocates
// whatever a length says, panics on an unknown enum item, and ignores all attributes if one has an unknown type.
import { database } from "../host/lune";
import { isValidUtf8, toValidUtf8 } from "../host/text";
import { ByteReader } from "./byte-reader";

const TYPE_IDS = { string: 0x02, cframe: 0x14, enumItem: 0x15, numberSequence: 0x17, colorSequence: 0x19, font: 0x21 };
/** In order: bool, int, float, double, UDim, UDim2, BrickColor, Color3, Vector2, Vector3, NumberRange and Rect. */
const FIXED_BYTES_BY_TYPE_ID = new Map([
	[0x03, 1],
	[0x04, 4],
	[0x05, 4],
	[0x06, 8],
	[0x09, 8],
	[0x0a, 16],
	[0x0e, 4],
	[0x0f, 12],
	[0x10, 8],
	[0x11, 12],
	[0x1b, 8],
	[0x1c, 16],
]);
export const KEYPOINT_BYTES = { number: 12, color: 20 };

function isKnownEnumItem(enumName: string, value: number): boolean {
	const items = database.GetEnum(enumName)?.Items;
	return items !== undefined && [...items].some(([, itemValue]) => itemValue === value);
}

/** Skips one value. The length of a value of an unknown type is unknown too. */
function skipValue(reader: ByteReader): "readable" | "unreadable" | "unknown-type" {
	const typeId = reader.readByte();
	const fixedBytes = FIXED_BYTES_BY_TYPE_ID.get(typeId);
	if (fixedBytes !== undefined) reader.skip(fixedBytes);
	else if (typeId === TYPE_IDS.string) reader.skipArray();
	else if (typeId === TYPE_IDS.numberSequence) reader.skipArray(KEYPOINT_BYTES.number);
	else if (typeId === TYPE_IDS.colorSequence) reader.skipArray(KEYPOINT_BYTES.color);
	else if (typeId === TYPE_IDS.cframe) {
		// A position, and a rotation id. The id 0 is followed by a matrix.
		reader.skip(12);
		if (reader.readByte() === 0) reader.skip(36);
	} else if (typeId === TYPE_IDS.font) {
		// A weight and a style, and then a family and a cached face id.
		reader.skip(3);
		if (![reader.readString(), reader.readString()].every(isValidUtf8)) return "unreadable";
	} else if (typeId === TYPE_IDS.enumItem) {
		if (!isKnownEnumItem(reader.readString(), reader.readInteger())) return "unreadable";
	} else return "unknown-type";
	return "readable";
}

/** Returns `serialized` without the attributes that Lune cannot read, which it adds to `skippedProperties`. */
export function removeUnreadableAttributes(serialized: string, skippedProperties: Set<string>): string {
	if (serialized === "") return serialized;
	const reader = new ByteReader(serialized, "the attributes of an instance");
	const count = reader.readInteger();
	const readableEntries: string[] = [];
	for (const index of $range(1, count)) {
		const startOffset = reader.offset;
		const name = reader.readString();
		const result = skipValue(reader);
		if (result === "readable" && isValidUtf8(name)) {
			readableEntries.push(serialized.sub(startOffset + 1, reader.offset));
			continue;
		}
		const hidesOthers = result === "unknown-type" && index < count;
		skippedProperties.add(`the attribute ${toValidUtf8(name)}${hidesOthers ? " and those after it" : ""}`);
		if (result === "unknown-type") break;
	}
	return readableEntries.size() === count
		? serialized
		: string.pack("<I4", readableEntries.size()) + readableEntries.join("");
}
