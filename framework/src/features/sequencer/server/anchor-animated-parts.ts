// Anchors the parts that a timeline moves. The editor's preview has no physics, but in a game they would fall between
// keys.
import { Workspace } from "@rbxts/services";

import type { TargetResolver } from "../../../timeline/target-resolver";
import type { Track } from "../../../timeline/types";

function getParts(object: Instance): BasePart[] {
	return [object, ...object.GetDescendants()].filter((instance): instance is BasePart => instance.IsA("BasePart"));
}

/** Returns the outermost ancestor Model, or `object` if there is none. */
function getOutermostModel(object: Instance): Instance {
	const model = object.FindFirstAncestorWhichIsA("Model");
	return model === undefined || model === Workspace ? object : getOutermostModel(model);
}

function getJointedParts(outermostModel: Instance): Set<Instance> {
	const jointedParts = new Set<Instance>();
	const addPart = (part: Instance | undefined): unknown => part && jointedParts.add(part);
	for (const instance of outermostModel.GetDescendants()) {
		if (instance.IsA("JointInstance") || instance.IsA("WeldConstraint")) {
			addPart(instance.Part0);
			addPart(instance.Part1);
		} else if (instance.IsA("Constraint")) {
			addPart(instance.Attachment0?.Parent);
			addPart(instance.Attachment1?.Parent);
		}
	}
	return jointedParts;
}

/**
 * Anchors objects with a CFrame or Position track. At most one jointed part is anchored, so that a rig can still move.
 */
export function anchorAnimatedParts(resolver: TargetResolver, tracks: readonly Track[]): void {
	const findAnimatedObjects = (properties: string[]): Instance[] =>
		tracks.mapFiltered((track) =>
			track.kind === "Property" && !track.muted && !track.keys.isEmpty() && properties.includes(track.property)
				? resolver.find(track.target)
				: undefined,
		);
	const objectsWithAnchoredTrack = new Set(findAnimatedObjects(["Anchored"]));
	for (const object of findAnimatedObjects(["CFrame", "Position"])) {
		if (object === Workspace || !(object.IsA("BasePart") || object.IsA("Model"))) continue;
		const unanchoredParts = (object.IsA("Model") ? getParts(object) : [object]).filter(
			(part) => !part.Anchored && !objectsWithAnchoredTrack.has(part),
		);
		if (unanchoredParts.isEmpty()) continue;
		const outermostModel = getOutermostModel(object);
		const jointedParts = getJointedParts(outermostModel);
		for (const part of unanchoredParts) if (!jointedParts.has(part)) part.Anchored = true;
		if (getParts(outermostModel).some((part) => part.Anchored && jointedParts.has(part))) continue;
		const unanchoredJointedParts = unanchoredParts.filter((part) => jointedParts.has(part));
		const primaryPart = object.IsA("Model") ? object.PrimaryPart : undefined;
		const rootPart =
			unanchoredJointedParts.find(({ Name }) => Name === "HumanoidRootPart") ??
			unanchoredJointedParts.find((part) => part === primaryPart);
		if (!unanchoredJointedParts.isEmpty()) (rootPart ?? unanchoredJointedParts[0]).Anchored = true;
	}
}
