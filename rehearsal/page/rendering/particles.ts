// Renders particles. Each trajectory is computed from the spawn time, so a time looks the same however it was reached.
import { type Camera, Color, MathUtils, Matrix4, Vector3 } from "three";

import { type ClientRecording, TICKS_PER_SECOND } from "../../report/format";
import {
	clamp,
	getWorldMatrix,
	hasWorldPosition,
	getWorldPosition,
	sampleColors,
	sampleSequence,
	getLocalOpacity,
	readVector3,
} from "../replay/conversions";
import type { ReplayInstance } from "../replay/replay-instance";
import { QuadMesh } from "./quad-mesh";
import { type EmitterSettings, getEmitterSettings } from "./emitter-settings";

const MAX_PARTICLE_COUNT = 6000;
const MAX_EMITTER_COUNT = 100;
/** The engine's limits. */
const MAX_LIFETIME_SECONDS = 20;
const MAX_PARTICLES_PER_SECOND = 400;
/** Makes additive particles bright enough to bloom. */
const EMISSION_BOOST = 1.5;

interface ActiveEmitter {
	emitter: ReplayInstance;
	settings: EmitterSettings;
	/** How many more particles the emitter may draw in this frame. */
	particleBudget: number;
}

/** Returns a deterministic generator of numbers from 0 to 1. */
function createSeededRandom(seed: number): () => number {
	let state = seed | 0;
	return () => {
		state = (state + 0x9e3779b9) | 0;
		const mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
		return (Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97) >>> 0) / 2 ** 32;
	};
}

export class ParticleRenderer extends QuadMesh {
	private readonly burstsByEmitter = new Map<number, ClientRecording["bursts"]>();
	private readonly cameraRight = new Vector3();
	private readonly cameraUp = new Vector3();

	constructor(bursts: ClientRecording["bursts"]) {
		super(MAX_PARTICLE_COUNT);
		for (const burst of bursts) {
			if (!this.burstsByEmitter.has(burst[1])) this.burstsByEmitter.set(burst[1], []);
			this.burstsByEmitter.get(burst[1])!.push(burst);
		}
	}

	update(emitters: Set<ReplayInstance>, time: number, camera: Camera): void {
		camera.matrixWorld.extractBasis(this.cameraRight, this.cameraUp, new Vector3());
		const nearestEmitters = [...emitters]
			.filter((emitter) => hasWorldPosition(emitter.parent))
			.map((emitter) => ({ emitter, distance: getWorldPosition(emitter.parent!).distanceTo(camera.position) }))
			.sort((a, b) => a.distance - b.distance)
			.slice(0, MAX_EMITTER_COUNT);
		this.rebuild(() => {
			let totalBudget = MAX_PARTICLE_COUNT;
			for (const { emitter } of nearestEmitters) {
				// Each emitter may use at most a quarter of the remaining budget.
				const activeEmitter = {
					emitter,
					settings: getEmitterSettings(emitter),
					particleBudget: Math.ceil(totalBudget / 4),
				};
				totalBudget -= activeEmitter.particleBudget;
				this.addEmitter(activeEmitter, time);
				totalBudget += activeEmitter.particleBudget;
			}
		});
	}

	private addEmitter(activeEmitter: ActiveEmitter, now: number): void {
		const { emitter, settings } = activeEmitter;
		const oldestSpawnTime = now - Math.min(settings.lifetime[1], MAX_LIFETIME_SECONDS);
		for (const [spawnTime, , count] of this.burstsByEmitter.get(emitter.index) ?? [])
			if (spawnTime <= now && spawnTime > oldestSpawnTime)
				this.addParticleGroup(activeEmitter, spawnTime, 0, count, now);

		for (let tick = Math.floor(now * TICKS_PER_SECOND); (tick + 1) / TICKS_PER_SECOND > oldestSpawnTime; tick--) {
			const spawnTime = tick / TICKS_PER_SECOND;
			if (!emitter.getBoolean("Enabled", spawnTime) || emitter.getValue("Parent", spawnTime) === false) continue;
			const particlesPerTick = clamp(settings.getRate(spawnTime), 0, MAX_PARTICLES_PER_SECOND) / TICKS_PER_SECOND;
			this.addParticleGroup(
				activeEmitter,
				spawnTime,
				1 / TICKS_PER_SECOND,
				Math.floor((tick + 1) * particlesPerTick) - Math.floor(tick * particlesPerTick),
				now,
			);
		}
	}

	/** Adds the particles that spawned during `spawnSeconds`, starting at `spawnTime`. */
	private addParticleGroup(
		activeEmitter: ActiveEmitter,
		spawnTime: number,
		spawnSeconds: number,
		spawnCount: number,
		now: number,
	): void {
		const count = Math.min(spawnCount, activeEmitter.particleBudget);
		if (count <= 0) return;
		activeEmitter.particleBudget -= count;
		const { emitter, settings } = activeEmitter;
		const emitterMatrix = getWorldMatrix(emitter.parent!, spawnTime);
		const spawnVolume = settings.fillsPart ? readVector3(emitter.parent!, "Size") : new Vector3();
		// The seed depends on the position and not on the emitter's index, so that two players see the same particles.
		const [x, y, z] = emitterMatrix.elements.slice(12, 15).map(Math.round);
		const seed = Math.round(spawnTime * TICKS_PER_SECOND) * 7919 + x * 104729 + y * 1299709 + z * 15485863;
		const pitchAxis = new Vector3(settings.direction.y, settings.direction.z, settings.direction.x);
		const yawAxis = pitchAxis.clone().cross(settings.direction);

		for (let index = 0; index < count; index++) {
			const random = createSeededRandom(seed + index * 32452843);
			const randomInRange = ([min, max]: number[]): number => min + (max - min) * random();
			const age = now - spawnTime - spawnSeconds * random();
			const lifeFraction = age / Math.min(randomInRange(settings.lifetime), MAX_LIFETIME_SECONDS);
			if (!(lifeFraction >= 0 && lifeFraction < 1)) continue;
			const [pitch, yaw] = settings.spread
				.slice(0, 2)
				.map((degrees) => MathUtils.degToRad(randomInRange([-degrees, degrees])));
			const direction = settings.direction.clone().applyAxisAngle(pitchAxis, pitch).applyAxisAngle(yawAxis, yaw);
			const startPosition = new Vector3(random(), random(), random()).subScalar(0.5).multiply(spawnVolume);
			this.addParticle(
				activeEmitter,
				getParticlePosition(
					settings,
					emitterMatrix,
					startPosition,
					direction,
					randomInRange(settings.speed),
					age,
				),
				lifeFraction,
			);
		}
	}

	private addParticle({ emitter, settings }: ActiveEmitter, position: Vector3, lifeFraction: number): void {
		const style = {
			color: sampleColors(settings.colors, lifeFraction, new Color()).multiplyScalar(
				1 + EMISSION_BOOST * settings.emission,
			),
			opacity: (1 - clamp(sampleSequence(settings.transparencies, lifeFraction))) * getLocalOpacity(emitter),
			emission: settings.emission,
		};
		const radius = sampleSequence(settings.sizes, lifeFraction);
		const corner = new Vector3();
		for (const v of [1, -1]) {
			for (const u of [-1, 1]) {
				corner.copy(position).addScaledVector(this.cameraRight, u * radius);
				this.addVertex(corner.addScaledVector(this.cameraUp, v * radius), style, u, v);
			}
		}
	}
}

/** `drag` is the number of times that the speed halves per second. */
function getParticlePosition(
	settings: EmitterSettings,
	emitterMatrix: Matrix4,
	startPosition: Vector3,
	direction: Vector3,
	speed: number,
	age: number,
): Vector3 {
	const decay = settings.drag * Math.LN2;
	const velocityFactor = decay === 0 ? age : (1 - Math.exp(-decay * age)) / decay;
	const accelerationFactor = decay === 0 ? (age * age) / 2 : (age - velocityFactor) / decay;
	return startPosition
		.addScaledVector(direction, speed * velocityFactor)
		.applyMatrix4(emitterMatrix)
		.addScaledVector(settings.acceleration, accelerationFactor);
}
