// The client's part of a scene change: swaps the environments and the lighting.
import { Workspace } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { setCharacterFrozen } from "../../../net/character-placement/client";
import { ENVIRONMENT_CONTAINER_NAMES } from "../../../scene/layout";
import type { LoadedScene } from "../playback/loaded-scene";
import { getEnvironmentContainer, enableEnvironmentScripts } from "../playback/environments";
import { ClientLighting } from "./client-lighting";

/** How long the character is frozen if the server's environment is removed before the new schedule has replicated. */
const REMOVAL_FREEZE_SECONDS = 1;

export class ClientSceneSwitcher {
	private readonly sceneTrove = new Trove();
	private currentScene?: LoadedScene;
	private readonly lighting: ClientLighting;

	constructor(stateRoot: Instance) {
		this.lighting = new ClientLighting(stateRoot);
	}

	enter(loadedScene: LoadedScene): void {
		if (!loadedScene.isInline) {
			this.destroyClientEnvironment();
			if (loadedScene.clientEnvironment !== undefined)
				loadedScene.clientEnvironment.Parent = getEnvironmentContainer("Client");
			this.swapServerEnvironment(loadedScene);
			this.currentScene = loadedScene;
			const { serverEnvironment } = loadedScene;
			if (serverEnvironment !== undefined)
				this.sceneTrove.add(
					serverEnvironment.AncestryChanged.Connect(() => this.freezeIfRemoved(serverEnvironment)),
				);
			enableEnvironmentScripts();
		}
		this.lighting.enter(loadedScene);
	}

	leave(): void {
		this.destroyClientEnvironment();
		this.currentScene = undefined;
		this.lighting.leave();
	}

	private destroyClientEnvironment(): void {
		this.sceneTrove.clean();
		this.currentScene?.clientEnvironment?.Destroy();
		setCharacterFrozen("environmentRemoved", false);
	}

	/** The removal of the old floor may replicate before the server's freeze of the character does. */
	private freezeIfRemoved(serverEnvironment: Instance): void {
		if (serverEnvironment.IsDescendantOf(Workspace)) return;
		setCharacterFrozen("environmentRemoved", true);
		task.delay(REMOVAL_FREEZE_SECONDS, setCharacterFrozen, "environmentRemoved", false);
	}

	/**
	 * For a scheduled change, the server's environment has already replicated, so it is shown without waiting for the
	 * server.
	 */
	private swapServerEnvironment({ serverEnvironment }: LoadedScene): void {
		const outgoingEnvironment = this.currentScene?.serverEnvironment;
		if (outgoingEnvironment?.Parent !== undefined) outgoingEnvironment.Parent = undefined;
		const container = Workspace.FindFirstChild(ENVIRONMENT_CONTAINER_NAMES.Server);
		// On a lagging client the environment may be destroyed already, which locks its Parent.
		if (serverEnvironment !== undefined && container !== undefined)
			pcall(() => (serverEnvironment.Parent = container));
	}
}
