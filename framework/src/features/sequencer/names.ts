// The names of instances, attributes and tags that several of the sequencer's modules share.

/** A StringValue in ReplicatedStorage that holds the whole schedule, so that a change replicates atomically. */
export const STATE_ROOT_NAME = "ShowrunnerState";
/** On the state root. It changes when clients should request access again, and is nil if no player can have access. */
export const SEEK_BAR_REVISION_ATTRIBUTE = "SeekBarOffer";
/** An ObjectValue in ReplicatedStorage, the temporary parent of a scene from a server-only container. */
export const REPLICATED_SCENE_HOLDER_NAME = "ShowrunnerLoan";
/** A Folder in ServerStorage with the terrain that the current scene has overwritten. */
export const TERRAIN_BACKUP_NAME = "ShowrunnerCoveredTerrain";
/** A Configuration in the state root, with an attribute for each property of the server's Lighting. */
export const SERVER_LIGHTING_NAME = "Lighting";
/** On the children of the server's Lighting, to distinguish them from effects that a client has created. */
export const PLACE_EFFECT_TAG = "ShowrunnerPlaceEffect";
