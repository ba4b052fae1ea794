// Spreads the saving and loading of plots over frames. The unit of cost is the serialization of one instance.
import { FrameBudget } from "../../../../async/frame-budget";
import { isShuttingDown } from "../../../../cloud/shutdown";

/** The minimum cost of FrameBudget is 1, so costs are converted to tenths. */
const UNITS_PER_INSTANCE = 10;
const MAX_INSTANCES_PER_FRAME = 250;
/** During shutdown the deadline matters more than the frame rate. */
const SHUTDOWN_SPEEDUP = 10;

/** Reading or writing the links of one instance. */
export const LINK_COST = 0.1;
/** Cloning one instance, or adding it to Workspace. */
export const CLONE_COST = 0.25;

const frameBudget = new FrameBudget(MAX_INSTANCES_PER_FRAME * UNITS_PER_INSTANCE);

/** Call it before work of this cost. It may yield. */
export function spendWorkBudget(cost: number): void {
	frameBudget.yieldIfOverBudget((cost * UNITS_PER_INSTANCE) / (isShuttingDown() ? SHUTDOWN_SPEEDUP : 1));
}

/** Returns the cost of encoding or decoding JSON of this size. */
export function getJsonCost(byteCount: number): number {
	return 0.1 + byteCount / 2000;
}
