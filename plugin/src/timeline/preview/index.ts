// The preview: a clone of a scene's environment in Workspace, played by the runtime's timeline player.
export type { CapturedProperty } from "./capture";
export { isLightingOverridden } from "./lighting-override";
export { loadAnimationLength } from "./animation-preview";
export { Preview } from "./preview";
export type { PlayRange, PreviewListener, PreviewStatus } from "./status";
export { cleanUpAbandonedPreviews, cleanUpStalePreviews } from "./ownership";
export { loadWaveform } from "./waveform";
export type { Waveform } from "./waveform";
