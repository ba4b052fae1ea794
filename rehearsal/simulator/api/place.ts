// The published state of a place.
import type { InstanceTemplate } from "../object-model";

/** Models to insert into ServerScriptService. */
export interface ModelSet {
	/** The file paths as the scenario passed them. */
	files: string[];
	templates: InstanceTemplate[];
}

export const NO_MODELS: ModelSet = { files: [], templates: [] };

export interface PublishedPlace {
	id: number;
	maxPlayers: number;
	creatorId: number;
	/** The place settings for the Create Place API and the Save Place API. */
	allowsCopying: boolean;
	allowsSaving: boolean;
	/** Teleports to the place fail with GameNotFound before this virtual time, in seconds. */
	opensAt?: number;
	services: InstanceTemplate[];
	/** Called each time that a server starts. */
	getModels: () => ModelSet;
}
