// Value objects, whose Changed event passes the new value.
import { throwError } from "../../host/errors";
import { pack } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import type { Node } from "../../object-model";
import { toInstance } from "../../instances/proxy";

const MAX_STRING_BYTES = 200_000;
const VALUE_CLASS_NAMES = [
	"BoolValue",
	"BrickColorValue",
	"CFrameValue",
	"Color3Value",
	"IntValue",
	"NumberValue",
	"ObjectValue",
	"RayValue",
	"StringValue",
	"Vector3Value",
] as const;

function fireValueChanged(node: Node): void {
	if (node.hasListeners("Changed")) node.fireEvent("Changed", pack(toInstance<ValueBase>(node).Value));
}

for (const className of VALUE_CLASS_NAMES) {
	registerBehaviour(className, {
		properties: { Value: { onSignalsFired: fireValueChanged } },
		events: ["Changed"],
	});
}

registerBehaviour("StringValue", {
	properties: {
		Value: {
			set: (node, text: string) => {
				if (text.size() >= MAX_STRING_BYTES)
					throwError(
						`Unable to assign property Value. Provided string length (${text.size()}) is greater than or equal to max length (${MAX_STRING_BYTES})`,
					);
				node.writeProperty("Value", text.find("\0", 1, true)[0] === undefined ? text : text.split("\0")[0]);
			},
		},
	},
});
