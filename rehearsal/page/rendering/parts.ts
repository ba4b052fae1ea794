// Renders all parts of a view, with one opaque and one transparent batch for each shape.
import { Color, Group, Matrix4, type ShaderMaterial } from "three";

import { getWorldMatrix, getOpacity, toColor } from "../replay/conversions";
import type { ReplayInstance } from "../replay/replay-instance";
import { getLimbColor, isHead } from "./avatars";
import { PartBatch, type PartAppearance } from "./part-batch";
import { createPartMaterial, SURFACE_TYPES, type LightingUniforms } from "./part-material";
import { SHADOW_CASTER_LAYER } from "./shadow-map";
import { getPartGeometry, type Shape, GEOMETRY_FACTORIES } from "./shapes";
import { decodeTerrainBlocks } from "./terrain";

const SMOOTH_MATERIALS = new Set(["Plastic", "SmoothPlastic", "Marble", "Fabric"]);
const SHINY_MATERIALS = new Set(["Metal", "DiamondPlate", "Foil", "Glass", "Ice", "Glacier"]);
const FORCE_FIELD_OPACITY = 0.3;

function getSurfaceType(material: string): number {
	if (material === "Neon" || material === "ForceField") return SURFACE_TYPES.neon;
	return SMOOTH_MATERIALS.has(material)
		? SURFACE_TYPES.smooth
		: SHINY_MATERIALS.has(material)
			? SURFACE_TYPES.shiny
			: SURFACE_TYPES.rough;
}

export class PartRenderer extends Group {
	private readonly batches = new Map<string, PartBatch>();
	private readonly batchesByKey = new Map<object, PartBatch>();
	private readonly materials: ShaderMaterial[];
	private terrain: { value?: unknown; blocks: PartAppearance[] } = { blocks: [] };

	constructor(lightingUniforms: LightingUniforms) {
		super();
		this.materials = [false, true].map((isTransparent) => createPartMaterial(lightingUniforms, isTransparent));
	}

	update(changedInstances: Set<ReplayInstance>): void {
		for (const instance of changedInstances) {
			const { baseClass } = instance.schema;
			if (baseClass === "BasePart") this.updatePart(instance);
			else if (baseClass === "Terrain") this.updateTerrain(instance);
			else if (baseClass === "DataModelMesh" && instance.parent?.schema.baseClass === "BasePart")
				this.updatePart(instance.parent);
		}
	}

	disposeBatches(): void {
		for (const batch of this.batches.values()) batch.dispose();
	}

	private updatePart(part: ReplayInstance): void {
		const material = part.getString("Material");
		const opacity = part.isRendered ? getOpacity(part) * (material === "ForceField" ? FORCE_FIELD_OPACITY : 1) : 0;
		if (opacity === 0) return this.removeFromBatch(part);
		const { shape, size, offset } = getPartGeometry(part);
		const matrix = getWorldMatrix(part);
		if (offset !== undefined) matrix.multiply(new Matrix4().makeTranslation(offset));
		const color = getLimbColor(part) ?? toColor(part.getArray("Color"), new Color());
		const appearance = { matrix: matrix.scale(size), color, opacity, surfaceType: getSurfaceType(material) };
		this.addToBatch(part, isHead(part) ? "Head" : shape, appearance);
	}

	private updateTerrain(terrain: ReplayInstance): void {
		const value = terrain.isRendered && terrain.getValue("Voxels");
		if (value === this.terrain.value) return;
		for (const block of this.terrain.blocks) this.removeFromBatch(block);
		this.terrain = { value, blocks: Array.isArray(value) ? decodeTerrainBlocks(value) : [] };
		for (const block of this.terrain.blocks) this.addToBatch(block, "Block", block);
	}

	private addToBatch(partKey: object, shape: Shape, appearance: PartAppearance): void {
		const batch = this.getBatch(shape, appearance.opacity < 1);
		if (this.batchesByKey.get(partKey) !== batch) this.removeFromBatch(partKey);
		this.batchesByKey.set(partKey, batch);
		batch.set(partKey, appearance);
	}

	private removeFromBatch(partKey: object): void {
		this.batchesByKey.get(partKey)?.delete(partKey);
		this.batchesByKey.delete(partKey);
	}

	private getBatch(shape: Shape, isTransparent: boolean): PartBatch {
		const key = `${shape} ${isTransparent}`;
		let batch = this.batches.get(key);
		if (batch === undefined) {
			batch = new PartBatch(GEOMETRY_FACTORIES[shape](), this.materials[Number(isTransparent)]);
			if (!isTransparent) batch.mesh.layers.enable(SHADOW_CASTER_LAYER);
			this.batches.set(key, batch);
			this.add(batch.mesh);
		}
		return batch;
	}
}
