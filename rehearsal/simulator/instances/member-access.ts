// Enforces the engine's security levels. A script in edit mode is a plugin, and any other is a game script.
import { throwError, throwNotSimulated } from "../host/errors";
import { withMappedFirstArg } from "../host/varargs";
import type { ClassInfo, MemberInfo, Node, PropertyInfo } from "../object-model";
import { getDeclaredMembers, MemberReference, Restriction } from "./engine-reference";

type Operation = "read" | "write" | "call";

/** Returns `node`, or throws the engine's error if its world's scripts lack the capability. */
function checkAccess(node: Node, operation: Operation, memberName: string, restriction?: Restriction): Node {
	if (restriction === undefined || (restriction === "plugin" && node.world.isEditor)) return node;
	const capability = restriction === "plugin" ? "Plugin" : "RobloxScript";
	return throwError(`The current thread cannot ${operation} '${memberName}' (lacking capability ${capability})`);
}

function restrictProperty(property: PropertyInfo, { read, write }: MemberReference): PropertyInfo {
	const { name, get = (node: Node) => node.readProperty(name) } = property;
	const { set = (node: Node, value: unknown) => node.writeProperty(name, value) } = property;
	return {
		...property,
		get: read === undefined ? property.get : (node) => get(checkAccess(node, "read", name, read)),
		set: (node, value) => set(checkAccess(node, "write", name, write), value),
	};
}

function restrictMember(member: MemberInfo, className: string, reference: MemberReference): MemberInfo {
	if (member.kind === "property") return restrictProperty(member, reference);
	if (reference.kind !== "method") return member;
	const { name } = member;
	const call = member.kind === "method" ? member.call : () => throwNotSimulated(`${className}.${name}`);
	const checkReceiver = (node: unknown): Node => checkAccess(node as Node, "call", name, reference.read);
	return { kind: "method", name, call: withMappedFirstArg(checkReceiver, call) };
}

/** Replaces each restricted entry of `members`, which scripts use. `properties`, which the simulator uses, is unchanged. */
export function restrictMembers({ classHierarchy, members }: ClassInfo): void {
	for (const className of classHierarchy) {
		for (const [name, reference] of getDeclaredMembers(className)) {
			const member = members.get(name);
			// The proxy checks the assignment of a property with `isProtected`.
			if (member !== undefined && (reference.read !== undefined || reference.write === "roblox"))
				members.set(name, restrictMember(member, className, reference));
		}
	}
}
