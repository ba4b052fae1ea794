// Loads and hosts this server's match. In Studio, where players cannot teleport, this server hosts every match.
import { Players, RunService } from "@rbxts/services";

import { Condition } from "../../../../async/condition";
import { runToCompletion } from "../../../../cloud/shutdown";
import type { StoreOutcome } from "../../../../cloud/store";
import { pollUntil } from "../../../../core/clock";
import type { Outcome } from "../../../../core/outcome";
import { spawnDetached } from "../../../../core/spawn-detached";
import { startClaimingTickets } from "../../../parties/internal";
import { Teleports } from "../../../teleports";
import type { Match, ReturnReason } from "../../types";
import { hasArrivalMatchId } from "../protocol/hints";
import { dropoutStore } from "../protocol/return-records";
import { MatchRecord, StoredMatch } from "../protocol/records";
import { parseHubPlaceId } from "../protocol/match-ids";
import { getMatchStore } from "../protocol/match-stores";
import { retryStoreCall } from "../protocol/requests";
import { StepFailureLogger, recordQueueOutcome } from "../protocol/step-failures";
import { Attendance } from "./attendance";
import { writeRestartRecord, readRestartHubPlaceId } from "./restart-record";
import { runHostCallback } from "./host-callbacks";
import { HostedMatch } from "./hosted-match";
import { MatchRecordSync } from "./match-record-sync";
import { isBeingEvicted, sendToHub, rejectArrival, startEviction } from "./send-to-hub";

/** The result of `Matchmaking.getMatch`. */
export type MatchLookup = Outcome<
	/** This server was not reserved for a match. */
	| "NotAMatch"
	/** The match has finished, or this server replaces one whose match had started. */
	| "AlreadyFinished"
	/** The match record could not be read within 30 seconds. */
	| "Unavailable",
	{
		/** This server's match. */
		match: Match;
	}
>;

/** How long players wait for a match record that cannot be read, before they are sent back. */
const LOAD_TIMEOUT_SECONDS = 120;
const GET_MATCH_TIMEOUT_SECONDS = 30;
/** A closing server has 30 seconds. */
const SHUTDOWN_TIMEOUT_SECONDS = 20;

const listeners = new Set<(match: Match) => void>();
let hostedMatches: HostedMatch[] = [];
let loadState: "NotStarted" | "Running" | "Done" = "NotStarted";
const loadFinished = new Condition();
let isWatchingPlayers = false;
/** This server replaces one whose match had started, or whose record has expired. */
let hasLostMatch = false;
/** The place that this server's players came from, once the server is known to be reserved for a match. */
let knownHubPlaceId: number | undefined;

function isNotTeleporting(player: Player): boolean {
	return !Teleports.isTeleporting(player);
}

function isRestart(reason?: Enum.CloseReason): boolean {
	return reason === Enum.CloseReason.DeveloperUpdate || reason === Enum.CloseReason.RobloxMaintenance;
}

function isUnfinished(match: Match): boolean {
	return match.getState() !== "Finished";
}

/** A player who is being teleported has not dropped out, so no seat is held for them. */
function onPlayerRemoving({ attendance, id, queue }: HostedMatch, player: Player): void {
	const { rejoinTime } = attendance.record;
	const mayRejoin = rejoinTime !== undefined && attendance.state !== "Finished" && !Teleports.isTeleporting(player);
	if (!attendance.removePlayer(player, mayRejoin ? rejoinTime : undefined) || !mayRejoin) return;
	const writeDropout = (): { ok: boolean } =>
		dropoutStore.set(`${player.UserId}`, { matchId: id }, { expiration: rejoinTime });
	spawnDetached(() =>
		retryStoreCall(rejoinTime, () =>
			recordQueueOutcome(queue, writeDropout(), "record who may rejoin a match of %s"),
		),
	);
}

function startHosting(record: MatchRecord, getPlayers: () => readonly Player[]): HostedMatch {
	const attendance: Attendance = new Attendance(record, (player, reason) =>
		spawnDetached(() => rejectArrival(attendance.record, player, reason)),
	);
	const recordSync = new MatchRecordSync(attendance, record);
	const match = new HostedMatch(attendance);
	hostedMatches = [...hostedMatches.filter(isUnfinished), match];
	if (!isWatchingPlayers)
		Players.PlayerRemoving.Connect((player) =>
			hostedMatches.forEach((hostedMatch) => onPlayerRemoving(hostedMatch, player)),
		);
	isWatchingPlayers = true;
	// Listeners run first, so that they receive every arrival.
	if (isUnfinished(match)) for (const listener of [...listeners]) task.spawn(runHostCallback, listener, match);
	for (const player of getPlayers()) attendance.addPlayer(player);
	recordSync.start();
	// This is faster than the replacement server, which first tries to read the stores.
	const sendPlayersToHub = (): void =>
		runToCompletion(() => sendToHub(match.getPlayers().filter(isNotTeleporting), record.hubPlaceId, "MatchOver"));
	const closeRecord = (reason?: Enum.CloseReason): void =>
		recordSync.close(isRestart(reason) ? sendPlayersToHub : undefined);
	// BindToClose throws if the server is closing already.
	if (!RunService.IsStudio() && !pcall(() => game.BindToClose(closeRecord))[0]) closeRecord();
	return match;
}

/** Returns the place that sent the player, or nil unless a hub sent them here for a match. */
function getSourceHubPlaceId(player: Player): number | undefined {
	const arrival = Teleports.getArrival(player);
	return hasArrivalMatchId(arrival?.data, game.PrivateServerId) ? arrival!.sourcePlaceId : undefined;
}

/** Returns the hub of a player whom a hub sent here for a match, or whom a restart moved here from a match server. */
function findHubPlaceId(player: Player): number | undefined {
	const arrival = Teleports.getArrival(player);
	const mayBeRestarted =
		arrival === undefined || (arrival.data === undefined && arrival.sourcePlaceId === game.PlaceId);
	return mayBeRestarted ? parseHubPlaceId(game.PrivateServerId) : getSourceHubPlaceId(player);
}

/** Without `hubPlaceId`, only a player who is here for a match is sent back. */
function evictIfMisrouted(player: Player, reason: ReturnReason, hubPlaceId?: number): void {
	const placeId = hubPlaceId ?? findHubPlaceId(player);
	if (placeId !== undefined) startEviction([player], reason, (players) => sendToHub(players, placeId, reason));
}

function loadStoredMatch(): StoredMatch | undefined {
	const failureLogger = new StepFailureLogger();
	const operation = `read the match of this server, ${game.PrivateServerId}, so it cannot start`;
	let hasFailed = false;
	const readOnce = (): StoreOutcome<StoredMatch | undefined> => {
		const read = failureLogger.recordOutcome(
			getMatchStore(game.PrivateServerId).get(game.PrivateServerId),
			operation,
		);
		hasFailed ||= !read.ok;
		// The record may have expired during the outage.
		const mayBeRestarted = read.ok
			? hasFailed && read.value?.hubPlaceId === undefined
			: Players.GetPlayers().some((player) => getSourceHubPlaceId(player) === undefined);
		const hubPlaceId = mayBeRestarted ? readRestartHubPlaceId() : undefined;
		return hubPlaceId === undefined ? read : { ok: true, value: { state: "Void", hubPlaceId } };
	};
	for (;;) {
		const read = retryStoreCall(LOAD_TIMEOUT_SECONDS, readOnce);
		if (read.ok) return read.value;
		for (const player of Players.GetPlayers()) evictIfMisrouted(player, "Unavailable");
	}
}

/** On a restart, tells the replacement server not to wait for a match record that it cannot read. */
function onServerClosing(reason: Enum.CloseReason): void {
	if (!isRestart(reason)) return;
	if (knownHubPlaceId !== undefined) runToCompletion(() => writeRestartRecord(knownHubPlaceId!));
	if (loadState !== "Running") return;
	for (const player of Players.GetPlayers()) evictIfMisrouted(player, "Unavailable");
	// Polled, because Teleports has no event for the end of a teleport.
	pollUntil(SHUTDOWN_TIMEOUT_SECONDS, () => Players.GetPlayers().every(isNotTeleporting) || undefined);
}

function startLoading(): void {
	if (loadState !== "NotStarted") return;
	const isReserved = game.PrivateServerId !== "" && game.PrivateServerOwnerId === 0;
	loadState = isReserved && !RunService.IsStudio() ? "Running" : "Done";
	if (loadState === "Done") return;
	startClaimingTickets();
	// BindToClose throws if the server is closing already.
	pcall(() => game.BindToClose(onServerClosing));
	spawnDetached(() => {
		// Recorded on arrival, because Roblox may move the players before BindToClose runs.
		const recordHub = (player: Player): unknown => (knownHubPlaceId ??= getSourceHubPlaceId(player));
		Players.PlayerAdded.Connect(recordHub);
		Players.GetPlayers().forEach(recordHub);
		// A match is committed before any player is sent to it, so a missing record is final.
		const storedMatch = loadStoredMatch();
		loadState = "Done";
		loadFinished.notifyAll();
		knownHubPlaceId = storedMatch?.hubPlaceId ?? knownHubPlaceId;
		if (storedMatch !== undefined && storedMatch.state !== "Void") {
			const getPlayers = (): Player[] => Players.GetPlayers().filter((player) => !isBeingEvicted(player));
			const { attendance } = startHosting(storedMatch, getPlayers);
			Players.PlayerAdded.Connect((player) => attendance.addPlayer(player));
			return;
		}
		hasLostMatch = (storedMatch?.hubPlaceId ?? parseHubPlaceId(game.PrivateServerId)) !== undefined;
		const evictPlayer = (player: Player): void => evictIfMisrouted(player, "MatchOver", storedMatch?.hubPlaceId);
		Players.PlayerAdded.Connect(evictPlayer);
		Players.GetPlayers().forEach(evictPlayer);
	});
}

export function arriveInStudio(record: MatchRecord, players: readonly Player[]): void {
	const match = hostedMatches.find(({ id }) => id === record.id);
	if (match === undefined) startHosting(record, () => players);
	else for (const player of players) match.attendance.addPlayer(player);
}

export function addMatchListener(listener: (match: Match) => void): () => void {
	// Wrapped, so that the same function can be registered twice.
	const wrappedListener = (match: Match): void => listener(match);
	listeners.add(wrappedListener);
	for (const match of hostedMatches.filter(isUnfinished)) task.spawn(runHostCallback, wrappedListener, match);
	startLoading();
	return () => listeners.delete(wrappedListener);
}

export function getMatch(): MatchLookup {
	startLoading();
	loadFinished.waitUntil(GET_MATCH_TIMEOUT_SECONDS, () => loadState !== "Running");
	const match = hostedMatches[hostedMatches.size() - 1] as HostedMatch | undefined;
	if (hasLostMatch) return { ok: false, reason: "AlreadyFinished" };
	if (match === undefined) return { ok: false, reason: loadState === "Done" ? "NotAMatch" : "Unavailable" };
	return isUnfinished(match) ? { ok: true, match } : { ok: false, reason: "AlreadyFinished" };
}

export function findPlayerMatch(player: Player): Match | undefined {
	return hostedMatches.find((match) => isUnfinished(match) && match.attendance.presentSeats.has(player));
}

/** Players can queue again from a match server, and their next match has to return them to the same hub. */
export function getHubPlaceId(): number {
	return hostedMatches[0]?.attendance.record.hubPlaceId ?? game.PlaceId;
}
