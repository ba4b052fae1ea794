// This server's membership in a channel: its rank, its entry in the membership sample, and its estimate of the fleet.
import { getRetryDelay, RetryPolicy } from "../../../../async/retry";
import { getServerTime } from "../../../../core/clock";
import { onShutdown, isShuttingDown, runToCompletion } from "../../../../cloud/shutdown";
import { Store } from "../../../../cloud/store";
import {
	FleetEstimate,
	estimateFleet,
	EMPTY_SAMPLE,
	isLargeFleet,
	getLiveEntries,
	shouldRaiseThreshold,
	MAX_RANK,
	MembershipSample,
	ENTRY_TTL_SECONDS,
	registerRank,
	removeEntry,
} from "./membership-sample";

/** Two renewals fit into an entry's lifetime, so one of them may fail. */
const RENEWAL_INTERVAL_SECONDS = 0.42 * ENTRY_TTL_SECONDS;
/**
 * A new server waits up to this long before it registers, in proportion to its rank. When many servers start at once,
 * the lowest ranks fill the sample in order, and the others learn that it is full before they would write.
 */
const MAX_INITIAL_DELAY_SECONDS = 45;
/** The engine reruns a transform after each write conflict, and each run costs quota. A later retry is cheaper. */
const MAX_TRANSFORM_RUN_COUNT = 2;
const RETRY_POLICY: RetryPolicy = { initialDelaySeconds: 5, maxDelaySeconds: RENEWAL_INTERVAL_SECONDS, jitter: 0.5 };
/** An estimate is passed on to other servers only if it is newer than this. */
const ESTIMATE_TTL_SECONDS = 10;
const NO_RETRY = { maxRetries: 0 };

const sampleStore = new Store<MembershipSample>({
	kind: "HashMap",
	name: "Showrunner/Membership",
	version: 1,
	expiration: 180,
});

export class Membership {
	readonly rank = new Random().NextInteger(1, MAX_RANK);
	/** Nil until this server has read the sample or received an estimate. */
	estimate?: FleetEstimate;
	private nextRegistrationTime = os.clock() + (MAX_INITIAL_DELAY_SECONDS * this.rank) / MAX_RANK;
	private failureCount = 0;
	/** Set while this server has an entry in the sample. */
	private cancelShutdownHook?: () => void;

	/** `onBecameLarge` is called on the one server whose registration overflows the sample. */
	constructor(
		private readonly channelName: string,
		private readonly onBecameLarge: () => void,
	) {}

	/** Accepts an estimate from another server, unless it is older than the current one. */
	mergeEstimate(estimate: FleetEstimate): void {
		if (estimate.estimatedAt >= (this.estimate?.estimatedAt ?? 0)) this.setEstimate(estimate);
	}

	/** Returns this server's index among the relay servers of a large fleet, or nil if it is not a relay. */
	getRelayIndex(): number | undefined {
		const index = isLargeFleet(this.estimate) ? this.estimate!.relayRanks.indexOf(this.rank) : -1;
		return index < 0 ? undefined : index;
	}

	/** Returns whether this server is one of the about 16 that belong in the sample. */
	isSampled(): boolean {
		return this.estimate !== undefined && this.rank <= this.estimate.rankThreshold;
	}

	/** Returns a time by `os.clock`, or infinity if this server does not belong in the sample. */
	getNextRegistrationTime(): number {
		return this.rank > (this.estimate?.rankThreshold ?? MAX_RANK) || isShuttingDown()
			? math.huge
			: this.nextRegistrationTime;
	}

	/** Creates or renews this server's entry if that is due. It may yield. */
	registerIfDue(): void {
		if (os.clock() < this.getNextRegistrationTime()) return;
		const succeeded =
			this.cancelShutdownHook === undefined ? this.readSample() !== undefined : this.register() !== undefined;
		this.failureCount = succeeded ? 0 : this.failureCount + 1;
		const delaySeconds = succeeded ? RENEWAL_INTERVAL_SECONDS : getRetryDelay(RETRY_POLICY, this.failureCount);
		this.nextRegistrationTime = os.clock() + delaySeconds;
	}

	/** Reads the sample, unless the estimate is recent. It may yield. */
	refreshEstimate(): void {
		if (getServerTime() - (this.estimate?.estimatedAt ?? 0) > ESTIMATE_TTL_SECONDS) this.readSample();
	}

	/** Yields, and returns nil on failure. It writes only if the sample needs a change, because writes cost more and can conflict. */
	readSample(): MembershipSample | undefined {
		const readOutcome = sampleStore.get(this.channelName, NO_RETRY);
		if (!readOutcome.ok) return undefined;
		const [sample, now] = [readOutcome.value ?? EMPTY_SAMPLE, getServerTime()];
		const isRegistered =
			this.cancelShutdownHook !== undefined && getLiveEntries(sample, now).some(({ rank }) => rank === this.rank);
		const mustRegister =
			this.rank <= sample.rankThreshold && !isRegistered && os.clock() >= this.nextRegistrationTime;
		if ((mustRegister || shouldRaiseThreshold(sample, now)) && !isShuttingDown()) return this.register();
		this.setEstimate(estimateFleet(sample, now));
		return sample;
	}

	/** Removes this server's entry, so that another server becomes a relay without waiting for the entry to expire. */
	unregister(): void {
		if (this.cancelShutdownHook === undefined) return;
		this.cancelShutdownHook();
		this.cancelShutdownHook = undefined;
		runToCompletion(() =>
			sampleStore.update(
				this.channelName,
				(sample) => sample && removeEntry(sample, this.rank, getServerTime()),
				NO_RETRY,
			),
		);
	}

	private setEstimate(estimate: FleetEstimate): void {
		this.estimate = estimate;
		if (this.rank <= estimate.rankThreshold) return;
		this.cancelShutdownHook?.();
		this.cancelShutdownHook = undefined;
	}

	private register(): MembershipSample | undefined {
		let [wasSmall, runCount] = [false, 0];
		const transform = (sample = EMPTY_SAMPLE): MembershipSample | undefined => {
			if (++runCount > MAX_TRANSFORM_RUN_COUNT) return undefined;
			wasSmall = sample.rankThreshold === MAX_RANK;
			return registerRank(sample, this.rank, getServerTime());
		};
		const updateOutcome = sampleStore.update(this.channelName, transform, NO_RETRY);
		if (!updateOutcome.ok || runCount > MAX_TRANSFORM_RUN_COUNT) return undefined;
		const sample = updateOutcome.value!;
		this.setEstimate(estimateFleet(sample, getServerTime()));
		if (this.rank <= sample.rankThreshold && !isShuttingDown())
			this.cancelShutdownHook ??= onShutdown(() => this.unregister());
		if (wasSmall && isLargeFleet(this.estimate)) this.onBecameLarge();
		return sample;
	}
}
