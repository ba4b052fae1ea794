// Applies a scene's lighting on this client, and restores the server's lighting afterwards.
import { Lighting, RunService } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { findEnvironmentFolder } from "../../../scene/layout";
import {
	isLightingSaved,
	isAttributeEnabled,
	getReplaceableEffects,
	setLightingProperties,
	USE_CURRENT_LIGHTING_ATTRIBUTE,
} from "../../../scene/lighting";
import { SERVER_LIGHTING_NAME, PLACE_EFFECT_TAG } from "../names";
import type { LoadedScene } from "../playback/loaded-scene";

/** How long after an unload the server's lighting values may still be replicating. */
const RESYNC_SECONDS = 3;

export class ClientLighting {
	/**
	 * Holds the place's effects outside the DataModel. If the server reparents one meanwhile, it leaves this folder.
	 */
	private readonly detachedEffects = new Instance("Folder");
	private sceneEffects: Instance[] = [];
	/** The previous values of the Lighting properties that the current scene has set. */
	private replacedProperties = new Map<string, unknown>();
	/** The children of Lighting before the first scene. Nil while no scene is loaded. */
	private originalEffects?: Set<Instance>;
	/** Owns the connection that applies the server's values after an unload. */
	private resyncTrove?: Trove;

	constructor(private readonly stateRoot: Instance) {}

	/** Restores the place's lighting before applying the scene's, so that the result matches a late joiner's. */
	enter({ scene, name, isInline, tracks }: LoadedScene): void {
		this.resyncTrove?.clean();
		if (isInline) return;
		const serverValues = this.getServerProperties();
		for (const [property, value] of this.replacedProperties)
			this.replacedProperties.set(property, serverValues.get(property) ?? value);
		this.restorePlaceLighting();
		this.originalEffects ??= new Set(Lighting.GetChildren());
		const lighting = findEnvironmentFolder(scene, "Lighting");
		const isOverridden = RunService.IsStudio() && isAttributeEnabled(Lighting, USE_CURRENT_LIGHTING_ATTRIBUTE);
		// A scene with a timeline and no saved lighting was authored in the place's lighting.
		const usesPlaceLighting = tracks !== undefined && !tracks.isEmpty() && !isLightingSaved(lighting);
		if (lighting !== undefined && !isOverridden && !usesPlaceLighting) this.applySceneLighting(name, lighting);
	}

	leave(): void {
		this.restorePlaceLighting();
		const { originalEffects } = this;
		this.originalEffects = undefined;
		// A scene's scripts may have added effects and set any property.
		for (const effect of originalEffects === undefined ? [] : getReplaceableEffects())
			if (!originalEffects!.has(effect) && !effect.HasTag(PLACE_EFFECT_TAG)) effect.Parent = undefined;
		const applyServerProperties = (): void => {
			const properties = this.getServerProperties();
			// TimeOfDay holds the same value without rounding.
			properties.delete("ClockTime");
			setLightingProperties(properties);
		};
		applyServerProperties();
		this.resyncTrove?.clean();
		const trove = new Trove();
		this.resyncTrove = trove;
		const serverLighting = this.stateRoot.FindFirstChild(SERVER_LIGHTING_NAME);
		if (serverLighting !== undefined) trove.add(serverLighting.AttributeChanged.Connect(applyServerProperties));
		task.delay(RESYNC_SECONDS, () => trove.clean());
	}

	private getServerProperties(): Map<string, unknown> {
		return this.stateRoot.FindFirstChild(SERVER_LIGHTING_NAME)?.GetAttributes() ?? new Map();
	}

	private restorePlaceLighting(): void {
		for (const effect of this.sceneEffects) effect.Destroy();
		for (const effect of this.detachedEffects.GetChildren()) effect.Parent = Lighting;
		setLightingProperties(this.replacedProperties);
		this.sceneEffects = [];
		this.replacedProperties = new Map();
	}

	private applySceneLighting(sceneName: string, lighting: Instance): void {
		for (const effect of getReplaceableEffects()) effect.Parent = this.detachedEffects;
		this.sceneEffects = lighting.GetChildren().mapFiltered((effect) => effect.Clone());
		for (const effect of this.sceneEffects) effect.Parent = Lighting;

		const { previousValues: previous, failedNames } = setLightingProperties(lighting.GetAttributes());
		this.replacedProperties = previous;
		if (failedNames.isEmpty()) return;
		warn(
			`Scene "${sceneName}": scripts cannot set ${failedNames.join(", ")} on Lighting. Remove or correct these attributes of Environment.Lighting.`,
		);
	}
}
