// This server's part of a channel's directions: those that belong to its schedule, and the commands that it adds to them.
import { getServerTime } from "../../../core/clock";
import { warnOnce } from "../../../core/logger";
import { spawnDetached } from "../../../core/spawn-detached";
import { applyCommand, CommandRequest, hashCommand } from "../apply-command";
import type { ClockCommand } from "../commands";
import { DIRECTION_LEASE_SECONDS, resolveDirection, ScheduleContext, selectDirections } from "../direction-scope";
import type { ShowOutcome } from "../remotes";
import { Direction, findActiveDirection, getShowPosition, SceneEntry, Schedule } from "../running-order";
import { isSameTime } from "../schedule-changes";
import {
	getRenewalTime,
	isSameDirection,
	mergeDirections,
	StartupCommand,
	StoredDirection,
} from "../stored-directions";
import type { ShowChannel } from "./channel";
import { isLargeFleet } from "./channel/membership-sample";

export const EMPTY_SCHEDULE: Schedule = { scenes: [] };
/** A new server waits this long for the channel's state before it proceeds without it. */
export const FIRST_POLL_TIMEOUT_SECONDS = 6;

const RENEWAL_INTERVAL_SECONDS = DIRECTION_LEASE_SECONDS / 3;
/** Each server checks at a random interval, so that one renews the direction and the others read the result. */
const RENEWAL_CHECK_SECONDS_RANGE = [5, 25] as const;

/** Returns the server time from which the two arrays direct differently, or nil if they do not. */
function findChangeTime(a: readonly Direction[], b: readonly Direction[], now: number): number | undefined {
	const getCurrentDirections = (directions: readonly Direction[]): Direction[] =>
		directions.filter((direction) => direction.at > now || direction === findActiveDirection(directions, now));
	const findFirstMissingTime = (directions: readonly Direction[], others: readonly Direction[]): number =>
		directions.find((direction) => !others.some((other) => isSameDirection(other, direction)))?.at ?? math.huge;
	const [currentA, currentB] = [getCurrentDirections(a), getCurrentDirections(b)];
	const changeTime = math.min(findFirstMissingTime(currentA, currentB), findFirstMissingTime(currentB, currentA));
	return changeTime < math.huge ? changeTime : undefined;
}

export class DirectionFollower {
	/** The followed directions, in terms of this server's schedule. It is replaced when it changes. */
	directions: readonly Direction[] = [];
	/** They are kept here too, because a channel may lack them after a restart, or drop them for other shows'. */
	storedDirections: readonly StoredDirection[] = [];
	private channel?: ShowChannel;
	private readonly createdAt = getServerTime();
	private context: ScheduleContext = { schedule: EMPTY_SCHEDULE, scheduledAt: this.createdAt };
	/** The commands that this server's scripts have sent, except those that failed to reach the store. */
	private readonly sentCommandHashes = new Set<number>();
	private readonly rejectedCommands: StartupCommand[] = [];
	/** The show that a script of this server began. */
	private ownShowId?: number;
	private discardedShowId?: number;
	private lastCommandTime?: number;
	private isRenewing = false;

	setChannel(channel: ShowChannel): void {
		if (this.channel !== undefined) {
			this.storedDirections = [];
			this.context = { ...this.context, followedShowId: undefined };
		}
		this.channel = channel;
	}

	/** With `isSameShow`, the server keeps its directions. Otherwise it follows only those given for the new schedule. */
	setSchedule(
		settings: Pick<ScheduleContext, "schedule" | "leadSeconds" | "isCountdownOnly">,
		isSameShow: boolean,
	): void {
		const { scheduledAt, followedShowId, previousShowId } = this.context;
		this.context = isSameShow
			? { ...settings, scheduledAt, followedShowId, previousShowId }
			: { ...settings, scheduledAt: getServerTime(), previousShowId: followedShowId ?? previousShowId };
		this.refresh();
	}

	/** Follows the directions of the server that this one replaces, instead of a show that a startup script has begun since. */
	inheritDirections(directions: readonly StoredDirection[]): void {
		const showId = directions[directions.size() - 1]?.scope.id;
		if (showId === undefined) return;
		this.discardedShowId = this.ownShowId;
		this.storedDirections = mergeDirections(this.storedDirections, directions, getServerTime());
		this.context = { ...this.context, followedShowId: showId };
	}

	/** Selects the directions again. Returns the server time from which they differ, or nil if they do not. */
	refresh(): number | undefined {
		const { context, directions: previousDirections } = this;
		const now = getServerTime();
		const knownDirections = this.addFollowedDirections(this.channel?.directions ?? []);
		const storedDirections = selectDirections(knownDirections, context);
		const isMissing = (direction: StoredDirection): boolean => !storedDirections.includes(direction);
		if (!context.schedule.scenes.isEmpty() && knownDirections.some((other) => other.at > now && isMissing(other)))
			warnOnce(
				`This server ignores a command on the channel "${this.channel?.name}", because it was given for a schedule with other scenes or another startsAt. To direct servers together, give them the same schedule.`,
			);
		this.storedDirections = storedDirections;
		this.context = { ...context, followedShowId: storedDirections[storedDirections.size() - 1]?.scope.id };
		this.directions = storedDirections.map((direction) => resolveDirection(direction, context.schedule));
		if (!this.isRenewing && !storedDirections.isEmpty()) spawnDetached(() => this.renewWhileDirected());
		return findChangeTime(previousDirections, this.directions, now);
	}

	/** Stores the command's direction and broadcasts it. Yields. */
	sendCommand(command: ClockCommand, targetScene: SceneEntry | undefined, isFromScript: boolean): ShowOutcome {
		const commandHash = hashCommand(command);
		const isDeliberate =
			!isFromScript || this.sentCommandHashes.has(commandHash) || (command.action === "start" && command.restart);
		const sender = isDeliberate
			? undefined
			: { startedAt: this.createdAt, lastDirectionTime: this.lastCommandTime };
		const request = { command, targetScene, sender, rejectedCommands: this.rejectedCommands };
		const outcome = this.findKnownDuplicate(request) ?? this.writeCommand(request);
		if (isFromScript && (outcome.ok || outcome.reason === "NotPlaying")) this.sentCommandHashes.add(commandHash);
		return outcome;
	}

	/** Every new server may send "start", and the command log is one key. So the state from the first poll is tried first. */
	private findKnownDuplicate(request: CommandRequest): ShowOutcome | undefined {
		if (request.sender === undefined || request.command.action !== "start") return undefined;
		this.channel!.poller.waitForFirstPoll(FIRST_POLL_TIMEOUT_SECONDS);
		const at = math.max(getServerTime(), this.storedDirections[this.storedDirections.size() - 1]?.at ?? 0);
		const result = applyCommand(this.storedDirections, this.context, request, at);
		return !result.ok && result.reason === "Duplicate" ? { ok: true, at: result.at } : undefined;
	}

	private writeCommand(request: CommandRequest): ShowOutcome {
		let [duplicateAt, attemptAt] = [0, 0];
		const outcome = this.channel!.writeDirection<"NoSchedule" | "NotPlaying" | "Duplicate">((directions, at) => {
			attemptAt = at;
			const knownDirections = this.addFollowedDirections(directions);
			const result = applyCommand(knownDirections, this.context, request, at);
			if (!result.ok && result.reason === "Duplicate") duplicateAt = result.at;
			const isNewShow = result.ok && !knownDirections.some(({ scope }) => scope.id === result.direction.scope.id);
			if (isNewShow && request.sender !== undefined) this.ownShowId = result.direction.scope.id;
			return result;
		});
		if (outcome.ok) this.lastCommandTime = outcome.at;
		else if (outcome.reason === "Duplicate") return { ok: true, at: duplicateAt };
		else if (outcome.reason === "NotPlaying" && request.sender !== undefined)
			this.rejectedCommands.push([hashCommand(request.command), attemptAt - this.createdAt]);
		return outcome as ShowOutcome;
	}

	private addFollowedDirections(directions: readonly StoredDirection[]): StoredDirection[] {
		const now = getServerTime();
		// A copy counts as renewed now, so that the merge does not drop it in favour of other shows.
		const renewedDirections = this.storedDirections.map((direction) => ({ ...direction, renewedAt: now }));
		return mergeDirections(directions, renewedDirections, now).filter(
			({ scope }) => scope.id !== this.discardedShowId,
		);
	}

	/** A new server follows a direction only while a running server does, unless it belongs to a scheduled performance. */
	private renewWhileDirected(): void {
		this.isRenewing = true;
		const random = new Random();
		for (;;) {
			task.wait(random.NextNumber(...RENEWAL_CHECK_SECONDS_RANGE));
			const now = getServerTime();
			const index = this.directions.filter(({ at }) => at <= now).size() - 1;
			const { isDirected } = getShowPosition(this.context.schedule, this.directions[index], now);
			if (isDirected) this.renewIfDue(this.storedDirections[index], now);
			else if (index === this.directions.size() - 1) break;
		}
		this.isRenewing = false;
	}

	private renewIfDue(direction: StoredDirection, now: number): void {
		const { channel } = this;
		if (channel === undefined) return;
		const { membership } = channel;
		const isSmallFleet = membership.estimate !== undefined && !isLargeFleet(membership.estimate);
		// A hub outlives a sound check, and must not renew its hold. In a large fleet, every relay server may be a hub.
		const isResponsible =
			isSameTime(direction.at, this.lastCommandTime ?? 0) ||
			(isSmallFleet ? this.context.isCountdownOnly !== true : membership.getRelayIndex() !== undefined);
		const channelCopy = channel.directions.find((other) => isSameDirection(other, direction));
		if (
			isResponsible &&
			(channelCopy === undefined || now - getRenewalTime(channelCopy) > RENEWAL_INTERVAL_SECONDS)
		)
			channel.renewDirection({ ...direction, renewedAt: math.floor(now) });
	}
}
