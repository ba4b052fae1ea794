// A mesh of quads that is rebuilt on every frame. Each quad mixes additive and alpha blending.
import {
	BufferGeometry,
	type Color,
	CustomBlending,
	DoubleSide,
	DynamicDrawUsage,
	InterleavedBuffer,
	InterleavedBufferAttribute,
	Mesh,
	OneFactor,
	OneMinusSrcAlphaFactor,
	ShaderMaterial,
	type Vector3,
} from "three";

/** A position (3), a premultiplied color with alpha (4), and an offset from the particle's center (2). */
const FLOATS_PER_VERTEX = 9;

const VERTEX_SHADER = /* glsl */ `
attribute vec4 premultipliedColor;
attribute vec2 centerOffset;
varying vec4 vColor;
varying vec2 vOffset;
void main() {
	vColor = premultipliedColor;
	vOffset = centerOffset;
	gl_Position = projectionMatrix * viewMatrix * vec4(position, 1.0);
}`;

const FRAGMENT_SHADER = /* glsl */ `
varying vec4 vColor;
varying vec2 vOffset;
void main() {
	float strength = max(1.0 - dot(vOffset, vOffset), 0.0);
	gl_FragColor = clamp(vColor, 0.0, 16.0) * strength * strength;
}`;

export interface VertexStyle {
	color: Color;
	opacity: number;
	/** 0 is alpha blending, and 1 is additive blending. */
	emission: number;
}

export class QuadMesh extends Mesh {
	private readonly buffer: InterleavedBuffer;
	private vertexCount = 0;

	constructor(private readonly maxQuadCount: number) {
		super(
			new BufferGeometry(),
			new ShaderMaterial({
				vertexShader: VERTEX_SHADER,
				fragmentShader: FRAGMENT_SHADER,
				side: DoubleSide,
				transparent: true,
				depthWrite: false,
				blending: CustomBlending,
				blendSrc: OneFactor,
				blendDst: OneMinusSrcAlphaFactor,
			}),
		);
		this.buffer = new InterleavedBuffer(
			new Float32Array(maxQuadCount * 4 * FLOATS_PER_VERTEX),
			FLOATS_PER_VERTEX,
		).setUsage(DynamicDrawUsage);
		const quadIndexes = Array.from({ length: maxQuadCount }, (_, quad) =>
			[0, 1, 2, 2, 1, 3].map((corner) => 4 * quad + corner),
		);
		this.geometry
			.setIndex(quadIndexes.flat())
			.setAttribute("position", new InterleavedBufferAttribute(this.buffer, 3, 0))
			.setAttribute("premultipliedColor", new InterleavedBufferAttribute(this.buffer, 4, 3))
			.setAttribute("centerOffset", new InterleavedBufferAttribute(this.buffer, 2, 7));
		this.frustumCulled = false;
		this.renderOrder = 2;
	}

	/** Replaces all quads with those that `addQuads` adds. Quads beyond the capacity are dropped. */
	rebuild(addQuads: () => void): void {
		this.vertexCount = 0;
		addQuads();
		this.visible = this.vertexCount > 0;
		this.geometry.setDrawRange(0, this.vertexCount * 1.5);
		this.buffer.addUpdateRange(0, this.vertexCount * FLOATS_PER_VERTEX);
		this.buffer.needsUpdate = true;
	}

	/** Four vertices in Z order form a quad. Its opacity falls to zero as `u` and `v` go from 0 to 1 or -1. */
	addVertex({ x, y, z }: Vector3, { color, opacity, emission }: VertexStyle, u: number, v: number): void {
		if (this.vertexCount === this.maxQuadCount * 4) return;
		const vertexData = [
			x,
			y,
			z,
			color.r * opacity,
			color.g * opacity,
			color.b * opacity,
			opacity * (1 - emission),
			u,
			v,
		];
		this.buffer.set(vertexData, this.vertexCount++ * FLOATS_PER_VERTEX);
	}
}
