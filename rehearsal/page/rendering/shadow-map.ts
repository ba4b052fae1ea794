// The sun's shadow map, which covers a square in front of the camera.
import {
	type Camera,
	DepthTexture,
	LessEqualCompare,
	LinearFilter,
	OrthographicCamera,
	type Scene,
	Vector3,
	type WebGLRenderer,
	WebGLRenderTarget,
} from "three";

import { createShadowMaterial, type LightingUniforms } from "./part-material";

/** The three.js layer of the objects that cast shadows. */
export const SHADOW_CASTER_LAYER = 1;
const MAP_SIZE_TEXELS = 1024;
/** Half the side of the square. */
const HALF_EXTENT_STUDS = 130;
const SUN_DISTANCE_STUDS = 600;

export class ShadowMap {
	private readonly material = createShadowMaterial();
	private readonly sunCamera = new OrthographicCamera(
		-HALF_EXTENT_STUDS,
		HALF_EXTENT_STUDS,
		HALF_EXTENT_STUDS,
		-HALF_EXTENT_STUDS,
		0,
		2 * SUN_DISTANCE_STUDS,
	);
	private readonly target: WebGLRenderTarget;

	constructor() {
		const depthTexture = new DepthTexture(MAP_SIZE_TEXELS, MAP_SIZE_TEXELS);
		depthTexture.compareFunction = LessEqualCompare;
		depthTexture.minFilter = depthTexture.magFilter = LinearFilter;
		this.target = new WebGLRenderTarget(MAP_SIZE_TEXELS, MAP_SIZE_TEXELS, { depthTexture });
		this.sunCamera.layers.set(SHADOW_CASTER_LAYER);
	}

	render(renderer: WebGLRenderer, scene: Scene, camera: Camera, sunDirection: Vector3): void {
		const { sunCamera, target } = this;
		sunCamera.position.set(0, 0, 0);
		sunCamera.lookAt(sunDirection.clone().negate());
		// The light's camera moves by whole texels, so that shadow edges do not shimmer as the view moves.
		const texelSize = (2 * HALF_EXTENT_STUDS) / MAP_SIZE_TEXELS;
		const center = camera.localToWorld(new Vector3(0, 0, -0.6 * HALF_EXTENT_STUDS));
		center
			.applyQuaternion(sunCamera.quaternion.clone().invert())
			.divideScalar(texelSize)
			.round()
			.multiplyScalar(texelSize);
		sunCamera.position.copy(center.setZ(center.z + SUN_DISTANCE_STUDS).applyQuaternion(sunCamera.quaternion));

		scene.overrideMaterial = this.material;
		renderer.setRenderTarget(target);
		renderer.render(scene, sunCamera);
		scene.overrideMaterial = null;
	}

	bindUniforms({ shadowMap, shadowMatrix }: LightingUniforms): void {
		shadowMap.value = this.target.depthTexture;
		shadowMatrix.value.multiplyMatrices(this.sunCamera.projectionMatrix, this.sunCamera.matrixWorldInverse);
	}
}
