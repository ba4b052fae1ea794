// Makes the tracks of an earlier release follow their Models, before the user can move one.
import { attachRestPose } from "../../../framework/src/timeline/attached-rest-pose";
import { readTimeline } from "../../../framework/src/timeline/read";
import { findParentModel, findPosedObject } from "../../../framework/src/timeline/rest-pose";
import type { PropertyTrack, Track } from "../../../framework/src/timeline/types";
import { TrackSpaces } from "./edits/track-space";
import { readDocument } from "./state/document";

function lacksRestPose(track: Track): track is PropertyTrack {
	return track.kind === "Property" && track.rest === undefined;
}

/** Records no undo step, since every track plays as before. Collaborators who call it at once write the same values. */
export function attachRestPoses(scene: Instance): void {
	if (!readTimeline(scene).tracks.some(lacksRestPose)) return;
	const document = readDocument(scene);
	const spaces = new TrackSpaces(document);
	for (const track of document.tracks.filter(lacksRestPose)) {
		const object = document.objectsByTrack.get(track.id);
		const posedObject = object && findPosedObject(object, track.property);
		const source = document.timeline.storedTracksById
			.get(track.id)!
			.sources.find(({ layer }) => layer.version === 1);
		if (source === undefined || posedObject === undefined || findParentModel(posedObject) === undefined) continue;
		const { rest } = spaces.updateRestPose(track, object) as PropertyTrack;
		if (rest !== undefined) attachRestPose(source.stringValue, rest);
	}
}
