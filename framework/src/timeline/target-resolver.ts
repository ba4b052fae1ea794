// Resolves a track's target to an instance: by its id attribute, which survives a rename or a move, or else by its
// path.
import { TIMELINE_COPY_ATTRIBUTE, TIMELINE_ID_ATTRIBUTE, EDITOR_ENVIRONMENT_TAG } from "../scene/layout";
import type { TargetRootName, TrackTarget } from "./types";

/** The instance for each root name, which differs between a stored scene, a running scene and a preview. */
export type TargetRoots = { readonly [Name in TargetRootName]?: Instance };

/**
 * The roots that are searched for any id. Workspace is expensive to index, so it is searched only for its own targets.
 */
const SCENE_ROOTS: readonly TargetRootName[] = ["Client", "Server", "Lighting"];

type ChildCache = Map<Instance, Map<string, Instance[]>>;

function getChildrenByName(parent: Instance, childCache: ChildCache): Map<string, Instance[]> {
	if (!childCache.has(parent)) {
		const byName = new Map<string, Instance[]>();
		for (const child of parent.GetChildren()) {
			const sameNameChildren = byName.get(child.Name) ?? [];
			sameNameChildren.push(child);
			byName.set(child.Name, sameNameChildren);
		}
		childCache.set(parent, byName);
	}
	return childCache.get(parent)!;
}

/** Returns all instances at `path`. Sharing `childCache` between calls avoids listing a large folder for each path. */
export function findObjectsByPath(
	root: Instance | undefined,
	path: readonly string[],
	childCache: ChildCache = new Map(),
): Instance[] {
	let matches = root === undefined ? [] : [root];
	for (const name of path) {
		const childMatches: Instance[] = [];
		for (const parent of matches)
			for (const child of getChildrenByName(parent, childCache).get(name) ?? []) childMatches.push(child);
		matches = childMatches;
	}
	return matches;
}

/**
 * Returns whether `instance` is in a preview's, a running scene's or an editor environment, and so not part of the
 * place.
 */
function isInEnvironment(instance: Instance, workspace: Instance): boolean {
	return (
		instance !== workspace &&
		(!instance.Archivable ||
			instance.HasTag(EDITOR_ENVIRONMENT_TAG) ||
			isInEnvironment(instance.Parent!, workspace))
	);
}

/** Caches its searches, so create a new resolver after instances have been added or removed. */
export class TargetResolver {
	private readonly idIndexes = new Map<TargetRootName, Map<unknown, Instance[]>>();
	private readonly childCache: ChildCache = new Map();

	constructor(readonly roots: TargetRoots) {}

	/** Returns nil if no instance matches, or if the match is ambiguous. */
	find(target: TrackTarget): Instance | undefined {
		const { root, path, className, id } = target;
		if (path.isEmpty()) return this.roots[root];
		const allWithId = this.findAllById(target);
		const originals = allWithId.filter((candidate) => candidate.GetAttribute(TIMELINE_COPY_ATTRIBUTE) !== true);
		const candidates = originals.isEmpty() ? allWithId : originals;
		if (candidates.size() > 1) {
			// An unmarked duplicate follows the original in child order, unless it was moved to another parent.
			const expectedParents = findObjectsByPath(
				this.roots[root],
				path.filter((_, index) => index < path.size() - 1),
			);
			return candidates.find((candidate) => expectedParents.includes(candidate.Parent!)) ?? candidates[0];
		}
		if (candidates.size() === 1 || target.hasNamesakes === true) return candidates[0];
		// An environment that Rojo builds from files has no ids, and neither has an instance that was recreated.
		const pathMatches = findObjectsByPath(this.roots[root], path, this.childCache).filter(
			(instance) =>
				instance.IsA(className as "Instance") &&
				(id === undefined || instance.GetAttribute(TIMELINE_ID_ATTRIBUTE) === undefined),
		);
		return pathMatches.size() === 1 ? pathMatches[0] : undefined;
	}

	/** Returns all instances with the target's id, starting with those under its own root. */
	findAllById({ root, id }: TrackTarget): Instance[] {
		const candidates: Instance[] = [];
		if (id === undefined) return candidates;
		for (const name of [root, ...SCENE_ROOTS.filter((other) => other !== root)])
			for (const candidate of this.getIdIndex(name).get(id) ?? [])
				if (!candidates.includes(candidate)) candidates.push(candidate);
		return candidates;
	}

	findRoot(object: Instance): TargetRootName | undefined {
		return ([...SCENE_ROOTS, "Camera", "Workspace"] as TargetRootName[]).find((name) => {
			const root = this.roots[name];
			return root !== undefined && (object === root || object.IsDescendantOf(root));
		});
	}

	private getIdIndex(name: TargetRootName): Map<unknown, Instance[]> {
		const cachedIndex = this.idIndexes.get(name);
		if (cachedIndex !== undefined) return cachedIndex;
		const index = new Map<unknown, Instance[]>();
		for (const instance of this.roots[name]?.GetDescendants() ?? []) {
			const id = instance.GetAttribute(TIMELINE_ID_ATTRIBUTE);
			if (id === undefined || (name === "Workspace" && isInEnvironment(instance, this.roots[name]!))) continue;
			index.set(id, [...(index.get(id) ?? []), instance]);
		}
		this.idIndexes.set(name, index);
		return index;
	}
}
