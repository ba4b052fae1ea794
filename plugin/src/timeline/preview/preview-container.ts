// The folder that holds the preview in Workspace. Environment folders that are loaded for editing are unloaded
// meanwhile.
import { CollectionService, Workspace } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import type { Side } from "../../../../framework/src/scene/layout";
import {
	getEditorEnvironmentId,
	getLoaderUserId,
	loadEditorEnvironment,
	unloadEditorEnvironment,
} from "../../../../framework/src/scene/editor-environments";
import { getLoadedFolders } from "../../place/scenes";
import { isLoadedByCollaborator, isTeamCreate } from "../../place/team-create";
import { markAsPreview, PREVIEW_TAG } from "./ownership";

export class PreviewContainer {
	readonly folder = new Instance("Folder");
	private unloadedFolders: Array<{ scene: Instance; side: Side; id?: string; loaderUserId?: number }> = [];
	private readonly trove = new Trove();

	constructor(private readonly scene: Instance) {
		this.folder.Name = "TimelinePreview";
		markAsPreview(this.folder);
		// Studio's Duplicate command creates an archivable copy, which would be saved with the place.
		this.trove.connect(CollectionService.GetInstanceAddedSignal(PREVIEW_TAG), (instance) => {
			if (!instance.Archivable) return;
			instance.Archivable = false;
			task.defer(() => (instance.Parent = undefined));
		});
	}

	/**
	 * Unloads loaded environment folders, as the runtime does. In Team Create, other scenes may be in use by
	 * collaborators, and a folder that a collaborator loaded is unloaded only if `includesCollaborators` is true.
	 */
	unloadSceneFolders(includesCollaborators: boolean): void {
		this.forgetReloadedFolders();
		const loadedFolders = getLoadedFolders(isTeamCreate() ? this.scene : undefined);
		if (!includesCollaborators && loadedFolders.some(isLoadedByCollaborator)) return;
		for (const loadedFolder of loadedFolders) {
			this.unloadedFolders.push({
				scene: loadedFolder.ownerScenes[0],
				side: loadedFolder.side,
				id: getEditorEnvironmentId(loadedFolder),
				loaderUserId: getLoaderUserId(loadedFolder),
			});
			unloadEditorEnvironment(loadedFolder);
		}
	}

	/**
	 * Parents the folder to Workspace, unless the scene is loaded for editing. Returns whether the folder is in
	 * Workspace.
	 */
	attachToWorkspace(): boolean {
		this.forgetReloadedFolders();
		const isSceneUnloaded = getLoadedFolders(this.scene).isEmpty();
		// Children of the camera are the least likely to replicate to collaborators.
		const parent = (isTeamCreate() ? Workspace.CurrentCamera : undefined) ?? Workspace;
		const [succeeded] = pcall(() => (this.folder.Parent = isSceneUnloaded ? parent : undefined));
		return isSceneUnloaded && succeeded;
	}

	close(): void {
		this.trove.clean();
		// The preview adds nothing archivable, so these are the user's.
		for (const child of this.folder.GetChildren()) if (child.Archivable) child.Parent = Workspace;
		this.folder.Destroy();
		this.forgetReloadedFolders();
		// Reuses the previous id, which the undo history references.
		for (const { scene, side, id, loaderUserId } of this.unloadedFolders)
			if (scene.IsDescendantOf(game)) loadEditorEnvironment(scene, side, id, loaderUserId);
	}

	/** Once someone has loaded a folder again, closing the preview leaves it in the state that they chose. */
	private forgetReloadedFolders(): void {
		this.unloadedFolders = this.unloadedFolders.filter(
			({ scene, side }) => !getLoadedFolders(scene).some((loadedFolder) => loadedFolder.side === side),
		);
	}
}
