// The exports that other features and compat/ may import from the sequencer. The values are server-only.
export { createSceneTiming } from "./playback/clock-segment";
export type { SceneTiming } from "./playback/clock-segment";
export { findSequencer, startSequencer } from "./server/commands";
export { createLoadedScene, requireScene } from "./server/create-loaded-scene";
export { listSceneNames } from "./server/scene-names";
export { ServerSequencer } from "./server/server-sequencer";
export type { Schema, Span } from "./types";
