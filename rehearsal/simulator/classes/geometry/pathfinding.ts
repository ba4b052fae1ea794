// PathfindingService. Obstacles are ignored, so every path is a straight line.
import { checkType } from "../../datatypes/define";
import { Enums } from "../../datatypes/enums";
import { createPathWaypoint } from "../../datatypes/records";
import { registerBehaviour } from "../../instances/behaviour";
import { toInstance } from "../../instances/proxy";
import { createNode } from "../../instances/tree";
import type { Node } from "../../object-model";
import { FRAME_SECONDS } from "../../runtime/settings";

const DEFAULT_WAYPOINT_SPACING_STUDS = 4;
const MAX_WAYPOINT_COUNT = 1000;

function createPathState(): { spacing: number; points: Vector3[] } {
	return { spacing: DEFAULT_WAYPOINT_SPACING_STUDS, points: [] };
}

function computePath(path: Node, start: Vector3, finish: Vector3): void {
	const length = checkType(finish, "Vector3", "ComputeAsync").sub(
		checkType(start, "Vector3", "ComputeAsync"),
	).Magnitude;
	const pathState = path.getState(createPathState);
	path.world.scheduler.sleep(FRAME_SECONDS);
	const segmentCount = math.clamp(math.ceil(length / pathState.spacing), 1, MAX_WAYPOINT_COUNT);
	pathState.points = new Array<number>(segmentCount + 1, 0).map((_, index) =>
		start.Lerp(finish, index / segmentCount),
	);
	path.writeProperty("Status", Enums.PathStatus.Success);
}

function findPath({ world }: Node, start: Vector3, finish: Vector3): Instance {
	const path = createNode(world, "Path");
	computePath(path, start, finish);
	return toInstance(path);
}

registerBehaviour("PathfindingService", {
	methods: { FindPathAsync: findPath, ComputeRawPathAsync: findPath, ComputeSmoothPathAsync: findPath },
	untypedMethods: {
		CreatePath: ({ world }, agentParameters?: { WaypointSpacing?: number }) => {
			const path = createNode(world, "Path");
			const spacing = agentParameters?.WaypointSpacing ?? DEFAULT_WAYPOINT_SPACING_STUDS;
			path.getState(createPathState).spacing = spacing > 0 ? spacing : math.huge;
			return toInstance(path);
		},
	},
});

registerBehaviour("Path", {
	properties: { Status: { default: Enums.PathStatus.NoPath } },
	methods: {
		ComputeAsync: computePath,
		GetWaypoints: (path) => path.getState(createPathState).points.map((point) => createPathWaypoint(point)),
		GetPointCoordinates: (path) => [...path.getState(createPathState).points],
		CheckOcclusionAsync: () => -1,
	},
	hasInertEvents: true,
});
