// One open timeline: its store, its preview, and the only code path that writes to it.
import { Lighting } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { readTimeline } from "../../../framework/src/timeline/read";
import { TargetResolver } from "../../../framework/src/timeline/target-resolver";
import { assignTargetId, createTarget, clearDuplicateIds } from "../../../framework/src/timeline/targets";
import type { TrackTarget, TimelineSettings, Track } from "../../../framework/src/timeline/types";
import { changeTimeline } from "../../../framework/src/timeline/write";
import { formatChangeFailure, UndoHistory } from "../place/history";
import type { Toast } from "../state/store";
import { loadAssets } from "./assets";
import type { TrackEdit } from "./edits/key-edits";
import { updateRestPoses } from "./edits/track-space";
import { PointerTracker } from "./input/pointer";
import { Preview } from "./preview";
import { TimelineDocument, createSceneResolver, readDocument, getDocumentSignals } from "./state/document";
import { Action, createStore, GestureDraft, NO_DRAFT, State, Store } from "./state/store";
import type { TeamSession } from "./team-session";
import { createViewSelector, EditorView } from "./view";
import { scrollScaleToTime } from "./view/scale";

export interface TimelineChange extends Partial<TrackEdit> {
	settings?: TimelineSettings;
}

/** Returns the target for one of the scene's objects, and sets an id attribute by which the object is found later. */
export type ClaimObject = (object: Instance) => TrackTarget;

export class Editor {
	readonly store: Store;
	readonly pointer: PointerTracker;
	readonly computeView = createViewSelector();
	preview: Preview;
	isStopped = false;
	private readonly documentTrove = new Trove();
	private refreshThread?: thread;
	/** The stored id of each track that the latest change added under another id than it requested. */
	private storedTrackIds: ReadonlyMap<string, string> = new Map();

	constructor(
		readonly scene: Instance,
		readonly widget: PluginGui,
		private readonly history: UndoHistory,
		readonly close: () => void,
		/** Nil outside Team Create. */
		private readonly team?: TeamSession,
	) {
		team?.author.beginObserving();
		this.store = createStore(readDocument(scene), widget.AbsoluteSize);
		this.pointer = new PointerTracker(widget);
		this.preview = this.openPreview();
		this.watchDocument(this.getState().document);
	}

	getState(): State {
		return this.store.getState();
	}

	getView(): EditorView {
		return this.computeView(this.getState());
	}

	dispatch(action: Action): void {
		if (!this.isStopped) this.store.dispatch(action);
	}

	/** Returns the id under which the latest change stored a track. In Team Create, a new track may get another id. */
	getStoredTrackId(requestedId: string): string {
		return this.storedTrackIds.get(requestedId) ?? requestedId;
	}

	showToast(severity: Toast["severity"], text: string): void {
		this.dispatch({ type: "ToastChanged", toast: { severity, text } });
	}

	/** Moves the playhead to the preview's time, and scrolls to keep it visible. */
	setPlayhead(time: number): void {
		const { scale, lanesWidth } = this.getView();
		this.dispatch({ type: "PlayheadMoved", time });
		const newScale = this.pointer.isPressed() ? scale : scrollScaleToTime(scale, time, lanesWidth);
		if (newScale !== scale) this.dispatch({ type: "Zoomed", scale: newScale });
	}

	/** Displays a gesture's result in the lanes and the preview, without changing the place. */
	setDraft(draft: GestureDraft): void {
		const { document, draft: previousDraft } = this.getState();
		this.dispatch({ type: "DraftChanged", draft });
		if (draft.edit !== undefined) for (const [, track] of draft.edit.tracks) this.preview.setTrack(track);
		else if (previousDraft.edit !== undefined) this.preview.setTracks(document.tracks);
	}

	/** Applies a change as one undo step, or shows an error and returns false. `createChange` gets the latest state. */
	applyChange(undoName: string, createChange: (state: State, claimObject: ClaimObject) => TimelineChange): boolean {
		// A collaborator's edit may have arrived before its deferred signal. A change based on the older state would revert it.
		if (this.refreshThread !== undefined || readTimeline(this.scene) !== this.getState().document.timeline)
			this.refresh();
		const state = this.getState();
		const readOnlyMessage = state.isSceneRemoved
			? "The scene is no longer in the place."
			: state.document.readOnlyReason?.message;
		let change: TimelineChange = {};
		const outcome =
			readOnlyMessage === undefined
				? this.history.recordChange(undoName, () => (change = this.writeChange(state, createChange)))
				: undefined;
		if (outcome?.ok === true) {
			this.dispatch({ type: "DraftChanged", draft: NO_DRAFT });
			// Clears an earlier error, which would appear to refer to this edit.
			this.dispatch({ type: "ToastChanged" });
			this.refresh();
			if (change.selection === undefined) return true;
			const selection = new Map(
				[...change.selection].map(([id, indices]) => [this.getStoredTrackId(id), indices]),
			);
			this.dispatch({ type: "Selected", selection });
			return true;
		}
		this.setDraft(NO_DRAFT);
		this.showToast(
			"error",
			outcome === undefined ? `Nothing was changed. ${readOnlyMessage}` : formatChangeFailure(outcome),
		);
		return false;
	}

	stop(): void {
		this.pointer.cancelPress();
		this.isStopped = true;
		this.unwatchDocument();
		if (!this.getState().isSceneRemoved) this.preview.close();
		this.store.destruct();
	}

	private writeChange(
		state: State,
		createChange: (state: State, claimObject: ClaimObject) => TimelineChange,
	): TimelineChange {
		const { tracks, objectsByTrack: objects } = state.document;
		const resolver = createSceneResolver(this.scene);
		const getResolver = (object: Instance): TargetResolver =>
			resolver.findRoot(object) === undefined && object.IsDescendantOf(Lighting)
				? new TargetResolver({ Lighting })
				: resolver;
		// Updates the path after a rename, so that it remains a valid fallback if the id is lost.
		const updateTargetPath = (track: Track): Track => {
			const object = objects.get(track.id);
			const currentTarget = object && createTarget(getResolver(object), object);
			return currentTarget?.id !== undefined && currentTarget.id === track.target?.id
				? { ...track, target: currentTarget }
				: track;
		};
		const { team, scene } = this;
		// In Team Create, undoing this repair would overwrite the id of a duplicate that a collaborator has since keyed.
		if (team === undefined) clearDuplicateIds(resolver, tracks);
		const claimObject: ClaimObject =
			team?.targetIds.createClaimer(scene, tracks, getResolver) ??
			((object) => assignTargetId(getResolver(object), object, tracks));
		const change = createChange(state, claimObject);
		const changedTracks = change.tracks === undefined ? [] : [...change.tracks].map(([, track]) => track);
		for (const { id } of changedTracks) if (objects.has(id)) team?.targetIds.watch(scene, objects.get(id)!);
		const storedChange = {
			save: updateRestPoses(
				state.document,
				changedTracks.filter(({ keys }) => !keys.isEmpty()).map(updateTargetPath),
			),
			remove: changedTracks.filter(({ keys }) => keys.isEmpty()).map(({ id }) => id),
			settings: change.settings,
		};
		this.storedTrackIds = changeTimeline(scene, storedChange, team?.author);
		return change;
	}

	private openPreview(): Preview {
		return new Preview(this.scene, {
			onTime: (time) => this.setPlayhead(time),
			onStatus: ({ isPlaying, isLookingThrough, isSuspended, changedObjects, warning }) => {
				this.dispatch({ type: "StatusChanged", status: { isPlaying, isLookingThrough, isSuspended } });
				this.dispatch({ type: "UnkeyedObjectsChanged", objects: changedObjects });
				if (warning !== undefined) this.showToast("warning", warning);
			},
		});
	}

	/** Reads the document again. The editor's edits, undo and collaborators' edits all arrive here. */
	private refresh(): void {
		const { isSceneRemoved: wasSceneRemoved, playhead } = this.getState();
		const isSceneRemoved = !this.scene.IsDescendantOf(game);
		if (isSceneRemoved && !wasSceneRemoved) {
			this.pointer.cancelPress();
			this.preview.close();
		} else if (wasSceneRemoved && !isSceneRemoved) {
			this.preview = this.openPreview();
			this.preview.seek(playhead);
		}
		const document = readDocument(this.scene);
		this.dispatch({ type: "DocumentRead", document, isSceneRemoved });
		this.watchDocument(document);
	}

	private watchDocument(document: TimelineDocument): void {
		this.unwatchDocument();
		this.team?.author.observe(document.timeline);
		// The first signal disconnects all until the next refresh, so pasting 10,000 parts causes one refresh.
		const onChange = (): void => {
			this.unwatchDocument();
			this.refreshThread = task.delay(0, () => this.refresh());
		};
		for (const signal of getDocumentSignals(document)) this.documentTrove.connect(signal, onChange);
		if (this.getState().isSceneRemoved) return;
		this.preview.setTracks(document.tracks);
		loadAssets(this.store, (action) => this.dispatch(action));
	}

	private unwatchDocument(): void {
		if (this.refreshThread !== undefined && this.refreshThread !== coroutine.running())
			task.cancel(this.refreshThread);
		this.refreshThread = undefined;
		this.documentTrove.clean();
	}
}
