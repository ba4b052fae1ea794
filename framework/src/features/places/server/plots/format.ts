// The stored format of a plot. A change that an older release would misread requires a new FORMAT_VERSION.
import type { StoredValue } from "./values";

/**
 * Version 2 adds `ItemEdits` and the rows of pieces. Version 3 adds every class, chunks, and the fields `e`, `o`, `q` and `g`.
 * A record of an older version is also valid as the current one.
 */
export const FORMAT_VERSION = 3;

/** The changes to a catalog item or to a piece (a descendant) of one. */
export interface ItemEdits {
	/** Properties that differ from the catalog's. In version 2, also the less common properties of any other instance. */
	x?: Record<string, StoredValue>;
	/** The names of deleted attributes. */
	da?: string[];
	/** Deleted tags. */
	dt?: string[];
	/** For an item: the paths of the pieces that were removed. */
	gone?: string[];
}

/** One instance. The keys are short to save storage. A parent's row always precedes those of its children. */
export interface InstanceRow extends ItemEdits {
	/** ClassName. For a catalog item, "Model" or "Part", which selects its placeholder. */
	c: string;
	/** Name, unless it equals the ClassName. */
	n?: string;
	/** The index of the parent's row, unless the parent is the plot itself. */
	up?: number;
	/** Properties that differ from a new instance's, or from those of the source `o`. */
	p?: Record<string, StoredValue>;
	/** Links: the properties and attributes that reference instances, as row indexes. See links.ts. */
	r?: Record<string, number>;
	/** Links to instances outside the plot, as paths. See paths.ts. */
	e?: Record<string, string>;
	/** The marker of the instance in the template or the catalog that this one is cloned from. See sources.ts. */
	o?: string;
	/** True if a script added the instance while the plot was loading. See startup-instances.ts. */
	g?: boolean;
	/** Attributes. */
	a?: Record<string, StoredValue>;
	/** Tags. */
	t?: string[];
	/** For a Model or a catalog item: its pivot relative to the plot's origin. */
	at?: string;
	/** For a Model or a catalog item: its scale, unless that is 1. */
	s?: number;
	/** A MeshPart's mesh. */
	m?: string;
	/** The names of its CollisionFidelity, RenderFidelity and FluidFidelity, separated by commas, unless all are the defaults. */
	q?: string;
	/**
	 * For a piece of a catalog item: its path in the item. The other fields then hold only what differs from the catalog,
	 * and `c` is the class of its placeholder.
	 */
	k?: string;
	/** For a piece of a catalog item: the index of the item's row. */
	i?: number;
}

/** In `r`, for a link that was cleared. */
export const NO_ROW_INDEX = -1;

/** Holds the name of the catalog item that an instance is a clone of. */
export const ITEM_ATTRIBUTE = "PlotItem";
/** On a placeholder MeshPart: the fields `m` and `q` of the mesh that did not load, as JSON. */
export const MESH_ATTRIBUTE = "PlotMesh";
/** Holds a marker: the item's name and the path of a piece in it, or the path of a source in the template. */
export const PIECE_ATTRIBUTE = "PlotPiece";
/** Takes the position of the item's name in a marker of the template. An escaped name contains no "#". */
export const TEMPLATE_MARKER_PREFIX = "#template";
/** On a placeholder: the fields of the item, piece or source that is missing, as JSON. */
export const HELD_EDITS_ATTRIBUTE = "PlotEdits";

/** Returns whether an attribute is not stored. The prefix "RBX" is the engine's, and scripts cannot set such attributes. */
export function isReservedAttribute(name: string): boolean {
	return (
		name === MESH_ATTRIBUTE || name === PIECE_ATTRIBUTE || name === HELD_EDITS_ATTRIBUTE || name.sub(1, 3) === "RBX"
	);
}

export function asPropertyTable(instance: Instance): Record<string, unknown> {
	return instance as unknown as Record<string, unknown>;
}
