// Commands that add tracks, and add clips, captions, bursts and events at the playhead.
import { Lighting, Workspace } from "@rbxts/services";

import { parseAssetId } from "../../../../framework/src/core/asset-id";
import { generateId } from "../../../../framework/src/timeline/targets";
import type { Key, PropertyTrack, Track } from "../../../../framework/src/timeline/types";
import type { Editor } from "../editor";
import { insertKeys } from "../edits/key-edits";
import { findLowerBound, isCameraTrack, getKeys, getTrackEndTime } from "../edits/keys";
import { getKeyableProperties } from "../edits/properties";
import { createKeyOnCurve } from "../edits/property-samples";
import { isJoint } from "../preview/joints";
import { getDisplayName } from "../state/groups";
import type { MenuItem } from "../state/store";
import { matchesQuery } from "../view/search";
import { formatKeyValue, formatNameList, formatAssetId } from "../view/format";
import { addCameraKey, warnNoSelection, keyObjects, keySamples, sampleProperty, getSelectedObjects } from "./add-keys";
import { openMenu, openPrompt } from "./menu";
import { seekTo } from "./playback";
import { scrollToSelection } from "./navigation";

const DEFAULT_CAPTION_SECONDS = 3;
const DEFAULT_PARTICLE_COUNT = 30;
const KIND_LABELS = { Audio: "Audio", Animation: "Animation", Captions: "Caption", Bursts: "Burst", Events: "Event" };

type CueTrackKind = keyof typeof KIND_LABELS;

/** The destination of a new key: the track with `trackId`, or else a track of the key's kind for each object. */
interface KeyDestination {
	trackId?: string;
	objects?: readonly Instance[];
}

function addCueKey(editor: Editor, kind: CueTrackKind, { trackId, objects }: KeyDestination, fields: object): void {
	const isAdded = editor.applyChange(`Add ${KIND_LABELS[kind]}`, ({ document, playhead }, claimObject) => {
		const keys: Key[] = [{ ...fields, time: playhead }];
		const resolveTrack = (object?: Instance): Track =>
			document.tracksById.get(trackId ?? "") ??
			// Audio clips may overlap, so each gets its own track.
			document.tracks.find(
				(track) =>
					track.kind === kind &&
					(object === undefined
						? kind !== "Audio" && track.server !== true
						: document.objectsByTrack.get(track.id) === object),
			) ??
			({ kind, id: generateId(), target: object && claimObject(object), keys: [] } as Track);
		return insertKeys(
			objects?.map((object) => ({ track: resolveTrack(object), keys })) ?? [{ track: resolveTrack(), keys }],
		);
	});
	if (isAdded) scrollToSelection(editor);
}

/** Prompts for an asset id, and offers the scene's Sounds or Animations by name. */
function promptForAsset(editor: Editor, kind: "Audio" | "Animation", destination: KeyDestination): void {
	const sceneAssets = editor.scene.GetDescendants().mapFiltered((descendant) => {
		const id =
			kind === "Audio"
				? descendant.IsA("Sound") && descendant.SoundId
				: descendant.IsA("Animation") && descendant.AnimationId;
		const assetUri = parseAssetId(id);
		return assetUri === undefined ? undefined : { name: descendant.Name, assetUri };
	});
	const createMenuItem = (text: string, assetUri: string): MenuItem => ({
		text,
		detail: formatAssetId(assetUri),
		run: () =>
			addCueKey(editor, kind, destination, kind === "Audio" ? { soundId: assetUri } : { animationId: assetUri }),
	});
	openPrompt(editor, `Paste the ${kind.lower()}'s id or link`, (inputText) => {
		const assetUri = parseAssetId(inputText);
		if (assetUri !== undefined) return [createMenuItem(`Add this ${kind.lower()}`, assetUri)];
		const matchingItems = sceneAssets
			.filter(({ name }) => matchesQuery(name, inputText))
			.map((asset) => createMenuItem(asset.name, asset.assetUri));
		return matchingItems.isEmpty() ? [{ text: "Expected a numeric id, such as 1838673350" }] : matchingItems;
	});
}

export function promptForAudio(editor: Editor, destination: KeyDestination = {}): void {
	promptForAsset(editor, "Audio", destination);
}

function isRig(object: Instance): boolean {
	return (
		object.IsA("Model") &&
		(object.FindFirstChildOfClass("Humanoid") ?? object.FindFirstChildOfClass("AnimationController")) !== undefined
	);
}

function findRig(object: Instance): Instance | undefined {
	return isRig(object) ? object : object.Parent && findRig(object.Parent);
}

export function promptForAnimation(editor: Editor): void {
	const objects = [...new Set(getSelectedObjects(editor).mapFiltered(findRig))];
	if (objects.isEmpty())
		editor.showToast("warning", "Select a rig first: a Model with a Humanoid or an AnimationController.");
	else promptForAsset(editor, "Animation", { objects });
}

export function promptForCaption(editor: Editor, destination: KeyDestination = {}): void {
	openPrompt(editor, "Type the caption", (text) => [
		{
			text: `Show it for ${DEFAULT_CAPTION_SECONDS} seconds`,
			run:
				text === ""
					? undefined
					: () => addCueKey(editor, "Captions", destination, { text, duration: DEFAULT_CAPTION_SECONDS }),
		},
	]);
}

export function addBurst(editor: Editor): void {
	const objects = getSelectedObjects(editor).filter(
		(object) =>
			object.IsA("ParticleEmitter") || object.FindFirstChildWhichIsA("ParticleEmitter", true) !== undefined,
	);
	if (objects.isEmpty())
		editor.showToast("warning", "Select a ParticleEmitter first, or an object that contains one.");
	else addCueKey(editor, "Bursts", { objects }, { count: DEFAULT_PARTICLE_COUNT });
}

export function promptForEvent(editor: Editor, destination: KeyDestination = {}): void {
	const eventNames = new Set<string>();
	for (const track of editor.getState().document.tracks)
		if (track.kind === "Events") for (const { name } of track.keys) eventNames.add(name);
	const createMenuItem = (name: string): MenuItem => ({
		text: name,
		detail: eventNames.has(name) ? undefined : "new",
		run: () => addCueKey(editor, "Events", destination, { name }),
	});
	openPrompt(editor, "Name the event", (text) => {
		const typedName = text.match("^%s*(.-)%s*$")[0] as string;
		const matchingNames = [...eventNames]
			.sort()
			.filter((name) => name !== typedName && matchesQuery(name, typedName));
		const items = (typedName === "" ? matchingNames : [typedName, ...matchingNames]).map(createMenuItem);
		return items.isEmpty() ? [{ text: "Scripts handle it with Schema:onEvent" }] : items;
	});
}

/** Lists the first object's properties and joints. The chosen property is keyed on every object that has it. */
export function promptForProperty(editor: Editor, objects: readonly Instance[] = getSelectedObjects(editor)): void {
	if (objects.isEmpty()) return warnNoSelection(editor);
	const createMenuItem = (text: string, owners: readonly Instance[], property: string): MenuItem | undefined => {
		const sample = sampleProperty(editor, owners[0], property);
		const keyProperty = (): void => {
			keySamples(
				editor,
				`Key ${text}`,
				owners.mapFiltered((owner) => sampleProperty(editor, owner, property)),
			);
		};
		return (
			sample && {
				text,
				detail: typeIs(sample.value, "CFrame") ? undefined : formatKeyValue(sample.value),
				run: keyProperty,
			}
		);
	};
	const joints = objects[0].GetDescendants().filter(isJoint);
	const allItems = [
		...getKeyableProperties(objects[0]).mapFiltered((property) => createMenuItem(property, objects, property)),
		...joints.mapFiltered((joint) => createMenuItem(`${joint.Name} joint`, [joint], "Transform")),
	];
	openPrompt(editor, `Find a property of ${formatNameList(objects.map(getDisplayName))}`, (inputText) => {
		const isExactMatch = ({ text }: MenuItem): boolean => text.lower() === inputText.lower();
		return [
			...allItems.filter(isExactMatch),
			...allItems.filter((other) => !isExactMatch(other) && matchesQuery(other.text, inputText)),
		];
	});
}

export function openAddMenu(editor: Editor): void {
	const objects = getSelectedObjects(editor);
	openMenu(editor, [
		{
			text: "Property...",
			detail: formatNameList(objects.map(getDisplayName)),
			run: () => promptForProperty(editor),
		},
		{ text: "Lighting...", run: () => promptForProperty(editor, [Lighting]) },
		{ text: "Camera", detail: "from this view", run: () => addCameraKey(editor) },
		{ text: "Fade or Bars...", run: () => promptForProperty(editor, [Workspace.CurrentCamera!]) },
		{ text: "Audio...", run: () => promptForAudio(editor) },
		{ text: "Animation...", run: () => promptForAnimation(editor) },
		{ text: "Caption...", run: () => promptForCaption(editor) },
		{ text: "Particle Burst", run: () => addBurst(editor) },
		{ text: "Event...", run: () => promptForEvent(editor) },
	]);
}

/** The viewport need not show the timeline's camera, so a key between two others takes the track's own value. */
function keyCameraTrack(editor: Editor, { id }: PropertyTrack, time: number): void {
	const track = editor.getState().document.tracksById.get(id) as PropertyTrack | undefined;
	if (track === undefined) return;
	if (isCameraTrack(track) && (time < track.keys[0].time || time > getTrackEndTime(track)))
		return addCameraKey(editor);
	editor.applyChange("Add Key", ({ document }) =>
		createKeyOnCurve(document, document.tracksById.get(id) as PropertyTrack, time),
	);
}

/** Seeks to `time`, and adds a key to the track, or keys the object if the row is a heading. */
export function addKeyAtTime(editor: Editor, tracks: readonly Track[], isHeading: boolean, time: number): void {
	const [track] = tracks;
	const destination = { trackId: track.id };
	const { document } = editor.getState();
	seekTo(editor, time);
	if (track.kind === "Audio" || track.kind === "Animation") return promptForAsset(editor, track.kind, destination);
	if (track.kind === "Captions") return promptForCaption(editor, destination);
	if (track.kind === "Events") return promptForEvent(editor, destination);
	if (track.kind === "Bursts")
		return addCueKey(
			editor,
			"Bursts",
			destination,
			track.keys[math.max(0, findLowerBound(getKeys(track), time) - 1)] ?? { count: DEFAULT_PARTICLE_COUNT },
		);
	const object = document.objectsByTrack.get(track.id);
	if (object === undefined)
		return editor.showToast("warning", "This track's object is missing. Bind the track first.");
	if (object.IsA("Camera")) return keyCameraTrack(editor, track, time);
	if (isHeading)
		return keyObjects(editor, [...new Set(tracks.mapFiltered(({ id }) => document.objectsByTrack.get(id)))]);
	const sample = sampleProperty(editor, object, track.property);
	if (sample === undefined) editor.showToast("error", `${getDisplayName(object)} has no property ${track.property}.`);
	else keySamples(editor, "Add Key", [sample]);
}
