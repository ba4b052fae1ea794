// One pad: its settings, seats, countdown and sign.
import { Trove } from "@rbxts/trove";

import { Parties } from "../../parties";
import { FailureLogger } from "../../../core/logger";
import type { TeleportOutcome } from "../../teleports/internal";
import { advanceCountdown, Countdown } from "./countdown";
import { isSettingAttribute, PadSettings, readPadSettings } from "./settings";
import { PadSign, SIGN_NAME } from "./sign";
import type { PadPhase, PadRefusal, PadStatus } from "../types";

const TELEPORT_HINT = "Check that its PlaceId is a published place of this experience.";

export interface SeatAssignment {
	/** Maps each seated player to the player who stands on the pad for them: themselves, or their party's leader. */
	representatives: Map<Player, Player>;
	rejections: Map<Player, PadRefusal>;
}

export class Pad {
	settings!: PadSettings;
	/** The players who stand on the pad, in order of arrival. */
	standingPlayers: Player[] = [];
	seatedPlayers: Player[] = [];
	/** The number of groups whose teleport is in progress. */
	activeDepartureCount = 0;
	private countdown: Countdown = {};
	private sign?: PadSign;
	private areSettingsStale = false;
	private readonly failureLogger = new FailureLogger();
	private readonly trove = new Trove();

	constructor(readonly part: BasePart) {
		// A clone of a running pad has a copy of its sign.
		part.FindFirstChild(SIGN_NAME)?.Destroy();
		this.trove.connect(part.AttributeChanged, (name) => (this.areSettingsStale ||= isSettingAttribute(name)));
		this.reloadSettings();
	}

	/** A party gets seats for all of its members or for none. Players who are seated already have priority. */
	assignSeats(canJoin: (player: Player) => boolean, assignment: SeatAssignment): void {
		if (this.areSettingsStale) this.reloadSettings();
		const { Capacity, Enabled } = this.settings;
		const previouslySeated = new Set(this.seatedPlayers);
		const seatedGroups: Array<[Player, Player[]]> = [];
		const waitingGroups: Array<[Player, Player[]]> = [];
		for (const player of this.standingPlayers) {
			const party = Parties.getPartyOf(player);
			const members = party?.getPlayers().filter((member) => member.Parent !== undefined) ?? [player];
			if (!Enabled) assignment.rejections.set(player, "Closed");
			else if (party?.isLeader(player) === false) assignment.rejections.set(player, "NotLeader");
			else if (members.size() > Capacity) assignment.rejections.set(player, "PartyTooLarge");
			else if (!members.every((member) => canJoin(member))) assignment.rejections.set(player, "NotAllowed");
			else
				(members.every((member) => previouslySeated.has(member)) ? seatedGroups : waitingGroups).push([
					player,
					members,
				]);
		}
		this.seatedPlayers = [];
		for (const [player, members] of [...seatedGroups, ...waitingGroups]) {
			if (this.seatedPlayers.size() + members.size() > Capacity) {
				assignment.rejections.set(player, "Full");
				continue;
			}
			for (const member of members) {
				this.seatedPlayers.push(member);
				assignment.representatives.set(member, player);
			}
		}
	}

	/** When the countdown ends, returns the departing players, and frees the seats for the next group. */
	updateCountdown(now: number): Player[] | undefined {
		this.countdown = advanceCountdown(this.countdown, this.seatedPlayers.size(), this.settings, now);
		if ((this.countdown.endsAt ?? math.huge) > now) return undefined;
		const departingPlayers = this.seatedPlayers;
		this.seatedPlayers = [];
		this.countdown = {};
		this.activeDepartureCount++;
		return departingPlayers;
	}

	/** Logs the cause for the developer. The players' panel only says that the teleport failed. */
	logTeleportFailures(outcomes: Map<Player, TeleportOutcome>): void {
		const placeId = this.settings.PlaceId > 0 ? this.settings.PlaceId : game.PlaceId;
		for (const [{ Name }, outcome] of outcomes) {
			if (!outcome.ok && (outcome.reason === "Left" || outcome.reason === "AlreadyTeleporting")) continue;
			const operation = `send ${Name} from the pad ${this.part.GetFullName()} to place ${placeId} (its PlaceId)`;
			this.failureLogger.recordOutcome(outcome, operation, TELEPORT_HINT);
		}
	}

	getDepartureTime(): number | undefined {
		return this.countdown.endsAt;
	}

	getStatus(): PadStatus {
		return { phase: this.getPhase(), players: [...this.seatedPlayers], departsAt: this.countdown.endsAt };
	}

	publishStatus(now: number): void {
		const status = this.getStatus();
		this.sign?.render(status, this.settings, now);
		this.writeAttributes(status);
	}

	destroy(): void {
		this.trove.clean();
		this.sign?.destroy();
		this.writeAttributes(undefined);
	}

	private writeAttributes(status: PadStatus | undefined): void {
		this.part.SetAttribute("Phase", status?.phase);
		this.part.SetAttribute("PlayerCount", status?.players.size());
		this.part.SetAttribute("DepartsAt", status?.departsAt);
	}

	private getPhase(): PadPhase {
		if (!this.settings.Enabled) return "Closed";
		if (this.seatedPlayers.isEmpty()) return this.activeDepartureCount > 0 ? "Departing" : "Empty";
		return this.countdown.isOverdue === true ? "Waiting" : "Counting";
	}

	private reloadSettings(): void {
		const { settings, errorMessage } = readPadSettings(this.part);
		if (errorMessage !== undefined) warn(`The pad ${this.part.GetFullName()} is closed: ${errorMessage}`);
		this.settings = settings;
		this.areSettingsStale = false;
		this.sign?.destroy();
		this.sign = settings.ShowSign ? new PadSign(this.part) : undefined;
	}
}
