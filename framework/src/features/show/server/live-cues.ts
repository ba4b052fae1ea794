// The server side of live cues: it stores the cues that are issued here, and fires and replicates those that it receives.
import { HttpService, ReplicatedStorage } from "@rbxts/services";

import { Future } from "../../../async/future";
import { forEachConcurrently, runProtected } from "../../../async/parallel";
import { runToCompletion } from "../../../cloud/shutdown";
import { getServerTime } from "../../../core/clock";
import type { Outcome } from "../../../core/outcome";
import { startOnClients } from "../../../net/client-features";
import {
	ANNOUNCEMENT_CUE_NAME,
	CUE_LIST_NAME,
	CueDelivery,
	getCueDelivery,
	LiveCue,
	MAX_CUE_DELAY_SECONDS,
	scheduleCues,
} from "../cues";
import type { ShowChannel } from "./channel";
import {
	appendCues,
	ChannelState,
	COMMAND_LEAD_SECONDS,
	createWriteFailure,
	CUE_RATE_EXCEEDED,
	isWithinCueRate,
} from "./channel/command-log";
import type { CueContent } from "./cue-validation";

type CueOutcome = Outcome<
	/** The client exceeded its rate limit, or the channel exceeded its limit for cues. */
	"TooFast" | "StoreUnavailable",
	{ at: number; delivery: CueDelivery }
>;

interface PendingCue {
	cue: LiveCue;
	result: Future<CueOutcome>;
}

/** Exceeds two writes, the cue's own and the one before it, that each make five attempts of 20 s. */
const WRITE_TIMEOUT_SECONDS = 240;
/** How long the result of a stored cue waits for its first broadcast, and for an estimate of the fleet. */
const PUBLISH_TIMEOUT_SECONDS = 1;

let replicatedCues: LiveCue[] = [];

/** Schedules the cues that are not due before `listeningSince`, on this server and on its clients. */
export function publishCuesLocally(cues: readonly LiveCue[], listeningSince: number): void {
	const newCues = scheduleCues(cues, listeningSince);
	if (newCues.isEmpty()) return;
	const now = getServerTime();
	replicatedCues = [...replicatedCues.filter(({ at }) => now - at <= MAX_CUE_DELAY_SECONDS), ...newCues];
	const cueListValue =
		(ReplicatedStorage.FindFirstChild(CUE_LIST_NAME) as StringValue | undefined) ?? new Instance("StringValue");
	cueListValue.Name = CUE_LIST_NAME;
	cueListValue.Archivable = false;
	cueListValue.Value = HttpService.JSONEncode(replicatedCues);
	cueListValue.Parent = ReplicatedStorage;
	if (newCues.some(({ name }) => name === ANNOUNCEMENT_CUE_NAME)) startOnClients("Announcements");
}

/** Writes all pending cues in one batch, one batch at a time, so that cues keep their order and writes do not conflict. */
export class CueWriter {
	/** Includes the batch that is being written. */
	private pendingCues: PendingCue[] = [];

	constructor(private readonly channel: ShowChannel) {}

	/** Yields, unless this server already knows that the cue exceeds the rate limit. */
	writeCue({ name, data }: CueContent): CueOutcome {
		const now = getServerTime();
		const cue = { id: HttpService.GenerateGUID(false).sub(1, 8), at: now + COMMAND_LEAD_SECONDS, name, data };
		const storedCues = this.channel.cueBuffer.cues;
		const unstoredCues = this.pendingCues
			.map((pending) => pending.cue)
			.filter((pendingCue) => !storedCues.some(({ id }) => id === pendingCue.id));
		if (!isWithinCueRate([...storedCues, ...unstoredCues, cue], now)) return CUE_RATE_EXCEEDED;
		const result = new Future<CueOutcome>();
		if (this.pendingCues.push({ cue, result }) === 1) runToCompletion(() => this.writePendingCues());
		return result.wait(WRITE_TIMEOUT_SECONDS) ?? createWriteFailure("The write timed out.");
	}

	private writePendingCues(): void {
		while (!this.pendingCues.isEmpty()) {
			const batch = [...this.pendingCues];
			runProtected(() => this.writeBatch(batch));
			// This has an effect only if `writeBatch` threw before it resolved the cue.
			for (const { result } of batch) result.resolve(createWriteFailure("Showrunner had an internal error."));
			this.pendingCues = this.pendingCues.filter(({ result }) => !result.isSettled());
		}
	}

	private writeBatch(batch: readonly PendingCue[]): void {
		const writeStartedAt = getServerTime();
		const outcome = appendCues(
			this.channel.name,
			batch.map(({ cue }) => cue),
		);
		if (!outcome.ok) return batch.forEach(({ result }) => result.resolve(createWriteFailure(outcome.message)));
		const findStoredCue = ({ cue }: PendingCue): LiveCue | undefined =>
			outcome.value.cues?.find(({ id }) => id === cue.id);
		if (batch.some((pending) => findStoredCue(pending) !== undefined))
			this.publishCues(outcome.value, writeStartedAt);
		const delivery = getCueDelivery(this.channel.membership.estimate?.serverCount);
		for (const pending of batch) {
			const storedCue = findStoredCue(pending);
			pending.result.resolve(
				storedCue === undefined ? CUE_RATE_EXCEEDED : { ok: true, at: storedCue.at, delivery },
			);
		}
	}

	/** Yields until both services have the cues, so that an accepted cue survives this server's crash and an outage of either. */
	private publishCues(state: ChannelState, writeStartedAt: number): void {
		const { membership } = this.channel;
		const publishes = this.channel.publishWrittenCues(state, writeStartedAt);
		const waits = publishes.map((publish) => (): unknown => publish.wait(PUBLISH_TIMEOUT_SECONDS));
		if (membership.estimate === undefined) waits.push(() => membership.refreshEstimate());
		forEachConcurrently(PUBLISH_TIMEOUT_SECONDS, waits, (waitForResult) => waitForResult());
	}
}
