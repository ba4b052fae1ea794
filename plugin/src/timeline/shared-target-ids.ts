// An object has one id attribute for all collaborators' tracks. In Team Create, everyone derives the same id for it,
// and it is set again if an undo or a redo takes it from an object that a track still targets.
import { Trove } from "@rbxts/trove";

import { TIMELINE_ID_ATTRIBUTE } from "../../../framework/src/scene/layout";
import { createHashId } from "../../../framework/src/timeline/author";
import { readTimeline } from "../../../framework/src/timeline/read";
import { findObjectsByPath, TargetResolver } from "../../../framework/src/timeline/target-resolver";
import { assignTargetId, setTargetId } from "../../../framework/src/timeline/targets";
import type { Track, TrackTarget } from "../../../framework/src/timeline/types";
import { createSceneResolver } from "./state/document";

const ChangeHistoryService = game.GetService("ChangeHistoryService");

interface WatchedObject {
	/** Several scenes may animate one instance of the place. */
	readonly scenes: Set<Instance>;
	id: string;
}

interface SceneTargets {
	resolver: TargetResolver;
	targetsById: Map<string, TrackTarget>;
}

function getTargetsById(tracks: readonly Track[]): Map<string, TrackTarget> {
	const targetsById = new Map<string, TrackTarget>();
	for (const { target } of tracks) if (target?.id !== undefined) targetsById.set(target.id, target);
	return targetsById;
}

function getId(object: Instance): string | undefined {
	const id = object.GetAttribute(TIMELINE_ID_ATTRIBUTE);
	return typeIs(id, "string") ? id : undefined;
}

export class SharedTargetIds {
	private readonly watchedObjects = new Map<Instance, WatchedObject>();
	private readonly trove = new Trove();
	private repairThread?: thread;
	private isAfterOwnUndo = false;

	constructor() {
		for (const signal of [ChangeHistoryService.OnUndo, ChangeHistoryService.OnRedo])
			this.trove.connect(signal, () => {
				this.isAfterOwnUndo = true;
				this.scheduleRepair();
			});
	}

	/** Returns a function that gives objects their targets during one change. `tracks` are the existing tracks. */
	createClaimer(
		scene: Instance,
		tracks: readonly Track[],
		getResolver: (object: Instance) => TargetResolver,
	): (object: Instance) => TrackTarget {
		const usedTargetsById = getTargetsById(tracks);
		return (object) => {
			const resolver = getResolver(object);
			const target = assignTargetId(resolver, object, tracks, (current) => {
				const isHeldByOther = (id: string): boolean =>
					resolver.findAllById({ ...current, id }).some((holder) => holder !== object);
				// A deleted track, which an undo may restore, still refers to the current id.
				if (current.id !== undefined && !isHeldByOther(current.id)) return current.id;
				const { root, path, hasNamesakes } = current;
				const index = hasNamesakes === true ? findObjectsByPath(resolver.roots[root], path).indexOf(object) : 0;
				const identity = [scene.Name, root, ...path, tostring(index)].join("/");
				let id = createHashId(identity);
				while (usedTargetsById.has(id) || isHeldByOther(id)) id = createHashId(`${id}/${identity}`);
				usedTargetsById.set(id, current);
				return id;
			});
			this.watch(scene, object);
			return target;
		};
	}

	/** Keeps the current id on `object` for as long as a track of `scene` refers to it. */
	watch(scene: Instance, object: Instance): void {
		const id = getId(object);
		if (id === undefined) return;
		const scenes = this.watchedObjects.get(object)?.scenes;
		if (scenes === undefined)
			this.trove.connect(object.GetAttributeChangedSignal(TIMELINE_ID_ATTRIBUTE), () => this.scheduleRepair());
		this.watchedObjects.set(object, { scenes: (scenes ?? new Set<Instance>()).add(scene), id });
	}

	stop(): void {
		if (this.repairThread !== undefined) task.cancel(this.repairThread);
		this.trove.clean();
	}

	private scheduleRepair(): void {
		this.repairThread ??= task.delay(0, () => this.repair());
	}

	private repair(): void {
		const { isAfterOwnUndo } = this;
		this.isAfterOwnUndo = false;
		this.repairThread = undefined;
		const targetsByScene = new Map<Instance, SceneTargets>();
		const isIdNeeded = (scene: Instance, object: Instance, id: string): boolean => {
			const { resolver, targetsById } = targetsByScene.get(scene) ?? {
				resolver: createSceneResolver(scene),
				targetsById: getTargetsById(readTimeline(scene).tracks),
			};
			targetsByScene.set(scene, { resolver, targetsById });
			const target = targetsById.get(id);
			if (target === undefined || !resolver.findAllById(target).isEmpty()) return false;
			// If both ids are in use, only the Studio that overwrote one restores it, so that two do not alternate.
			const currentTarget = targetsById.get(getId(object) ?? "");
			return isAfterOwnUndo || currentTarget === undefined || resolver.find(currentTarget) !== object;
		};
		for (const [object, watched] of this.watchedObjects) {
			const currentId = getId(object);
			if (currentId === watched.id || !object.IsDescendantOf(game)) continue;
			if ([...watched.scenes].some((scene) => isIdNeeded(scene, object, watched.id)))
				setTargetId(object, watched.id);
			else watched.id = currentId ?? watched.id;
		}
	}
}
