import { spawnDetached } from "../core/spawn-detached";

/** Spreads work over frames. All threads that use one budget share it. The unit of cost is the caller's choice. */
export class FrameBudget {
	private frameCost = 0;

	constructor(private readonly maxCostPerFrame: number) {}

	/** Call it before work of this cost. It yields until a frame has budget left. The first work of a frame never waits. */
	yieldIfOverBudget(cost: number): void {
		while (this.frameCost > 0 && this.frameCost + cost > this.maxCostPerFrame) task.wait();
		if (this.frameCost === 0) spawnDetached(() => task.delay(0, () => (this.frameCost = 0)));
		this.frameCost += math.max(1, cost);
	}
}
