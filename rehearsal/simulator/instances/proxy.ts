// The userdata proxy through which scripts access a node: member lookup, assignment, and the engine's errors.
import { instanceRegistry, getTypeName } from "../datatypes/define";
import { throwError, throwNotSimulated } from "../host/errors";
import { STEP_COSTS, stepMeter } from "../host/step-meter";
import type { Node, PropertyInfo } from "../object-model";
import { throwAtCaller } from "../runtime/library-arguments";
import { bindMethod } from "./method-arguments";
import { convertPropertyValue } from "./property-types";

declare function newproxy(hasMetatable: boolean): unknown;

const MEMBER_STEPS = STEP_COSTS.member;
const REMOTE_MEMBER_SIDES: Record<string, string | undefined> = {
	OnClientEvent: "client",
	OnClientInvoke: "client",
	OnServerEvent: "server",
	OnServerInvoke: "server",
};
const nodeByProxy = instanceRegistry as Map<unknown, Node>;

export function findNode(value: unknown): Node | undefined {
	return nodeByProxy.get(value);
}

/** Returns the node of an argument that must be an instance of `className`, or throws. */
export function checkNodeArgument(value: unknown, className = "Instance"): Node {
	const node = nodeByProxy.get(value);
	if (node?.isA(className) === true) return node;
	return throwError(`Unable to cast ${node?.classInfo.name ?? getTypeName(value)} to ${className}`);
}

function throwInvalidMember(node: Node, key: unknown): never {
	if (!node.classInfo.isKnown) throwNotSimulated(`the class ${node.classInfo.name}`);
	return throwError(`${key} is not a valid member of ${node.classInfo.name} "${node.getFullName()}"`);
}

export function getProperty(node: Node, property: PropertyInfo): unknown {
	const { get, name, datatype } = property;
	const value = get === undefined ? node.readProperty(name) : get(node);
	if (datatype === "Ref") return toOptionalInstance(value as Node | undefined);
	// Some read-only properties have a type without a usable default value.
	if (value === undefined && get === undefined && property.isReadOnly === true)
		throwNotSimulated(`${node.classInfo.name}.${name}`);
	return value;
}

/** Implements an assignment by a script or a tween. */
export function setProperty(node: Node, property: PropertyInfo, newValue: unknown): void {
	if (property.isReadOnly === true) throwError(`Unable to assign property ${property.name}. Property is read only`);
	const value = convertPropertyValue(property, newValue);
	if (property.set !== undefined) property.set(node, value as never);
	else node.writeProperty(property.name, value);
}

/** Holds a node's callback members, such as OnServerInvoke. */
export function createCallbackMembers(): Map<string, Callback> {
	return new Map();
}

function createReceiverGetter(methodName: string): (value: unknown) => Node {
	return (value) =>
		nodeByProxy.get(value) ?? throwError(`Expected ':' not '.' calling member function ${methodName}`);
}

/** The engine accepts a lowercase first letter when reading a member, as in `camera.cFrame`, but not when assigning it. */
function readLowerCaseMember(node: Node, key: string): unknown {
	const [memberName] = tostring(key).gsub("^%l", string.upper);
	return node.classInfo.members.has(memberName)
		? indexInstance(node.proxy!, memberName)
		: throwInvalidMember(node, key);
}

/** Throws if a remote that is in a running game has a listener or a callback on the wrong side. */
function checkRemoteSide({ world, isInGame }: Node, memberName: string, usage: "used" | "implemented"): void {
	const side = REMOTE_MEMBER_SIDES[memberName];
	if (side !== undefined && side !== world.side && isInGame && !world.isEditor)
		throwError(`${memberName} can only be ${usage} on the ${side}`);
}

/** Reading a remote's event on the wrong side is allowed: Roblox's EventSequencer does it. Only connecting throws. */
function getScriptSignal(node: Node, eventName: string): RBXScriptSignal {
	const signal = node.getSignal(eventName);
	if (REMOTE_MEMBER_SIDES[eventName] !== undefined)
		signal.assertConnectable ??= () => checkRemoteSide(node, eventName, "used");
	return signal.scriptSignal;
}

function indexInstance(proxy: Instance, key: string): unknown {
	const node = nodeByProxy.get(proxy)!;
	const member = node.classInfo.members.get(key);
	stepMeter[0] -= MEMBER_STEPS;
	if (member === undefined)
		return toOptionalInstance(node.findChildForScript(tostring(key))) ?? readLowerCaseMember(node, key);
	switch (member.kind) {
		case "property":
			if (member.isProtected && key === "Source" && !node.world.isEditor)
				throwError("The current thread cannot read 'Source' (lacking capability Plugin)");
			return getProperty(node, member);
		case "method":
			return (member.boundMethod ??= bindMethod(
				node.classInfo,
				member.name,
				member.call,
				createReceiverGetter(member.name),
			));
		case "event":
			if (member.neverFires === true)
				node.world.context.problems.recordSilentEvent(node.world, `${node.classInfo.name}.${key}`);
			return getScriptSignal(node, member.name);
		case "callback":
			return throwError(
				`${key} is a callback member of ${node.classInfo.name}; you can only set the callback value, get is not available`,
			);
		case "missing":
			return throwNotSimulated(`${member.className}.${key}`);
	}
}

function assignMember(proxy: Instance, key: string, value: unknown): void {
	const node = nodeByProxy.get(proxy)!;
	const member = node.classInfo.members.get(key);
	stepMeter[0] -= MEMBER_STEPS;
	if (member?.kind === "property") {
		if (member.isProtected && !node.world.isEditor)
			throwError(`The current thread cannot write '${key}' (lacking capability Plugin)`);
		if (member.isReadOnly === true) throwError(`Unable to assign property ${key}. Property is read only`);
		// Unlike other references, Parent is checked by Luau's own argument check.
		if (key === "Parent" && value !== undefined && !nodeByProxy.has(value))
			throwAtCaller(`invalid argument #3 (Instance expected, got ${getTypeName(value)})`);
		setProperty(node, member, value);
	} else if (member?.kind === "callback") {
		checkRemoteSide(node, key, "implemented");
		node.getState(createCallbackMembers).set(key, value as Callback);
		node.fireEvent(`Assigned:${key}`);
	} else if (member?.kind === "missing") {
		throwNotSimulated(`${member.className}.${key}`);
	} else {
		throwInvalidMember(node, key);
	}
}

function getInstanceName(proxy: Instance): string {
	return nodeByProxy.get(proxy)!.name;
}

/** Returns the proxy of `node`. It is always the same userdata, so it works as a table key. */
export function toInstance<T extends Instance = Instance>(node: Node): T {
	if (node.proxy === undefined) {
		const proxy = newproxy(true) as Instance;
		const metatable = getmetatable(proxy) as Record<string, unknown>;
		metatable.__index = indexInstance;
		metatable.__newindex = assignMember;
		metatable.__tostring = getInstanceName;
		metatable.__metatable = "The metatable is locked";
		// The registry is weak, so this reference keeps the node alive while a script holds the proxy.
		metatable.node = node;
		nodeByProxy.set(proxy, node);
		node.proxy = proxy;
	}
	return node.proxy as T;
}

export function toOptionalInstance(node: Node | undefined): Instance | undefined {
	return node && toInstance(node);
}

export function toInstances(nodeArray: Node[]): Instance[] {
	stepMeter[0] -= nodeArray.size() * MEMBER_STEPS;
	return nodeArray.map((node) => toInstance(node));
}
