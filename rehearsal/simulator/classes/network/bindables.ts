// BindableEvent and BindableFunction.
import { pack, PackedValues, unpackAll, withPackedRest } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import { createCallbackMembers } from "../../instances/proxy";
import { copyValues, SENDER_COPY_RULES, toErrorMessage } from "../../network/copy-values";
import type { Node } from "../../object-model";

const BINDABLE_COPY_RULES = { ...SENDER_COPY_RULES, isLocal: true };

function copyLocally(values: PackedValues): PackedValues {
	return copyValues(values, BINDABLE_COPY_RULES);
}

registerBehaviour("BindableEvent", {
	methods: {
		// Each handler receives its own copy of the arguments as they were at the time of the call.
		Fire: withPackedRest((node: Node, values) => node.getSignal("Event").fire(copyLocally(values), copyLocally)),
	},
	events: ["Event"],
});

registerBehaviour("BindableFunction", {
	methods: {
		Invoke: withPackedRest((node: Node, values) => {
			const args = copyLocally(values);
			const callbacks = node.getState(createCallbackMembers);
			while (!callbacks.has("OnInvoke")) node.getSignal("Assigned:OnInvoke").scriptSignal.Wait();
			const callback = callbacks.get("OnInvoke") as (args: unknown) => unknown;
			const [succeeded, result] = pcall(() => pack(callback(unpackAll(args))));
			if (!succeeded) error(toErrorMessage(result), 0);
			return unpackAll(copyLocally(result));
		}),
	},
	callbacks: ["OnInvoke"],
});
