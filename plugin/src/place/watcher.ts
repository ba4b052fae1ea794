// Synchronizes the store with the place. The plugin's edits, undo and collaborators' edits are all detected here.
import { CollectionService, Lighting, ReplicatedStorage, ServerStorage, Workspace } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import {
	findEnvironmentRoot,
	findEnvironmentFolder,
	EDITOR_ENVIRONMENT_TAG,
	SCENE_TAG,
	SIDES,
	getSpawnParts,
	ENVIRONMENT_CONTAINER_NAMES,
} from "../../../framework/src/scene/layout";
import { getTimelineDescendants } from "../../../framework/src/timeline/read";
import type { Store } from "../state/store";
import { getSideModules } from "./script-checks";
import { findInlineValue, STORAGE_SERVICES, PlaceSummary, summarizePlace } from "./place-summary";

const Selection = game.GetService("Selection") as Selection & { SelectionChanged: RBXScriptSignal };

function getNameChangedSignal(instance: Instance): RBXScriptSignal {
	return instance.GetPropertyChangedSignal("Name");
}

function getSceneSignals(scene: Instance): RBXScriptSignal[] {
	const environment = findEnvironmentRoot(scene);
	const resourceFolders = (["Lighting", "Terrain"] as const).mapFiltered((part) =>
		findEnvironmentFolder(scene, part),
	);
	const attributeOwners = environment === undefined ? [scene] : [scene, environment, ...resourceFolders];
	for (const region of findEnvironmentFolder(scene, "Terrain")?.GetChildren() ?? []) attributeOwners.push(region);
	const signals: RBXScriptSignal[] = [scene.AncestryChanged, scene.DescendantAdded, scene.DescendantRemoving];
	for (const instance of attributeOwners) signals.push(instance.AttributeChanged);
	// DescendantAdded does not fire for an instance that moves within the scene.
	for (const instance of [scene, ...scene.GetChildren(), ...(environment?.GetChildren() ?? [])])
		signals.push(getNameChangedSignal(instance), instance.ChildAdded, instance.ChildRemoved);
	for (const instance of getTimelineDescendants(scene))
		if (instance.IsA("StringValue")) signals.push(instance.Changed);
	for (const module of getSideModules(scene)) signals.push(module.GetPropertyChangedSignal("Source"));
	for (const part of getSpawnParts(scene)) signals.push(part.GetPropertyChangedSignal("Anchored"));
	return signals;
}

function getPlaceSignals({ loadedFolders, untaggedScenes, lintIssues }: PlaceSummary): RBXScriptSignal[] {
	const signals: RBXScriptSignal[] = [];
	for (const tag of [
		SCENE_TAG,
		EDITOR_ENVIRONMENT_TAG,
		...lintIssues.mapFiltered(({ kind, actual }) => (kind === "Tag" ? actual : undefined)),
	])
		signals.push(CollectionService.GetInstanceAddedSignal(tag), CollectionService.GetInstanceRemovedSignal(tag));
	for (const storage of STORAGE_SERVICES) signals.push(storage.DescendantAdded, storage.DescendantRemoving);
	for (const container of [
		Workspace,
		...SIDES.mapFiltered((side) => Workspace.FindFirstChild(ENVIRONMENT_CONTAINER_NAMES[side])),
	])
		signals.push(container.ChildAdded, container.ChildRemoved);
	// Any folder may be renamed to or from the name of the scenes folder.
	for (const instance of [...ReplicatedStorage.GetChildren(), ...ServerStorage.GetChildren()])
		if (instance.IsA("Folder") || instance.IsA("BoolValue")) signals.push(getNameChangedSignal(instance));
	for (const instance of [
		...untaggedScenes,
		...lintIssues.map(({ instance }) => instance),
		...loadedFolders.map(({ folder }) => folder),
	])
		signals.push(getNameChangedSignal(instance), instance.AncestryChanged);
	// Deleting an object from a loaded environment folder can unbind a track.
	for (const { folder } of loadedFolders) signals.push(folder.DescendantAdded, folder.DescendantRemoving);
	signals.push(Lighting.ChildAdded);
	for (const instance of [Lighting, ...Lighting.GetChildren()]) signals.push(instance.AttributeChanged);
	const inlineValue = findInlineValue();
	if (inlineValue !== undefined) signals.push(inlineValue.Changed);
	return signals;
}

export class PlaceWatcher {
	/** The connections of each scene. Those of the place as a whole have the key `game`. */
	private readonly trovesByInstance = new Map<Instance, Trove>();
	private readonly trove = new Trove();
	private refreshThread?: thread;

	constructor(private readonly store: Store) {
		this.trove.connect(Selection.SelectionChanged, () => this.syncSelection());
		this.refresh();
		this.syncSelection();
	}

	stop(): void {
		if (this.refreshThread !== undefined) task.cancel(this.refreshThread);
		for (const [owner] of this.trovesByInstance) this.unwatchSignals(owner);
		this.trove.clean();
	}

	private syncSelection(): void {
		this.store.dispatch({ type: "SelectionChanged", selection: new Set(Selection.Get()) });
	}

	private refresh(): void {
		this.refreshThread = undefined;
		const placeSummary = summarizePlace();
		const scenes = new Set(placeSummary.scenes.map(({ scene }) => scene));
		for (const [owner] of this.trovesByInstance) if (!scenes.has(owner)) this.unwatchSignals(owner);
		this.watchSignals(game, getPlaceSignals(placeSummary));
		for (const scene of scenes)
			if (!this.trovesByInstance.has(scene)) this.watchSignals(scene, getSceneSignals(scene));
		this.store.dispatch({ type: "PlaceSummaryChanged", placeSummary });
	}

	/** The first signal disconnects all until the next refresh, so pasting 10,000 parts causes one callback. */
	private watchSignals(owner: Instance, signals: RBXScriptSignal[]): void {
		const onChange = (): void => {
			this.unwatchSignals(owner);
			this.refreshThread ??= task.delay(0, () => this.refresh());
		};
		this.unwatchSignals(owner);
		const trove = new Trove();
		for (const signal of signals) trove.connect(signal, onChange);
		this.trovesByInstance.set(owner, trove);
	}

	private unwatchSignals(owner: Instance): void {
		this.trovesByInstance.get(owner)?.clean();
		this.trovesByInstance.delete(owner);
	}
}
