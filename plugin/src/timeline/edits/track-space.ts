// Converts values between a track's keys and the set, as the player does, and keeps each track's rest pose current.
import { BackupIndex } from "../../../../framework/src/timeline/backup-records";
import { createCurveMapping, isWorldCFrame, transformValue } from "../../../../framework/src/timeline/key-space";
import { KeyframeCurve } from "../../../../framework/src/timeline/player/curve";
import { convertC1ToPose, convertPoseToC1, findPoseProperty } from "../../../../framework/src/timeline/properties";
import { findParentModel, findPosedObject, SetLayout } from "../../../../framework/src/timeline/rest-pose";
import { IDENTITY_SIMILARITY, invertSimilarity } from "../../../../framework/src/timeline/similarity";
import type { KeyValue, PropertyKey, PropertyTrack, Track } from "../../../../framework/src/timeline/types";
import { isTeamCreate } from "../../place/team-create";
import { findTrackObjects, TimelineDocument } from "../state/document";

/** A "set value" is the property's value in the set as it is now, without the effect of an ancestor's tracks. */
export interface TrackSpace {
	toSetValue: (keyValue: KeyValue) => KeyValue;
	toKeyValue: (setValue: KeyValue) => KeyValue;
	/** Creates the curve that the player evaluates for `keys`. */
	createCurve: (keys: readonly PropertyKey[]) => KeyframeCurve;
	/** Returns the set value of a curve from `createCurve`. */
	evaluate: (curve: KeyframeCurve, time: number) => KeyValue;
}

/** Reads the set without the preview's changes. It caches, so create one for each operation. */
export class TrackSpaces {
	private backups?: BackupIndex;
	private readonly layout = new SetLayout((object, property) => this.readRestValue(object, property));
	private scaledModels?: Set<Instance>;

	constructor(private readonly document: TimelineDocument) {}

	getSpace(track: PropertyTrack, object = this.document.objectsByTrack.get(track.id)): TrackSpace {
		const displacement = object === undefined ? IDENTITY_SIMILARITY : this.layout.getDisplacement(track, object);
		const inverse = displacement === IDENTITY_SIMILARITY ? displacement : invertSimilarity(displacement);
		const isWorldSpace = object !== undefined && isWorldCFrame(object, track.property);
		const poseProperty = track.property === "C1" ? object && findPoseProperty(object) : undefined;
		const restC1 = poseProperty && (this.readRestValue(poseProperty[0], poseProperty[1]) as CFrame);
		const mapping = createCurveMapping(
			displacement,
			isWorldSpace,
			restC1 && ((c1: CFrame) => convertC1ToPose(c1, restC1)),
		);
		return {
			toSetValue: (keyValue) => transformValue(displacement, keyValue, isWorldSpace),
			toKeyValue: (setValue) => transformValue(inverse, setValue, isWorldSpace),
			createCurve: (keys) => new KeyframeCurve(keys, mapping),
			evaluate: (curve, time) =>
				restC1 === undefined ? curve.getValue(time) : convertPoseToC1(curve.getValue(time) as CFrame, restC1),
		};
	}

	/**
	 * Gives a track a rest pose, or updates it for the changes to the set that did not move the keys, such as an edited
	 * pivot. The track plays the same.
	 */
	updateRestPose(track: Track, object: Instance | undefined): Track {
		const posedObject = track.kind === "Property" ? object && findPosedObject(object, track.property) : undefined;
		if (track.kind !== "Property" || object === undefined || posedObject === undefined) return track;
		const { layout } = this;
		const displacement = layout.getDisplacement(track, object);
		if (track.rest !== undefined && layout.isRestPoseCurrent(track.rest, posedObject, displacement)) return track;
		// With a rest pose, an existing track would begin to follow the Scale track.
		if (track.rest === undefined && this.document.tracksById.has(track.id) && this.hasScaledAncestor(object))
			return track;
		const [rest, model] = [layout.createRestPose(posedObject, displacement), findParentModel(posedObject)];
		// An unset pivot follows the Model's only part, so moving that part could not be told from moving the Model.
		// In Team Create, undoing this write could revert a collaborator's move.
		if (model !== undefined && model.PrimaryPart === undefined && rest.siblings === undefined && !isTeamCreate())
			model.WorldPivot = model.GetPivot();
		return { ...track, rest };
	}

	/** Returns whether `object` is in the Model in which the track's keys were made, so that they follow it. */
	isInRestModel({ rest, property }: PropertyTrack, object: Instance): boolean {
		const posedObject = findPosedObject(object, property);
		return (rest && posedObject && this.layout.findModelDisplacement(rest, posedObject)) !== undefined;
	}

	private hasScaledAncestor(object: Instance): boolean {
		const { tracks, objectsByTrack } = this.document;
		this.scaledModels ??= new Set(
			tracks.mapFiltered((track) =>
				track.kind === "Property" && track.property === "Scale" ? objectsByTrack.get(track.id) : undefined,
			),
		);
		const model = findParentModel(object);
		return model !== undefined && (this.scaledModels.has(model) || this.hasScaledAncestor(model));
	}

	private readRestValue(object: Instance, property: string): unknown {
		return (this.backups ??= new BackupIndex()).getRestValue(object, property);
	}
}

/** Applies `updateRestPose` to the tracks that an edit of `document` saves. */
export function updateRestPoses(document: TimelineDocument, tracks: readonly Track[]): Track[] {
	const { scene, tracksById, objectsByTrack } = document;
	const hasNewTarget = ({ id, target }: Track): boolean =>
		!objectsByTrack.has(id) || tracksById.get(id)?.target?.id !== target?.id;
	const newObjects = findTrackObjects(
		scene,
		tracks.filter((track) => track.kind === "Property" && hasNewTarget(track)),
	);
	const spaces = new TrackSpaces(document);
	return tracks.map((track) =>
		spaces.updateRestPose(track, (hasNewTarget(track) ? newObjects : objectsByTrack).get(track.id)),
	);
}
