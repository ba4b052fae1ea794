// Prepares the targets of a scene's timeline on the server, before the environment is cloned.
import { Workspace } from "@rbxts/services";

import { TargetResolver } from "../../../timeline/target-resolver";
import { readTimeline } from "../../../timeline/read";
import { publishDisplacement, SetLayout } from "../../../timeline/rest-pose";
import { clearDuplicateIds, getSceneRoots } from "../../../timeline/targets";
import type { PropertyTrack, Track } from "../../../timeline/types";
import { anchorAnimatedParts } from "./anchor-animated-parts";

/** A server track leaves a Workspace object at its last value, which the next play must not take for a move of its Model. */
const displacedTrackIdsByObject = new Map<Instance, Set<string>>();
/** The same for the tracks of other scenes: the CFrame of each such part, and of those joined to it, before its first play. */
const restCFramesByPart = new Map<Instance, CFrame>();

function recordRestCFrames(part: BasePart): void {
	for (const movedPart of [part, ...part.GetConnectedParts(true)])
		if (!restCFramesByPart.has(movedPart)) restCFramesByPart.set(movedPart, movedPart.CFrame);
}

/**
 * A client may have only some of a replicated Model's parts, or find them moved by the server, so it could not derive the
 * same displacement as every other client.
 */
function publishDisplacements(resolver: TargetResolver, tracks: readonly Track[]): void {
	const layout = new SetLayout((object, property) =>
		property === "CFrame" ? restCFramesByPart.get(object) : undefined,
	);
	const activeTracks = tracks.filter((track): track is PropertyTrack => track.kind === "Property" && !track.muted);
	const serverMovedObjects = new Set(
		activeTracks.mapFiltered(({ server, property, target }) =>
			server === true && property === "CFrame" ? resolver.find(target) : undefined,
		),
	);
	for (const object of serverMovedObjects)
		if (object.IsA("BasePart") && resolver.findRoot(object) === "Workspace") recordRestCFrames(object);
	const isInServerMovedModel = ({ Parent }: Instance): boolean =>
		Parent !== undefined && (serverMovedObjects.has(Parent) || isInServerMovedModel(Parent));
	for (const track of activeTracks) {
		const object = track.rest && resolver.find(track.target);
		const root = object && resolver.findRoot(object);
		if (object === undefined || root === "Client") continue;
		if (root === "Workspace") {
			// The server plays this track, relative to the pivot that the Model has when playback starts.
			if (track.property === "CFrame" && isInServerMovedModel(object)) continue;
			const trackIds = displacedTrackIdsByObject.get(object) ?? new Set<string>();
			if (trackIds.has(track.id)) continue;
			if (track.server === true) displacedTrackIdsByObject.set(object, trackIds.add(track.id));
		}
		publishDisplacement(track, object, layout.getDisplacement(track, object));
	}
}

export function prepareTimeline(scene: Instance): readonly Track[] {
	const { tracks } = readTimeline(scene);
	const resolver = new TargetResolver(getSceneRoots(scene));
	// A client may receive children in another order, and could not distinguish a duplicate from its original.
	clearDuplicateIds(resolver, tracks);
	anchorAnimatedParts(resolver, tracks);
	publishDisplacements(resolver, tracks);
	if (!Workspace.StreamingEnabled) return tracks;
	for (const { target, muted } of tracks) {
		const object = target === undefined || muted === true ? undefined : resolver.find(target);
		// A part that streamed in later would appear at its server position, separated from the rest of its Model.
		if (object?.IsA("Model") === true && object !== Workspace)
			object.ModelStreamingMode = Enum.ModelStreamingMode.Persistent;
	}
	return tracks;
}
