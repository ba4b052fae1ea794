// The editor's state. The place is the source of truth, and `document` is derived from it.
import Rodux from "@rbxts/rodux";

import type { Toast, Tooltip } from "../../state/store";
import { withField } from "../../state/with-field";
import type { AssetInfo } from "../edits/clips";
import type { TrackEdit } from "../edits/key-edits";
import type { PropertySample } from "../edits/property-samples";
import { remapSelection, EMPTY_SELECTION, KeySelection } from "../edits/selection";
import type { TimeScale } from "../view/scale";
import type { TimelineDocument } from "./document";
import type { TrackGroup } from "./groups";

export interface MenuItem {
	text: string;
	/** Secondary text on the right: a shortcut, a class name or a value. */
	detail?: string;
	isCurrent?: boolean;
	/** If nil, the item is disabled. */
	run?: () => void;
}

export interface Menu {
	position: Vector2;
	/** If set, the menu has a text box with this placeholder, and Enter activates the first item. */
	prompt?: string;
	getItems: (inputText: string) => MenuItem[];
}

/** The content of the side panel: an import's result and warnings, or only the unbound tracks. */
export interface ImportReport {
	title: string;
	summary?: string;
	warnings: readonly string[];
	/** The imported tracks. The report closes when all of them are removed, for example by Undo. */
	trackIds?: readonly string[];
}

/** Unkeyed changes that the preview reverted when the playhead left `time`. */
export interface RevertedChanges {
	time: number;
	samples: readonly PropertySample[];
}

export interface PreviewStatus {
	isPlaying: boolean;
	isLookingThrough: boolean;
	isSuspended: boolean;
}

export interface TimeRange {
	from: number;
	to: number;
}

/** The temporary result of a gesture, displayed until the mouse is released. */
export interface GestureDraft {
	edit?: TrackEdit;
	/** The current time of the dragged key. */
	guideTime?: number;
	/** `from` and `to` are in seconds; `top` and `bottom` are in pixels from the first row. */
	selectionBox?: TimeRange & { top: number; bottom: number };
}

export interface State {
	document: TimelineDocument;
	isSceneRemoved: boolean;
	widgetSize: Vector2;
	playhead: number;
	/** Nil while the view fits the whole timeline. */
	scale?: TimeScale;
	scrollOffset: number;
	collapsedGroups: ReadonlySet<TrackGroup["key"]>;
	filter: string;
	selection: KeySelection;
	/** The id of the track whose label was clicked. */
	selectedTrackId?: string;
	/** The scene's objects that are selected in Studio. */
	selectedObjects: ReadonlySet<Instance>;
	draft: GestureDraft;
	isSnapping: boolean;
	isLooped: boolean;
	/** `tapTimes` are `os.clock` values. `firstBeat` is a scene time, and is set only during playback. */
	tapSeries?: { tapTimes: readonly number[]; firstBeat?: number };
	/** The range to play. Nil plays the whole scene. */
	playRange?: TimeRange;
	status: PreviewStatus;
	unkeyedObjects: readonly Instance[];
	revertedChanges?: RevertedChanges;
	assets: ReadonlyMap<string, AssetInfo>;
	menu?: Menu;
	report?: ImportReport;
	toast?: Toast;
	tooltip?: Tooltip;
}

export type Action =
	| { type: "DocumentRead"; document: TimelineDocument; isSceneRemoved: boolean }
	| { type: "Resized"; widgetSize: Vector2 }
	| { type: "PlayheadMoved"; time: number }
	| { type: "Zoomed"; scale?: TimeScale }
	| { type: "Scrolled"; scrollOffset: number }
	| { type: "CollapsedGroupsChanged"; collapsedGroups: State["collapsedGroups"] }
	| { type: "FilterChanged"; text: string }
	| { type: "Selected"; selection: KeySelection; selectedTrackId?: string }
	| { type: "StudioSelectionChanged"; selectedObjects: State["selectedObjects"] }
	| { type: "DraftChanged"; draft: GestureDraft }
	| { type: "Toggled"; name: "isSnapping" | "isLooped" }
	| { type: "TapSeriesChanged"; tapSeries?: State["tapSeries"] }
	| { type: "PlayRangeChanged"; playRange?: TimeRange }
	| { type: "StatusChanged"; status: PreviewStatus }
	| { type: "UnkeyedObjectsChanged"; objects: readonly Instance[] }
	| { type: "RevertedChangesChanged"; revertedChanges?: RevertedChanges }
	| { type: "AssetChanged"; assetUri: string; asset: AssetInfo }
	| { type: "MenuChanged"; menu?: Menu }
	| { type: "ReportChanged"; report?: ImportReport }
	| { type: "ToastChanged"; toast?: Toast }
	| { type: "TooltipChanged"; tooltip?: Tooltip };

export type Store = Rodux.Store<State, Action>;

export const NO_DRAFT: GestureDraft = {};
/** The minimum size at which the toolbar fits. */
export const MIN_WIDGET_SIZE = new Vector2(580, 220);

function withDocument(state: State, document: TimelineDocument, isSceneRemoved: boolean): State {
	const selection = remapSelection(state.selection, state.document.tracksById, document.tracksById);
	const selectedTrackId = document.tracksById.has(state.selectedTrackId ?? "") ? state.selectedTrackId : undefined;
	const hasImportedTracks = ({ tracksById }: TimelineDocument): boolean =>
		state.report?.trackIds?.some((id) => tracksById.has(id)) === true;
	const report = hasImportedTracks(state.document) && !hasImportedTracks(document) ? undefined : state.report;
	const newState = withField({ ...state, document, isSceneRemoved, selection }, "selectedTrackId", selectedTrackId);
	return withField(newState, "report", report);
}

export function createStore(document: TimelineDocument, widgetSize: Vector2): Store {
	const initialState: State = {
		document,
		isSceneRemoved: false,
		widgetSize: widgetSize.Max(MIN_WIDGET_SIZE),
		playhead: 0,
		scrollOffset: 0,
		collapsedGroups: new Set(),
		filter: "",
		selection: EMPTY_SELECTION,
		selectedObjects: new Set(),
		draft: NO_DRAFT,
		isSnapping: true,
		isLooped: false,
		status: { isPlaying: false, isLookingThrough: false, isSuspended: false },
		unkeyedObjects: [],
		assets: new Map(),
	};
	return new Rodux.Store(
		Rodux.createReducer<State, Action>(initialState, {
			DocumentRead: (state, action) => withDocument(state, action.document, action.isSceneRemoved),
			Resized: (state, action) => ({ ...state, widgetSize: action.widgetSize.Max(MIN_WIDGET_SIZE) }),
			PlayheadMoved: (state, { time }) => ({ ...state, playhead: time }),
			Zoomed: (state, { scale }) => withField(state, "scale", scale),
			Scrolled: (state, { scrollOffset }) => ({ ...state, scrollOffset }),
			CollapsedGroupsChanged: (state, { collapsedGroups }) => ({ ...state, collapsedGroups }),
			FilterChanged: (state, { text }) => ({ ...state, filter: text, scrollOffset: 0 }),
			Selected: (state, { selection, selectedTrackId }) =>
				withField({ ...state, selection }, "selectedTrackId", selectedTrackId),
			StudioSelectionChanged: (state, { selectedObjects }) => ({ ...state, selectedObjects }),
			DraftChanged: (state, { draft }) => ({ ...state, draft }),
			Toggled: (state, { name }) => withField(state, name, !state[name]),
			TapSeriesChanged: (state, { tapSeries }) => withField(state, "tapSeries", tapSeries),
			PlayRangeChanged: (state, { playRange }) => withField(state, "playRange", playRange),
			StatusChanged: (state, { status }) => ({ ...state, status }),
			UnkeyedObjectsChanged: (state, { objects }) => ({ ...state, unkeyedObjects: objects }),
			RevertedChangesChanged: (state, { revertedChanges }) =>
				withField(state, "revertedChanges", revertedChanges),
			AssetChanged: (state, { assetUri, asset }) => ({
				...state,
				assets: new Map([...state.assets]).set(assetUri, asset),
			}),
			MenuChanged: (state, { menu }) => withField(state, "menu", menu),
			ReportChanged: (state, { report }) => withField(state, "report", report),
			ToastChanged: (state, { toast }) => withField(state, "toast", toast),
			TooltipChanged: (state, { tooltip }) => withField(state, "tooltip", tooltip),
		}),
	);
}
