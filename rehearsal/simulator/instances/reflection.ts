// Class metadata: the engine reference and the reflection database, merged with the registered behaviours.
import { getMapOrEmpty } from "../host/collections";
import { database, DatabaseProperty, roblox } from "../host/lune";
import type { ClassInfo, LifecycleHooks, PropertyInfo } from "../object-model";
import { behavioursByClass, UntypedBehaviour } from "./behaviour";
import { engineReference, getDeclaredMembers, MemberReference } from "./engine-reference";
import { findLegacyUriProperty } from "./legacy-uri-properties";
import { restrictMembers } from "./member-access";
import { createContentProperty } from "./property-types";
import { SavedProperties } from "./saved-properties";

const UNSUPPORTED_DATATYPES = new Set(["SecurityCapabilities"]);

const LIFECYCLE_HOOK_NAMES: Array<keyof LifecycleHooks> = [
	"onCreated",
	"checkParent",
	"onDescendantRemoving",
	"onChildRemoving",
	"onAncestryChanged",
	"onInGameChanged",
	"onChildRemoved",
	"onChildAdded",
	"beforeAncestrySignal",
	"afterAncestrySignal",
	"onCloned",
	"onDestroyed",
];

const classInfoByName = new Map<string, ClassInfo>();

function doNothing(): void {}

function returnNil(): undefined {
	return undefined;
}

/** The reference is newer, so it decides access. The database has the types of saved values, and undocumented properties. */
function createProperty(
	className: string,
	name: string,
	reference?: MemberReference,
	entry?: DatabaseProperty,
): PropertyInfo {
	const isScriptable =
		reference === undefined
			? entry!.Scriptability !== "None" && entry!.Scriptability !== "Custom"
			: reference.tags?.includes("NotScriptable") !== true;
	const isReadOnly = entry?.Scriptability === "Read" || (reference?.tags ?? entry?.Tags ?? []).includes("ReadOnly");
	const legacyName = entry === undefined ? findLegacyUriProperty(className, name) : undefined;
	return {
		kind: "property",
		name,
		datatype: entry?.Datatype ?? reference!.datatype!,
		referenceClass: reference?.referenceClass,
		isScriptable,
		isReadOnly,
		isProtected: name === "RunContext" || reference?.write === "plugin",
		isLocal: name === "LocalTransparencyModifier",
		...(legacyName === undefined ? {} : createContentProperty(legacyName)),
	};
}

/** Makes each deprecated lowercase member, such as `maxForce`, an alias of the capitalized one. */
function addLowerCaseNames({ members }: ClassInfo): void {
	for (const [name, { kind }] of members) {
		if (name.find("^%l")[0] === undefined) continue;
		const currentMember = members.get(name === "cframe" ? "CFrame" : name.gsub("^%l", string.upper)[0]);
		// A lowercase method that has a behaviour of its own keeps it.
		if (currentMember !== undefined && kind !== "method") members.set(name, currentMember);
	}
}

function getSuperclass(name: string): string | undefined {
	if (name === "Object") return undefined;
	// A class in a place file that is newer than both sources gets the members of Instance.
	return engineReference.classes.get(name)?.superclass ?? database.GetClass(name)?.Superclass ?? "Instance";
}

function addProperty(info: ClassInfo, property: PropertyInfo): void {
	const { name, datatype, isScriptable } = property;
	info.properties.set(name, property);
	if (!isScriptable) return;
	const isSupported = !UNSUPPORTED_DATATYPES.has(datatype);
	info.members.set(name, isSupported ? property : { kind: "missing", name, className: info.name });
}

function addDeclaredMembers(info: ClassInfo, className: string, classBehaviours: UntypedBehaviour[]): void {
	const hasInertEvents = classBehaviours.some((behaviour) => behaviour.hasInertEvents === true);
	const databaseProperties = getMapOrEmpty(database.GetClass(className)?.Properties);
	const declaredMembers = getDeclaredMembers(className);
	for (const [name, entry] of databaseProperties)
		addProperty(info, createProperty(info.name, name, declaredMembers.get(name), entry));
	for (const [name, reference] of declaredMembers) {
		if (info.members.has(name) || info.properties.has(name)) continue;
		const { kind } = reference;
		if (kind === "property") addProperty(info, createProperty(info.name, name, reference));
		else if (kind === "event") info.members.set(name, { kind, name, neverFires: !hasInertEvents });
		else info.members.set(name, { kind: "missing", name, className });
	}
}

function addBehaviour(info: ClassInfo, behaviour: UntypedBehaviour): void {
	const { members, properties } = info;
	for (const [name, call] of pairs({ ...behaviour.methods, ...behaviour.untypedMethods } as Record<
		string,
		Callback
	>)) {
		members.set(name, { kind: "method", name, call });
	}
	for (const name of behaviour.inert ?? [])
		members.set(name, { kind: "method", name, call: name.sub(1, 3) === "Get" ? returnNil : doNothing });
	for (const name of behaviour.events ?? []) members.set(name, { kind: "event", name });
	for (const name of behaviour.callbacks ?? []) members.set(name, { kind: "callback", name });
	for (const [name, overrides] of pairs(behaviour.properties ?? {})) {
		// A property that is newer than the database has no type against which to check assignments.
		const untypedProperty = {
			kind: "property",
			name,
			datatype: "",
			isScriptable: true,
			isProtected: false,
			isReadOnly: true,
		} as const;
		const property = { ...(properties.get(name) ?? untypedProperty), ...overrides };
		properties.set(name, property);
		if (property.isScriptable) members.set(name, property);
	}
	info.createLazyChild = behaviour.createLazyChild ?? info.createLazyChild;
	if (LIFECYCLE_HOOK_NAMES.some((name) => behaviour[name] !== undefined)) info.lifecycleHooks.push(behaviour);
}

/** Returns nil for a class that neither source has. */
function getClassTags(name: string): string[] | undefined {
	return engineReference.classes.get(name)?.tags ?? database.GetClass(name)?.Tags;
}

function buildClassInfo(name: string): ClassInfo {
	const classHierarchy = [name];
	for (let superclass = getSuperclass(name); superclass !== undefined; superclass = getSuperclass(superclass))
		classHierarchy.unshift(superclass);
	const tags = getClassTags(name);
	const isService = tags?.includes("Service") === true;
	const nearestDatabaseClass = classHierarchy
		.filter((className) => database.GetClass(className) !== undefined)
		.pop()!;
	const info: ClassInfo = {
		name,
		classHierarchy: new Set(classHierarchy),
		isCreatable: tags !== undefined && !tags.includes("NotCreatable") && !isService,
		isService,
		isKnown: tags !== undefined,
		members: new Map(),
		properties: new Map(),
		referenceProperties: [],
		lifecycleHooks: [],
		defaults: new SavedProperties(roblox.Instance.new(nearestDatabaseClass)),
	};
	const aliases = new Map<string, string>();
	for (const className of classHierarchy) {
		const classBehaviours = behavioursByClass.get(className) ?? [];
		addDeclaredMembers(info, className, classBehaviours);
		for (const behaviour of classBehaviours) {
			addBehaviour(info, behaviour);
			for (const [legacyName, currentName] of pairs(behaviour.aliases ?? {}))
				aliases.set(legacyName, currentName);
		}
	}
	addLowerCaseNames(info);
	for (const [legacyName, currentName] of aliases) info.members.set(legacyName, info.members.get(currentName)!);
	for (const [propertyName, { datatype, get }] of info.properties) {
		if (datatype === "Ref" && get === undefined && info.members.get(propertyName)?.name === propertyName) {
			info.referenceProperties.push(propertyName);
		}
	}
	restrictMembers(info);
	return info;
}

export function getClassInfo(name: string): ClassInfo {
	if (!classInfoByName.has(name)) classInfoByName.set(name, buildClassInfo(name));
	return classInfoByName.get(name)!;
}

export function isKnownClass(name: string): boolean {
	return classInfoByName.has(name) ? classInfoByName.get(name)!.isKnown : getClassTags(name) !== undefined;
}
