// Renders each SurfaceGui and BillboardGui as a plane with a canvas texture.
import { type Camera, CanvasTexture, Group, Matrix4, Mesh, MeshBasicMaterial, PlaneGeometry } from "three";
import { SRGBColorSpace, Vector3 } from "three";

import { getFaceNormal, getWorldMatrix, hasWorldPosition, getWorldPosition, readVector3 } from "../replay/conversions";
import type { ReplayInstance } from "../replay/replay-instance";
import { paintChildren } from "./gui-painter";

const MAX_GUI_COUNT = 60;
const MAX_CANVAS_PIXELS = 768;
const BILLBOARD_PIXELS_PER_STUD = 32;
const SURFACE_OFFSET_STUDS = 0.04;

type GuiMesh = Mesh<PlaneGeometry, MeshBasicMaterial>;

interface GuiPlacement {
	matrix: Matrix4;
	sizeStuds: number[];
	sizePixels: number[];
}

function findAdornee(gui: ReplayInstance): ReplayInstance | undefined {
	const adornee = gui.getReference("Adornee") ?? gui.parent;
	return hasWorldPosition(adornee) ? adornee : undefined;
}

function getSurfacePlacement(gui: ReplayInstance, part: ReplayInstance): GuiPlacement {
	const normal = getFaceNormal(gui.getString("Face"));
	const up = normal.y === 0 ? new Vector3(0, 1, 0) : new Vector3(normal.y, 0, 0);
	const right = up.clone().cross(normal);
	const [width, height, depth] = [right, up, normal].map((axis) => Math.abs(axis.dot(readVector3(part, "Size"))));
	const localMatrix = new Matrix4()
		.makeBasis(right, up, normal)
		.setPosition(normal.clone().setLength(depth / 2 + SURFACE_OFFSET_STUDS));
	const isFixed = gui.getString("SizingMode") === "FixedSize";
	const sizePixels = isFixed
		? gui.getArray("CanvasSize")
		: [width, height].map((side) => side * gui.getNumber("PixelsPerStud"));
	return { matrix: getWorldMatrix(part).multiply(localMatrix), sizeStuds: [width, height], sizePixels };
}

function getBillboardPlacement(gui: ReplayInstance, adornee: ReplayInstance, camera: Camera): GuiPlacement {
	const [xScale, xOffset, yScale, yOffset] = gui.getArray("Size");
	const sizePixels = [xScale * BILLBOARD_PIXELS_PER_STUD + xOffset, yScale * BILLBOARD_PIXELS_PER_STUD + yOffset];
	const position = readVector3(gui, "StudsOffsetWorldSpace").applyMatrix4(getWorldMatrix(adornee));
	position.add(readVector3(gui, "StudsOffset").applyQuaternion(camera.quaternion));
	const matrix = new Matrix4().makeRotationFromQuaternion(camera.quaternion).setPosition(position);
	return { matrix, sizeStuds: sizePixels.map((side) => side / BILLBOARD_PIXELS_PER_STUD), sizePixels };
}

function createGuiTexture(gui: ReplayInstance, [width, height]: number[]): CanvasTexture {
	const scale = MAX_CANVAS_PIXELS / Math.max(width, height, MAX_CANVAS_PIXELS / 2);
	const canvas = document.createElement("canvas");
	[canvas.width, canvas.height] = [width, height].map((side) => Math.max(1, Math.round(side * scale)));
	const context = canvas.getContext("2d")!;
	context.scale(scale, scale);
	paintChildren(context, gui, [0, 0, width, height]);
	return Object.assign(new CanvasTexture(canvas), { colorSpace: SRGBColorSpace, anisotropy: 4 });
}

export class WorldGuiRenderer extends Group {
	private readonly plane = new PlaneGeometry();
	private readonly meshesByGui = new Map<ReplayInstance, GuiMesh>();

	/** Deletes the meshes whose contents changed. They are repainted when they are next visible. */
	update(changedInstances: Set<ReplayInstance>): void {
		if (this.meshesByGui.size === 0) return;
		for (const instance of changedInstances) {
			let gui: ReplayInstance | undefined = instance;
			while (gui?.schema.baseClass === "GuiObject" || gui?.schema.className === "Folder") gui = gui.parent;
			if (gui !== undefined) this.deleteMesh(gui);
		}
	}

	updatePlacements(guis: ReplayInstance[], camera: Camera): void {
		const nearestGuis = guis
			.filter((gui) => findAdornee(gui) !== undefined)
			.map((gui) => ({ gui, distance: getWorldPosition(findAdornee(gui)!).distanceTo(camera.position) }))
			.filter(({ gui, distance }) => distance < (gui.getNumber("MaxDistance") || Infinity))
			.sort((a, b) => a.distance - b.distance);
		const visibleGuis = new Set(nearestGuis.slice(0, MAX_GUI_COUNT).map(({ gui }) => gui));
		for (const gui of this.meshesByGui.keys()) if (!visibleGuis.has(gui)) this.deleteMesh(gui);

		for (const gui of visibleGuis) {
			const getPlacement = gui.schema.className === "SurfaceGui" ? getSurfacePlacement : getBillboardPlacement;
			const { matrix, sizeStuds, sizePixels } = getPlacement(gui, findAdornee(gui)!, camera);
			const mesh = this.meshesByGui.get(gui) ?? this.createMesh(gui, sizePixels);
			mesh.matrix.copy(matrix).scale(new Vector3(sizeStuds[0], sizeStuds[1], 1));
			mesh.renderOrder = Math.sign(gui.getNumber("ZOffset"));
			mesh.matrixWorldNeedsUpdate = true;
		}
	}

	private createMesh(gui: ReplayInstance, sizePixels: number[]): GuiMesh {
		const material = new MeshBasicMaterial({
			map: createGuiTexture(gui, sizePixels),
			transparent: true,
			depthWrite: false,
		});
		const mesh = Object.assign(new Mesh(this.plane, material), { matrixAutoUpdate: false });
		this.meshesByGui.set(gui, mesh);
		this.add(mesh);
		return mesh;
	}

	private deleteMesh(gui: ReplayInstance): void {
		const mesh = this.meshesByGui.get(gui);
		if (mesh === undefined) return;
		mesh.material.map!.dispose();
		mesh.material.dispose();
		mesh.removeFromParent();
		this.meshesByGui.delete(gui);
	}
}
