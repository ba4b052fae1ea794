// Validates the property values of an XML file, and converts those that Studio or Rojo writes and Lune cannot read.
import { decodeBase64, encodeBase64 } from "../host/base64";
import { roblox } from "../host/lune";
import { escapeXml, isValidUtf8, REPLACEMENT_CHARACTER } from "../host/text";
import { findLegacyUriProperty } from "../instances/legacy-uri-properties";
import { removeUnreadableAttributes } from "./attributes";
import { ATTRIBUTES_PROPERTY_NAMES, AUTHORITY_PROPERTY_NAME, DowngradedFile } from "./downgraded-file";
import { FileBudget, throwCorrupt } from "./limits";
import { rewriteProperties, XmlProperty } from "./xml-scanner";

const NAMED_ENTITIES: Record<string, string | undefined> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };
const CDATA_OPENING = "<![CDATA[";
const MAX_CODE_POINT = 0x10ffff;
/** Matches the prefix of a string that has no C0 control that XML 1.0 forbids. */
const ALLOWED_PREFIX_PATTERN = "^[ -\xFF\t\n\r]*";
/** A character reference can stand for such a control, and XML forbids these two noncharacters. */
const SUSPECT_SUBSTRINGS = ["&#", "\xEF\xBF\xBE", "\xEF\xBF\xBF"];

function formatElement(tag: string, name: string, value: string): string {
	return `<${tag} name="${name}">${value}</${tag}>`;
}

function decodeEntity(name: string): string | undefined {
	const codePoint = tonumber(name.match("^#(%d+)$")[0]) ?? tonumber(name.match("^#x(%x+)$")[0] ?? "", 16);
	if (codePoint === undefined) return NAMED_ENTITIES[name];
	return codePoint > MAX_CODE_POINT ? REPLACEMENT_CHARACTER : utf8.char(codePoint);
}

/** Returns the text of an element without children. */
function decodeText(markup: string): string {
	const segments: string[] = [];
	for (let position = 1; position <= markup.size();) {
		const sectionStart = markup.find(CDATA_OPENING, position, true)[0] ?? markup.size() + 1;
		const sectionEnd = markup.find("]]>", sectionStart, true)[0] ?? markup.size() + 1;
		segments.push(
			markup.sub(position, sectionStart - 1).gsub("&(#?%w+);", decodeEntity as Callback)[0],
			markup.sub(sectionStart + CDATA_OPENING.size(), sectionEnd - 1),
		);
		position = sectionEnd + 3;
	}
	return segments.join("");
}

/** Stores a string as Base64 if it has characters that Lune's parser rejects. A name must stay text, so it loses them. */
function downgradeString({ name, value }: XmlProperty): string | undefined {
	const isAllowed =
		value.find(ALLOWED_PREFIX_PATTERN)[1] === value.size() &&
		isValidUtf8(value) &&
		SUSPECT_SUBSTRINGS.every((substring) => value.find(substring, 1, true)[0] === undefined);
	if (isAllowed) return undefined;
	return name === "Name"
		? formatElement("string", name, escapeXml(decodeText(value)))
		: formatElement("BinaryString", name, encodeBase64(decodeText(value)));
}

function downgradeAttributes(base64Markup: string, skippedProperties: Set<string>): string {
	const [base64] = decodeText(base64Markup).gsub("%s+", "");
	const serialized = decodeBase64(base64) ?? throwCorrupt("the attributes of an instance are not Base64");
	const readable = removeUnreadableAttributes(serialized, skippedProperties);
	return readable === serialized ? base64 : encodeBase64(readable);
}

/** Whether Lune can read a property depends on its element structure, not on the values, so the key omits them. */
function getStructureKey({ className, tag, name, value }: XmlProperty): string {
	return `${className} ${tag} ${name} ${`>${value}<`.gsub(">[^<]*<", "")[0]}`;
}

function removeUnreadableProperties(contents: string, skippedProperties: Set<string>): string {
	const isReadableByKey = new Map<string, boolean>();
	return rewriteProperties(contents, (property) => {
		const { className, tag, name, value } = property;
		const structureKey = getStructureKey(property);
		if (!isReadableByKey.has(structureKey)) {
			const item = `<Item class="${className}"><Properties>${formatElement(tag, name, value)}</Properties></Item>`;
			isReadableByKey.set(
				structureKey,
				pcall(roblox.deserializeModel, `<roblox version="4">${item}</roblox>`)[0],
			);
		}
		if (isReadableByKey.get(structureKey)) return undefined;
		skippedProperties.add(`${className}.${name}`);
		return "";
	});
}

export function downgradeXml(contents: string, budget: FileBudget): DowngradedFile {
	const sharedStrings = new Map<unknown, string>();
	for (const [hash, text] of contents.gmatch('<SharedString md5="([^"<]*)">([^<]*)'))
		sharedStrings.set(hash, text as string);
	const skippedProperties = new Set<string>();
	let authorityMode: number | undefined;

	function downgradeProperty(property: XmlProperty): string | undefined {
		const { className, tag, name, value } = property;
		if (tag === "string" || tag === "ProtectedString") return downgradeString(property);
		const isAttributes = ATTRIBUTES_PROPERTY_NAMES.has(name);
		if (tag === "SharedString" && (isAttributes || name === "Tags")) {
			const base64 = sharedStrings.get(value) ?? "";
			budget.addBytes(base64.size());
			return formatElement(
				"BinaryString",
				name,
				isAttributes ? downgradeAttributes(base64, skippedProperties) : base64,
			);
		}
		if (tag === "BinaryString" && isAttributes && value !== "")
			return formatElement(tag, name, downgradeAttributes(value, skippedProperties));
		if (tag === "PhysicalProperties")
			return formatElement(tag, name, value.gsub("<AcousticAbsorption>[^<]*</AcousticAbsorption>", "")[0]);
		// Lune panics if it splits a multi-byte character.
		if (tag === "UniqueId" && value.find("[&\x80-\xFF]")[0] !== undefined)
			throwCorrupt(`${className}.${name} is not hexadecimal`);
		if (name === AUTHORITY_PROPERTY_NAME && className === "Workspace") authorityMode = tonumber(value);
		// Lune silently skips a Content property that is newer than its database, such as Sound.AudioContent.
		const legacyName = tag === "Content" ? findLegacyUriProperty(className, name) : undefined;
		if (legacyName === undefined) return undefined;
		const [assetUri] = value.match("<uri>([^<]*)</uri>");
		return assetUri === undefined ? "" : formatElement(tag, legacyName, `<url>${assetUri}</url>`);
	}

	const downgraded = rewriteProperties(contents, downgradeProperty, budget);
	return {
		contents: downgraded,
		authorityMode,
		skippedProperties,
		removeUnreadableProperties: () => removeUnreadableProperties(downgraded, skippedProperties),
	};
}
