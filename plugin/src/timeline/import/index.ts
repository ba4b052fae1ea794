// Converts Moon Animator saves and caption files to tracks. This directory does not change the place.
export { getGroupKey, rebindTracks, suggestTargets } from "./binding";
export { importCaptions, promptCaptionFile } from "./captions";
export { importMoonSave } from "./moon-save";
export { findMoonSaves, isMoonSave } from "./moon-header";
export type { ImportResult, ImportedTrack, ImportOptions } from "./types";
export { findConflictingTracks } from "./conflicts";
export { planImport } from "./plan-import";
export type { ImportPlan } from "./plan-import";
export { WorkingTimeline } from "./working-timeline";
