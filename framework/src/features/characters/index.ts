// The public types of Entry, Characters and Visibility.
export type { EntryOptions, EntryRefusal } from "./entry";
export type * from "./selection/types";
export type { HideAudienceConfig } from "./visibility";
export type { Hiding, Viewers } from "./visibility/server/hidings";
