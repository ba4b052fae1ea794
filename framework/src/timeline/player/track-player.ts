// Plays a timeline's property, camera and caption tracks. Games and the plugin's preview both use it.
import { formatValue } from "../../core/errors";
import type { Side } from "../../scene/layout";
import { TargetResolver, TargetRoots } from "../target-resolver";
import { isWorldCFrame, transformValue } from "../key-space";
import { readPublishedDisplacement, SetLayout } from "../rest-pose";
import { invertSimilarity } from "../similarity";
import { createAccessor, getCanonicalProperty, findMismatch } from "../properties";
import type { CaptionsTrack, KeyValue, PropertyTrack, Track } from "../types";
import { PropertyBinding } from "./property-binding";
import { BindingScheduler } from "./binding-scheduler";
import { findParentPivot, findScaledParent, linkBindings } from "./binding-dependencies";
import { getModelTransform, readModelTransform } from "./model-transform";
import { CameraTrackPlayer, CameraView } from "./camera-track";
import { CaptionTrackPlayer } from "./caption-track";

export interface TrackPlayerHost {
	/** Only a client plays camera and caption tracks. */
	readonly side: Side;
	/** The parent of the caption GUI. Default: the local player's PlayerGui. */
	readonly captionParent?: Instance;
}

/** Receives the error of a property write that the engine has rejected. */
export interface TrackErrorReporter {
	reportError(label: { kind: string }, operation: string, errorMessage: string): void;
}

function isCameraTrack(track: Track, property: string, valueType: string): track is PropertyTrack {
	if (track.kind !== "Property" || track.target.root !== "Camera") return false;
	return track.property === property && typeOf(track.keys[0].value) === valueType;
}

export class TrackPlayer {
	/** If false, `step` does not control the camera. `getCameraView` still works. */
	movesCamera = true;
	/** The tracks that are not muted and have keys. */
	private readonly activeTracks: Track[];
	private readonly objectsByTrackId = new Map<string, Instance>();
	private unboundTracks: Track[];
	private readonly bindingsByTrackId = new Map<string, PropertyBinding>();
	private readonly bindingsByObject = new Map<Instance, PropertyBinding[]>();
	private readonly scheduler = new BindingScheduler((binding, errorMessage) =>
		this.reportWriteError(binding.track, tostring(errorMessage)),
	);
	private cameraPlayer?: CameraTrackPlayer;
	private captionPlayer?: CaptionTrackPlayer;

	/**
	 * The objects must be in their initial state. `shouldPlay` selects the tracks of this side, and defaults to all.
	 */
	constructor(
		tracks: readonly Track[],
		private readonly roots: TargetRoots,
		private readonly host: TrackPlayerHost,
		private readonly errorReporter: TrackErrorReporter,
		private readonly shouldPlay: (track: Track, object: Instance | undefined) => boolean = () => true,
	) {
		this.activeTracks = tracks.filter((track) => track.muted !== true && !track.keys.isEmpty());
		this.createScreenPlayers();
		// Without a camera CFrame track, FieldOfView is bound to the player's camera like any other property.
		const hasCameraPath = this.activeTracks.some((track) => isCameraTrack(track, "CFrame", "CFrame"));
		this.unboundTracks = this.activeTracks.filter(
			(track) =>
				track.target !== undefined &&
				!(
					hasCameraPath &&
					(isCameraTrack(track, "CFrame", "CFrame") || isCameraTrack(track, "FieldOfView", "number"))
				),
		);
		this.bindMissingObjects();
	}

	/** Resolves the targets of the unbound tracks again. Returns the tracks that are now bound. */
	bindMissingObjects(): Track[] {
		const resolver = new TargetResolver(this.roots);
		for (const { id, target } of this.unboundTracks) {
			const object = resolver.find(target!);
			if (object !== undefined) this.objectsByTrackId.set(id, object);
		}
		const boundTracks = this.unboundTracks.filter(({ id }) => this.objectsByTrackId.has(id));
		this.unboundTracks = this.unboundTracks.filter(({ id }) => !this.objectsByTrackId.has(id));
		const layout = new SetLayout();
		for (const track of boundTracks)
			if (track.kind === "Property") this.addBinding(track, this.objectsByTrackId.get(track.id)!, layout);
		if (!boundTracks.isEmpty()) linkBindings(this.scheduler.bindings, this.bindingsByObject);
		return boundTracks;
	}

	getUnboundTracks(): readonly Track[] {
		return this.unboundTracks;
	}

	findObject(track: Track): Instance | undefined {
		return this.objectsByTrackId.get(track.id);
	}

	getBindings(object: Instance): readonly PropertyBinding[] | undefined {
		return this.bindingsByObject.get(object);
	}

	/** Sets all animated properties to their values at `time`, which may be earlier than in the previous call. */
	applyProperties(time: number): void {
		this.scheduler.apply(time);
	}

	/** Like `applyProperties`, and also updates the captions and the camera. */
	step(time: number): void {
		this.scheduler.apply(time);
		this.captionPlayer?.step(time);
		if (this.movesCamera) this.cameraPlayer?.step(time);
	}

	getCameraView(time: number): CameraView | undefined {
		return this.cameraPlayer?.getView(time);
	}

	/** Returns the tracks that this side plays and that have their target, if they need one. */
	getPlayableTracks(): Track[] {
		return this.activeTracks.filter((track) => {
			const object = this.findObject(track);
			return (track.target === undefined || object !== undefined) && this.shouldPlay(track, object);
		});
	}

	/** Replaces the keys of an active track, as during a drag in the editor. `track.keys` must not be empty. */
	replaceKeys(track: Track): void {
		const binding = this.bindingsByTrackId.get(track.id);
		if (binding !== undefined) {
			binding.setTrack(track as PropertyTrack);
			return this.scheduler.invalidate(binding);
		}
		const index = this.activeTracks.findIndex(({ id }) => id === track.id);
		if (index < 0) return;
		this.activeTracks[index] = track;
		if (track.kind === "Captions" || track.target?.root === "Camera") this.createScreenPlayers();
	}

	/** Makes the next `applyProperties` rewrite `object`, or all objects, after other code has changed them. */
	invalidate(object?: Instance): void {
		for (const binding of object === undefined
			? this.scheduler.bindings
			: (this.bindingsByObject.get(object) ?? []))
			this.scheduler.invalidate(binding);
	}

	/** Returns the curve's value that would reproduce the property's current value. */
	captureKeyValue(object: Instance, property: string): unknown {
		const binding = this.bindingsByObject.get(object)?.find(({ track }) => track.property === property);
		const value = (binding?.accessor ?? createAccessor(object, property)).read();
		const scaledParent =
			binding === undefined || binding.track.rest !== undefined
				? findScaledParent(object, property, this.bindingsByObject)
				: undefined;
		if (scaledParent !== undefined) {
			const { PrimaryPart } = scaledParent.model;
			const isPivotAnimated = PrimaryPart && (PrimaryPart === object || this.bindingsByObject.has(PrimaryPart));
			const transform = (isPivotAnimated === true ? getModelTransform : readModelTransform)(scaledParent);
			return transformValue(invertSimilarity(transform), value as KeyValue, isWorldCFrame(object, property));
		}
		const parentPivot = isWorldCFrame(object, property)
			? findParentPivot(object, this.bindingsByObject)
			: undefined;
		if (parentPivot === undefined) return value;
		// A pivot that moves with its PrimaryPart does not reveal how far it has moved that part.
		const primaryPart = (parentPivot.object as Model).PrimaryPart;
		if (
			parentPivot.hasAnimatedPrimaryPart ||
			primaryPart === object ||
			primaryPart?.IsDescendantOf(object) === true
		)
			return parentPivot.getPivotTransform().ToObjectSpace(value as CFrame);
		return (parentPivot.initialValue as CFrame).mul(
			(parentPivot.accessor.read() as CFrame).ToObjectSpace(value as CFrame),
		);
	}

	/** Removes the captions and releases the camera. */
	stop(): void {
		this.cameraPlayer?.stop();
		this.captionPlayer?.stop();
		if (this.roots.Camera !== undefined) this.restore(this.roots.Camera);
	}

	/** Restores the initial values of `onlyObject`, or of all objects if it is nil. */
	restore(onlyObject?: Instance): void {
		const bindings =
			onlyObject === undefined ? this.scheduler.bindings : (this.bindingsByObject.get(onlyObject) ?? []);
		// Dependents are restored last, because restoring other bindings changes them. Failed writes were already
		// logged.
		const dependents = new Set<PropertyBinding>();
		for (const binding of bindings) {
			if (!binding.isWritten) continue;
			for (const dependent of binding.dependents ?? []) dependents.add(dependent);
			pcall(() => binding.restore());
		}
		for (const binding of dependents) pcall(() => binding.restore());
		for (const binding of [...bindings, ...dependents]) this.scheduler.invalidate(binding);
	}

	private createScreenPlayers(): void {
		if (this.host.side !== "Client") return;
		this.cameraPlayer?.stop();
		this.captionPlayer?.stop();
		const cframeTracks = this.activeTracks.filter((track) => isCameraTrack(track, "CFrame", "CFrame"));
		const fieldOfViewTrack = this.activeTracks.find((track) => isCameraTrack(track, "FieldOfView", "number"));
		const captionTracks = this.activeTracks.filter((track): track is CaptionsTrack => track.kind === "Captions");
		this.cameraPlayer = cframeTracks.isEmpty() ? undefined : new CameraTrackPlayer(cframeTracks, fieldOfViewTrack);
		this.captionPlayer = captionTracks.isEmpty()
			? undefined
			: new CaptionTrackPlayer(captionTracks, this.host.captionParent);
	}

	private addBinding(track: PropertyTrack, object: Instance, layout: SetLayout): void {
		const existingBindings = this.bindingsByObject.get(object) ?? [];
		// checkTimeline reports duplicate tracks and type mismatches, so they are skipped silently here.
		if (
			!this.shouldPlay(track, object) ||
			existingBindings.some((binding) => getCanonicalProperty(binding.track) === getCanonicalProperty(track))
		)
			return;
		const accessor = createAccessor(object, track.property);
		if (findMismatch(track, object, accessor) !== undefined) return;
		const displacement =
			(track.rest && readPublishedDisplacement(track, object)) ?? layout.getDisplacement(track, object);
		const binding = new PropertyBinding(track, object, accessor, displacement);
		this.bindingsByTrackId.set(track.id, binding);
		this.bindingsByObject.set(object, [...existingBindings, binding]);
		this.scheduler.add(binding);
	}

	private reportWriteError(track: PropertyTrack, errorMessage: string): void {
		const label = { kind: `the track for ${track.property} of ${formatValue(this.findObject(track))}` };
		this.errorReporter.reportError(label, "setting a property", errorMessage);
	}
}
