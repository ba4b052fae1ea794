// Terrain and TerrainRegion. A shape completely fills each cell whose center it contains.
import { createCFrame } from "../../datatypes/cframe";
import { toByteColor } from "../../datatypes/colors";
import { checkType } from "../../datatypes/define";
import { checkEnumArgument, Enums } from "../../datatypes/enums";
import { fromLune } from "../../datatypes/from-lune";
import { createRegion3int16, createVector3int16, getRegionCorners } from "../../datatypes/geometry";
import { createVector3 } from "../../datatypes/vectors";
import { throwError } from "../../host/errors";
import { roblox } from "../../host/lune";
import { registerBehaviour } from "../../instances/behaviour";
import { toInstance, checkNodeArgument } from "../../instances/proxy";
import { createNode } from "../../instances/tree";
import type { Node } from "../../object-model";
import { getHalfExtents } from "../../spatial/shapes";
import { readSmoothGrid } from "../../terrain/smooth-grid";
import {
	AIR,
	Cell,
	encodeCell,
	FULL_OCCUPANCY,
	getMaterialName,
	INFINITE_BOUNDS,
	MATERIALS,
	Voxels,
} from "../../terrain/voxels";

const STUDS_PER_CELL = 4;
const MAX_VOXEL_COUNT = 4_194_304;
/** A corner that is not on the grid is rounded down, unless only rounding error separates it from the next cell. */
const GRID_TOLERANCE = createVector3(1e-3, 1e-3, 1e-3);
const MAX_EXTENT_CELLS = 32000;

// Voxels and material colors are stored in `Node.values`, so that they are cloned and replicated. A stored grid is immutable.
const VOXELS_KEY = "Voxels";
const getColorKey = (material: string): string => `MaterialColor:${material}`;

export function getVoxels(node: Node): Voxels {
	const editedVoxels = node.values.get(VOXELS_KEY) as Voxels | undefined;
	if (editedVoxels !== undefined) return editedVoxels;
	const savedVoxels = readSmoothGrid((node.savedProperties.get("SmoothGrid") as string | undefined) ?? "");
	if (!typeIs(savedVoxels, "string")) return savedVoxels;
	node.world.context.problems.registerUnsupported(savedVoxels, "The place is rehearsed without its terrain.");
	return readSmoothGrid("") as Voxels;
}

function editVoxels(terrain: Node, applyEdit: (voxels: Voxels) => void): void {
	const voxels = getVoxels(terrain).clone();
	applyEdit(voxels);
	terrain.writeProperty(VOXELS_KEY, voxels);
}

function toCell({ X, Y, Z }: Vector3 | Vector3int16): Cell {
	return [X, Y, Z];
}

/** As recorded in Studio, a material that terrain does not have is Grass. */
function getMaterialId(material: unknown): number {
	const { Name } = checkEnumArgument("Material", material);
	return MATERIALS.indexOf(MATERIALS.includes(Name) ? Name : "Grass");
}

function checkColorableMaterial(material: unknown): string {
	const { Name } = checkEnumArgument("Material", material);
	return MATERIALS.indexOf(Name) > 1 ? Name : throwError(`Unsupported terrain material: ${Name}`);
}

function fillShape(
	terrain: Node,
	cframe: CFrame,
	size: Vector3,
	material: unknown,
	contains: (point: Vector3) => boolean,
): void {
	const value = encodeCell(getMaterialId(material), FULL_OCCUPANCY);
	if (!(math.min(size.X, size.Y, size.Z) > 0)) throwError("Extents cannot be empty");
	const halfExtents = getHalfExtents([cframe, size]);
	const min = cframe.Position.sub(halfExtents).div(STUDS_PER_CELL).Floor();
	const max = cframe.Position.add(halfExtents).div(STUDS_PER_CELL).Floor();
	const span = max.sub(min);
	if (span.X * span.Y * span.Z > MAX_VOXEL_COUNT) throwError("Extents are too large");
	editVoxels(terrain, (voxels) => {
		for (const x of $range(min.X, max.X)) {
			for (const y of $range(min.Y, max.Y)) {
				for (const z of $range(min.Z, max.Z)) {
					const center = createVector3(x + 0.5, y + 0.5, z + 0.5).mul(STUDS_PER_CELL);
					if (contains(cframe.PointToObjectSpace(center))) voxels.set(x, y, z, value);
				}
			}
		}
	});
}

function isInBlock(point: Vector3, size: Vector3): boolean {
	return point.Abs().Max(size.div(2)) === size.div(2);
}

function fillBlock(terrain: Node, cframe: CFrame, size: Vector3, material: unknown): void {
	fillShape(terrain, cframe, size, material, (point) => isInBlock(point, size));
}

/** Returns the first cell of `region` and its size in cells. Validates the arguments as ReadVoxels does. */
function getRegionCells(region: Region3, resolution: number): [first: Vector3, size: Vector3] {
	if (resolution !== STUDS_PER_CELL) throwError("Resolution has to be 4");
	const [min, max] = getRegionCorners(checkType(region, "Region3", "ReadVoxels")).map((corner) =>
		corner.div(STUDS_PER_CELL).add(GRID_TOLERANCE).Floor(),
	);
	const size = max.sub(min);
	if (size.X * size.Y * size.Z > MAX_VOXEL_COUNT) throwError("Region is too large");
	return [min, size];
}

function buildArray3d<T extends defined>(size: Vector3, getValue: (x: number, y: number, z: number) => T): T[][][] {
	const buildArray = <Item extends defined>(count: number, getItem: (index: number) => Item): Item[] =>
		table.create(count, 0).map((_, index) => getItem(index));
	const grid = buildArray(size.X, (x) => buildArray(size.Y, (y) => buildArray(size.Z, (z) => getValue(x, y, z))));
	(grid as { Size?: Vector3 }).Size = size;
	return grid;
}

function getSizeInCells(region: Node): Vector3 {
	const [min, max] = [
		region.readProperty<Vector3int16>("ExtentsMin"),
		region.readProperty<Vector3int16>("ExtentsMax"),
	];
	return createVector3(max.X - min.X + 1, max.Y - min.Y + 1, max.Z - min.Z + 1);
}

const worldToCell = (_: Node, position: Vector3): Vector3 => position.div(STUDS_PER_CELL).Floor();

registerBehaviour("Terrain", {
	properties: {
		MaxExtents: {
			default: createRegion3int16(
				createVector3int16(-MAX_EXTENT_CELLS, -MAX_EXTENT_CELLS, -MAX_EXTENT_CELLS),
				createVector3int16(MAX_EXTENT_CELLS, MAX_EXTENT_CELLS, MAX_EXTENT_CELLS),
			),
		},
		IsSmooth: { default: true },
	},
	methods: {
		Clear: (node) => node.writeProperty(VOXELS_KEY, new Voxels()),
		CountCells: (node) => {
			let count = 0;
			getVoxels(node).forEachSolid(INFINITE_BOUNDS[0], INFINITE_BOUNDS[1], () => count++);
			return count;
		},
		CopyRegion: (node, area) => {
			const { Min, Max } = checkType(area, "Region3int16", "CopyRegion");
			const voxels = new Voxels();
			voxels.copyFrom(getVoxels(node), toCell(Min), toCell(Max), [0, 0, 0]);
			const region = createNode(node.world, "TerrainRegion");
			region.values.set(VOXELS_KEY, voxels).set("ExtentsMin", Min).set("ExtentsMax", Max);
			return toInstance(region);
		},
		PasteRegion: (node, source, corner, pastesEmptyCells) => {
			const region = checkNodeArgument(source, "TerrainRegion");
			const firstCell = toCell(checkType(corner, "Vector3int16", "PasteRegion"));
			const [min, max] = [toCell(region.readProperty("ExtentsMin")), toCell(region.readProperty("ExtentsMax"))];
			const offset = firstCell.map((start, axis) => start - min[axis]) as Cell;
			// The cells of a TerrainRegion do not replicate.
			const cells = region.originId === undefined ? getVoxels(region) : new Voxels();
			editVoxels(node, (voxels) => {
				if (pastesEmptyCells) voxels.erase(firstCell, max.map((last, axis) => last + offset[axis]) as Cell);
				voxels.copyFrom(cells, min, max, offset);
			});
		},
		FillBlock: fillBlock,
		FillRegion: (node, region, resolution, material) => {
			const [firstCell, size] = getRegionCells(region, resolution);
			const center = firstCell.add(size.div(2)).mul(STUDS_PER_CELL);
			if (size.X * size.Y * size.Z > 0) fillBlock(node, createCFrame(center), size.mul(STUDS_PER_CELL), material);
		},
		FillBall: (node, center, radius, material) =>
			fillShape(
				node,
				createCFrame(center),
				createVector3(2, 2, 2).mul(math.max(radius, 1)),
				material,
				(point) => point.Magnitude <= radius,
			),
		FillCylinder: (node, cframe, height, radius, material) =>
			fillShape(
				node,
				cframe,
				createVector3(2 * radius, height, 2 * radius),
				material,
				({ X, Y, Z }) => math.abs(Y) <= height / 2 && X * X + Z * Z <= radius * radius,
			),
		// The slope rises towards the back, as that of a WedgePart does.
		FillWedge: (node, cframe, size, material) =>
			fillShape(
				node,
				cframe,
				size,
				material,
				(point) => isInBlock(point, size) && point.Y / size.Y <= point.Z / size.Z,
			),
		ReplaceMaterial: (node, region, resolution, sourceMaterial, targetMaterial) => {
			const [firstCell, size] = getRegionCells(region, resolution);
			const [sourceId, targetId] = [getMaterialId(sourceMaterial), getMaterialId(targetMaterial)];
			editVoxels(node, (voxels) => {
				buildArray3d(size, (x, y, z) => {
					const cell: Cell = [firstCell.X + x, firstCell.Y + y, firstCell.Z + z];
					const value = voxels.get(...cell);
					if (value % 256 === sourceId)
						voxels.set(
							cell[0],
							cell[1],
							cell[2],
							encodeCell(targetId, value === AIR ? FULL_OCCUPANCY : value.idiv(256)),
						);
					return value;
				});
			});
		},
		ReadVoxels: (node, region, resolution) => {
			const [firstCell, size] = getRegionCells(region, resolution);
			const voxels = getVoxels(node);
			const getValue = (x: number, y: number, z: number): number =>
				voxels.get(firstCell.X + x, firstCell.Y + y, firstCell.Z + z);
			return $tuple(
				buildArray3d(size, (x, y, z) => Enums.Material[getMaterialName(getValue(x, y, z) % 256)]),
				buildArray3d(size, (x, y, z) => getValue(x, y, z).idiv(256) / FULL_OCCUPANCY),
			);
		},
		WriteVoxels: (node, region, resolution, materials, occupancies) => {
			const [firstCell, size] = getRegionCells(region, resolution);
			editVoxels(node, (voxels) => {
				buildArray3d(size, (x, y, z) => {
					const occupancy = math.round(
						math.clamp((occupancies as number[][][])[x][y][z], 0, 1) * FULL_OCCUPANCY,
					);
					const material = occupancy === 0 ? AIR : getMaterialId((materials as unknown[][][])[x][y][z]);
					voxels.set(firstCell.X + x, firstCell.Y + y, firstCell.Z + z, encodeCell(material, occupancy));
					return material;
				});
			});
		},
		GetMaterialColor: (node, material) => {
			const name = checkColorableMaterial(material);
			return (node.values.get(getColorKey(name)) ??
				fromLune(node.savedProperties.source.GetMaterialColor(roblox.Enum.Material[name]))) as Color3;
		},
		SetMaterialColor: (node, material, color) =>
			node.writeProperty(
				getColorKey(checkColorableMaterial(material)),
				toByteColor(checkType(color, "Color3", "SetMaterialColor")),
			),
		WorldToCell: worldToCell,
		CellCornerToWorld: (_, x, y, z) => createVector3(x, y, z).mul(STUDS_PER_CELL),
		CellCenterToWorld: (_, x, y, z) => createVector3(x + 0.5, y + 0.5, z + 0.5).mul(STUDS_PER_CELL),
	},
});

registerBehaviour("TerrainRegion", {
	properties: { SizeInCells: { get: getSizeInCells }, IsSmooth: { default: true } },
});
