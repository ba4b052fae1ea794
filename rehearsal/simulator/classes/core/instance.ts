import { throwError } from "../../host/errors";
import { stepMeter } from "../../host/step-meter";
import { pack } from "../../host/varargs";
import { checkChildDepth } from "../../instances/depth";
import { setAttribute } from "../../instances/attributes";
import { registerBehaviour } from "../../instances/behaviour";
import { checkStringArgument } from "../../instances/method-arguments";
import { findNode, toInstance, toInstances, toOptionalInstance } from "../../instances/proxy";
import { getTags, hasTag, setTag } from "../../instances/tags";
import { cloneNode, destroyNode, renameNode, setParent } from "../../instances/tree";
import type { Node } from "../../object-model";
import { getScriptChildren, getScriptDescendants } from "../../players/rig-details";
import { isThreadAlive } from "../../runtime/scheduler";

const MAX_NAME_BYTES = 100;
const INFINITE_YIELD_WARNING_SECONDS = 5;

/** The engine ends a name at its first null byte, and truncates it. Terrain keeps its name. */
function setName(node: Node, name: string): void {
	if (node.classInfo.name === "Terrain") return;
	renameNode(node, name.sub(1, math.min(MAX_NAME_BYTES, (name.find("\0", 1, true)[0] ?? math.huge) - 1)));
}

function findMatchingChild(
	node: Node,
	isRecursive: boolean | undefined,
	predicate: (node: Node) => boolean,
): Instance | undefined {
	return toOptionalInstance(
		getScriptChildren(node).find(predicate) ??
			(isRecursive === true ? getScriptDescendants(node).find(predicate) : undefined),
	);
}

function findDescendant(node: Node, name: string): Node | undefined {
	const descendants = getScriptDescendants(node);
	stepMeter[0] -= descendants.size();
	return (
		descendants.find((descendant) => descendant.name === name) ??
		descendants.find((descendant) => descendant.findChildForScript(name) !== undefined)?.findChild(name)
	);
}

function waitForChild(node: Node, nameArgument: unknown, timeoutArgument?: unknown): Instance | undefined {
	const name = checkStringArgument(nameArgument);
	const timeout = tonumber(timeoutArgument);
	if (timeout !== undefined && timeout <= 0) throwError("illegal argument #2 (timeOut must be greater than 0)");
	const existingChild = node.findChildForScript(name);
	if (existingChild !== undefined) return toInstance(existingChild);
	const { world } = node;
	const thread = coroutine.running();
	return world.scheduler.suspend((wake) => {
		let hasArrived = false;
		const connection = node.getSignal(`Child:${name}`).once((child: Instance) => {
			hasArrived = true;
			world.scheduler.defer(connection, () => wake(pack(child)));
		});
		world.scheduler.runAfter(timeout ?? INFINITE_YIELD_WARNING_SECONDS, () => {
			if (hasArrived) return;
			if (timeout !== undefined || coroutine.status(thread) === "dead") {
				if (timeout !== undefined) world.context.problems.recordWait(node, name, thread);
				connection.disconnect();
				wake(pack(undefined));
			} else if (connection.isConnected) {
				world.log("warning", `Infinite yield possible on '${node.getFullName()}:WaitForChild("${name}")'`);
				world.context.problems.recordWait(node, name, thread, () => !hasArrived && isThreadAlive(thread));
			}
		});
	}) as Instance | undefined;
}

function setParentFromScript(node: Node, parent: Node | undefined): void {
	if (parent !== node.parent) checkChildDepth(parent, node);
	setParent(node, parent);
}

function removeRecursively(node: Node): void {
	setParent(node, undefined);
	for (const child of table.clone(node.children)) removeRecursively(child);
}

registerBehaviour("Instance", {
	properties: {
		Name: { get: (node) => node.name, set: setName },
		Parent: { get: (node) => node.parent, set: setParentFromScript },
		ClassName: { get: (node) => node.classInfo.name },
		Archivable: { default: true },
	},
	methods: {
		ClearAllChildren: (node) => {
			const children = table.clone(getScriptChildren(node));
			for (const index of $range(children.size() - 1, 0, -1))
				if (!children[index].isParentLocked) destroyNode(children[index]);
		},
		Clone: (node) => toOptionalInstance(cloneNode(node))!,
		Destroy: (node) => destroyNode(node),
		FindFirstAncestor: (node, name) => toOptionalInstance(node.findAncestor((ancestor) => ancestor.name === name)),
		FindFirstAncestorOfClass: (node, name) =>
			toOptionalInstance(node.findAncestor((ancestor) => ancestor.classInfo.name === name)),
		FindFirstAncestorWhichIsA: (node, name) =>
			toOptionalInstance(node.findAncestor((ancestor) => ancestor.isA(name))),
		FindFirstChild: (node, name, isRecursive) => {
			const child = node.findChildForScript(name as string);
			return toOptionalInstance(
				child ?? (isRecursive === true ? findDescendant(node, name as string) : undefined),
			);
		},
		FindFirstChildOfClass: (node, name) => findMatchingChild(node, false, (child) => child.classInfo.name === name),
		FindFirstChildWhichIsA: (node, name, isRecursive) =>
			findMatchingChild(node, isRecursive, (child) => child.isA(name)),
		FindFirstDescendant: () => throwError("FindFirstDescendant is not enabled"),
		GetActor: (node) =>
			toOptionalInstance(node.isA("Actor") ? node : node.findAncestor((ancestor) => ancestor.isA("Actor"))),
		GetChildren: (node) => toInstances(getScriptChildren(node)),
		GetDescendants: (node) => toInstances(getScriptDescendants(node)),
		GetFullName: (node) => node.getFullName(),
		IsA: (node, name) => node.isA(checkStringArgument(name)),
		IsAncestorOf: (node, other) => findNode(other)?.isDescendantOf(node) === true,
		IsDescendantOf: (node, other) => other === undefined || node.isDescendantOf(findNode(other)),
		WaitForChild: waitForChild,
		GetPropertyChangedSignal: (node, name) => {
			const member = node.classInfo.members.get(name);
			if (member?.kind !== "property") {
				const isHidden = node.classInfo.properties.has(name);
				throwError(`${name} is not a ${isHidden ? "scriptable property" : "valid property name"}.`);
			}
			return node.getSignal(`Changed:${member.name}`).scriptSignal;
		},

		GetAttribute: (node, name) => node.attributes?.get(name) as AttributeValue | undefined,
		GetAttributes: (node) =>
			table.clone(node.attributes ?? new Map<string, AttributeValue>()) as Map<string, AttributeValue>,
		GetAttributeChangedSignal: (node, name) => node.getSignal(`Attribute:${name}`).scriptSignal,
		SetAttribute: setAttribute,

		AddTag: (node, tag) => setTag(node, tag, true),
		RemoveTag: (node, tag) => setTag(node, tag, false),
		HasTag: hasTag,
		GetTags: getTags,
	},
	untypedMethods: { Remove: removeRecursively },
	events: [
		"AncestryChanged",
		"AttributeChanged",
		"Changed",
		"ChildAdded",
		"ChildRemoved",
		"DescendantAdded",
		"DescendantRemoving",
		"Destroying",
	],
	aliases: { children: "GetChildren" },
});
