// ReflectionService, implemented with the engine reference. Its results have no types, categories or parameters.
import { getMapOrEmpty } from "../../host/collections";
import { database } from "../../host/lune";
import { registerBehaviour } from "../../instances/behaviour";
import { engineReference, getDeclaredMembers, MemberReference } from "../../instances/engine-reference";
import { checkStringArgument } from "../../instances/method-arguments";
import { getClassInfo, isKnownClass } from "../../instances/reflection";
import type { ClassInfo } from "../../object-model";

interface ReflectionFilter {
	IsA?: string;
	ExcludeInherited?: boolean;
}

interface Declaration {
	name: string;
	owner: string;
	tags: string[];
}

/** A stub for the SecurityCapabilities values in `Permits`. */
const CAPABILITIES_STUB = table.freeze({});

function getPermit(isPermitted: boolean): object | undefined {
	return isPermitted ? CAPABILITIES_STUB : undefined;
}

function getDisplay(tags: string[]): object {
	return { DeprecationMessage: tags.includes("Deprecated") ? "Deprecated" : undefined };
}

/** Returns the members of `kind` that the class and its superclasses declare, sorted by name. */
function listDeclarations({ classHierarchy }: ClassInfo, kind: MemberReference["kind"]): Declaration[] {
	const declarations = new Map<string, Declaration>();
	for (const owner of classHierarchy) {
		for (const [name, member] of getDeclaredMembers(owner))
			if (member.kind === kind) declarations.set(name, { name, owner, tags: member.tags ?? [] });
		if (kind !== "property") continue;
		for (const [name, { Tags }] of getMapOrEmpty(database.GetClass(owner)?.Properties))
			declarations.set(name, { name, owner, tags: [...Tags, ...(declarations.get(name)?.tags ?? [])] });
	}
	return [...declarations].map(([, declaration]) => declaration).sort((a, b) => a.name < b.name);
}

/** Creates a method that lists members. `describeMember` returns the fields of its kind, or nil to omit the member. */
function createMemberLister(
	kind: MemberReference["kind"],
	describeMember: (declaration: Declaration, classInfo: ClassInfo) => object | undefined,
): (service: unknown, className: unknown, filter?: ReflectionFilter) => object[] | undefined {
	return (_, classNameArgument, filter) => {
		const className = checkStringArgument(classNameArgument);
		if (!isKnownClass(className)) return undefined;
		const classInfo = getClassInfo(className);
		return listDeclarations(classInfo, kind).mapFiltered((declaration) => {
			const { name, owner, tags } = declaration;
			if (filter?.ExcludeInherited === true && owner !== className) return undefined;
			const fields = describeMember(declaration, classInfo);
			return fields && { Name: name, Owner: owner, Display: getDisplay(tags), ...fields };
		});
	};
}

function describeProperty({ name, tags }: Declaration, { members, properties }: ClassInfo): object | undefined {
	const property = properties.get(name);
	if (property === undefined || members.get(name)?.kind !== "property") return undefined;
	return {
		// No source has a serialization flag. NotReplicated properties are mostly derived, and so not serialized.
		Serialized: !tags.includes("NotReplicated"),
		Permits: { Read: CAPABILITIES_STUB, Write: getPermit(property.isReadOnly !== true && !property.isProtected) },
	};
}

function describeClass(name: string, filter?: ReflectionFilter): object | undefined {
	const { classes } = engineReference;
	const { superclass, tags } = classes.get(name) ?? {};
	if (tags === undefined) return undefined;
	let baseClass: string | undefined = name;
	while (baseClass !== undefined && baseClass !== (filter?.IsA ?? name))
		baseClass = classes.get(baseClass)?.superclass;
	if (baseClass === undefined) return undefined;
	const subclasses: string[] = [];
	for (const [otherName, other] of classes) if (other.superclass === name) subclasses.push(otherName);
	const isService = tags.includes("Service");
	return {
		Name: name,
		Superclass: superclass,
		Subclasses: subclasses.sort(),
		Display: getDisplay(tags),
		Permits: { GetService: getPermit(isService), New: getPermit(!isService && !tags.includes("NotCreatable")) },
	};
}

registerBehaviour("ReflectionService", {
	untypedMethods: {
		GetClass: (_, name: unknown, filter?: ReflectionFilter) => describeClass(checkStringArgument(name), filter),
		GetClasses: (_, filter?: ReflectionFilter) =>
			[...engineReference.classes]
				.map(([name]) => name)
				.sort()
				.mapFiltered((name) => describeClass(name, filter)),
		GetEventsOfClass: createMemberLister("event", () => ({ Permits: { Listen: CAPABILITIES_STUB } })),
		GetMethodsOfClass: createMemberLister("method", () => ({ Permits: { Call: CAPABILITIES_STUB } })),
		GetPropertiesOfClass: createMemberLister("property", describeProperty),
	},
});
