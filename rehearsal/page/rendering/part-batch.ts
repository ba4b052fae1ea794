// Draws many parts of one shape in one draw call. Their data is in a texture, and a change uploads only its row.
import { type BufferGeometry, type Color, DataTexture, Float32BufferAttribute, FloatType } from "three";
import { InstancedBufferGeometry, type Matrix4, Mesh, RGBAFormat, type ShaderMaterial } from "three";
import { mergeGeometries } from "three/addons/utils/BufferGeometryUtils.js";

export const PARTS_PER_ROW = 128;
/** One for each column of the matrix. The fourth components hold the color, and the opacity plus twice the surface type. */
const TEXELS_PER_PART = 4;
const FLOATS_PER_PART = 4 * TEXELS_PER_PART;
const FLOATS_PER_ROW = PARTS_PER_ROW * FLOATS_PER_PART;
/** Software WebGL makes each GL instance as costly as a draw call, so one instance bundles about this many vertices. */
const VERTICES_PER_BUNDLE = 3000;

export interface PartAppearance {
	matrix: Matrix4;
	color: Color;
	opacity: number;
	surfaceType: number;
}

function createBundleGeometry(shape: BufferGeometry, bundleSize: number): InstancedBufferGeometry {
	const merged = mergeGeometries(Array.from({ length: bundleSize }, () => shape));
	const { count } = shape.getAttribute("position");
	const bundleIndexes = Array.from({ length: bundleSize * count }, (_, vertex) => Math.floor(vertex / count));
	return new InstancedBufferGeometry()
		.setIndex(merged.index)
		.setAttribute("position", merged.getAttribute("position"))
		.setAttribute("normal", merged.getAttribute("normal"))
		.setAttribute("indexInBundle", new Float32BufferAttribute(bundleIndexes, 1));
}

export class PartBatch {
	readonly mesh: Mesh<InstancedBufferGeometry>;
	private partData = new Float32Array(FLOATS_PER_ROW);
	private texture = new DataTexture();
	private readonly bundleSize: number;
	private readonly keys: object[] = [];
	private readonly indexesByKey = new Map<object, number>();
	private readonly dirtyRows = new Set<number>();

	constructor(shape: BufferGeometry, material: ShaderMaterial) {
		// A power of two, so that no bundle extends past the last row.
		const maxBundleSize = VERTICES_PER_BUNDLE / shape.getAttribute("position").count;
		this.bundleSize = Math.min(2 ** Math.max(0, Math.floor(Math.log2(maxBundleSize))), PARTS_PER_ROW);
		this.mesh = new Mesh(createBundleGeometry(shape, this.bundleSize), material);
		this.mesh.frustumCulled = false;
		this.mesh.onBeforeRender = (_renderer, _scene, _camera, _geometry, activeMaterial) =>
			this.bindUniforms(activeMaterial as ShaderMaterial);
	}

	set(key: object, { matrix, color, opacity, surfaceType }: PartAppearance): void {
		const index = this.indexesByKey.get(key) ?? this.keys.push(key) - 1;
		this.indexesByKey.set(key, index);
		if (index * FLOATS_PER_PART === this.partData.length) {
			const resizedData = new Float32Array(this.partData.length * 2);
			resizedData.set(this.partData);
			this.partData = resizedData;
		}
		this.partData.set(matrix.elements, index * FLOATS_PER_PART);
		[color.r, color.g, color.b, opacity + 2 * surfaceType].forEach((value, column) => {
			this.partData[index * FLOATS_PER_PART + 4 * column + 3] = value;
		});
		this.markDirty(index);
	}

	/** Moves the last part into the freed index. Unused entries of a bundle have zero size. */
	delete(key: object): void {
		const index = this.indexesByKey.get(key);
		if (index === undefined) return;
		const lastKey = this.keys.pop()!;
		const lastIndex = this.keys.length;
		if (lastKey !== key) {
			this.keys[index] = lastKey;
			this.indexesByKey.set(lastKey, index);
			this.partData.copyWithin(
				index * FLOATS_PER_PART,
				lastIndex * FLOATS_PER_PART,
				(lastIndex + 1) * FLOATS_PER_PART,
			);
		}
		this.partData.fill(0, lastIndex * FLOATS_PER_PART, (lastIndex + 1) * FLOATS_PER_PART);
		this.indexesByKey.delete(key);
		this.markDirty(index);
		this.markDirty(lastIndex);
	}

	dispose(): void {
		this.texture.dispose();
	}

	private markDirty(index: number): void {
		this.dirtyRows.add(Math.floor(index / PARTS_PER_ROW));
		this.mesh.geometry.instanceCount = Math.ceil(this.keys.length / this.bundleSize);
	}

	private bindUniforms(material: ShaderMaterial): void {
		const { partData, dirtyRows } = this;
		if (this.texture.image.data !== partData) {
			this.texture.dispose();
			this.texture = new DataTexture(
				partData,
				PARTS_PER_ROW * TEXELS_PER_PART,
				partData.length / FLOATS_PER_ROW,
				RGBAFormat,
				FloatType,
			);
		} else {
			for (const row of dirtyRows) this.texture.addUpdateRange(row * FLOATS_PER_ROW, FLOATS_PER_ROW);
		}
		if (dirtyRows.size > 0) this.texture.needsUpdate = true;
		dirtyRows.clear();
		material.uniforms.partData.value = this.texture;
		material.uniforms.bundleSize.value = this.bundleSize;
		material.uniformsNeedUpdate = true;
	}
}
