// Resolves the instance paths in a Moon Animator save. The instances have usually been moved or deleted since.
import { Lighting } from "@rbxts/services";

import { TargetResolver } from "../../../../framework/src/timeline/target-resolver";
import {
	CAMERA_TARGET,
	createTarget,
	LIGHTING_TARGET,
	getSceneRoots,
} from "../../../../framework/src/timeline/targets";
import type { TrackTarget } from "../../../../framework/src/timeline/types";
import { findUniqueBest, getSceneObjects, countMatchingNames } from "./binding";
import type { MoonItem } from "./moon-header";

export interface TargetBinding {
	target: TrackTarget;
	object?: Instance;
}

export function isCurrentCamera({ names, kind }: MoonItem): boolean {
	return kind === "Camera" && names.size() === 2 && names[0] === "Workspace";
}

/** Returns the only instance at exactly the item's path, or nil. */
export function findObjectAtPath({ names, classNames }: MoonItem): Instance | undefined {
	let candidates: Instance[] = [game];
	names.forEach((name, index) => {
		const matchingChildren: Instance[] = [];
		// Some services throw when a plugin accesses them.
		const isMatch = (child: Instance): boolean =>
			pcall(() => child.Name === name && child.ClassName === classNames[index] && child.Archivable)[1] === true;
		for (const parent of candidates)
			for (const child of parent.GetChildren()) if (isMatch(child)) matchingChildren.push(child);
		candidates = matchingChildren;
	});
	return candidates.size() === 1 ? candidates[0] : undefined;
}

export class MoonTargetResolver {
	private readonly sceneResolver: TargetResolver;
	private readonly sceneObjects: Instance[];

	constructor(scene: Instance) {
		this.sceneResolver = new TargetResolver(getSceneRoots(scene));
		this.sceneObjects = getSceneObjects(scene);
	}

	createBinding(object: Instance): TargetBinding {
		// The id is assigned when the track is saved.
		return { object, target: { ...createTarget(this.sceneResolver, object), id: undefined } };
	}

	/** Searches the scene first, because objects that were animated in Workspace have been moved or copied there. */
	resolveItem(item: MoonItem): TargetBinding {
		const { names, classNames, kind } = item;
		if (isCurrentCamera(item)) return { target: CAMERA_TARGET };
		if (names.size() === 1 && classNames[0] === "Lighting") return { target: LIGHTING_TARGET, object: Lighting };
		const className = classNames[classNames.size() - 1];
		const expectedClass = (kind === "Rig" ? className : kind) as "Instance";
		const getScore = (object: Instance): number => {
			const matchingNameCount = countMatchingNames(object, names);
			return matchingNameCount > 0 && object.IsA(expectedClass)
				? 2 * matchingNameCount + (object.ClassName === className ? 1 : 0)
				: 0;
		};
		const hasSameNameObjects = this.sceneObjects.some((object) => getScore(object) > 0);
		const objectAtPath = hasSameNameObjects ? undefined : findObjectAtPath(item);
		const isTargetable = objectAtPath !== undefined && this.sceneResolver.findRoot(objectAtPath) !== undefined;
		const object = findUniqueBest(this.sceneObjects, getScore) ?? (isTargetable ? objectAtPath : undefined);
		if (object !== undefined) return this.createBinding(object);
		const path = names.filter((_, index) => index > 0 || names.size() === 1);
		return {
			target: {
				root: classNames[0] === "Lighting" ? "Lighting" : "Client",
				path,
				className,
				hasNamesakes: hasSameNameObjects || undefined,
			},
		};
	}
}
