// The server-side exports that the public API uses.
export { recordResult } from "./record";
export { startOrphanRecovery } from "./orphan-recovery";
export { ratingChanged } from "./result-applier";
export { readPlayerRecord } from "./stores";
