// Commands that import Moon Animator saves and caption files into the open timeline.
import type { Editor } from "../editor";
import { formatConflictResolution, ConflictResolution, resolveConflicts } from "../edits/track-conflicts";
import {
	findMoonSaves,
	importCaptions,
	ImportPlan,
	ImportResult,
	importMoonSave,
	isMoonSave,
	planImport,
	promptCaptionFile,
	WorkingTimeline,
} from "../import";
import { matchesQuery } from "../view/search";
import { formatCount, formatTimeWithUnit } from "../view/format";
import { openPrompt } from "./menu";

const Selection = game.GetService("Selection");

/** Returns the sentences on what happened to an earlier import of the file, each with a leading space. */
function formatUpdate(plan: ImportPlan): string {
	const { addedCount, replacedCount, removedCount, unchangedCount, overriddenCount, mutedCount } = plan;
	if (replacedCount + removedCount + unchangedCount + overriddenCount + mutedCount === 0) return "";
	return (
		` Updated the earlier import: replaced ${formatCount(replacedCount, "key")}, removed ${removedCount}, added ${addedCount}, and left ${unchangedCount} unchanged.` +
		(overriddenCount === 0
			? ""
			: ` Kept your own version of ${formatCount(overriddenCount, "key")} that the file also changes.`) +
		(mutedCount === 0
			? ""
			: ` The earlier keys remain in ${formatCount(mutedCount, "muted track")}, in case they were your own.`)
	);
}

function applyImport(editor: Editor, undoName: string, sourceName: string, importResult: ImportResult): void {
	if (!importResult.ok) return editor.showToast("error", importResult.message);
	let plan!: ImportPlan;
	let resolution!: ConflictResolution;
	const succeeded = editor.applyChange(undoName, ({ document }, claimObject) => {
		const timeline = new WorkingTimeline(document.tracks, document.objectsByTrack);
		plan = planImport(importResult, timeline);
		resolution = resolveConflicts({ ...document, tracks: timeline.getTracks() }, plan.incomingTracks, claimObject);
		return { tracks: new Map([...timeline.changedTracks, ...resolution.tracks]) };
	});
	if (!succeeded) return;
	const { length, tracksById } = editor.getState().document;
	const keyCount = importResult.tracks.reduce((count, { track }) => count + track.keys.size(), 0);
	const lengthWarning =
		importResult.endTime > length
			? ` The scene ends at ${formatTimeWithUnit(length)}, so lengthen it to play them all.`
			: "";
	const silentCount = [...plan.updatedTrackIds].filter((id) => tracksById.get(id)?.muted === true).size();
	const muteWarning = silentCount === 0 ? "" : ` Unmute ${formatCount(silentCount, "track")} to play all of it.`;
	const summary = `${formatCount(importResult.tracks.size(), "track")} with ${formatCount(keyCount, "key")}, up to ${formatTimeWithUnit(importResult.endTime)}.${lengthWarning}${formatUpdate(plan)}${muteWarning}${formatConflictResolution(resolution)}`;
	// The report closes when none of these tracks remains.
	const trackIds = [
		...plan.updatedTrackIds,
		...plan.incomingTracks.map(({ track }) => editor.getStoredTrackId(track.id)),
	];
	const report = { title: `Imported ${sourceName}`, summary, warnings: importResult.warnings, trackIds };
	editor.dispatch({ type: "ReportChanged", report });
}

function applyMoonSave(editor: Editor, save: Instance): void {
	applyImport(editor, "Import Moon Save", save.Name, importMoonSave(save, editor.scene, {}));
}

/** Imports the selected save, or prompts for one of the saves in the place. */
export function importSelectedMoonSave(editor: Editor): void {
	const selection = Selection.Get();
	// Any selected StringValue is passed on, so that the importer reports why a corrupt save is invalid.
	const save = selection.find(isMoonSave) ?? selection.find((instance) => instance.IsA("StringValue"));
	if (save !== undefined) return applyMoonSave(editor, save);
	const saves = findMoonSaves();
	if (saves.isEmpty())
		return editor.showToast(
			"warning",
			"Select a Moon Animator save first. Moon Animator stores them in ServerStorage.MoonAnimator2Saves.",
		);
	openPrompt(editor, "Find a Moon Animator save", (inputText) =>
		saves
			.filter(({ Name }) => matchesQuery(Name, inputText))
			.map((candidate) => ({
				text: candidate.Name,
				detail: candidate.Parent?.Name,
				run: () => applyMoonSave(editor, candidate),
			})),
	);
}

/** Yields while the file prompt is open. */
export function importCaptionFile(editor: Editor): void {
	const file = promptCaptionFile();
	if (file !== undefined && !editor.isStopped)
		applyImport(
			editor,
			"Import Captions",
			file.name,
			importCaptions(file.name, file.bytes, { sceneLength: editor.getState().document.length }),
		);
}
