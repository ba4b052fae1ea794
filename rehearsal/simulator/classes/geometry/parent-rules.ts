// The classes that reject some parents, as recorded in Studio.
import { throwError } from "../../host/errors";
import { registerBehaviour } from "../../instances/behaviour";
import type { Node } from "../../object-model";

function registerParentRule(className: keyof Objects, isAllowed: (parent: Node) => boolean, message: string): void {
	registerBehaviour(className, {
		checkParent: (parent) => {
			if (!isAllowed(parent)) throwError(message);
		},
	});
}

registerParentRule(
	"Animator",
	(parent) => parent.isA("Humanoid") || parent.isA("AnimationController"),
	"Animator has to be placed under Humanoid or AnimationController!",
);
registerParentRule("BaseWrap", (parent) => parent.isA("MeshPart"), "BaseWrap must be parented to a MeshPart.");
registerParentRule(
	"Bone",
	(parent) => parent.isA("BasePart") || parent.isA("Bone"),
	"Bones must be parented to a BasePart or another Bone.",
);
registerParentRule(
	"SurfaceAppearance",
	(parent) => parent.isA("MeshPart") || !parent.isA("BasePart"),
	"SurfaceAppearance can only be parented to MeshParts.",
);
