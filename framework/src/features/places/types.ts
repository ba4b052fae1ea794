import type { Outcome } from "../../core/outcome";
import type { TeleportRefusal } from "../teleports/internal";

/** Who may visit a personal place, besides its owner. */
export type PlaceAccess = "Nobody" | "Friends" | "Everyone";

/** A player's personal place, on the server that has loaded it. */
export interface PersonalPlace {
	/** The owner's user id. */
	readonly ownerId: number;
	/** The instance whose contents are saved: a Folder in Workspace for a plot, and Workspace itself for a copy. */
	readonly container: Instance;
	/** The plot's world CFrame. For a copy, the world origin. */
	readonly origin: CFrame;
}

/** Why a plot or a copy cannot be opened. */
export type OpenRefusal =
	/** A store or the friends list did not respond. Try again. */
	| "Unavailable"
	/** Another server holds the place's save lock. */
	| "Locked"
	/** The stored plot is malformed, or a newer release wrote it. */
	| "Unreadable"
	/** The owner has no place yet. */
	| "NoPlace"
	/** The player is no longer on the server. */
	| "Left";

/** Why `Places.visit` failed. */
export type VisitRefusal =
	| OpenRefusal
	| TeleportRefusal
	/** The owner's access level excludes the player. */
	| "NotAllowed"
	/** The player is already in that place. */
	| "AlreadyThere"
	/** Another visit of the player is in progress. */
	| "AlreadyVisiting"
	/** The player is over the rate limit. */
	| "TooFast"
	/** Roblox did not create the copy. `message` has its error. */
	| "CreateFailed"
	/** Another server has been creating this place for over 40 s. */
	| "BeingCreated"
	/** A copy of a place cannot be visited in Studio. */
	| "NotInStudio";

/** Why `Places.save` failed. */
export type SaveRefusal =
	/** The player is not in a personal place. */
	| "NotInAPlace"
	/** The player is a guest in this place. */
	| "NotOwner"
	/** The write failed or timed out. `message` has the error. */
	| "SaveFailed"
	/** The plot has more than 10,000 instances. The last save is kept. */
	| "TooLarge"
	/** The plot was saved without content that cannot be restored, such as a union made by a script. `skipped` lists it. */
	| "Incomplete"
	/** Another server holds the place's save lock. */
	| "Locked"
	/** The plot's Folder was removed. The last save is kept. */
	| "PlotMissing";

/** The details of a save that succeeded, or that failed with "Incomplete". */
export interface SaveReport {
	/** For a plot, its stored size in bytes. Nil for a copy. */
	bytes?: number;
	/** For a plot, descriptions of what could not be stored: the first 100, then a count of the rest. Nil for a copy. */
	skipped?: string[];
}

/** The result of `Places.save`. */
export type SaveOutcome = Outcome<SaveRefusal, SaveReport> & SaveReport;

/** How much of its instance limit a plot uses. */
export interface PlotUsage {
	/** The Archivable instances in the plot. A catalog item counts as one, plus the instances that were added to it. */
	instanceCount: number;
	/** A plot with more instances than this is not saved. */
	maxInstanceCount: number;
}

/** The access state that a saved copy contains. The field names are part of the stored format. */
export interface SavedAccess {
	ownerId: number;
	access: PlaceAccess;
	/** The guests who were in the place. */
	guestIds: number[];
}

/** The teleport destination of a personal place. The field names are part of the stored format. */
export interface PlaceAddress {
	placeId: number;
	accessCode?: string;
	/** The result of `PlaceBackend.getServerKey` on the destination's servers. */
	serverKey: string;
}

/** `redirectAccessCode` identifies another server of this place, to which the player must be teleported. */
export type OpenOutcome = Outcome<OpenRefusal> & { redirectAccessCode?: string };

/** A personal place on this server. Each backend implements its loading, locking and saving. */
export interface PlaceSite {
	readonly place: PersonalPlace;
	/** Where arriving players are placed. If nil, the place's own SpawnLocations apply. */
	readonly spawn?: CFrame;
	/** Loads the place and, for the owner, takes the save lock. Yields, and retries while `shouldContinue` returns true. */
	open(isForOwner: boolean, shouldContinue: () => boolean): OpenOutcome;
	/** Called when the owner leaves after a successful `open`. Does not yield. */
	handleOwnerLeft(): void;
	/** Yields. Concurrent requests share one save. */
	save(): SaveOutcome;
	/** For a plot. Does not yield. */
	getUsage?(): PlotUsage;
}

export interface PlaceSiteEvents {
	onLoaded: (place: PersonalPlace) => void;
	/** Another server has taken the save lock. */
	onLockLost: () => void;
	onLimitCrossed: (place: PersonalPlace, isOverLimit: boolean) => void;
	/** Yields until the place's contents may be added to Workspace. */
	prepareToReplicate: () => void;
}

export interface PlaceBackend {
	/** Part of each record's key. */
	readonly name: string;
	/** Whether a duplicate address has a cost, so that only the holder of a lease may create one. */
	readonly needsCreationLease: boolean;
	readonly worksInStudio: boolean;
	/** Set if a server starts with the owner's content, which its first client then receives before any store can be read. */
	readonly savedAccess?: { read: () => SavedAccess | undefined; write: (savedAccess: SavedAccess) => void };
	/** Returns the key that identifies this server's place, or nil if it cannot be a personal place. */
	getServerKey(): string | undefined;
	/** Returns whether a stored address still matches the settings. */
	acceptsAddress(address: PlaceAddress): boolean;
	/** Yields. Creates nothing if `shouldContinue` returns false when the request leaves the queue. */
	createAddress(
		owner: Player,
		shouldContinue: () => boolean,
	): Outcome<"CreateFailed" | "Left", { address: PlaceAddress }>;
	/** `siteIndex` numbers the places on this server from 0. Only Studio has more than one. */
	createSite(ownerId: number, siteIndex: number, events: PlaceSiteEvents): PlaceSite;
}

/** Why `Places.returnToLobby` failed. */
export type LobbyRefusal =
	/** The player is not in a personal place. */
	| "NotInAPlace"
	/** The server's record could not be read. Try again. */
	| "Unavailable"
	| TeleportRefusal;
