// Workspace.
import { createVector2 } from "../../datatypes/vectors";
import { registerBehaviour } from "../../instances/behaviour";
import { createNode, setParent } from "../../instances/tree";
import type { Node } from "../../object-model";
import { createClockLeadGetter } from "../../runtime/busy-waits";
import { FRAMES_PER_SECOND } from "../../runtime/settings";

export { doBoxesOverlap, getPartBox } from "../../spatial/shapes";

export const DESKTOP_SCREEN_SIZE = createVector2(1920, 1080);

/** A Workspace without a current camera gets one in the next frame. */
function scheduleCameraCheck(workspace: Node): void {
	workspace.world.scheduler.runAfter(0, () => {
		if (workspace.readProperty<Node | undefined>("CurrentCamera")?.isDestroyed === false) return;
		const camera =
			workspace.findChildOfClass("Camera") ?? createNode(workspace.world, "Camera", "Camera", workspace);
		workspace.writeProperty("CurrentCamera", camera);
	});
}

/** As recorded in Studio, it removes every other Camera from Workspace. */
function setCurrentCamera(workspace: Node, camera: Node | undefined): void {
	if (camera === workspace.readProperty("CurrentCamera")) return;
	workspace.writeProperty("CurrentCamera", camera);
	if (camera === undefined) return scheduleCameraCheck(workspace);
	for (const child of table.clone(workspace.children))
		if (child !== camera && child.isA("Camera")) setParent(child, undefined);
}

registerBehaviour("Camera", {
	onDestroyed: (camera) => {
		const workspace = camera.world.getService("Workspace");
		if (workspace.readProperty("CurrentCamera") === camera) scheduleCameraCheck(workspace);
	},
});

registerBehaviour("Workspace", {
	properties: {
		Terrain: { get: (node) => node.findChildOfClass("Terrain") },
		CurrentCamera: { isLocal: true, set: setCurrentCamera },
		FilteringEnabled: { get: () => true },
		DistributedGameTime: { get: (node) => node.world.getUptime() },
		StreamingEnabled: { isReadOnly: true, default: false },
	},
	methods: {
		GetServerTimeNow: (node) => node.world.getTime() + node.world.getState(createClockLeadGetter)(),
		GetRealPhysicsFPS: () => FRAMES_PER_SECOND,
	},
	events: ["PersistentLoaded"],
});
