// Extracts an EngineReference from the YAML files of Roblox's creator-docs repository. It copies no descriptions.
import fs from "node:fs";
import path from "node:path";

import { parse } from "yaml";

import type { ClassReference, EngineReference, MemberKind, MemberReference, Restriction } from "./reference.ts";

interface Entry {
	name: string;
	tags?: string[];
	deprecation_message?: string;
}

interface MemberEntry extends Entry {
	type?: string;
	security?: string | { read: string; write: string };
	capabilities?: string[];
	serialization?: { can_save: boolean };
	/** `default` is null for a required parameter. */
	parameters?: Array<{ type: string; default: unknown }>;
	returns?: Array<{ type: string }>;
}

type Section = "properties" | "methods" | "events" | "callbacks" | "constructors" | "constants" | "functions";

interface Page extends Entry, Partial<Record<Section, MemberEntry[]>> {
	inherits?: string[];
	items?: Array<Entry & { value: number }>;
}

const REFERENCE_DIRECTORY = "content/en-us/reference/engine";
const CLASS_TAGS = ["Deprecated", "NotCreatable", "Service"];
const MEMBER_TAGS = ["Deprecated", "NotReplicated", "NotScriptable", "ReadOnly"];
const MEMBER_SECTIONS: Array<[Section, MemberKind]> = [
	["properties", "property"],
	["methods", "method"],
	["events", "event"],
	["callbacks", "callback"],
];
const PRIMITIVE_DATATYPES = new Map([
	["boolean", "Bool"],
	["float", "Float32"],
	["double", "Float64"],
	["int", "Int32"],
	["int64", "Int64"],
	["string", "String"],
	["ProtectedString", "String"],
]);

/** Some deprecated entries have only the tag, and others only the message. */
function isDeprecated({ tags, deprecation_message }: Entry): boolean {
	return tags?.includes("Deprecated") === true || Boolean(deprecation_message);
}

function selectTags(entry: Entry, relevantTags: string[]): string[] {
	return relevantTags.filter((tag) => (tag === "Deprecated" ? isDeprecated(entry) : entry.tags?.includes(tag)));
}

/** Removes the `Class.` or `Class:` prefix. */
function getMemberName({ name }: Entry): string {
	return name.replace(/^\w+[.:]/, "");
}

function getEntries(page: Page, sections: Section[]): MemberEntry[] {
	return sections.flatMap((section) => page[section] ?? []);
}

function getMemberNames(page: Page, sections: Section[]): string[] {
	return [...new Set(getEntries(page, sections).map(getMemberName))];
}

function toRestriction(security: string): Restriction | undefined {
	if (security === "None") return undefined;
	return security === "PluginSecurity" ? "plugin" : "roblox";
}

function toSignature({ parameters, returns }: MemberEntry): Pick<MemberReference, "parameters" | "isVoid"> {
	return {
		parameters: (parameters ?? []).map((parameter) =>
			parameter.default === null || parameter.type.endsWith("?") ? parameter.type : `${parameter.type}?`,
		),
		isVoid: returns?.[0]?.type === "()" || undefined,
	};
}

function toMemberReference(
	entry: MemberEntry,
	kind: MemberKind,
	toDatatype: (type: string) => string,
): MemberReference {
	const { type, security = "None" } = entry;
	const { read, write } = typeof security === "string" ? { read: security, write: "None" } : security;
	const tags = selectTags(entry, MEMBER_TAGS);
	if (entry.serialization?.can_save === false && !tags.includes("ReadOnly")) tags.push("NotSaved");
	const datatype = type && toDatatype(type);
	// For some members, only the capability shows that they are for plugins.
	const capabilityRestriction = entry.capabilities?.includes("PluginOrOpenCloud") ? "plugin" : undefined;
	return {
		kind,
		datatype,
		referenceClass: datatype === "Ref" && type !== "Instance" ? type : undefined,
		// A method with this tag reads its arguments itself, so the engine does not convert them.
		...(kind === "method" && !entry.tags?.includes("CustomLuaState") ? toSignature(entry) : {}),
		tags: tags.length > 0 ? tags : undefined,
		read: toRestriction(read) ?? capabilityRestriction,
		write: toRestriction(write) ?? (kind === "property" ? capabilityRestriction : undefined),
	};
}

function toClassReference(page: Page, toDatatype: (type: string) => string): ClassReference {
	const members = MEMBER_SECTIONS.flatMap(([section, kind]) =>
		getEntries(page, [section]).map(
			(entry) => [getMemberName(entry), toMemberReference(entry, kind, toDatatype)] as const,
		),
	);
	return { superclass: page.inherits?.[0], tags: selectTags(page, CLASS_TAGS), members: Object.fromEntries(members) };
}

function mapPages<T>(pages: Page[], convert: (page: Page) => T): Record<string, T> {
	return Object.fromEntries(pages.map((page) => [page.name, convert(page)]));
}

function findDeprecatedNames(tablePages: Page[], enumPages: Page[]): string[] {
	const sections: Section[] = ["constructors", "constants", "functions", "properties", "methods"];
	const memberNames = tablePages.flatMap((page) =>
		// A name with several overloads is deprecated only if all of them are.
		[...Map.groupBy(getEntries(page, sections), ({ name }) => name.replace(":", "."))]
			.filter(([, overloads]) => overloads.every(isDeprecated))
			.map(([name]) => name),
	);
	const itemNames = enumPages.flatMap(({ name, items }) =>
		(items ?? []).filter(isDeprecated).map((item) => `Enum.${name}.${item.name}`),
	);
	return [...memberNames, ...itemNames];
}

/** Reads the checkout of https://github.com/Roblox/creator-docs in `checkoutDirectory`. */
export function readCreatorDocs(checkoutDirectory: string): EngineReference {
	const directory = path.join(checkoutDirectory, REFERENCE_DIRECTORY);
	const readFile = (file: string): string => fs.readFileSync(path.join(directory, file), "utf8");
	const [classPages, enumPages, datatypePages, libraryPages, globalPages] = [
		"classes",
		"enums",
		"datatypes",
		"libraries",
		"globals",
	].map((name) =>
		fs
			.globSync(`${name}/*.yaml`, { cwd: directory })
			.sort()
			.map((file) => parse(readFile(file)) as Page),
	);
	const [classNames, enumNames] = [classPages, enumPages].map((pages) => new Set(pages.map(({ name }) => name)));
	const toDatatype = (type: string): string => {
		if (classNames.has(type)) return "Ref";
		return enumNames.has(type) ? `Enum.${type}` : (PRIMITIVE_DATATYPES.get(type) ?? type.replace("Datatype.", ""));
	};
	const [engineVersion] = readFile("STUDIO_VERSION").split("\n");
	return {
		source: `Generated from the API reference of engine ${engineVersion} in Roblox/creator-docs (CC BY 4.0).`,
		classes: mapPages(classPages, (page) => toClassReference(page, toDatatype)),
		enums: mapPages(enumPages, ({ items }) =>
			Object.fromEntries((items ?? []).map(({ name, value }) => [name, value])),
		),
		datatypes: mapPages(datatypePages, (page) => getMemberNames(page, ["properties", "methods"])),
		libraries: {
			...mapPages(datatypePages, (page) => getMemberNames(page, ["constructors", "constants", "functions"])),
			...mapPages(libraryPages, (page) => getMemberNames(page, ["properties", "functions"])),
		},
		globals: globalPages.flatMap((page) => getMemberNames(page, ["properties", "functions"])),
		deprecatedNames: findDeprecatedNames([...datatypePages, ...libraryPages, ...globalPages], enumPages),
	};
}
