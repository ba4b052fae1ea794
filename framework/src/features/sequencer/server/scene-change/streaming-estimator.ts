// Estimates how many instances of the server's environment are streamed to a client at a given position.
import { getReplicatedDescendants } from "../../../../net/replication-wait";

/** Slightly below Roblox's default StreamingTargetRadius, which scripts cannot read. */
const STREAMING_RADIUS_STUDS = 990;
/** Positions are rounded to a grid, so that nearby players share one cached count. */
const GRID_CELL_STUDS = 32;
/** How long a scan is cached, so that a burst of joins does not traverse the environment for each player. */
const SCAN_TTL_SECONDS = 5;

export class StreamingEstimator {
	private lastScanTime = -math.huge;
	private descendantCount = 0;
	private readonly countsByCell = new Map<string, number>();
	/** The parts that stream independently, each with the number of instances that stream with it. */
	private streamingUnits: Array<{ position: Vector3; instanceCount: number }> = [];

	constructor(private readonly environment: Instance) {}

	/**
	 * Returns the number of descendants that are not out of range of `position`, or nil if the environment has no
	 * parts.
	 */
	estimateInstanceCount(position: Vector3): number | undefined {
		if (os.clock() - this.lastScanTime > SCAN_TTL_SECONDS) this.scanEnvironment();
		if (this.streamingUnits.isEmpty()) return undefined;
		const cell = position.div(GRID_CELL_STUDS).Floor();
		const key = tostring(cell);
		if (!this.countsByCell.has(key))
			this.countsByCell.set(key, this.countInRange(cell.add(Vector3.one.div(2)).mul(GRID_CELL_STUDS)));
		return this.countsByCell.get(key);
	}

	private countInRange(center: Vector3): number {
		let count = this.descendantCount;
		for (const { position, instanceCount } of this.streamingUnits)
			if (position.sub(center).Magnitude > STREAMING_RADIUS_STUDS) count -= instanceCount;
		return count;
	}

	private scanEnvironment(): void {
		const descendants = getReplicatedDescendants(this.environment);
		this.lastScanTime = os.clock();
		this.descendantCount = descendants.size();
		this.streamingUnits = [];
		this.countsByCell.clear();
		for (const instance of descendants) {
			if (instance.IsA("BasePart") && instance.FindFirstAncestorWhichIsA("BasePart") === undefined)
				this.streamingUnits.push({
					position: instance.Position,
					instanceCount: 1 + instance.GetDescendants().size(),
				});
		}
	}
}
