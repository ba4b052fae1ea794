// Builds the inspector's view model for the selected keys or the selected track.
import { parseSeconds } from "../../../../framework/src/core/parsing/values";
import { formatTargetPath } from "../../../../framework/src/timeline/checks";
import type { Key, PropertyKey, Track } from "../../../../framework/src/timeline/types";
import { withField } from "../../state/with-field";
import { promptForObject } from "../commands/bind-tracks";
import { changeTracks, deleteTracks, toggleMute } from "../commands/edit-keys";
import { INVALID_TIME_MESSAGE } from "../commands/playback";
import type { Editor } from "../editor";
import { isCameraTrack } from "../edits/keys";
import { forEachSelectedKey, getSelectionSpan } from "../edits/selection";
import type { TimelineDocument } from "../state/document";
import { formatCount, formatTimeWithUnit, formatPreciseTime } from "../view/format";
import type { Control, InspectorModel } from "./controls";
import {
	createAnimationControls,
	createAudioControls,
	createBurstControls,
	createCaptionControls,
	createEventControls,
} from "./cue-controls";
import { KeyForm, SelectionSnapshot } from "./key-form";
import { createEaseControls, getEase } from "./ease-controls";
import { createValueControls } from "./value-controls";

const INSPECTORS_BY_KIND: Record<Track["kind"], { noun: string; createControls: (form: never) => Control[] }> = {
	Property: { noun: "Key", createControls: (form) => [...createEaseControls(form), ...createValueControls(form)] },
	Audio: { noun: "Audio clip", createControls: createAudioControls },
	Animation: { noun: "Animation clip", createControls: createAnimationControls },
	Captions: { noun: "Caption", createControls: createCaptionControls },
	Bursts: { noun: "Burst", createControls: createBurstControls },
	Events: { noun: "Event", createControls: createEventControls },
};

function getTrackTitle({ groups }: TimelineDocument, { id, target }: Track): string {
	const group = groups.find(({ lanes }) => lanes.some(({ track }) => track.id === id))!;
	const { label } = group.lanes.find(({ track }) => track.id === id)!;
	return target === undefined ? label : `${group.name} · ${label}`;
}

export function inspectKeys(editor: Editor, snapshot: SelectionSnapshot): InspectorModel {
	const { document, selection } = snapshot;
	const keys: Key[] = [];
	forEachSelectedKey(document.tracksById, selection, (key) => keys.push(key));
	const tracks = [...selection].map(([id]) => document.tracksById.get(id)!);
	const [firstTime, lastTime] = getSelectionSpan(document.tracksById, selection);
	const form = new KeyForm(editor, snapshot, keys);
	const kind = tracks.every((track) => track.kind === tracks[0].kind) ? tracks[0].kind : undefined;
	// With several keys, the field shows the first key's time, and an edit shifts all of them equally.
	const timeControl = form.createTextControl(
		"Time",
		() => formatPreciseTime(firstTime),
		(inputText) => {
			const seconds = parseSeconds(inputText);
			return seconds === undefined
				? INVALID_TIME_MESSAGE
				: (key) => ({ ...key, time: key.time - firstTime + seconds });
		},
	);
	const controls = [
		timeControl,
		...(kind === undefined ? [] : INSPECTORS_BY_KIND[kind].createControls(form as never)),
	];
	const propertyForm = form as unknown as KeyForm<PropertyKey>;
	if (tracks.some(isCameraTrack) && tracks.every(({ target }) => target?.root === "Camera")) {
		const cameraSelection = new Map([...selection].filter(([id]) => isCameraTrack(document.tracksById.get(id)!)));
		const cframeKeys = (keys as PropertyKey[]).filter(({ value }) => typeIs(value, "CFrame"));
		const tooltip = "The player controls the camera from this key to the next.";
		controls.push(
			new KeyForm(editor, { document, selection: cameraSelection }, cframeKeys).createSwitch(
				"Give back",
				tooltip,
				"release",
			),
		);
	}
	const { noun } = INSPECTORS_BY_KIND[kind ?? "Property"];
	const hasCommonEase =
		kind === "Property" &&
		propertyForm.getCommonValue((key) => `${getEase(key).style} ${getEase(key).direction}`) !== undefined;
	const spanText = firstTime === lastTime ? "" : `, up to ${formatTimeWithUnit(lastTime)}`;
	return {
		title: keys.size() === 1 ? noun : formatCount(keys.size(), noun.lower()),
		detail:
			(tracks.size() === 1 ? getTrackTitle(document, tracks[0]) : formatCount(tracks.size(), "track")) + spanText,
		controls,
		ease: hasCommonEase ? getEase(propertyForm.keys[0]) : undefined,
	};
}

export function inspectTrack(editor: Editor, document: TimelineDocument, track: Track): InspectorModel {
	const { target, kind } = track;
	const changeTrack = (undoName: string, transform: (currentTrack: Track) => Track): void =>
		changeTracks(editor, undoName, [track.id], transform);
	const createSwitch = (label: string, tooltip: string, fieldName: "server" | "keepsControls"): Control => {
		const isOn = (track as { [Name in typeof fieldName]?: boolean })[fieldName] === true;
		const onToggle = (): void =>
			changeTrack(`Set ${label}`, (currentTrack) =>
				withField(currentTrack, fieldName as "server", isOn ? undefined : true),
			);
		return { kind: "Switch", label, tooltip, isOn, onToggle };
	};
	const controls: Control[] = [
		{
			kind: "Text",
			label: "Name",
			text: track.name ?? "",
			placeholder: kind === "Property" ? track.property : kind,
			isWide: true,
			onCommit: (inputText) =>
				changeTrack("Rename Track", (currentTrack) =>
					withField(currentTrack, "name", inputText === "" ? undefined : inputText),
				),
		},
		{
			kind: "Switch",
			label: "Muted",
			tooltip: "A muted track plays neither in the preview nor in the game.",
			isOn: track.muted === true,
			onToggle: () => toggleMute(editor, [track]),
		},
	];
	if (track.server === true || target?.root === "Server" || target?.root === "Workspace")
		controls.push(
			createSwitch(
				"Server's",
				"The server plays the track, so it affects physics and server scripts. It appears less smooth to players.",
				"server",
			),
		);
	if (isCameraTrack(track))
		controls.push(
			createSwitch("Can walk", "Players can move while the timeline controls the camera.", "keepsControls"),
		);
	if (target !== undefined && target.root !== "Camera")
		controls.push({ kind: "Button", label: "Bind to...", onClick: () => promptForObject(editor, [track]) });
	controls.push({ kind: "Button", label: "Delete Track", onClick: () => deleteTracks(editor, [track]) });
	const targetText = target === undefined ? "" : ` on ${formatTargetPath(target)}`;
	return {
		title: getTrackTitle(document, track),
		detail: formatCount(track.keys.size(), INSPECTORS_BY_KIND[kind].noun.lower()) + targetText,
		controls,
	};
}
