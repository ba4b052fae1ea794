// The public API of Places.
import { normalizeRequest } from "../../core/options";
import { Future } from "../../async/future";
import {
	checkPlayer,
	rejectColonCall,
	requireClient,
	requireServer,
	requireServerCall,
	throwInvalidArgument,
	throwUsageError,
} from "../../core/errors";
import { lazyImport, createLazySignal } from "../../core/lazy";
import type { Outcome } from "../../core/outcome";
import type { RemoteRefusal } from "../../net/remotes";
import type { ReadonlySignal } from "../../core/signal";
import { coerceChoice, coerceNumber } from "../../core/parsing";
import {
	EXPECTED_ACCESS_VALUES,
	isPlaceAccess,
	isIntegerId,
	PlaceRequest,
	PlaceRequestRefusal,
	placesRemote,
} from "./requests";
import type { PlacesOptions } from "./server/settings";
import type { PlaceService } from "./server/place-service";
import type { LobbyRefusal, PersonalPlace, PlaceAccess, PlotUsage, SaveOutcome, VisitRefusal } from "./types";

export type { PlaceRequest, PlaceRequestRefusal };
export type { PlacesOptions, PlotOptions } from "./server/settings";
export type {
	LobbyRefusal,
	PersonalPlace,
	PlaceAccess,
	PlotUsage,
	SaveOutcome,
	SaveRefusal,
	SaveReport,
	VisitRefusal,
} from "./types";

const getServerModule = lazyImport(() => import("./server"));
let placeService: PlaceService | undefined;

/** It exceeds the longest visit: the store calls with their retries, the creation of a place, and a retried teleport. */
const CALL_TIMEOUT_SECONDS = 1200;
const ACCESS_LEVELS: PlaceAccess[] = ["Everyone", "Friends", "Nobody"];
const REQUEST_PARSERS = {
	action: (action: unknown): unknown => coerceChoice(action, ["visit", "save", "returnToLobby", "setAccess"]),
	ownerId: coerceNumber,
	access: (access: unknown): unknown => coerceChoice(access, ACCESS_LEVELS),
};

function requirePlaceService(functionName: string): PlaceService {
	requireServer(`Places.${functionName}`);
	return (
		placeService ??
		throwUsageError(
			"InvalidState",
			`Places.${functionName} was called before Places.configure. Call Places.configure first, in every place.`,
		)
	);
}

function checkUserId(value: unknown, callName: string): number {
	const userId = coerceNumber(value);
	return isIntegerId(userId) ? userId : throwInvalidArgument(`The ownerId for ${callName}`, "a user id", value);
}

/** Runs `operation` in a thread that outlives the calling script, and yields for its outcome. */
function runDetached<Reason extends string>(operation: () => Outcome<Reason>): Outcome<Reason | "Unavailable"> {
	const outcome = new Future<Outcome<Reason>>().start(operation).wait(CALL_TIMEOUT_SECONDS);
	return (
		outcome ?? { ok: false, reason: "Unavailable", message: `The call timed out after ${CALL_TIMEOUT_SECONDS} s.` }
	);
}

function handleRequest(player: Player, request: PlaceRequest): Outcome<PlaceRequestRefusal> {
	if (request.action === "visit") return Places.visit(player, request.ownerId);
	if (request.action === "setAccess") return Places.setAccess(player, request.access);
	return request.action === "save" ? Places.save(player) : Places.returnToLobby(player);
}

/** A personal place for each player: a copy of a template place, or a plot in a shared place. */
export const Places = {
	/**
	 * Server. Starts personal places. Call it once, with the same options in the lobby and in the template or shared place.
	 * Does not yield.
	 * @param options Exactly one of `plot` and `templatePlaceId`, and optional settings.
	 * @example
	 * Showrunner.Places.configure({ plot = { origin = CFrame.new(0, 500, 0) }, allowRequests = true })
	 */
	configure: (options: PlacesOptions): void => {
		requireServerCall(options, Places, "Places.configure");
		if (placeService !== undefined)
			throwUsageError("InvalidState", "Places.configure was called twice. Call it once, from one Script.");
		const created = getServerModule().createPlaceService(options);
		placeService = created.service;
		placesRemote.serve((player, request) => {
			if (!created.allowsRequests) return { ok: false, reason: "NotPermitted" };
			// The client gets only the reason, because the message is for the creator and contains ids and settings.
			const outcome = handleRequest(player, request);
			created.service.logRequestOutcome(player, request.action, outcome);
			return outcome.ok ? { ok: true } : { ok: false, reason: outcome.reason };
		});
		placeService.start();
	},

	/**
	 * Server. Teleports a player to a personal place. Their own is created on the first visit. Yields.
	 * @param player The player to teleport.
	 * @param ownerId The user id of the place's owner. Defaults to the player's own.
	 * @returns `{ ok = true }`, or a failure reason.
	 * @example
	 * Showrunner.Places.configure({ plot = {} })
	 * print(Showrunner.Places.visit(player).ok)
	 */
	visit: (player: Player, ownerId?: number): Outcome<VisitRefusal> => {
		const service = requirePlaceService("visit");
		const { UserId } = checkPlayer(player, "Places.visit");
		const targetOwnerId = checkUserId(ownerId ?? UserId, "Places.visit");
		return runDetached(() => service.visitPlace(player, targetOwnerId));
	},

	/**
	 * Server. Saves the personal place that a player is in, if they own it. Concurrent calls share one save. Yields.
	 * @param player The owner.
	 * @returns `{ ok = true }`, with `bytes` and `skipped` for a plot, or a failure reason.
	 * @example
	 * Showrunner.Places.configure({ plot = {} })
	 * local outcome = Showrunner.Places.save(player)
	 * print(outcome.ok, outcome.reason)
	 */
	save: (player: Player): SaveOutcome => {
		const host = requirePlaceService("save").findHost(checkPlayer(player, "Places.save"));
		if (host === undefined) return { ok: false, reason: "NotInAPlace" };
		return host.ownerId === player.UserId ? host.site.save() : { ok: false, reason: "NotOwner" };
	},

	/**
	 * Server. Teleports a player from a personal place to the lobby. Yields.
	 * @param player The player to teleport.
	 * @returns `{ ok = true }`, or a failure reason.
	 * @example
	 * Showrunner.Places.configure({ plot = {}, lobbyPlaceId = 1 })
	 * print(Showrunner.Places.returnToLobby(player).reason)
	 */
	returnToLobby: (player: Player): Outcome<LobbyRefusal> =>
		requirePlaceService("returnToLobby").returnToLobby(checkPlayer(player, "Places.returnToLobby")),

	/**
	 * Server. Sets who may visit an owner's place, and removes the guests who no longer have access. Yields.
	 * @param owner The owner of the place.
	 * @param access "Nobody", "Friends" or "Everyone".
	 * @returns `{ ok = true }`, or a failure reason.
	 * @example
	 * Showrunner.Places.configure({ plot = {} })
	 * print(Showrunner.Places.setAccess(player, "Friends").ok)
	 */
	setAccess: (
		owner: Player,
		access: PlaceAccess,
	): Outcome<
		/** The DataStore failed, or the call timed out. */
		| "Unavailable"
		/** The owner exceeded the rate limit. */
		| "TooFast"
		/** The owner is no longer on the server. */
		| "Left"
	> => {
		const service = requirePlaceService("setAccess");
		checkPlayer(owner, "Places.setAccess");
		access = coerceChoice(access, ACCESS_LEVELS);
		if (!isPlaceAccess(access))
			throwInvalidArgument("The access for Places.setAccess", EXPECTED_ACCESS_VALUES, access);
		return runDetached(() => service.setAccess(owner, access));
	},

	/**
	 * Server. Reads who may visit an owner's place. Yields.
	 * @param ownerId The owner's user id.
	 * @returns The `access` level, or the reason "Unavailable" if the DataStore failed.
	 * @example
	 * Showrunner.Places.configure({ plot = {} })
	 * print(Showrunner.Places.getAccess(player.UserId).access)
	 */
	getAccess: (
		ownerId: number,
	): Outcome<
		/** A DataStore record could not be read. Try again. */
		"Unavailable",
		{
			/** Who may visit, besides the owner. */
			access: PlaceAccess;
		}
	> => {
		const outcome = requirePlaceService("getAccess").accessControl.getAccess(
			checkUserId(ownerId, "Places.getAccess"),
		);
		return outcome.ok ? { ok: true, access: outcome.access } : outcome;
	},

	/**
	 * Server. Returns whose personal place this server is. Yields for up to 30 s while a new server reads its record.
	 * @returns The `ownerId`, or the reason "NotAPersonalPlace" (always in Studio) or "Unavailable" (the DataStore failed).
	 * @example
	 * Showrunner.Places.configure({ plot = {} })
	 * local outcome = Showrunner.Places.getServerOwner()
	 * print(outcome.ownerId or outcome.reason)
	 */
	getServerOwner: (): Outcome<
		/** This server is not a plot or a copy. */
		"NotAPersonalPlace" | "Unavailable",
		{
			/** The owner's user id. */
			ownerId: number;
		}
	> => {
		const identity = requirePlaceService("getServerOwner").identity.waitForResult();
		return identity.ok ? { ok: true, ownerId: identity.ownerId } : identity;
	},

	/**
	 * Server. Returns the personal place that a player is in. Clients can read the player's `PlaceOwnerId` attribute
	 * instead. Does not yield.
	 * @param player The player to look up.
	 * @returns The place, or nil.
	 * @example
	 * Showrunner.Places.configure({ plot = {} })
	 * local place = Showrunner.Places.getCurrent(player)
	 * print(place and place.ownerId)
	 */
	getCurrent: (player: Player): PersonalPlace | undefined =>
		requirePlaceService("getCurrent").findHost(checkPlayer(player, "Places.getCurrent"))?.site.place,

	/**
	 * Server. Returns how much of the instance limit the plot that a player is in uses. Does not yield.
	 * @param player The owner or a guest.
	 * @returns The `instanceCount` and `maxInstanceCount`, or nil if the player is not in a plot.
	 * @example
	 * Showrunner.Places.configure({ plot = {} })
	 * local usage = Showrunner.Places.getUsage(player)
	 * print(usage and usage.maxInstanceCount - usage.instanceCount)
	 */
	getUsage: (player: Player): PlotUsage | undefined =>
		requirePlaceService("getUsage").findHost(checkPlayer(player, "Places.getUsage"))?.site.getUsage?.(),

	/**
	 * Client. Requests an action for the local player. The server must set `allowRequests`. Yields until it responds.
	 * @param request The `action`, with `ownerId` for "visit" or `access` for "setAccess".
	 * @returns `{ ok = true }`, or a failure reason.
	 * @example
	 * local outcome = Showrunner.Places.request({ action = "visit" })
	 * print(outcome.ok, outcome.reason)
	 */
	request: (request: PlaceRequest): Outcome<PlaceRequestRefusal | RemoteRefusal> => {
		rejectColonCall(request, Places, "Places.request");
		requireClient("Places.request");
		return placesRemote.call(normalizeRequest(request, REQUEST_PARSERS, "Places.request"));
	},

	/**
	 * Server. Fires when a place's contents have loaded, before any player enters, and again if they are replaced.
	 * @param place The loaded place.
	 * @example
	 * Showrunner.Places.onLoaded:Connect(function(place)
	 *   print(#place.container:GetChildren())
	 * end)
	 */
	onLoaded: createLazySignal(() => getServerModule().placeLoaded) as ReadonlySignal<[place: PersonalPlace]>,
	/**
	 * Server. Fires in the frame in which a plot exceeds its instance limit, and when it is within the limit again. It is
	 * not saved in between.
	 * @param place The plot.
	 * @param isOverLimit Whether the plot now has too many instances.
	 * @example
	 * Showrunner.Places.onLimitCrossed:Connect(function(place, isOverLimit)
	 *   place.container:SetAttribute("IsFull", isOverLimit)
	 * end)
	 */
	onLimitCrossed: createLazySignal(() => getServerModule().limitCrossed) as ReadonlySignal<
		[place: PersonalPlace, isOverLimit: boolean]
	>,
	/**
	 * Server. Fires when a player has been admitted to a place. From then on, an owner's changes can be saved.
	 * @param player The admitted player.
	 * @param place The place that they entered.
	 * @example
	 * Showrunner.Places.onEntered:Connect(function(player, place)
	 *   print(player.UserId == place.ownerId)
	 * end)
	 */
	onEntered: createLazySignal(() => getServerModule().playerEntered) as ReadonlySignal<
		[player: Player, place: PersonalPlace]
	>,
	/**
	 * Server. Fires when a player is no longer in a place.
	 * @param player The player who left.
	 * @param place The place that they left.
	 * @example
	 * Showrunner.Places.onLeft:Connect(function(player, place)
	 *   print(player.Name, "left the place of", place.ownerId)
	 * end)
	 */
	onLeft: createLazySignal(() => getServerModule().playerLeft) as ReadonlySignal<
		[player: Player, place: PersonalPlace]
	>,
};
