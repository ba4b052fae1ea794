// The Scene Manager's button actions. Each confirms if work could be lost, records one undo step, and shows a toast.
import { Workspace } from "@rbxts/services";

import { ensureFolder } from "../../framework/src/core/folders";
import { ENVIRONMENT_CONTAINER_NAMES, LENGTH_ATTRIBUTE, Side, SIDES } from "../../framework/src/scene/layout";
import { parseSceneLength } from "../../framework/src/scene/length";
import { unloadEditorEnvironment } from "../../framework/src/scene/editor-environments";
import { formatLength } from "./format-length";
import type { Fix } from "./place/fixes";
import { formatChangeFailure, UndoHistory } from "./place/history";
import {
	PlaceResource,
	RESOURCE_HANDLERS,
	BACKUP_SCENE_NAME,
	commitLoadedValues,
	findUnsavedChanges,
	hasSavedResource,
	removePreviewValues,
	saveUnsavedChanges,
	UnsavedChange,
} from "./place/place-resources";
import { planSceneMove } from "./place/replicated-scenes";
import {
	createScene,
	duplicateScene,
	ensureEnvironmentFolder,
	getUniqueSceneName,
	getLoadedFolders,
	moveToServerStorage,
	recoverOrphanFolders,
	setSideLoaded,
} from "./place/scenes";
import { isLoadedByCollaborator, isTeamCreate } from "./place/team-create";
import type { Action, Store, Toast } from "./state/store";
import type { TimelineWindow } from "./timeline";
import { cleanUpAbandonedPreviews, isLightingOverridden } from "./timeline/preview";

const Selection = game.GetService("Selection");

function formatUnsavedMessage(unsavedChanges: UnsavedChange[]): string {
	const destinations = unsavedChanges.map(({ originScene }) =>
		originScene === undefined ? `a new scene, "${getUniqueSceneName(BACKUP_SCENE_NAME)}"` : `"${originScene.Name}"`,
	);
	const destinationText =
		destinations.size() > 1 && destinations[0] === destinations[1]
			? `both in ${destinations[0]}`
			: unsavedChanges
					.map(({ resource }, index) => `the ${resource.lower()} in ${destinations[index]}`)
					.join(" and ");
	return `Loading would overwrite changes that are not saved in any scene. Save First saves ${destinationText}.`;
}

/**
 * In Team Create, creates the folders that a load needs outside its undo step. Undoing their creation would also remove
 * what collaborators have since put in them.
 */
function prepareSharedFolders(scene: Instance, sides: readonly Side[]): void {
	if (!isTeamCreate()) return;
	for (const side of sides) {
		if (getLoadedFolders(scene).some((loadedFolder) => loadedFolder.side === side)) continue;
		ensureFolder(Workspace, ENVIRONMENT_CONTAINER_NAMES[side]);
		ensureEnvironmentFolder(scene, side);
	}
}

export class Commands {
	private isComparing = false;
	private isStopped = false;

	constructor(
		private readonly store: Store,
		private readonly history: UndoHistory,
		private readonly timeline: TimelineWindow,
	) {}

	dispatch(action: Action): void {
		this.store.dispatch(action);
	}

	stop(): void {
		this.isStopped = true;
	}

	selectScene(scene: Instance): void {
		Selection.Set([scene]);
	}

	/** Yields while the widget is created. */
	openTimeline(scene: Instance): void {
		const errorMessage = this.timeline.open(scene);
		if (errorMessage !== undefined && !this.isStopped) this.showToast("error", errorMessage);
	}

	addScene(): void {
		this.recordNewScene("New Scene", () => createScene("Untitled"));
	}

	duplicateScene(scene: Instance): void {
		this.recordNewScene(`Duplicate ${scene.Name}`, () => duplicateScene(scene), scene);
	}

	recoverScene(name: string): void {
		this.recordNewScene(`Recover ${name}`, () => recoverOrphanFolders(name));
	}

	setLength(scene: Instance, text: string): void {
		const seconds = parseSceneLength(text);
		if (seconds === undefined)
			return this.showToast("error", "Length: expected a duration above 0 seconds, such as 90 or 1:30.");
		if (seconds === scene.GetAttribute(LENGTH_ATTRIBUTE)) return;
		if (
			this.recordChange(`Set the length of ${scene.Name}`, scene, () =>
				scene.SetAttribute(LENGTH_ATTRIBUTE, seconds),
			)
		)
			this.showToast("success", `"${scene.Name}" now lasts ${formatLength(seconds)} s.`);
	}

	applyFix(scene: Instance, { description, apply }: Fix): void {
		if (this.recordChange(`${description}: ${scene.Name}`, scene, () => apply(scene)))
			this.showToast("success", `Fixed "${scene.Name}".`);
	}

	/** Leaves each scene that a script finds by its path, and names that script. */
	moveToServerStorage(scenes: readonly Instance[]): void {
		const { movableScenes, blockedScenes } = planSceneMove(scenes);
		const moveScenes = (): void => movableScenes.forEach(moveToServerStorage);
		if (!movableScenes.isEmpty() && !this.recordChange("Move to ServerStorage", undefined, moveScenes)) return;
		const summary = `Moved ${movableScenes.size()} of ${scenes.size()} to ServerStorage.`;
		if (blockedScenes.isEmpty()) return this.showToast("success", summary);
		const { scene, dependentScript } = blockedScenes[0];
		Selection.Set([dependentScript]);
		this.showToast(
			"warning",
			`${summary} ${dependentScript.GetFullName()} depends on the path of "${scene.Name}". Edit it first.`,
		);
	}

	setSideLoaded(scene: Instance, side: Side, isLoaded: boolean): void {
		if (isLoaded) prepareSharedFolders(scene, [side]);
		this.recordChange(`${isLoaded ? "Load" : "Unload"} ${side} of ${scene.Name}`, scene, () =>
			setSideLoaded(scene, side, isLoaded),
		);
	}

	unloadAllScenes(): void {
		if (getLoadedFolders().isEmpty()) return this.showToast("warning", "No scene is loaded.");
		if (
			this.recordChange("Unload All Scenes", undefined, () => getLoadedFolders().forEach(unloadEditorEnvironment))
		)
			this.showToast("success", "All scenes are unloaded.");
	}

	saveResource(scene: Instance, resource: PlaceResource): void {
		if (resource === "Lighting" && this.timeline.isOpen())
			return this.showToast("warning", "Close the timeline first. While it is open, Lighting shows its preview.");
		cleanUpAbandonedPreviews();
		if (resource === "Lighting" && isLightingOverridden())
			return this.showToast(
				"warning",
				"Lighting shows a collaborator's preview. Ask them to close their timeline.",
			);
		removePreviewValues([resource]);
		if (
			this.recordChange(`Save ${resource} to ${scene.Name}`, scene, () => RESOURCE_HANDLERS[resource].save(scene))
		)
			this.showToast("success", `Saved the ${resource.lower()} to "${scene.Name}".`);
	}

	loadResource(scene: Instance, resource: PlaceResource): void {
		if (!hasSavedResource(scene, resource))
			return this.showToast(
				"warning",
				`"${scene.Name}" has no ${resource.lower()} yet. Click Save ${resource} first.`,
			);
		this.loadResources(
			`Load ${resource} of ${scene.Name}`,
			`Loaded the ${resource.lower()} of "${scene.Name}".`,
			scene,
			[resource],
		);
	}

	/** Loads the scene's folders, lighting and terrain, and unloads every other scene that no collaborator loaded. */
	openScene(scene: Instance): void {
		const resources = (["Lighting", "Terrain"] as const).filter((resource) => hasSavedResource(scene, resource));
		prepareSharedFolders(scene, SIDES);
		this.loadResources(`Open ${scene.Name}`, `Opened "${scene.Name}".`, scene, resources, () => {
			for (const loadedFolder of getLoadedFolders())
				if (loadedFolder.ownerScenes.some((owner) => owner !== scene) && !isLoadedByCollaborator(loadedFolder))
					unloadEditorEnvironment(loadedFolder);
			for (const side of SIDES) setSideLoaded(scene, side, true);
		});
	}

	private loadResources(
		undoName: string,
		successMessage: string,
		scene: Instance,
		resources: PlaceResource[],
		extraEdit?: () => void,
	): void {
		if (this.isComparing) return;
		// The timeline's preview overrides Workspace and Lighting.
		this.timeline.close();
		const unsavedChanges = this.compareResources(scene, resources);
		if (this.isStopped) return;

		const load = (shouldSaveFirst: boolean): void => {
			removePreviewValues(resources);
			const unsupportedProperties: string[] = [];
			const applyEdit = (): void => {
				if (shouldSaveFirst) saveUnsavedChanges(unsavedChanges);
				extraEdit?.();
				for (const resource of resources)
					for (const property of RESOURCE_HANDLERS[resource].load(scene))
						unsupportedProperties.push(property);
				commitLoadedValues(resources);
			};
			if (!this.recordChange(undoName, scene, applyEdit, resources.includes("Terrain"))) return;
			if (unsupportedProperties.isEmpty()) this.showToast("success", successMessage);
			else
				this.showToast("warning", `${successMessage} A plugin cannot set ${unsupportedProperties.join(", ")}.`);
		};
		if (unsavedChanges.isEmpty()) return load(false);
		const onConfirm = (shouldSaveFirst: boolean): void => {
			// A resource that the dialog did not list may have been changed while it was open.
			const unlistedResources = resources.filter(
				(resource) => !unsavedChanges.some((change) => change.resource === resource),
			);
			const hasNewChanges = !this.compareResources(scene, unlistedResources).isEmpty();
			if (this.isStopped) return;
			if (hasNewChanges) return this.loadResources(undoName, successMessage, scene, resources, extraEdit);
			this.timeline.close();
			load(shouldSaveFirst);
		};
		const title = `Unsaved ${unsavedChanges.map(({ resource }) => resource.lower()).join(" and ")}`;
		this.dispatch({
			type: "ConfirmationChanged",
			confirmation: { title, text: formatUnsavedMessage(unsavedChanges), onConfirm },
		});
	}

	/** Yields. If the comparison fails, every resource counts as changed. */
	private compareResources(scene: Instance, resources: PlaceResource[]): UnsavedChange[] {
		this.isComparing = true;
		const [isCompared, unsavedChanges] = pcall(findUnsavedChanges, scene, resources);
		this.isComparing = false;
		return isCompared ? unsavedChanges : resources.map((resource) => ({ resource }));
	}

	private recordNewScene(undoName: string, create: () => Instance, original?: Instance): void {
		let scene!: Instance;
		if (!this.recordChange(undoName, original, () => (scene = create()))) return;
		this.selectScene(scene);
		this.dispatch({ type: "SceneAdded", scene });
		this.showToast("success", `Added "${scene.Name}". Rename it in the Explorer.`);
	}

	private recordChange(
		undoName: string,
		scene: Instance | undefined,
		applyEdit: () => void,
		changesTerrain = false,
	): boolean {
		// A collaborator may have deleted the scene while the confirmation dialog was open.
		if (scene?.IsDescendantOf(game) === false) {
			this.showToast("error", `Nothing was changed. "${scene.Name}" is no longer in the place.`);
			return false;
		}
		const outcome = this.history.recordChange(undoName, applyEdit, changesTerrain);
		if (!outcome.ok) this.showToast("error", formatChangeFailure(outcome));
		return outcome.ok;
	}

	private showToast(severity: Toast["severity"], text: string): void {
		this.dispatch({ type: "ToastChanged", toast: { severity, text } });
	}
}
