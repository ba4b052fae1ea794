// Finds a finding's instance in a replay scene, and computes its bounds.
import { Box3, Vector3 } from "three";

import type { Finding } from "../../inspection/finding";
import { getWorldMatrix, hasWorldPosition, readVector3 } from "../replay/conversions";
import type { ReplayInstance } from "../replay/replay-instance";
import type { ReplayScene } from "../rendering/replay-scene";

/** The properties that the recording stores under another name. */
const STORED_PROPERTY_NAMES: Record<string, string | undefined> = {
	Position: "CFrame",
	Orientation: "CFrame",
	Rotation: "CFrame",
	BrickColor: "Color",
};

export interface TargetMatch {
	/** Every instance with the path, because siblings may share a name. If there is none, its nearest existing parent parts. */
	instances: ReplayInstance[];
	isExact: boolean;
}

/** An error names only its script, so its target is the part or the model that contains the script. */
export function getTargetPath(finding: Finding | undefined): string[] {
	const parentPath = finding?.script?.split(".").slice(0, -1) ?? [];
	return finding?.object ?? (parentPath.length > 1 && parentPath[0] === "Workspace" ? parentPath : []);
}

function resolvePath(root: ReplayInstance, path: string[]): TargetMatch {
	let instances = [root];
	for (const name of path) {
		const matchingChildren = instances.flatMap(({ children }) =>
			[...children].filter((child) => child.name === name),
		);
		if (matchingChildren.length === 0) return { instances: instances.filter(hasWorldPosition), isExact: false };
		instances = matchingChildren.sort((a, b) => a.index - b.index);
	}
	return { instances, isExact: true };
}

/** Returns one match for each scene. Of several instances with one name, two panes keep only those that differ. */
export function findMatches(finding: Finding | undefined, replayScenes: Array<ReplayScene | undefined>): TargetMatch[] {
	const [targetPath, property] = [getTargetPath(finding), finding?.property ?? ""];
	const matches = replayScenes.map((replayScene) =>
		replayScene === undefined || targetPath.length === 0
			? { instances: [], isExact: false }
			: resolvePath(replayScene.playhead.root, targetPath),
	);
	if (matches.length < 2 || matches[0].instances.length !== matches[1].instances.length) return matches;
	const [leftValues, rightValues] = matches.map(({ instances }) =>
		instances.map((instance) => `${instance.getValue(STORED_PROPERTY_NAMES[property] ?? property)}`),
	);
	if (leftValues.every((value, index) => value === rightValues[index])) return matches;
	return matches.map((match) => ({
		...match,
		instances: match.instances.filter((_, index) => leftValues[index] !== rightValues[index]),
	}));
}

/** Returns an empty box for instances without a position, such as Lighting. */
export function getBounds(instances: ReplayInstance[]): Box3 {
	const bounds = new Box3();
	for (const instance of instances) {
		if (instance.parent?.parent === undefined) continue;
		const parts =
			instance.schema.baseClass === "BasePart" ? [instance] : instance.collectSubtree().filter(hasWorldPosition);
		// A light, an emitter or a label uses the bounds of its part.
		let positionedAncestor: ReplayInstance | undefined = instance;
		while (positionedAncestor !== undefined && !hasWorldPosition(positionedAncestor))
			positionedAncestor = positionedAncestor.parent;
		for (const part of parts.length > 0 || positionedAncestor === undefined ? parts : [positionedAncestor]) {
			const size = readVector3(part, "Size").max(new Vector3(0.5, 0.5, 0.5));
			bounds.union(new Box3().setFromCenterAndSize(new Vector3(), size).applyMatrix4(getWorldMatrix(part)));
		}
	}
	return bounds;
}
