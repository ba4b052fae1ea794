// The engine's API, generated from Roblox's reference: see scripts/engine. Unlike Lune's reflection database it has methods,
// events and access rules, and it is current.
import { getMapOrEmpty } from "../host/collections";
import { fs, host, serde } from "../host/lune";

/** Who may use a member that a game script may not: plugins, or only Roblox's own scripts. */
export type Restriction = "plugin" | "roblox";

export interface MemberReference {
	kind: "property" | "method" | "event" | "callback";
	/** A property's type, as the reflection database names it. */
	datatype?: string;
	/** The class that a property of the datatype Ref requires, unless it accepts any instance. */
	referenceClass?: string;
	tags?: Array<"Deprecated" | "NotReplicated" | "NotSaved" | "NotScriptable" | "ReadOnly">;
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
	tags: Array<"Deprecated" | "NotCreatable" | "Service">;
	members: Map<string, MemberReference>;
}

interface EngineReference {
	classes: Map<string, ClassReference>;
	enums: Map<string, Map<string, number>>;
	/** The members of each datatype's values. */
	datatypes: Map<string, string[]>;
	/** The members of each global table, such as `math` and `CFrame`. */
	libraries: Map<string, string[]>;
	globals: string[];
	/** The deprecated names other than classes and their members, such as `wait`, `CFrame.p` and `Enum.Font.Legacy`. */
	deprecatedNames: string[];
}

export const engineReference = serde.decode(
	"json",
	fs.readFile(`${host.root}/out/engine-reference.json`),
) as EngineReference;

/** Returns the members that the class itself declares, without the inherited ones. */
export function getDeclaredMembers(className: string): ReadonlyMap<string, MemberReference> {
	return getMapOrEmpty(engineReference.classes.get(className)?.members);
}

export function findDeclaringClasses(memberName: string): string[] {
	return [...engineReference.classes].mapFiltered(([name, { members }]) =>
		members.has(memberName) ? name : undefined,
	);
}
