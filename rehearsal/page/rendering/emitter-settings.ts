// The particle settings of an emitter. Sparkles, Fire and Smoke are approximated with the same particles.
import { Vector3 } from "three";

import { clamp, getFaceNormal, readVector3 } from "../replay/conversions";
import type { ReplayInstance } from "../replay/replay-instance";

export interface EmitterSettings {
	/** Returns the particles per second while the emitter is enabled. */
	getRate: (time: number) => number;
	/** `lifetime` and `speed` are [min, max] ranges. */
	lifetime: number[];
	speed: number[];
	/** The spread in degrees to either side, on two axes. */
	spread: number[];
	direction: Vector3;
	acceleration: Vector3;
	drag: number;
	emission: number;
	/** Sequences over a particle's lifetime. */
	colors: number[];
	sizes: number[];
	transparencies: number[];
	/** Whether particles spawn anywhere in the part, as opposed to at its center. */
	fillsPart: boolean;
}

function createPresetSettings(color: number[], rate: number, overrides: Partial<EmitterSettings>): EmitterSettings {
	return {
		getRate: () => rate,
		lifetime: [1, 1.5],
		speed: [4, 6],
		spread: [12, 12],
		direction: getFaceNormal("Top"),
		acceleration: new Vector3(),
		drag: 0,
		emission: 1,
		colors: [0, ...color, 1, ...color],
		sizes: [0, 0.35, 1, 0.1],
		transparencies: [0, 0, 1, 1],
		fillsPart: false,
		...overrides,
	};
}

export function getEmitterSettings(emitter: ReplayInstance): EmitterSettings {
	const size = emitter.getNumber("Size");
	switch (emitter.schema.className) {
		case "Sparkles":
			return createPresetSettings(emitter.getArray("SparkleColor"), 30, { spread: [180, 180] });
		case "Fire":
			return createPresetSettings(emitter.getArray("Color"), 30, {
				lifetime: [0.6, 1],
				sizes: [0, size / 4, 1, size / 12],
			});
		case "Smoke":
			return createPresetSettings(emitter.getArray("Color"), 6, {
				lifetime: [4, 5],
				speed: [1, 2],
				emission: 0,
				sizes: [0, size, 1, size + 4],
				transparencies: [0, 1 - emitter.getNumber("Opacity"), 1, 1],
			});
	}
	return {
		getRate: (time) => emitter.getNumber("Rate", time),
		lifetime: emitter.getArray("Lifetime"),
		speed: emitter.getArray("Speed"),
		spread: emitter.getArray("SpreadAngle"),
		direction: getFaceNormal(emitter.getString("EmissionDirection")),
		acceleration: readVector3(emitter, "Acceleration"),
		drag: emitter.getNumber("Drag"),
		emission: clamp(emitter.getNumber("LightEmission")),
		colors: emitter.getArray("Color"),
		sizes: emitter.getArray("Size"),
		transparencies: emitter.getArray("Transparency"),
		fillsPart: true,
	};
}
