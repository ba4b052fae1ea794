// Displays a scene in edit mode as a player would see it at a given time. No method yields.
import { CollectionService, Lighting, RunService, Workspace } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import {
	findEnvironmentRoot,
	findEnvironmentFolder,
	EDITOR_ENVIRONMENT_TAG,
} from "../../../../framework/src/scene/layout";
import type { Track } from "../../../../framework/src/timeline/types";
import type { CameraView } from "../../../../framework/src/timeline/player/camera-track";
import { captureCamera, CapturedProperty, captureObject, captureOriginal, hasTrack, readProperty } from "./capture";
import { isTeamCreate } from "../../place/team-create";
import { isPlaceEffect } from "./lighting-override";
import { CuePreview } from "./cue-preview";
import { getCanonicalName, PropertyRef } from "./properties";
import { PreviewEvaluator } from "./preview-evaluator";
import { PreviewContainer } from "./preview-container";
import { isSameStatus, PlayRange, PreviewListener, PreviewStatus } from "./status";
import { TrackList } from "./track-list";
import { ViewportCamera } from "./viewport-camera";

/** Limits rebuilds during a drag in a large scene: the next is delayed by this multiple of the last one's duration. */
const REBUILD_COOLDOWN_FACTOR = 10;
const EFFECT_DISABLED_WARNING =
	"This scene has its own lighting, so the new effect is disabled until the timeline is closed. To add it to the scene, put it into Environment.Lighting.";
const CLONE_EDITED_WARNING =
	"The preview is a copy. New objects move to the scene when the timeline closes. To rename or delete objects, load the scene in the Scene Manager.";

export class Preview {
	status: PreviewStatus = { isPlaying: false, isLookingThrough: false, isSuspended: false, changedObjects: [] };
	private readonly container: PreviewContainer;
	private readonly evaluator: PreviewEvaluator;
	private readonly cuePreview: CuePreview;
	private readonly viewportCamera = new ViewportCamera();
	private readonly tracks = new TrackList();
	private readonly trove = new Trove();
	private readonly sceneTrove = this.trove.extend();
	/**
	 * `clockOrigin` is `os.clock()` at time 0. Frames are not counted, because an unfocused Studio renders few of them.
	 */
	private playback?: PlayRange & { clockOrigin: number };
	private isClosed = false;
	private isStale = false;
	private nextRebuildTime = 0;
	private hasNewUserChanges = false;
	private pendingWarning?: string;

	constructor(
		private readonly scene: Instance,
		private readonly listener: PreviewListener,
	) {
		const onStale = (): boolean => (this.isStale = true);
		this.container = new PreviewContainer(scene);
		this.evaluator = new PreviewEvaluator(scene, this.container.folder, {
			onStale,
			onUserChange: () => (this.hasNewUserChanges = true),
			onHierarchyChanged: () => ([this.isStale, this.pendingWarning] = [true, CLONE_EDITED_WARNING]),
		});
		this.cuePreview = new CuePreview(this.evaluator, this.container.folder);
		this.trove.connect(RunService.Heartbeat, () => this.stepFrame());
		this.trove.connect(CollectionService.GetInstanceAddedSignal(EDITOR_ENVIRONMENT_TAG), onStale);
		this.trove.connect(CollectionService.GetInstanceRemovedSignal(EDITOR_ENVIRONMENT_TAG), onStale);
		this.trove.connect(Lighting.ChildAdded, (instance) => {
			if (!isPlaceEffect(instance) || this.evaluator.roots.Lighting === Lighting || isTeamCreate()) return;
			[this.isStale, this.pendingWarning] = [true, EFFECT_DISABLED_WARNING];
		});
		this.trove.connect(this.container.folder.AncestryChanged, () => {
			if (this.container.folder.IsDescendantOf(Workspace) === this.status.isSuspended) onStale();
		});
		try {
			this.container.unloadSceneFolders(false);
			this.rebuild();
		} catch (thrown) {
			// The caller gets no object to close, so Lighting must be restored here.
			this.close();
			error(thrown, 0);
		}
	}

	/** An unchanged track must be the same table as before. */
	setTracks(tracks: readonly Track[]): void {
		const { changedTracks, isRebound } = this.tracks.replaceAll(tracks);
		if (isRebound || !changedTracks.isEmpty()) this.applyTrackChanges(changedTracks, isRebound);
	}

	/** Updates one track during a drag, without processing the others. */
	setTrack(track: Track): void {
		this.applyTrackChanges([track], this.tracks.setTrack(track));
	}

	/** An unkeyed change is retained, unless its property has a track. */
	seek(time: number): void {
		if (this.status.isSuspended && !isTeamCreate()) this.resume();
		this.cuePreview.stopPlayback();
		if (this.playback !== undefined) this.playback.clockOrigin = os.clock() - time;
		this.setTime(time);
	}

	play(range: PlayRange): void {
		if (this.isClosed) return;
		const { time } = this.evaluator;
		const startTime = this.playback === undefined && (time < range.from || time >= range.to) ? range.from : time;
		this.playback = { ...range, clockOrigin: 0 };
		this.seek(startTime);
		this.evaluator.runUntracked(() => this.cuePreview.stepPlayback());
		this.updateStatus({ isPlaying: true });
	}

	pause(): void {
		this.playback = undefined;
		this.cuePreview.stopPlayback();
		this.updateStatus({ isPlaying: false });
	}

	setLookThrough(isLookingThrough: boolean): void {
		if (this.isClosed) return;
		this.viewportCamera.detectUserMove();
		this.updateStatus({ isLookingThrough });
		if (isLookingThrough) this.updateCamera();
		else this.viewportCamera.applyView({});
	}

	getCameraView(): CameraView {
		const { CFrame: frame, FieldOfView: fieldOfView } = Workspace.CurrentCamera!;
		return { cframe: frame, fieldOfView };
	}

	/** Unloads the environment folders that were loaded for editing, and shows the clone again. */
	resume(): void {
		if (this.isClosed) return;
		this.container.unloadSceneFolders(true);
		this.rebuild();
	}

	/** Returns the object that a track would target for a selected instance, or nil if it cannot be targeted. */
	getOriginal(instance: Instance): Instance | undefined {
		return this.evaluator.getOriginal(instance);
	}

	/** Returns the instance that represents one of the scene's objects in the viewport. */
	getPreviewInstance(original: Instance): Instance | undefined {
		return this.evaluator.getPreviewInstance(original);
	}

	/** Returns the value that a key on this property would store, or nil if the object has no such property. */
	readKeyValue(original: Instance, property: string): unknown {
		this.prepareCapture();
		const previewInstance = this.getPreviewInstance(original);
		const [succeeded, values] = pcall(() => readProperty(this.evaluator, [previewInstance!, property]));
		return succeeded ? values[0] : undefined;
	}

	/** Returns what Add Key stores: the selected object's CFrame or joint transform, and every changed property. */
	captureInstance(instance: Instance): CapturedProperty[] {
		this.prepareCapture();
		const original = this.getOriginal(instance);
		const previewInstance = original && this.getPreviewInstance(original);
		if (original === undefined || previewInstance === undefined) return [];
		if (previewInstance.IsA("Camera")) return captureCamera(this.evaluator, previewInstance);
		return instance === previewInstance
			? captureObject(this.evaluator, previewInstance)
			: captureOriginal(this.evaluator, original, previewInstance);
	}

	getChangedObjects(): Instance[] {
		const { clones } = this.evaluator;
		return [...new Set(this.evaluator.getChanges().map(([object]) => clones.getOriginal(object) ?? object))];
	}

	/** Reverts the unkeyed changes. */
	discardChanges(): void {
		this.rebuild(() => false, true);
	}

	/** Call it after keying the changes that the last seek reverted, so that they do not remain in the place. */
	markRevertedChangesKeyed(): void {
		this.evaluator.placeOverrides.undoCommittedEdits();
		this.rebuild();
	}

	/** Restores the place. Later calls to any method do not change it. */
	close(): void {
		if (this.isClosed) return;
		this.isClosed = true;
		this.trove.clean();
		this.viewportCamera.close();
		this.cuePreview.stopPlayback();
		this.cuePreview.reset([]);
		this.evaluator.close();
		this.container.close();
	}

	private applyTrackChanges(changedTracks: readonly Track[], isRebound: boolean): void {
		const { evaluator } = this;
		if (isRebound || this.isStale || !evaluator.getChanges().isEmpty()) {
			// A change that was just keyed is now controlled by its track, and is no longer retained.
			const isKeyed = ([object, property]: PropertyRef): boolean =>
				changedTracks.some((track) => {
					if (track.kind !== "Property" || evaluator.player.findObject(track) !== object) return false;
					return (
						(track.property === "C1" ? "Transform" : getCanonicalName(object, track.property)) === property
					);
				});
			const hasKeyedChanges = evaluator.getChanges().some(isKeyed);
			if (isRebound || this.isStale || hasKeyedChanges)
				return this.rebuild((propertyRef) => !isKeyed(propertyRef));
		}
		for (const track of changedTracks) {
			if (track.muted !== true && !track.keys.isEmpty()) evaluator.player.replaceKeys(track);
			this.cuePreview.setTrack(track);
		}
		this.applyCurrentTime();
	}

	private rebuild(shouldRetain: (propertyRef: PropertyRef) => boolean = () => true, isDiscarding = false): void {
		if (this.isClosed) return;
		this.isStale = false;
		const startedAt = os.clock();
		const tracks = this.tracks.toArray();
		this.cuePreview.reset(tracks);
		const isSuspended = !this.container.attachToWorkspace();
		this.evaluator.rebuild(tracks, shouldRetain, isDiscarding);
		this.watchScene();
		this.applyCurrentTime();
		this.nextRebuildTime = os.clock() + (os.clock() - startedAt) * REBUILD_COOLDOWN_FACTOR;
		if (isSuspended) this.pause();
		this.updateStatus({ isSuspended, changedObjects: this.getChangedObjects() });
	}

	/** `SceneClones` watches existing instances. This watches the containers to which new roots can be added. */
	private watchScene(): void {
		this.sceneTrove.clean();
		const [environment, lighting] = [
			findEnvironmentRoot(this.scene),
			findEnvironmentFolder(this.scene, "Lighting"),
		];
		const signals: RBXScriptSignal[] = lighting === undefined ? [] : [lighting.AttributeChanged];
		for (const instance of [environment ?? this.scene, lighting ?? environment ?? this.scene])
			signals.push(instance.ChildAdded, instance.ChildRemoved);
		if (environment !== undefined) signals.push(environment.GetPropertyChangedSignal("Parent"));
		for (const signal of signals) this.sceneTrove.connect(signal, () => (this.isStale = true));
	}

	private rebuildIfStale(): void {
		if (this.isStale) this.rebuild();
	}

	/** A key must not store a value that a collaborator's preview has written. */
	private prepareCapture(): void {
		if (this.evaluator.markCollaboratorValuesStale() || this.isStale) this.rebuild();
	}

	private setTime(time: number): void {
		const { evaluator } = this;
		const hasTrackedChanges =
			time !== evaluator.time && evaluator.getChanges().some((propertyRef) => hasTrack(evaluator, propertyRef));
		if (hasTrackedChanges) this.rebuild((propertyRef) => !hasTrack(evaluator, propertyRef));
		else if (this.playback === undefined) this.rebuildIfStale();
		if (time !== evaluator.time) evaluator.originalEdits.clear();
		evaluator.time = time;
		this.applyCurrentTime();
	}

	private applyCurrentTime(): void {
		if (this.isClosed) return;
		const { evaluator } = this;
		evaluator.runWrite(() => {
			evaluator.player.step(evaluator.time);
			this.cuePreview.poseRigs();
		});
		if (this.status.isLookingThrough) this.updateCamera();
	}

	private updateCamera(): void {
		if (this.viewportCamera.detectUserMove()) return this.updateStatus({ isLookingThrough: false });
		const { player, camera, time } = this.evaluator;
		const fieldOfView = this.evaluator.findLane(camera, "FieldOfView") && camera.FieldOfView;
		this.viewportCamera.applyView(player.getCameraView(time) ?? { fieldOfView });
	}

	private stepFrame(): void {
		this.evaluator.placeOverrides.detectChanges();
		if (os.clock() >= this.nextRebuildTime) this.rebuildIfStale();
		if (this.viewportCamera.detectUserMove()) this.updateStatus({ isLookingThrough: false });
		if (this.hasNewUserChanges) this.updateStatus({ changedObjects: this.getChangedObjects() });
		this.hasNewUserChanges = false;
		if (this.playback !== undefined) this.advancePlayback(this.playback);
		else if (this.cuePreview.animationPreview.isLoading)
			this.evaluator.runUntracked(() => this.cuePreview.poseRigs());
		if (this.pendingWarning !== undefined) this.listener.onStatus({ ...this.status, warning: this.pendingWarning });
		this.pendingWarning = undefined;
	}

	private advancePlayback({ from, to, isLooped, clockOrigin }: PlayRange & { clockOrigin: number }): void {
		const time = os.clock() - clockOrigin;
		const shouldWrap = time >= to && isLooped && to > from;
		if (shouldWrap) this.seek(from + ((time - to) % (to - from)));
		else this.setTime(math.min(time, to));
		this.evaluator.runUntracked(() => this.cuePreview.stepPlayback());
		this.listener.onTime(this.evaluator.time);
		if (time >= to && !shouldWrap) this.pause();
	}

	private updateStatus(changes: Partial<PreviewStatus>): void {
		const status = { ...this.status, ...changes };
		if (isSameStatus(status, this.status)) return;
		this.status = status;
		this.listener.onStatus(status);
	}
}
