// Creates track targets for the instances of a stored scene, and manages their id attributes.
import { HttpService, Lighting, Workspace } from "@rbxts/services";

import { throwUsageError } from "../core/errors";
import {
	TIMELINE_COPY_ATTRIBUTE,
	findEnvironmentFolder,
	TIMELINE_ID_ATTRIBUTE,
	listScenes,
	Side,
} from "../scene/layout";
import { isLightingSaved } from "../scene/lighting";
import { findEditorEnvironments } from "../scene/editor-environments";
import { TargetResolver, findObjectsByPath, TargetRoots } from "./target-resolver";
import type { TrackTarget, Track } from "./types";

export const CAMERA_TARGET: TrackTarget = { root: "Camera", path: [], className: "Camera" };
export const LIGHTING_TARGET: TrackTarget = { root: "Lighting", path: [], className: "Lighting" };

/**
 * Returns an id for a track or a target. It is random, so that Team Create collaborators do not generate the same one.
 */
export function generateId(): string {
	return HttpService.GenerateGUID(false).sub(1, 8).lower();
}

/**
 * Returns the stored scene's roots, including folders that are loaded for editing. Saved lighting replaces Lighting.
 */
export function getSceneRoots(scene: Instance, editorEnvironments = findEditorEnvironments(listScenes())): TargetRoots {
	const findEnvironment = (side: Side): Instance | undefined =>
		editorEnvironments.find((environment) => environment.side === side && environment.ownerScenes.includes(scene))
			?.folder ?? findEnvironmentFolder(scene, side);
	const lighting = findEnvironmentFolder(scene, "Lighting");
	return {
		Client: findEnvironment("Client"),
		Server: findEnvironment("Server"),
		Lighting: isLightingSaved(lighting) ? lighting : Lighting,
		Workspace,
		Camera: Workspace.CurrentCamera,
	};
}

/** Returns a target for the current path of `object`. It has an id only if `object` already has one. */
export function createTarget(resolver: TargetResolver, object: Instance): TrackTarget {
	if (object === Lighting || object === resolver.roots.Lighting) return LIGHTING_TARGET;
	if (object.IsA("Camera")) return CAMERA_TARGET;
	const root =
		resolver.findRoot(object) ??
		throwUsageError(
			"InvalidArgument",
			`${object.GetFullName()} is not in the scene. Move it into the scene's Client or Server environment.`,
		);
	const rootInstance = resolver.roots[root];
	const path: string[] = [];
	for (let instance = object; instance !== rootInstance; instance = instance.Parent!) path.unshift(instance.Name);
	const id = object.GetAttribute(TIMELINE_ID_ATTRIBUTE);
	const hasNamesakes = findObjectsByPath(rootInstance, path).size() > 1 || undefined;
	return { root, path, className: object.ClassName, id: typeIs(id, "string") ? id : undefined, hasNamesakes };
}

export function setTargetId(object: Instance, id: string | undefined): void {
	object.SetAttribute(TIMELINE_ID_ATTRIBUTE, id);
	object.SetAttribute(TIMELINE_COPY_ATTRIBUTE, undefined);
}

/**
 * Removes the id from each duplicate of a track's target, so that every machine resolves the target to the original.
 */
export function clearDuplicateIds(resolver: TargetResolver, tracks: readonly Track[]): void {
	for (const { target } of tracks) {
		const candidates = target === undefined ? [] : resolver.findAllById(target);
		const original = candidates.size() > 1 ? resolver.find(target!) : undefined;
		if (original === undefined) continue;
		for (const candidate of candidates) if (candidate !== original) setTargetId(candidate, undefined);
	}
}

/**
 * Returns a target for `object`, and gives it an id if it needs one. `tracks` are the timeline's existing tracks.
 * `createId` returns the id for an object that none of them targets.
 */
export function assignTargetId(
	resolver: TargetResolver,
	object: Instance,
	tracks: readonly Track[],
	createId: (target: TrackTarget) => string = generateId,
): TrackTarget {
	const target = createTarget(resolver, object);
	if (target.path.isEmpty() || object === Workspace.Terrain) return target;
	const existingTarget = tracks.find(
		(track) => track.target?.id !== undefined && resolver.find(track.target) === object,
	)?.target;
	// Any other id was inherited by duplication, or belongs to another scene's timeline that animates the same place
	// instance.
	const belongsToPlace = target.root === "Workspace" || object.IsDescendantOf(Lighting);
	const isShared = belongsToPlace && target.id !== undefined && resolver.find(target) === object;
	const id = existingTarget?.id ?? (isShared ? target.id : createId(target));
	if (id !== target.id) setTargetId(object, id);
	return { ...target, id };
}
