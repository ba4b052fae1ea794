// Commands that bind tracks to another object, typically because theirs was deleted.
import type { Track } from "../../../../framework/src/timeline/types";
import { withField } from "../../state/with-field";
import type { Editor } from "../editor";
import { formatConflictResolution, resolveConflicts } from "../edits/track-conflicts";
import { TrackSpaces } from "../edits/track-space";
import { ImportedTrack, rebindTracks, suggestTargets } from "../import";
import { getSceneObjects } from "../import/binding";
import { TrackGroup, isJointProperty, getDisplayName } from "../state/groups";
import type { MenuItem } from "../state/store";
import { areNamesSimilar, matchesQuery, SearchText, toSearchText } from "../view/search";
import { formatCount } from "../view/format";
import { getTrackIds } from "./edit-keys";
import { getSelectedObjects } from "./add-keys";
import { openPrompt } from "./menu";

const MAX_MENU_ITEM_COUNT = 200;
/** A name that more objects share, such as "Part", is too ambiguous for a suggestion. */
const MAX_SAME_NAME_COUNT = 20;

export interface BindingSuggestion {
	tracks: readonly Track[];
	object: Instance;
}

export function getGroupTracks({ lanes }: TrackGroup): Track[] {
	return lanes.map(({ track }) => track);
}

function isRigTrack(track: Track): boolean {
	return track.kind === "Animation" || (track.kind === "Property" && isJointProperty(track.property));
}

/** Suggests an object for each group. Almost any part is compatible, so only rigs and similar names are considered. */
export function suggestBindings(scene: Instance, groups: readonly TrackGroup[]): Map<TrackGroup, BindingSuggestion> {
	const objects = getSceneObjects(scene);
	const models = objects.filter((object) => object.IsA("Model"));
	const objectsByName = new Map<string, Instance[]>();
	for (const object of objects) {
		const sameNameObjects = objectsByName.get(object.Name) ?? [];
		sameNameObjects.push(object);
		objectsByName.set(object.Name, sameNameObjects);
	}
	const nameIndex = [...objectsByName]
		.filter(([, sameNameObjects]) => sameNameObjects.size() <= MAX_SAME_NAME_COUNT)
		.sort(([a], [b]) => a < b)
		.map(([name, sameNameObjects]) => ({ name: toSearchText(name), namesakes: sameNameObjects }));
	const findSimilarlyNamed = (targetName: SearchText): Instance[] => {
		const similarObjects: Instance[] = [];
		for (const { name, namesakes: sameNameObjects } of nameIndex)
			if (areNamesSimilar(name, targetName))
				for (const candidate of sameNameObjects) similarObjects.push(candidate);
		return similarObjects;
	};
	const suggestions = new Map<TrackGroup, BindingSuggestion>();
	for (const group of groups) {
		const tracks = getGroupTracks(group);
		const candidates = tracks.some(isRigTrack) ? models : findSimilarlyNamed(toSearchText(group.name));
		const object = suggestTargets(scene, tracks, candidates).shift();
		if (object !== undefined) suggestions.set(group, { tracks, object });
	}
	return suggestions;
}

export function bindTracks(editor: Editor, bindings: readonly BindingSuggestion[]): void {
	let [boundCount, unmatchedCount, conflictText] = [0, 0, ""];
	const succeeded = editor.applyChange("Bind Tracks", ({ document }, claimObject) => {
		const spaces = new TrackSpaces(document);
		const incomingTracks: ImportedTrack[] = [];
		for (const { tracks: requestedTracks, object } of bindings) {
			const result = rebindTracks(
				getTrackIds(requestedTracks).mapFiltered((id) => document.tracksById.get(id)),
				object,
			);
			for (const { track, target } of result.boundTracks) {
				// Another Model's layout says nothing about these keys, so they keep their coordinates.
				const keepsRestPose = track.kind !== "Property" || spaces.isInRestModel(track, target);
				incomingTracks.push({ track: keepsRestPose ? track : withField(track, "rest", undefined), target });
			}
			unmatchedCount += result.unmatchedTracks.size();
		}
		boundCount = incomingTracks.size();
		const resolution = resolveConflicts(document, incomingTracks, claimObject);
		conflictText = formatConflictResolution(resolution);
		return { tracks: resolution.tracks };
	});
	if (!succeeded) return;
	const targetText = bindings.size() === 1 ? ` to ${getDisplayName(bindings[0].object)}` : "";
	const warningText =
		(unmatchedCount === 0 ? "" : ` It has no matching joint or property for ${unmatchedCount} more.`) +
		conflictText;
	editor.showToast(
		warningText === "" ? "success" : "warning",
		`Bound ${formatCount(boundCount, "track")}${targetText}.${warningText}`,
	);
}

/** Prompts for an object. Lists the selected objects, then the suggestions, then the scene's other objects by name. */
export function promptForObject(editor: Editor, tracks: readonly Track[]): void {
	const selection = getSelectedObjects(editor);
	const suggestedObjects = [...new Set([...selection, ...suggestTargets(editor.scene, [...tracks])])];
	const otherObjects = getSceneObjects(editor.scene)
		.filter((object) => !suggestedObjects.includes(object))
		.sort((a, b) => a.Name < b.Name);
	openPrompt(editor, "Find an object of the scene", (inputText) => {
		const items: MenuItem[] = [];
		for (const object of [...suggestedObjects, ...otherObjects]) {
			if (items.size() === MAX_MENU_ITEM_COUNT) break;
			if (!matchesQuery(object.Name, inputText) || rebindTracks([...tracks], object).boundTracks.isEmpty())
				continue;
			const detail = selection.includes(object) ? "selected" : `${object.ClassName} in ${object.Parent?.Name}`;
			items.push({ text: object.Name, detail, run: () => bindTracks(editor, [{ tracks, object }]) });
		}
		return items;
	});
}

export function showUnboundTracks(editor: Editor): void {
	editor.dispatch({ type: "ReportChanged", report: { title: "Lost tracks", warnings: [] } });
}
