// Evaluates the timeline at one time on the clones, Lighting and overridden objects, and reapplies the user's changes.
import { Lighting, Workspace } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { applyAssignments, PropertyAssignment } from "../../../../framework/src/timeline/property-assignments";
import { TargetResolver, TargetRoots } from "../../../../framework/src/timeline/target-resolver";
import { createAccessor, findMismatch } from "../../../../framework/src/timeline/properties";
import { getSceneRoots } from "../../../../framework/src/timeline/targets";
import type { Track } from "../../../../framework/src/timeline/types";
import { CallbackInvoker } from "../../../../framework/src/features/sequencer/cues/callback-invoker";
import type { PropertyBinding } from "../../../../framework/src/timeline/player/property-binding";
import { TimelinePlayer } from "../../../../framework/src/features/sequencer/cues/timeline/timeline-player";
import { listChanges, readProperty, EvaluatorState } from "./capture";
import { findAssemblyState } from "./joints";
import { LightingOverride } from "./lighting-override";
import { PlaceOverrides } from "./place-overrides";
import { SceneClones } from "./scene-clones";
import { PlaceEditTracker } from "./place-edits";
import { getCanonicalName, PropertyRef, PropertySet, getWrittenProperties } from "./properties";

const Selection = game.GetService("Selection") as Selection & { SelectionChanged: RBXScriptSignal };

export interface EvaluatorListener {
	/** The evaluator must be rebuilt. */
	onStale: () => void;
	onUserChange: () => void;
	/** The user added, renamed, reparented or deleted an instance in the clone. */
	onHierarchyChanged: () => void;
}

export class PreviewEvaluator implements EvaluatorState {
	time = 0;
	player!: TimelinePlayer;
	/** The roots of the original scene. */
	roots: TargetRoots = {};
	readonly clones: SceneClones;
	readonly callbacks: CallbackInvoker;
	/** The underlying properties that were written by anything other than the preview since the last reset. */
	readonly dirtyProperties = new PropertySet();
	/** By clone, the properties that were changed on its original at the current time, with their displayed values. */
	readonly originalEdits = new Map<Instance, Map<string, unknown>>();
	readonly placeEdits = new PlaceEditTracker(() => this.untrackedWriteDepth === 0);
	/** The target of camera tracks, so that evaluating them does not change the viewport. */
	readonly camera = new Instance("Camera");
	readonly placeOverrides: PlaceOverrides;
	private readonly lighting: LightingOverride;
	private readonly trove = new Trove();
	/** The properties that the player's lanes write, and the pivots that the user's changes may have moved. */
	private readonly drivenProperties = new PropertySet();
	private cachedChanges?: PropertyRef[];
	private untrackedWriteDepth = 0;

	constructor(
		private readonly scene: Instance,
		container: Instance,
		private readonly listener: EvaluatorListener,
	) {
		this.callbacks = new CallbackInvoker(`The preview of "${scene.Name}"`);
		this.clones = new SceneClones(container, {
			onStale: listener.onStale,
			onOriginalChanged: (clone, property) => {
				const edits = this.originalEdits.get(clone) ?? new Map<string, unknown>();
				this.originalEdits.set(clone, edits);
				if (!edits.has(property))
					pcall(() => edits.set(property, this.player.captureKeyValue(clone, property)));
			},
			onCloneChanged: (clone, property) => this.recordUserChange(clone, property),
			onChildAdded: (instance) => {
				if (this.untrackedWriteDepth > 0) return;
				if (instance.Archivable) this.clones.addedInstances.add(instance);
				listener.onHierarchyChanged();
			},
		});
		const onSelectionChanged = (): void => {
			this.cachedChanges = undefined;
			this.watchPlaceObjects();
		};
		this.trove.connect(Selection.SelectionChanged, onSelectionChanged);
		this.placeOverrides = new PlaceOverrides({
			onStale: listener.onStale,
			onUserChange: (object, property) => this.markDirty(object, property),
			onOtherChange: (object, property) => {
				this.dirtyProperties.delete(object, property);
				this.player.invalidate(object);
				this.cachedChanges = undefined;
				listener.onUserChange();
			},
		});
		this.lighting = new LightingOverride(this.placeOverrides);
	}

	/**
	 * Runs `write` without recording it as a user change. The counter is decremented after deferred signals have fired.
	 */
	runUntracked<T>(write: () => T): T {
		this.untrackedWriteDepth++;
		try {
			return write();
		} finally {
			task.defer(() => this.untrackedWriteDepth--);
		}
	}

	/** Like `runUntracked`, for a `write` that may change overridden objects. */
	runWrite(write: () => void): void {
		this.runUntracked(() => this.placeOverrides.runWrite(write));
	}

	/** Makes the next rebuild reset the values of collaborators' previews. Returns whether there are any. */
	markCollaboratorValuesStale(): boolean {
		const propertyRefs = this.placeOverrides.listCollaboratorValues();
		for (const [object, property] of propertyRefs) this.drivenProperties.add(object, property);
		return !propertyRefs.isEmpty();
	}

	getOriginal(instance: Instance): Instance | undefined {
		const { clones, roots } = this;
		const original = clones.getOriginal(instance) ?? (instance === roots.Lighting ? Lighting : instance);
		const isUnarchivable = (ancestor: Instance | undefined): boolean =>
			ancestor !== undefined &&
			ancestor.Parent !== undefined &&
			(!ancestor.Archivable || isUnarchivable(ancestor.Parent));
		if (original === Workspace.CurrentCamera) return original;
		const isTargetable =
			original === Lighting ||
			original.IsDescendantOf(Lighting) ||
			new TargetResolver(roots).findRoot(original) !== undefined;
		return isTargetable && !isUnarchivable(original) ? original : undefined;
	}

	getPreviewInstance(original: Instance): Instance | undefined {
		const { clones, roots } = this;
		if (original === roots.Lighting) return Lighting;
		return clones.getClone(original) ?? (this.getOriginal(original) === original ? original : undefined);
	}

	findLane(object: Instance, property: string): PropertyBinding | undefined {
		return this.player.getBindings(object)?.find(({ track }) => track.property === property);
	}

	/** Returns an underlying property's value without any track or user change. */
	getRestValue(object: Instance, property: string): unknown {
		if (this.clones.getOriginal(object) !== undefined) return this.clones.getRestValue(object, property);
		return (
			(object === Lighting ? this.lighting.getSceneValue(property) : undefined) ??
			this.placeOverrides.getOriginalValue(object, property) ??
			this.placeEdits.getPreviousValue(object, property) ??
			createAccessor(object, property).read()
		);
	}

	getChanges(): PropertyRef[] {
		this.placeOverrides.detectChanges();
		return (this.cachedChanges ??= this.dirtyProperties.byObject.isEmpty()
			? []
			: this.runUntracked(() => listChanges(this, new Set(Selection.Get()))));
	}

	/**
	 * Resets all properties, syncs the clones and restarts the player. Reapplies the user changes that pass
	 * `shouldRetain`. `isDiscarding` is true if the user has asked to revert the others.
	 */
	rebuild(
		tracks: readonly Track[],
		shouldRetain: (propertyRef: PropertyRef) => boolean,
		isDiscarding: boolean,
	): void {
		let hasRevertedEdits = false;
		this.runWrite(() => {
			const edits = this.getChanges().map((propertyRef): PropertyAssignment => {
				const [object, property] = propertyRef;
				const value =
					property === "Transform"
						? readProperty(this, propertyRef)[0]
						: createAccessor(object, property).read();
				return { object, property, value };
			});
			this.stopPlayer();
			this.roots = getSceneRoots(this.scene);
			this.lighting.applySceneLighting(this.roots.Lighting === Lighting ? undefined : this.roots.Lighting);
			this.resetProperties([
				...this.clones.syncWithScene(this.roots),
				...this.drivenProperties.drain(),
				...this.dirtyProperties.drain(),
			]);
			this.watchPlaceObjects();
			this.startPlayer(tracks);
			// Scale is applied first, because it moves the Model's parts.
			edits.sort((a, b) => a.property === "Scale" && b.property !== "Scale");
			for (const edit of edits) {
				if (shouldRetain([edit.object, edit.property])) this.reapplyChange(edit);
				else hasRevertedEdits = true;
			}
			this.cachedChanges = undefined;
		});
		this.placeOverrides.settleEdits(
			this.dirtyProperties,
			!isDiscarding && (this.placeOverrides.hasAmbiguousEdits || !hasRevertedEdits),
		);
	}

	close(): void {
		this.trove.clean();
		this.runWrite(() => this.stopPlayer());
		this.clones.close();
		this.placeEdits.close();
		this.placeOverrides.close();
	}

	private watchPlaceObjects(): void {
		this.placeEdits.watchSelection((instance) => this.getPreviewInstance(instance) === instance);
	}

	private recordUserChange(object: Instance, property: string): void {
		if (this.untrackedWriteDepth > 0) return;
		if (property === "Parent" || property === "Name" || property === "Archivable")
			return this.listener.onHierarchyChanged();
		this.markDirty(object, getCanonicalName(object, property));
	}

	private markDirty(object: Instance, property: string): void {
		this.dirtyProperties.add(object, property);
		// Changed does not fire for a Model's scale, nor for a pivot that follows its parts.
		for (
			let model = object.FindFirstAncestorOfClass("Model");
			model;
			model = model.FindFirstAncestorOfClass("Model")
		)
			if (model !== Workspace && object.IsA("BasePart"))
				for (const name of ["WorldPivot", "Scale"]) this.drivenProperties.add(model, name);
		this.cachedChanges = undefined;
		this.listener.onUserChange();
	}

	private stopPlayer(): void {
		const player = this.player as TimelinePlayer | undefined;
		player?.stop();
		player?.restore();
	}

	/** The player's own restore is not exact for pivots, which accumulate rounding errors. */
	private resetProperties(propertyRefs: PropertyRef[]): void {
		const [assemblyRefs, joints] = findAssemblyState(
			propertyRefs.mapFiltered(([object, property]) =>
				property === "CFrame" && object.IsA("BasePart") && this.clones.getOriginal(object) !== undefined
					? object
					: undefined,
			),
		);
		const readRestValues = (refs: PropertyRef[]): PropertyAssignment[] =>
			refs.mapFiltered(([object, property]) => {
				const [succeeded, value] = pcall(() => this.getRestValue(object, property));
				return succeeded ? { object, property, value } : undefined;
			});
		// While a joint is enabled, assigning one part's CFrame would move the others. A WeldConstraint that is enabled
		// again holds the parts where they then are.
		const clonedJoints = joints.filter((joint) => this.clones.getOriginal(joint) !== undefined);
		for (const joint of clonedJoints) joint.Enabled = false;
		applyAssignments(readRestValues([...propertyRefs, ...assemblyRefs]));
		applyAssignments(readRestValues(clonedJoints.map((joint): PropertyRef => [joint, "Enabled"])));
	}

	private startPlayer(tracks: readonly Track[]): void {
		const { clones, camera } = this;
		const roots = {
			Client: clones.getClone(this.roots.Client),
			Server: clones.getClone(this.roots.Server),
			Lighting,
			Workspace,
			Camera: camera,
		};
		const [resolver, sceneResolver] = [new TargetResolver(roots), new TargetResolver({ ...this.roots, Lighting })];
		const acceptTrack = (track: Track, object: Instance | undefined): boolean => {
			if (track.kind !== "Property" || object === undefined || object === camera) return true;
			const isClone = clones.getOriginal(object) !== undefined;
			// Outside the clones, only objects that a game could change are allowed, and none in a loaded environment
			// folder.
			if (
				!isClone &&
				(object.IsA("LuaSourceContainer") || sceneResolver.findRoot(object) !== resolver.findRoot(object))
			)
				return false;
			if (findMismatch(track, object, createAccessor(object, track.property)) !== undefined) return false;
			for (const [writtenInstance, property] of getWrittenProperties(object, track.property)) {
				if (!isClone)
					this.placeOverrides.addProperty(
						writtenInstance,
						property,
						this.placeEdits.getPreviousValue(writtenInstance, property),
					);
				this.drivenProperties.add(writtenInstance, property);
			}
			if (!isClone) this.placeOverrides.addTarget(object);
			return true;
		};
		const host = { side: "Client", captionParent: game.GetService("CoreGui") } as const;
		this.player = new TimelinePlayer(tracks, roots, host, this.callbacks, acceptTrack);
		this.player.movesCamera = false;
		this.player.step(this.time);
	}

	private reapplyChange({ object, property, value }: PropertyAssignment): void {
		if (object.Parent === undefined) return;
		const accessor =
			this.findLane(object, property)?.accessor ??
			(property === "Transform" ? this.findLane(object, "C1")?.accessor : undefined);
		pcall(() => (accessor ?? createAccessor(object, property)).write(value as never));
		for (const [writtenInstance, name] of getWrittenProperties(object, property))
			this.dirtyProperties.add(writtenInstance, name);
	}
}
