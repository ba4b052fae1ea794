// Reads a scene's timeline from the place into the model that the editor displays.
import { Lighting, Workspace } from "@rbxts/services";

import { parseAssetId } from "../../../../framework/src/core/asset-id";
import { getSceneLength } from "../../../../framework/src/scene/length";
import { TargetResolver } from "../../../../framework/src/timeline/target-resolver";
import { readTimeline, getTimelineDescendants, StoredTimeline } from "../../../../framework/src/timeline/read";
import { getSceneRoots } from "../../../../framework/src/timeline/targets";
import type { TrackTarget, TimelineSettings, Track } from "../../../../framework/src/timeline/types";
import { findWriteError } from "../../../../framework/src/timeline/write";
import { getTrackEndTime } from "../edits/keys";
import type { TracksById } from "../edits/selection";
import { getSceneObjects } from "../import/binding";
import type { Tempo } from "../view/beats";
import { TrackGroup, groupTracks } from "./groups";

export interface TimelineDocument {
	scene: Instance;
	/** The read from which the document was derived. */
	timeline: StoredTimeline;
	name: string;
	length: number;
	/** The scene's length, or the end of the last key if that is later. */
	extentSeconds: number;
	tracks: readonly Track[];
	tracksById: TracksById;
	/** The object of each bound track, by track id. */
	objectsByTrack: ReadonlyMap<string, Instance>;
	soundIdsByTrack: ReadonlyMap<string, string>;
	groups: readonly TrackGroup[];
	unboundGroups: readonly TrackGroup[];
	settings: TimelineSettings;
	tempo?: Tempo;
	/** Set if the timeline cannot be edited. `instance` is the data that causes this. */
	readOnlyReason?: { message: string; instance?: Instance };
}

/** Used if the scene has no valid TimeLength. */
const FALLBACK_LENGTH_SECONDS = 60;
/** The view of a longer scene initially fits only this much. */
const MAX_FITTED_LENGTH_SECONDS = 3600;

export function createSceneResolver(scene: Instance): TargetResolver {
	return new TargetResolver(getSceneRoots(scene));
}

/** Returns the object of each bound track, by track id. */
export function findTrackObjects(scene: Instance, tracks: readonly Track[]): Map<string, Instance> {
	const [resolver, placeLightingResolver] = [createSceneResolver(scene), new TargetResolver({ Lighting })];
	const findTarget = (target: TrackTarget): Instance | undefined => {
		if (target.root === "Camera") return Workspace.CurrentCamera;
		if (target.root === "Lighting" && target.path.isEmpty()) return Lighting;
		return resolver.find(target) ?? placeLightingResolver.find(target);
	};
	const objectsByTrack = new Map<string, Instance>();
	for (const { id, target } of tracks) {
		const object = target && findTarget(target);
		if (object !== undefined) objectsByTrack.set(id, object);
	}
	return objectsByTrack;
}

function getTempo({ tempo, firstBeat = 0, beatsPerBar = 4 }: TimelineSettings): Tempo | undefined {
	return tempo === undefined ? undefined : { beatsPerMinute: tempo, firstBeat, beatsPerBar };
}

export function readDocument(scene: Instance): TimelineDocument {
	const timeline = readTimeline(scene);
	const { tracks, settings, readErrors } = timeline;
	const objectsByTrack = findTrackObjects(scene, tracks);
	const soundIdsByTrack = new Map<string, string>();
	for (const [id, object] of objectsByTrack) {
		const assetUri = object.IsA("Sound") ? parseAssetId(object.SoundId) : undefined;
		if (assetUri !== undefined) soundIdsByTrack.set(id, assetUri);
	}
	const length = getSceneLength(scene) ?? FALLBACK_LENGTH_SECONDS;
	const groups = groupTracks(tracks, objectsByTrack);
	const readOnlyMessage = findWriteError(scene);
	return {
		scene,
		timeline,
		name: scene.Name,
		length,
		extentSeconds: tracks.reduce(
			(maxTime, track) => math.max(maxTime, getTrackEndTime(track)),
			math.min(length, MAX_FITTED_LENGTH_SECONDS),
		),
		tracks,
		tracksById: new Map(tracks.map((track) => [track.id, track])),
		objectsByTrack,
		soundIdsByTrack,
		groups,
		unboundGroups: groups.filter(({ isUnbound }) => isUnbound),
		settings,
		tempo: getTempo(settings),
		readOnlyReason:
			readOnlyMessage === undefined ? undefined : { message: readOnlyMessage, instance: readErrors[0]?.instance },
	};
}

/** Returns the signals after which the document may have changed. */
export function getDocumentSignals({
	scene,
	objectsByTrack,
	groups,
	unboundGroups,
}: TimelineDocument): RBXScriptSignal[] {
	const historyService = game.GetService("ChangeHistoryService");
	const signals: RBXScriptSignal[] = [
		historyService.OnUndo,
		historyService.OnRedo,
		scene.AncestryChanged,
		scene.AttributeChanged,
	];
	const { Client, Server } = getSceneRoots(scene);
	for (const container of new Set([scene, Client ?? scene, Server ?? scene]))
		signals.push(container.DescendantAdded, container.DescendantRemoving);
	for (const instance of getTimelineDescendants(scene))
		if (instance.IsA("StringValue")) signals.push(instance.Changed);
	const displayedInstances = new Set([scene, ...scene.GetChildren(), ...groups.mapFiltered(({ object }) => object)]);
	for (const [, object] of objectsByTrack) displayedInstances.add(object);
	for (const instance of displayedInstances)
		signals.push(instance.GetPropertyChangedSignal("Name"), instance.AncestryChanged);
	// Any object may be renamed to the name that an unbound track targets.
	if (!unboundGroups.isEmpty())
		for (const instance of getSceneObjects(scene)) signals.push(instance.GetPropertyChangedSignal("Name"));
	return signals;
}
