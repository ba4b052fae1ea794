// The three.js scene of one client recording.
import { type Camera, Mesh, type Material, Scene } from "three";

import type { Replay, ClientRecording } from "../../report/format";
import { Playhead } from "../replay/playhead";
import { InstanceIndex } from "../replay/instance-index";
import { BeamRenderer } from "./beams";
import { updateLightUniforms } from "./lights";
import { LightingUniforms } from "./part-material";
import { ParticleRenderer } from "./particles";
import { PartRenderer } from "./parts";
import { WorldGuiRenderer } from "./world-guis";
import { SkyRenderer } from "./sky";

export class ReplayScene {
	readonly scene = new Scene();
	readonly lightingUniforms = new LightingUniforms();
	readonly instanceIndex = new InstanceIndex();
	readonly playhead: Playhead;
	private readonly parts = new PartRenderer(this.lightingUniforms);
	private readonly sky = new SkyRenderer(this.lightingUniforms);
	private readonly worldGuis = new WorldGuiRenderer();
	private readonly beams = new BeamRenderer();
	private readonly particles: ParticleRenderer;

	constructor(replay: Replay, recording: ClientRecording) {
		this.playhead = new Playhead(replay, recording);
		this.particles = new ParticleRenderer(recording.bursts);
		this.scene.add(this.parts, this.sky, this.worldGuis, this.beams, this.particles);
	}

	/** The cost is proportional to the number of changes between the two times, not to the size of the place. */
	seekTo(time: number): void {
		const changedInstances = this.playhead.seekTo(time);
		this.instanceIndex.update(changedInstances);
		this.parts.update(changedInstances);
		this.worldGuis.update(changedInstances);
		this.sky.update(this.instanceIndex);
	}

	/** Updates everything that depends on the camera. */
	updateForCamera(camera: Camera): void {
		const { instanceIndex } = this;
		updateLightUniforms(instanceIndex.getEnabled("Light"), camera.position, this.lightingUniforms);
		this.worldGuis.updatePlacements(instanceIndex.getEnabled("WorldGui"), camera);
		this.beams.update(instanceIndex.getEnabled("Beam"), camera.position);
		this.particles.update(instanceIndex.getAll("Emitter"), this.playhead.time, camera);
	}

	dispose(): void {
		this.worldGuis.update(this.instanceIndex.getAll("WorldGui"));
		this.parts.disposeBatches();
		this.scene.traverse((object) => {
			if (!(object instanceof Mesh)) return;
			object.geometry.dispose();
			(object.material as Material).dispose();
		});
	}
}
