// Publishes the server's Lighting properties as attributes. Clients overwrite Lighting locally during a scene, and read
// these attributes to restore it.
import { Lighting } from "@rbxts/services";

import { LIGHTING_PROPERTIES } from "../../../../scene/lighting";
import { SERVER_LIGHTING_NAME, PLACE_EFFECT_TAG } from "../../names";

const REFRESH_INTERVAL_SECONDS = 0.5;
/** How long publishing continues after an unload, because clients restore their lighting slightly later. */
const RESYNC_SECONDS = 1;

export class LightingPublisher {
	private readonly configuration = new Instance("Configuration");
	private nextRefreshTime = math.huge;
	private stopTime = 0;
	private hasChanged = false;

	constructor(stateRoot: Instance) {
		this.configuration.Name = SERVER_LIGHTING_NAME;
		this.refresh();
		this.configuration.Parent = stateRoot;
		for (const effect of Lighting.GetChildren()) effect.AddTag(PLACE_EFFECT_TAG);
		// A day cycle changes Lighting on every frame, so changes are only published at each refresh.
		(Lighting as Instance & ChangedSignal).Changed.Connect(() => (this.hasChanged = true));
		Lighting.ChildAdded.Connect((effect) => effect.AddTag(PLACE_EFFECT_TAG));
	}

	enter(): void {
		[this.nextRefreshTime, this.stopTime] = [0, math.huge];
		this.refresh();
	}

	leave(now: number): void {
		[this.nextRefreshTime, this.stopTime] = [0, now + RESYNC_SECONDS];
		this.refresh();
	}

	step(now: number): void {
		if (now < this.nextRefreshTime) return;
		if (this.hasChanged) this.refresh();
		if (this.stopTime === math.huge) this.nextRefreshTime = now + REFRESH_INTERVAL_SECONDS;
		else if (now > this.stopTime) this.nextRefreshTime = math.huge;
	}

	private refresh(): void {
		this.hasChanged = false;
		for (const name of LIGHTING_PROPERTIES) {
			const value = Lighting[name];
			if (this.configuration.GetAttribute(name) !== value) this.configuration.SetAttribute(name, value);
		}
	}
}
