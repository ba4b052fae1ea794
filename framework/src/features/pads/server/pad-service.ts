// Runs all pads on this server. Seats are recomputed from the players' positions five times a second, so a missed event
// cannot leave a player stuck on a pad, or seated on two.
import { CollectionService, Players, Workspace } from "@rbxts/services";

import { Parties } from "../../parties";
import { onFrame } from "../../../core/clock";
import { spawnDetached } from "../../../core/spawn-detached";
import { logError, logOnce } from "../../../core/logger";
import { moveCharacter } from "../../../net/character-placement/server";
import type { Outcome } from "../../../core/outcome";
import { isPlayerPresent } from "../../../net/presence";
import { createSignal } from "../../../core/signal";
import { TeleportOutcome, Teleports } from "../../teleports";
import { Pad, SeatAssignment } from "./pad";
import { EXIT_NAME, PAD_TAG } from "./settings";
import { leaveRemote, padPanelField } from "../player-state";
import { findLivingRootPart } from "../touch";
import type { PadArrival, PadLeaveReason, PadRefusal, PadsOptions } from "../types";
import { isInZone, PadZone, createZone } from "./zone";

const UPDATE_INTERVAL_SECONDS = 0.2;
/** How long a failed teleport is displayed, before its players can be seated again. */
const FAILURE_DISPLAY_SECONDS = 5;

interface TrackedPlayer {
	/** The pad on which the player's character stands. */
	standingPad?: Pad;
	/** Set after a leave or a departure. The player cannot be seated again until they have stepped off the pad. */
	mustStepOff?: boolean;
	/** The pad on which the player has a seat. */
	seatedPad?: Pad;
	/** The player who stands on the pad for this one: themselves, or their party's leader. */
	representative?: Player;
	rejection?: PadRefusal;
	/** The pad from which the player is being teleported. */
	departingPad?: Pad;
	hasTeleportFailed?: boolean;
}

export const padEvents = {
	joined: createSignal<[player: Player, pad: BasePart]>(),
	left: createSignal<[player: Player, pad: BasePart, reason: PadLeaveReason]>(),
	refused: createSignal<[player: Player, pad: BasePart, reason: PadRefusal]>(),
	departed: createSignal<[pad: BasePart, outcomes: Map<Player, TeleportOutcome>]>(),
};

export class PadService {
	readonly pads = new Map<Instance, Pad>();
	private readonly trackedPlayers = new Map<Player, TrackedPlayer>();
	/** Events are deferred to the end of an update, so that a handler sees consistent state. */
	private pendingEvents: Array<() => void> = [];
	private nextUpdateTime = 0;

	constructor(public options: PadsOptions) {}

	start(): void {
		leaveRemote.serve((player) => this.leavePad(player));
		spawnDetached(() => {
			CollectionService.GetInstanceAddedSignal(PAD_TAG).Connect((part) => this.addPad(part));
			CollectionService.GetInstanceRemovedSignal(PAD_TAG).Connect((part) => this.removePad(part));
			for (const part of CollectionService.GetTagged(PAD_TAG)) this.addPad(part);
			onFrame((now) => now >= this.nextUpdateTime && this.updatePads(now));
		});
	}

	getSeatedPad(player: Player): BasePart | undefined {
		return this.trackedPlayers.get(player)?.seatedPad?.part;
	}

	/** A party is never split, so when one member leaves the pad, all members lose their seats. */
	leavePad(player: Player): Outcome<"NotOnPad"> {
		const { seatedPad: pad, representative } = this.trackedPlayers.get(player) ?? {};
		if (pad === undefined || representative === undefined) return { ok: false, reason: "NotOnPad" };
		const exit = pad.part.FindFirstChild(EXIT_NAME);
		for (const member of pad.seatedPlayers) {
			const tracked = this.trackedPlayers.get(member)!;
			if (tracked.representative !== representative) continue;
			this.unseatPlayer(member, tracked, member === player ? "Button" : "PartyLeft");
			if (tracked.standingPad !== pad) continue;
			tracked.mustStepOff = true;
			if (exit?.IsA("Attachment") === true && member.Character !== undefined)
				moveCharacter(member.Character, exit.WorldCFrame);
		}
		pad.seatedPlayers = pad.seatedPlayers.filter((member) => this.trackedPlayers.get(member)!.seatedPad === pad);
		this.nextUpdateTime = 0;
		return { ok: true };
	}

	private addPad(part: Instance): void {
		// A deferred signal can fire after the tag has been removed again.
		if (this.pads.has(part) || !part.HasTag(PAD_TAG)) return;
		if (part.IsA("BasePart")) this.pads.set(part, new Pad(part));
		else warn(`${part.GetFullName()} has the tag ${PAD_TAG}, but is a ${part.ClassName}. Tag a part instead.`);
	}

	private removePad(part: Instance): void {
		this.pads.get(part)?.destroy();
		this.pads.delete(part);
	}

	private updatePads(now: number): void {
		this.nextUpdateTime = now + UPDATE_INTERVAL_SECONDS;
		const zones = new Map<Pad, PadZone>();
		for (const [, pad] of this.pads) if (pad.part.IsDescendantOf(Workspace)) zones.set(pad, createZone(pad.part));
		for (const player of Players.GetPlayers()) this.updateStandingPad(player, zones);

		const assignment: SeatAssignment = { representatives: new Map(), rejections: new Map() };
		for (const [, pad] of this.pads) {
			pad.standingPlayers = pad.standingPlayers.filter((player) => this.isStandingOnPad(player, pad));
			pad.assignSeats((player) => this.evaluateCanJoin(player, pad), assignment);
		}
		for (const [player, tracked] of this.trackedPlayers)
			this.applySeatAssignment(player, tracked, assignment, zones);
		for (const [, pad] of this.pads) {
			const departingPlayers = pad.updateCountdown(now);
			if (departingPlayers !== undefined) this.startDeparture(pad, departingPlayers);
			pad.publishStatus(now);
		}
		for (const [player, tracked] of this.trackedPlayers) this.publishPlayerState(player, tracked);

		const { pendingEvents } = this;
		this.pendingEvents = [];
		for (const fireEvent of pendingEvents) fireEvent();
	}

	private updateStandingPad(player: Player, zones: Map<Pad, PadZone>): void {
		const tracked = this.trackedPlayers.get(player) ?? {};
		this.trackedPlayers.set(player, tracked);
		const rootPosition = zones.isEmpty() ? undefined : findLivingRootPart(player)?.Position;
		const currentZone = tracked.standingPad && zones.get(tracked.standingPad);
		// Where two pads overlap, a player stays on the one that they reached first.
		if (rootPosition === undefined || currentZone === undefined || !isInZone(currentZone, rootPosition)) {
			tracked.standingPad = tracked.mustStepOff = tracked.rejection = undefined;
			for (const [pad, zone] of zones)
				if (rootPosition !== undefined && isInZone(zone, rootPosition)) tracked.standingPad = pad;
		}
		if (tracked.standingPad?.standingPlayers.includes(player) === false)
			tracked.standingPad.standingPlayers.push(player);
	}

	private isStandingOnPad(player: Player, pad: Pad): boolean {
		const tracked = this.trackedPlayers.get(player);
		if (!isPlayerPresent(player) || tracked?.standingPad !== pad || tracked.mustStepOff === true) return false;
		const members = Parties.getPartyOf(player)?.getPlayers() ?? [player];
		return members.every(
			(member) => !Teleports.isTeleporting(member) && !this.trackedPlayers.get(member)?.departingPad,
		);
	}

	private evaluateCanJoin(player: Player, { part }: Pad): boolean {
		const { canJoin } = this.options;
		if (canJoin === undefined) return true;
		const thread = coroutine.create(canJoin);
		const [succeeded, result] = coroutine.resume(thread, player, part);
		if (succeeded && coroutine.status(thread) === "dead") return result === true;
		const cause = succeeded ? "yielded" : `threw an error (${result})`;
		logOnce(logError, `The canJoin callback of Pads.start ${cause}, which counts as false.`);
		return false;
	}

	/** Queues events for the difference between a player's previous seat and their new one. */
	private applySeatAssignment(
		player: Player,
		tracked: TrackedPlayer,
		{ representatives, rejections }: SeatAssignment,
		zones: Map<Pad, PadZone>,
	): void {
		const representative = representatives.get(player);
		const pad = representative && this.trackedPlayers.get(representative)!.standingPad;
		const rejection = pad === undefined ? rejections.get(player) : undefined;
		if (tracked.seatedPad !== undefined && tracked.seatedPad !== pad) {
			const reason = zones.has(tracked.seatedPad) ? this.getLeaveReason(player, tracked, rejection) : "Closed";
			this.unseatPlayer(player, tracked, reason);
		}
		if (pad !== undefined && tracked.seatedPad !== pad)
			this.pendingEvents.push(() => padEvents.joined.Fire(player, pad.part));
		const { standingPad } = tracked;
		if (rejection !== undefined && rejection !== tracked.rejection)
			this.pendingEvents.push(() => padEvents.refused.Fire(player, standingPad!.part, rejection));
		[tracked.seatedPad, tracked.representative, tracked.rejection] = [pad, representative, rejection];
		if (!isPlayerPresent(player)) this.trackedPlayers.delete(player);
	}

	private getLeaveReason(player: Player, tracked: TrackedPlayer, rejection: PadRefusal | undefined): PadLeaveReason {
		if (!isPlayerPresent(player)) return "Disconnected";
		if (Teleports.isTeleporting(player)) return "Teleported";
		if (tracked.representative !== player) return "PartyLeft";
		if (tracked.standingPad === tracked.seatedPad) return rejection ?? "PartyLeft";
		return findLivingRootPart(player) === undefined ? "Died" : "WalkedOff";
	}

	private unseatPlayer(player: Player, tracked: TrackedPlayer, reason: PadLeaveReason): void {
		const { part } = tracked.seatedPad!;
		tracked.seatedPad = tracked.representative = undefined;
		this.pendingEvents.push(() => padEvents.left.Fire(player, part, reason));
	}

	private publishPlayerState(
		player: Player,
		{ seatedPad: pad, departingPad, standingPad, rejection, hasTeleportFailed }: TrackedPlayer,
	): void {
		if (this.options.showsPanel === false) padPanelField.write(player, undefined);
		else if (departingPad !== undefined)
			padPanelField.write(player, {
				state: hasTeleportFailed ? "Failed" : "Departing",
				title: departingPad.settings.Title,
			});
		else if (pad !== undefined)
			padPanelField.write(player, {
				state: "Seated",
				title: pad.settings.Title,
				departsAt: pad.getDepartureTime(),
			});
		else padPanelField.write(player, rejection && { state: rejection, title: standingPad?.settings.Title });
	}

	private startDeparture(pad: Pad, players: Player[]): void {
		const trackedPlayers = players.map((player) => this.trackedPlayers.get(player)!);
		for (const tracked of trackedPlayers) {
			tracked.seatedPad = tracked.representative = undefined;
			tracked.departingPad = pad;
		}
		const { PlaceId } = pad.settings;
		const data: PadArrival = { pad: pad.part.Name, userIds: players.map((player) => player.UserId) };
		const teleportPlayers = (): void => {
			const outcomes = Teleports.send(players, {
				placeId: PlaceId > 0 ? PlaceId : undefined,
				reserve: true,
				data,
			});
			pad.activeDepartureCount--;
			pad.logTeleportFailures(outcomes);
			players.forEach((player, index) => {
				const tracked = trackedPlayers[index];
				tracked.hasTeleportFailed = !outcomes.get(player)!.ok;
				// In Studio the player is still standing on the pad.
				tracked.mustStepOff = !tracked.hasTeleportFailed && tracked.standingPad === pad;
				task.delay(
					tracked.hasTeleportFailed ? FAILURE_DISPLAY_SECONDS : 0,
					() => (tracked.departingPad = tracked.hasTeleportFailed = undefined),
				);
			});
			padEvents.departed.Fire(pad.part, outcomes);
		};
		this.pendingEvents.push(() => spawnDetached(teleportPlayers));
	}
}
