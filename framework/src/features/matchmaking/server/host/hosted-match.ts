// The `Match` object that the game's scripts receive.
import { t } from "@rbxts/t";

import { forEachConcurrently } from "../../../../async/parallel";
import { checkPlayer, throwInvalidArgument, throwUsageError } from "../../../../core/errors";
import { checkOptions, OptionRules } from "../../../../core/options";
import type { Outcome } from "../../../../core/outcome";
import type { ReadonlySignal } from "../../../../core/signal";
import { sortByUserId } from "../../../../net/presence";
import { RatedResult, Ratings, RecordRefusal } from "../../../ratings";
import { checkResult } from "../../../ratings/internal";
import { Teleports } from "../../../teleports";
import type { Match, MatchFinishOptions, MatchSeat } from "../../types";
import type { MatchState } from "../protocol/records";
import { Attendance, toMatchSeat } from "./attendance";
import { HubSender, issueRequeueToken, sendToHub, startEviction } from "./send-to-hub";

/** Every seat expires, but backfill can keep adding seats whose players never arrive. */
const WAIT_FOR_PLAYERS_TIMEOUT_SECONDS = 1800;
/** Longer than storing a requeue token and a teleport with all of its retries. */
const REQUEUE_TIMEOUT_SECONDS = 900;
const START_RULES: OptionRules<{ joinable?: boolean }> = { joinable: [t.boolean, "true or false"] };
const FINISH_RULES: OptionRules<MatchFinishOptions> = {
	placements: [t.array(t.number), "a number for each team, as in { placements = { 1, 2 } }"],
	teams: [t.table, "an array of teams, each an array of its members"],
};

export class HostedMatch implements Match {
	readonly id: string;
	readonly queue: string;
	readonly map?: string;
	readonly data?: unknown;
	readonly ratingType?: string;
	readonly onPlayerArrived: ReadonlySignal<[player: Player, seat: MatchSeat]>;
	readonly onPlayerLeft: ReadonlySignal<[player: Player, seat: MatchSeat]>;
	readonly onNoShow: ReadonlySignal<[seat: MatchSeat]>;
	/** The number of `hostMatch` callbacks that have neither returned nor thrown. */
	runningCallbackCount = 0;
	/** The team of each player who left after the start, by user id. They are still rated. */
	private readonly leaverTeams = new Map<number, number>();

	constructor(readonly attendance: Attendance) {
		const { record } = attendance;
		this.id = record.id;
		this.queue = record.queue;
		this.map = record.map;
		this.data = record.data;
		this.ratingType = record.ratingType;
		this.onPlayerArrived = attendance.playerArrived;
		this.onPlayerLeft = attendance.playerLeft;
		this.onNoShow = attendance.seatExpired;
		attendance.playerLeft.Connect(
			(_, { userId, team }) => attendance.state === "Started" && this.leaverTeams.set(userId, team),
		);
	}

	getState(): MatchState {
		return this.attendance.state;
	}

	isJoinable(): boolean {
		return this.attendance.isJoinable;
	}

	getSeats(): MatchSeat[] {
		const seats = [...this.attendance.presentSeats].map(([, seat]) => seat);
		return [...seats, ...this.attendance.getExpectedSeats()]
			.map(toMatchSeat)
			.sort((a, b) => (a.team !== b.team ? a.team < b.team : a.userId < b.userId));
	}

	getSeat(player: Player): MatchSeat | undefined {
		const seat = this.attendance.presentSeats.get(player);
		return seat && toMatchSeat(seat);
	}

	getPlayers(): Player[] {
		return sortByUserId(this.attendance.presentSeats).map(([player]) => player);
	}

	getTeams(): Player[][] {
		const teams: Player[][] = [];
		for (const _ of $range(1, this.attendance.record.layout.teams)) teams.push([]);
		for (const player of this.getPlayers()) teams[this.attendance.presentSeats.get(player)!.team - 1].push(player);
		return teams;
	}

	waitForPlayers(): Player[] {
		const { attendance } = this;
		attendance.expectedSeatsChanged.waitUntil(WAIT_FOR_PLAYERS_TIMEOUT_SECONDS, () =>
			attendance.getExpectedSeats().every((seat) => seat.isAway === true),
		);
		return this.getPlayers();
	}

	start(options?: { joinable?: boolean }): Outcome<"AlreadyStarted" | "AlreadyFinished"> {
		const { joinable = false } = checkOptions(options, START_RULES, "match:start");
		const { attendance } = this;
		if (attendance.state !== "Waiting")
			return { ok: false, reason: attendance.state === "Started" ? "AlreadyStarted" : "AlreadyFinished" };
		attendance.state = "Started";
		this.setJoinable(joinable);
		return { ok: true };
	}

	setJoinable(isJoinable: boolean): void {
		if (!typeIs(isJoinable, "boolean"))
			throwInvalidArgument("The argument isJoinable of match:setJoinable", "true or false", isJoinable);
		if (this.attendance.state === "Finished") return;
		this.attendance.isJoinable = isJoinable;
		this.attendance.recordChanged.Fire();
	}

	removePlayer(player: Player): Outcome<"NotInMatch"> {
		const hadSeat = this.attendance.removePlayer(player) || this.attendance.releaseDropoutSeat(player.UserId);
		return hadSeat ? { ok: true } : { ok: false, reason: "NotInMatch" };
	}

	finish(options: MatchFinishOptions = {}): Outcome<"AlreadyFinished" | RecordRefusal> {
		if (this.attendance.state === "Finished") return { ok: false, reason: "AlreadyFinished" };
		const result = this.createResult(options);
		this.attendance.finish();
		return result === undefined ? { ok: true } : Ratings.record(result);
	}

	returnToHub(players?: readonly Player[]): Player[] {
		const { attendance } = this;
		const { hubPlaceId } = attendance.record;
		const outcomes = Teleports.send(players ?? this.getPlayers(), { placeId: hubPlaceId });
		const unsentPlayers: Player[] = [];
		for (const [player, outcome] of sortByUserId(outcomes)) {
			if (outcome.ok) attendance.removePlayer(player);
			else if (outcome.reason !== "Left") unsentPlayers.push(player);
		}
		if (players === undefined || attendance.state === "Finished") {
			const send: HubSender = (remainingPlayers) => sendToHub(remainingPlayers, hubPlaceId);
			startEviction(unsentPlayers, "MatchOver", send, { delaysFirstAttempt: true });
		}
		return unsentPlayers;
	}

	requeue(players?: readonly Player[]): Player[] {
		const { attendance } = this;
		if (players !== undefined && !typeIs(players, "table"))
			throwInvalidArgument("The argument players of match:requeue", "an array of Players, or nil", players);
		const requestedPlayers = (players ?? this.getPlayers()).map((player) => checkPlayer(player, "match:requeue"));
		const playersByTicketId = new Map<string, Player[]>();
		const sentPlayers = new Set<Player>();
		for (const [player] of sortByUserId(new Set(requestedPlayers))) {
			const group = attendance.presentSeats.get(player)?.group;
			if (group !== undefined) playersByTicketId.set(group, [...(playersByTicketId.get(group) ?? []), player]);
		}
		if (players === undefined && attendance.state !== "Finished") attendance.finish();
		forEachConcurrently(REQUEUE_TIMEOUT_SECONDS, [...playersByTicketId], ([, party]) => {
			const seatsByPlayer = new Map(party.map((player) => [player, attendance.presentSeats.get(player)!]));
			// A token expires, so each attempt has its own.
			const send: HubSender = (members) => {
				const seats = members.map((player) => seatsByPlayer.get(player)!);
				return sendToHub(
					members,
					attendance.record.hubPlaceId,
					"Requeued",
					issueRequeueToken(attendance.record, seats),
				);
			};
			const failures = send(party);
			for (const player of party) {
				if (failures.has(player)) continue;
				sentPlayers.add(player);
				attendance.removePlayer(player);
			}
			if (attendance.state !== "Finished") return;
			const unsentPlayers = party.filter((player) => failures.has(player));
			startEviction(unsentPlayers, "Requeued", send, { delaysFirstAttempt: true });
		});
		return sortByUserId(new Set(requestedPlayers))
			.map(([player]) => player)
			.filter((player) => !sentPlayers.has(player));
	}

	/** Validates `options`, so that misuse throws before the match finishes. Returns nil if there is nothing to rate. */
	private createResult(options: MatchFinishOptions): RatedResult | undefined {
		const { id: matchId, ratingType } = this;
		const { teams, placements } = checkOptions(options, FINISH_RULES, "match:finish");
		if (placements === undefined) return undefined;
		if (ratingType === undefined)
			throwUsageError(
				"InvalidArgument",
				`match:finish got placements, but queue "${this.queue}" has no ratingType. Set one in defineQueue.`,
			);
		if (teams !== undefined) return checkResult({ matchId, ratingType, teams, placements });

		const userIdsByTeam = this.getTeams().map((team) => team.map((player) => player.UserId));
		if (userIdsByTeam.size() < 2)
			throwUsageError(
				"InvalidArgument",
				"match:finish cannot rate a match without teams. Pass teams along with placements.",
			);
		if (placements.size() !== userIdsByTeam.size())
			throwUsageError(
				"InvalidArgument",
				`match:finish: expected a placement for each of the ${userIdsByTeam.size()} teams, got ${placements.size()}.`,
			);
		for (const [userId, team] of this.leaverTeams) {
			if (!userIdsByTeam.some((members) => members.includes(userId))) userIdsByTeam[team - 1].push(userId);
		}
		// A team of which no player arrived is not rated, so that beating it gains nothing.
		const hasPlayers = (_: unknown, index: number): boolean => !userIdsByTeam[index].isEmpty();
		const result = {
			matchId,
			ratingType,
			teams: userIdsByTeam.filter(hasPlayers),
			placements: placements.filter(hasPlayers),
		};
		return result.teams.size() < 2 ? undefined : checkResult(result);
	}
}
