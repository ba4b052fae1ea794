// InstanceHandle: the value of an attribute that references an instance.
import { defineDatatype } from "../datatypes/define";
import { throwError } from "../host/errors";
import type { Node } from "../object-model";
import { checkNodeArgument, toOptionalInstance } from "./proxy";

type HandleFields = [target?: Node];

export function getHandleTarget(handle: unknown): Node | undefined {
	return rawget(handle, 1) as Node | undefined;
}

function getInstance(handle: unknown): Instance | undefined {
	return toOptionalInstance(getHandleTarget(handle));
}

const wrapHandle = defineDatatype<HandleFields>("InstanceHandle", {
	methods: {
		Get: getInstance,
		// A target that a machine does not have makes an empty handle, so there is nothing to wait for.
		Wait: (handle: unknown, timeout: unknown = math.huge) =>
			typeIs(timeout, "number") && timeout > 0
				? getInstance(handle)
				: throwError("InstanceHandle:Wait expects a timeout that is greater than 0"),
	},
	equals: (a, b) => getHandleTarget(a) === getHandleTarget(b),
	format: (handle) => getHandleTarget(handle)?.name ?? "nil",
});

export function createInstanceHandle(target: Node | undefined): InstanceHandle {
	return wrapHandle([target]) as unknown as InstanceHandle;
}

export const INSTANCE_HANDLE_LIBRARY = table.freeze({
	new: (instance?: unknown) => createInstanceHandle(instance === undefined ? undefined : checkNodeArgument(instance)),
});
