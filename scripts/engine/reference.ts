// The engine's API: the names, types and access rules of its classes, enums, datatypes, libraries and globals.
import fs from "node:fs";

import { resolveFromRoot } from "../lib/paths.ts";

export type MemberKind = "property" | "method" | "event" | "callback";

/** Who may use a member that a game script may not: plugins, or only Roblox's own scripts. */
export type Restriction = "plugin" | "roblox";

export interface MemberReference {
	kind: MemberKind;
	/** A property's type, as Lune's reflection database names it. */
	datatype?: string;
	/** The class that a property of the datatype Ref requires, unless it accepts any instance. */
	referenceClass?: string;
	/** Deprecated, NotReplicated, NotScriptable and ReadOnly. NotSaved if a place file omits a property that is not ReadOnly. */
	tags?: string[];
	/** A method's parameter types, as the reference names them. One that has a default ends in "?". */
	parameters?: string[];
	/** The method returns no value. */
	isVoid?: boolean;
	/** Applies to reading a property, and to any use of another kind of member. */
	read?: Restriction;
	write?: Restriction;
}

export interface ClassReference {
	superclass?: string;
	/** Deprecated, NotCreatable and Service. */
	tags: string[];
	members: Record<string, MemberReference>;
}

export interface EngineReference {
	source: string;
	classes: Record<string, ClassReference>;
	enums: Record<string, Record<string, number>>;
	/** The members of each datatype's values. */
	datatypes: Record<string, string[]>;
	/** The members of each global table, such as `math` and `CFrame`. */
	libraries: Record<string, string[]>;
	globals: string[];
	/** The deprecated names other than classes and their members, such as `wait`, `CFrame.p` and `Enum.Font.Legacy`. */
	deprecatedNames: string[];
}

/** Written by `npm run engine-reference`. */
export const REFERENCE_FILE = "scripts/engine/reference.json";

export function readEngineReference(): EngineReference {
	return JSON.parse(fs.readFileSync(resolveFromRoot(REFERENCE_FILE), "utf8")) as EngineReference;
}

/** Returns a class's own or inherited member. */
export function findMember(reference: EngineReference, className: string, name: string): MemberReference | undefined {
	if (!Object.hasOwn(reference.classes, className)) return undefined;
	const { members, superclass } = reference.classes[className];
	return Object.hasOwn(members, name) ? members[name] : findMember(reference, superclass ?? "", name);
}
