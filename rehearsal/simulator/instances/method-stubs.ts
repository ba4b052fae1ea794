// Replaces an engine method with a scenario's function, in one universe.
import { throwError, throwNotSimulated } from "../host/errors";
import { unpackAll, withPackedRest } from "../host/varargs";
import type { Node, UniverseContext } from "../object-model";
import { engineReference, getDeclaredMembers } from "./engine-reference";
import { getClassInfo, isKnownClass } from "./reflection";

type StubByContext = Map<UniverseContext, Callback>;

/** Keyed by "Class.Method". All universes of a process share the class metadata, so a replaced method looks up its stub. */
const stubsByMethod = new Map<string, StubByContext>();

function installDispatcher(className: string, name: string): StubByContext {
	const path = `${className}.${name}`;
	if (!isKnownClass(className)) throwError(`stubMethod: "${className}" is not a class.`);
	const { members, classHierarchy } = getClassInfo(className);
	const original = members.get(name);
	const isDeclared = [...classHierarchy].some((owner) => getDeclaredMembers(owner).get(name)?.kind === "method");
	if (original?.kind !== "method" && !isDeclared) throwError(`stubMethod: ${className} has no method "${name}".`);
	const stubs: StubByContext = setmetatable(new Map(), { __mode: "kv" });
	const call = withPackedRest((node: Node, args) => {
		const stub = stubs.get(node.world.context);
		if (stub !== undefined) return stub(unpackAll(args));
		return original?.kind === "method" ? original.call(node, unpackAll(args)) : throwNotSimulated(path);
	});
	members.set(name, { kind: "method", name, call });
	stubsByMethod.set(path, stubs);
	return stubs;
}

/** Applies to `className` and its subclasses. The caller must keep a strong reference to `stub`. */
export function registerMethodStub(context: UniverseContext, className: string, name: string, stub: Callback): void {
	(stubsByMethod.get(`${className}.${name}`) ?? installDispatcher(className, name)).set(context, stub);
	for (const [subclassName, { superclass }] of engineReference.classes)
		if (superclass === className && isKnownClass(subclassName))
			registerMethodStub(context, subclassName, name, stub);
}
