// Commands that create keys from the current property values of objects.
import { Lighting, Workspace } from "@rbxts/services";

import { DEFAULT_FIELD_OF_VIEW } from "../../../../framework/src/timeline/player/camera-track";
import { isKeyValue } from "../../../../framework/src/timeline/values";
import type { Editor } from "../editor";
import { isCameraTrack } from "../edits/keys";
import { hasActiveTrack, createKeysFromSamples, PropertySample, getPropertyTracks } from "../edits/property-samples";
import { getDefaultProperty } from "../edits/properties";
import { getDisplayName } from "../state/groups";
import type { Row } from "../view/rows";
import { formatTimeWithUnit, formatNameList } from "../view/format";
import { scrollToRows, scrollToSelection } from "./navigation";

const Selection = game.GetService("Selection");

/** Returns the originals of the instances that are selected in Studio, which may be originals or preview clones. */
export function getSelectedObjects(editor: Editor): Instance[] {
	return [...new Set(Selection.Get().mapFiltered((instance) => editor.preview.getOriginal(instance)))];
}

/** Highlights the rows of the objects that are selected in Studio, and scrolls to them if none is visible. */
export function syncStudioSelection(editor: Editor): void {
	if (editor.getState().isSceneRemoved) return;
	const selectedObjects = new Set(getSelectedObjects(editor));
	const isSelectedRow = ({ group: { object } }: Row): boolean => object !== undefined && selectedObjects.has(object);
	editor.dispatch({ type: "StudioSelectionChanged", selectedObjects });
	const { rows, visibleRows } = editor.getView();
	if (!visibleRows.some(isSelectedRow)) scrollToRows(editor, rows.filter(isSelectedRow));
}

/** Shows a warning that the selection contains no object that can be keyed. */
export function warnNoSelection(editor: Editor): void {
	const [firstSelected] = Selection.Get() as Array<Instance | undefined>;
	editor.showToast(
		"warning",
		firstSelected === undefined
			? "Select an object first, in the viewport or the Explorer."
			: `"${firstSelected.Name}" is not part of this scene. Select an object in its environment, or Lighting.`,
	);
}

/** Samples the original if the user selected it, and its preview clone otherwise. */
function sampleObject(
	editor: Editor,
	object: Instance,
	isOriginalSelected = Selection.Get().includes(object),
): PropertySample[] {
	const { preview } = editor;
	return preview
		.captureInstance(isOriginalSelected ? object : (preview.getPreviewInstance(object) ?? object))
		.mapFiltered(({ target, property, value, previousValue, isChanged }) =>
			isKeyValue(value)
				? {
						object: target,
						property,
						value,
						previousValue: isChanged && isKeyValue(previousValue) ? previousValue : undefined,
					}
				: undefined,
		);
}

export function sampleProperty(
	editor: Editor,
	object: Instance,
	requestedProperty: string,
): PropertySample | undefined {
	// A joint that was imported from Moon Animator may have a C1 track, which would conflict with a Transform track.
	const hasC1 = getPropertyTracks(editor.getState().document, object).some((track) => track.property === "C1");
	const property = requestedProperty === "Transform" && hasC1 ? "C1" : requestedProperty;
	const changedSample = sampleObject(editor, object).find(
		(sample) => sample.object === object && sample.property === property,
	);
	const value = editor.preview.readKeyValue(object, property);
	return changedSample ?? (isKeyValue(value) ? { object, property, value } : undefined);
}

export function getUnkeyedSamples(editor: Editor): PropertySample[] {
	const samples: PropertySample[] = [];
	for (const object of editor.preview.getChangedObjects())
		for (const sample of sampleObject(editor, object)) if (sample.previousValue !== undefined) samples.push(sample);
	return samples;
}

function sampleCamera(editor: Editor, ease?: PropertySample["ease"]): PropertySample[] {
	const { cframe, fieldOfView } = editor.preview.getCameraView();
	const object = Workspace.CurrentCamera!;
	const fieldOfViewSample = { object, property: "FieldOfView", value: fieldOfView, ease };
	// Camera keys without a FieldOfView track have the default, which the earlier ones must keep.
	const isFirstZoom =
		fieldOfView !== DEFAULT_FIELD_OF_VIEW &&
		editor.getState().document.tracks.some(isCameraTrack) &&
		!hasActiveTrack(editor.getState().document, fieldOfViewSample);
	return [
		{ object, property: "CFrame", value: cframe, ease },
		{ ...fieldOfViewSample, previousValue: isFirstZoom ? DEFAULT_FIELD_OF_VIEW : undefined },
	];
}

/** Samples the changed descendants of a selected original. The preview reports changes only for its clones. */
function sampleChangedDescendants(editor: Editor, object: Instance): PropertySample[] {
	const samples: PropertySample[] = [];
	if (!Selection.Get().includes(object) || editor.preview.getPreviewInstance(object) === object) return samples;
	// Parts are skipped, because they move with their Model and may number in the thousands.
	for (const instance of object.GetDescendants().filter((descendant) => !descendant.IsA("PVInstance")))
		for (const sample of sampleObject(editor, instance, true))
			if (sample.previousValue !== undefined) samples.push(sample);
	return samples;
}

/** Samples the object's CFrame, the changed properties of it and its descendants, and every property with a track. */
function collectKeySamples(editor: Editor, object: Instance, unkeyedSamples: PropertySample[]): PropertySample[] {
	if (object.IsA("Camera")) return sampleCamera(editor);
	const samples = [
		...sampleObject(editor, object),
		...unkeyedSamples.filter((sample) => sample.object.IsDescendantOf(object)),
		...sampleChangedDescendants(editor, object),
	];
	const properties = getPropertyTracks(editor.getState().document, object).map(({ property }) => property);
	const defaultProperty = getDefaultProperty(object);
	if (samples.isEmpty() && properties.isEmpty() && defaultProperty !== undefined) properties.push(defaultProperty);
	return [...samples, ...properties.mapFiltered((property) => sampleProperty(editor, object, property))];
}

export function keySamples(
	editor: Editor,
	undoName: string,
	samples: readonly PropertySample[],
	time = editor.getState().playhead,
): boolean {
	const previousDocument = editor.getState().document;
	if (
		!editor.applyChange(undoName, ({ document }, claimObject) =>
			createKeysFromSamples(document, samples, time, claimObject),
		)
	)
		return false;
	scrollToSelection(editor);
	const { document, selection, revertedChanges } = editor.getState();
	// Keying the track's own value does not replace a reverted change, so the notice stays in that case.
	const isKeyedAgain = (revertedSample: PropertySample): boolean =>
		samples.some(({ object, previousValue }) => object === revertedSample.object && previousValue !== undefined);
	if (revertedChanges?.samples.every(isKeyedAgain) === true) editor.dispatch({ type: "RevertedChangesChanged" });
	const seededTrack = document.tracks.find(
		({ id, keys }) => selection.has(id) && !previousDocument.tracksById.has(id) && keys.size() > 1,
	);
	const isFirstChange = samples.some(
		(sample) => sample.previousValue !== undefined && !hasActiveTrack(previousDocument, sample),
	);
	if (selection.isEmpty()) editor.showToast("warning", "Nothing was keyed, because the object's tracks are muted.");
	else if (time > document.length)
		editor.showToast(
			"warning",
			`This key is after the scene's end at ${formatTimeWithUnit(document.length)}. Increase the scene's length.`,
		);
	else if (seededTrack?.kind === "Property")
		editor.showToast(
			"success",
			`Keyed. ${seededTrack.property} also got a key at ${formatTimeWithUnit(seededTrack.keys[0].time)}, with its previous value.`,
		);
	else if (isFirstChange && time > 0)
		editor.showToast(
			"success",
			"Keyed. A first key holds from the start, so add a key at another time to animate the property.",
		);
	return true;
}

export function keyObjects(editor: Editor, objects: readonly Instance[]): void {
	const unkeyedSamples = getUnkeyedSamples(editor);
	const samples: PropertySample[] = [];
	for (const object of objects)
		for (const sample of collectKeySamples(editor, object, unkeyedSamples)) samples.push(sample);
	// Lighting cannot be selected in the viewport, so it is often changed without being selected.
	for (const sample of unkeyedSamples) if (sample.object === Lighting) samples.push(sample);
	if (!samples.isEmpty()) keySamples(editor, "Add Key", samples);
	else if (objects.isEmpty()) warnNoSelection(editor);
	else
		editor.showToast(
			"warning",
			`${formatNameList(objects.map(getDisplayName))} has no position, and was not changed. Change a property first, or choose one under Add Track.`,
		);
}

export function keyUnkeyedChanges(editor: Editor): void {
	const samples = getUnkeyedSamples(editor);
	if (samples.isEmpty()) warnNoSelection(editor);
	else keySamples(editor, "Add Key", samples);
}

/** Keys the selected objects, or every unkeyed change if no keyable object is selected. */
export function addKey(editor: Editor): void {
	const objects = getSelectedObjects(editor);
	if (objects.isEmpty()) keyUnkeyedChanges(editor);
	else keyObjects(editor, objects);
}

export function addCameraKey(editor: Editor): void {
	const isFirstCameraKey = !editor.getState().document.tracks.some(isCameraTrack);
	if (keySamples(editor, "Add Camera Key", sampleCamera(editor, { style: "Smooth" })) && isFirstCameraKey)
		editor.showToast("success", "Keyed the view. Move the playhead and the camera, then add another camera key.");
}

/** Keys, at `time`, the changes that were reverted when the playhead moved. */
export function keyRevertedChanges(editor: Editor, time: number): void {
	const { revertedChanges } = editor.getState();
	if (revertedChanges !== undefined && keySamples(editor, "Add Key", revertedChanges.samples, time))
		editor.preview.markRevertedChangesKeyed();
}
