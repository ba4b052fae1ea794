// Renders a replay scene to a canvas: shadows, geometry, bloom, and then the place's color correction.
import { type Camera, Color, HalfFloatType, Vector2, Vector4, WebGLRenderer, WebGLRenderTarget } from "three";
import { ShaderPass } from "three/addons/postprocessing/ShaderPass.js";
import { UnrealBloomPass } from "three/addons/postprocessing/UnrealBloomPass.js";

import { clamp, toColor } from "../replay/conversions";
import type { InstanceIndex } from "../replay/instance-index";
import { ShadowMap } from "./shadow-map";
import type { ReplayScene } from "./replay-scene";

const MAX_PIXEL_RATIO = 2;
const MAX_DRAFT_LIGHT_COUNT = 6;
/** Neon glows in Roblox without any BloomEffect. */
const BASE_BLOOM_STRENGTH = 0.1;

const COLOR_GRADING_SHADER = {
	uniforms: { tDiffuse: { value: null }, tint: { value: new Color() }, grade: { value: new Vector4() } },
	vertexShader: /* glsl */ `
		varying vec2 vUv;
		void main() {
			vUv = uv;
			gl_Position = vec4(position.xy, 0.0, 1.0);
		}`,
	fragmentShader: /* glsl */ `
		uniform sampler2D tDiffuse;
		uniform vec3 tint;
		// Exposure, brightness, contrast and saturation.
		uniform vec4 grade;
		varying vec2 vUv;
		void main() {
			vec3 color = max(texture2D(tDiffuse, vUv).rgb, 0.0) * exp2(grade.x);
			// Tone mapping: an overbright color keeps its hue, and is slightly desaturated.
			float peak = max(max(color.r, color.g), max(color.b, 1e-4));
			float mappedPeak = peak < 0.7 ? peak : 1.0 - 0.09 / (peak - 0.4);
			color = mix(color * mappedPeak / peak, vec3(mappedPeak), 1.0 - 1.0 / (0.06 * (peak - mappedPeak) + 1.0));
			color = sRGBTransferOETF(vec4(color * tint, 1.0)).rgb + grade.y;
			color = mix(vec3(dot(color, vec3(0.299, 0.587, 0.114))), color, 1.0 + grade.w);
			gl_FragColor = vec4((color - 0.5) * (1.0 + grade.z) + 0.5, 1.0);
		}`,
};

export class SceneRenderer {
	private readonly renderer: WebGLRenderer;
	private readonly fullTarget = new WebGLRenderTarget(1, 1, { type: HalfFloatType, samples: 4 });
	private readonly draftTarget = new WebGLRenderTarget(1, 1, { type: HalfFloatType });
	private readonly shadowMap = new ShadowMap();
	private readonly bloomPass = new UnrealBloomPass(new Vector2(1, 1), BASE_BLOOM_STRENGTH, 0.05, 0.9);
	private readonly gradingPass = new ShaderPass(COLOR_GRADING_SHADER);
	private readonly gl: WebGL2RenderingContext;
	private fence: WebGLSync | null = null;
	private sizeKey = "";

	/** Throws if WebGL is unavailable. */
	constructor(readonly canvas: HTMLCanvasElement) {
		this.renderer = new WebGLRenderer({ canvas, depth: false });
		this.gl = this.renderer.getContext() as WebGL2RenderingContext;
		this.gradingPass.renderToScreen = true;
		// Without this clamp, hundreds of overlapping particles would bloom over the whole image.
		const highPassMaterial = this.bloomPass.materialHighPassFilter;
		highPassMaterial.fragmentShader = highPassMaterial.fragmentShader.replace(
			"outputColor, texel,",
			"outputColor, min(texel, 4.0),",
		);
	}

	/** A draft has a quarter of the pixels, fewer lights, no bloom, and the shadow map of the previous frame. */
	draw({ scene, lightingUniforms, instanceIndex }: ReplayScene, camera: Camera, isDraft: boolean): void {
		const { renderer } = this;
		const renderTarget = isDraft ? this.draftTarget : this.fullTarget;
		const isResized = this.resizeToCanvas();
		this.applyEffects(instanceIndex);
		if (!isDraft || isResized)
			this.shadowMap.render(renderer, scene, camera, lightingUniforms.lightDirection.value);
		this.shadowMap.bindUniforms(lightingUniforms);
		if (isDraft)
			lightingUniforms.lightCount.value = Math.min(lightingUniforms.lightCount.value, MAX_DRAFT_LIGHT_COUNT);
		renderer.setRenderTarget(renderTarget);
		renderer.render(scene, camera);
		if (!isDraft) this.bloomPass.render(renderer, renderTarget, renderTarget, 0, false);
		this.gradingPass.render(renderer, renderTarget, renderTarget, 0, false);

		const { gl } = this;
		gl.deleteSync(this.fence);
		this.fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
		gl.flush();
	}

	isDrawing(): boolean {
		const { gl, fence } = this;
		return fence !== null && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED;
	}

	/** Returns whether the size has changed. */
	private resizeToCanvas(): boolean {
		const ratio = Math.min(devicePixelRatio, MAX_PIXEL_RATIO);
		const { clientWidth, clientHeight } = this.canvas;
		const [width, height] = [clientWidth, clientHeight].map((side) => Math.max(64, Math.round(side * ratio)));
		if (this.sizeKey === `${width} ${height}`) return false;
		this.sizeKey = `${width} ${height}`;
		this.renderer.setSize(width, height, false);
		this.fullTarget.setSize(width, height);
		this.draftTarget.setSize(Math.ceil(width / 2), Math.ceil(height / 2));
		this.bloomPass.setSize(width, height);
		return true;
	}

	private applyEffects(instanceIndex: InstanceIndex): void {
		const sumProperty = (baseClass: string, property: string): number =>
			instanceIndex.getEnabled(baseClass).reduce((sum, effect) => sum + effect.getNumber(property), 0);
		const corrections = ["Brightness", "Contrast", "Saturation"].map((name) =>
			sumProperty("ColorCorrectionEffect", name),
		);
		const exposure = instanceIndex.getFirst("Lighting")?.getNumber("ExposureCompensation") ?? 0;
		this.bloomPass.strength = BASE_BLOOM_STRENGTH * (1 + clamp(sumProperty("BloomEffect", "Intensity"), 0, 2));
		this.gradingPass.uniforms.grade.value = new Vector4(exposure, ...corrections);
		this.gradingPass.uniforms.tint.value = instanceIndex
			.getEnabled("ColorCorrectionEffect")
			.reduce((tint, effect) => tint.multiply(toColor(effect.getArray("TintColor"))), new Color(1, 1, 1));
	}
}
