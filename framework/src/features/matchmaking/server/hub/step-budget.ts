// The frame budget that all of a hub's queues share.
import { FrameBudget } from "../../../../async/frame-budget";

/** A step is the team balancer's unit of cost. 10,000 steps take about 2 ms. */
const MAX_STEPS_PER_FRAME = 10_000;

export const stepBudget = new FrameBudget(MAX_STEPS_PER_FRAME);
