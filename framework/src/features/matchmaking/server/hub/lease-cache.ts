// One hub's cached view of a queue's lease and stripe layout, and its attempts to acquire that lease.
import { hasExpired, Lease, LeaseState } from "../../../../cloud/lease";
import { getServerTime } from "../../../../core/clock";
import { hashString } from "../../../../core/hash";
import { getStripeGroupCount, StripeLayout, isLayoutFresh, SINGLE_STRIPE_LAYOUT } from "../protocol/stripe-layout";
import { leaseStore, MatchmakerLease, LeaseSnapshot, getServerId } from "../protocol/records";
import { recordQueueOutcome } from "../protocol/step-failures";

export const LEASE_TTL_SECONDS = 7;
/** How long an idle hub keeps using the last stripe layout that it received. */
const LAYOUT_CACHE_SECONDS = 60;
/** So that rare tickets meet, a hub whose ticket has waited this long visits the last stripe group, in periods of this length. */
const VISIT_PERIOD_SECONDS = 15;
/** The hub stays in its home group for one period in this many, so that group 0 can still estimate the queue's size. */
const VISIT_CYCLE_PERIOD_COUNT = 3;
const ELECTION_OPERATION = "elect a matchmaker for %s, so no players are matched";

/** A lease that expires later than any valid lease could was written by a server with a wrong clock. */
function canTakeOver(state: LeaseState): boolean {
	return hasExpired(state) || state.expiresAt - getServerTime() > 2 * LEASE_TTL_SECONDS;
}

export class LeaseCache {
	/** The lease of this hub's stripe group, as last seen. */
	lease: LeaseSnapshot = { holderId: "", expiresAt: 0, queueSize: 0, countdowns: {} };
	stripeLayout: StripeLayout = SINGLE_STRIPE_LAYOUT;
	stripeGroup = 0;
	/** This hub has held the lease for two visit periods, and has a ticket that should move to the last stripe group. */
	shouldStepDown = false;
	private lastFollowerTime = 0;

	constructor(
		private readonly queueName: string,
		private readonly pool: string,
	) {}

	isLeader(): boolean {
		return this.lease.holderId === getServerId() && this.lease.expiresAt > getServerTime();
	}

	isAvailable(): boolean {
		return canTakeOver(this.lease);
	}

	/** Returns the stripe for this hub's batch, and switches to that stripe's group. */
	selectStripe(longestWaitSeconds = 0): number {
		if (getServerTime() - this.stripeLayout.confirmedAt > LAYOUT_CACHE_SECONDS)
			this.stripeLayout = SINGLE_STRIPE_LAYOUT;
		const { stripeCount } = this.stripeLayout;
		const groupCount = getStripeGroupCount(stripeCount);
		const needsLastGroup = groupCount > 1 && longestWaitSeconds > VISIT_PERIOD_SECONDS;
		if (!this.isLeader()) this.lastFollowerTime = os.clock();
		this.shouldStepDown =
			needsLastGroup &&
			this.stripeGroup < groupCount - 1 &&
			os.clock() - this.lastFollowerTime > 2 * VISIT_PERIOD_SECONDS;
		if (this.isLeader() && this.stripeGroup < groupCount) return this.stripeGroup;
		const homeStripe = hashString(getServerId()) % stripeCount;
		const isVisiting =
			needsLastGroup &&
			hashString(`${getServerTime().idiv(VISIT_PERIOD_SECONDS)} ${getServerId()}`) % VISIT_CYCLE_PERIOD_COUNT > 0;
		const stripe = isVisiting ? homeStripe - (homeStripe % groupCount) + groupCount - 1 : homeStripe;
		if (stripe % groupCount !== this.stripeGroup) {
			this.stripeGroup = stripe % groupCount;
			this.lease = { ...this.lease, holderId: "", expiresAt: getServerTime() };
		}
		return stripe;
	}

	/** Applies the lease snapshot that the matchmaker wrote to this hub's batch. */
	applySnapshot(snapshot: LeaseSnapshot): void {
		if (!this.isLeader() && snapshot.expiresAt >= this.lease.expiresAt) this.lease = snapshot;
		this.applyNewerLayout(snapshot.stripeLayout);
	}

	/** Reads the lease. A read costs half as much as an update, and usually shows that the holder has renewed it. */
	refreshLease(): void {
		const { stripeGroup } = this;
		const read = recordQueueOutcome(
			this.queueName,
			leaseStore.get(this.getLeaseKey(stripeGroup)),
			ELECTION_OPERATION,
		);
		if (!read.ok) return;
		this.applyStoredLease(stripeGroup, read.value);
		// A stripe group without a matchmaker may have been removed from the layout.
		if (stripeGroup > 0 && this.isAvailable()) this.refreshLayout();
	}

	refreshLayout(): void {
		const read = leaseStore.get(this.pool);
		if (read.ok) this.replaceLayout(read.value);
	}

	/** Acquires or renews the lease. If another server holds it, the cached lease is updated instead. */
	acquireLease(): void {
		const { stripeGroup } = this;
		const storedLease = new Lease({
			store: leaseStore,
			key: this.getLeaseKey(stripeGroup),
			ttlSeconds: LEASE_TTL_SECONDS,
			holderId: getServerId(),
			getState: (record): LeaseState => record,
			canTakeOver,
		});
		const outcome = storedLease.acquire((stored, state) => {
			const isTakeover = stored !== undefined && stored.holderId !== state.holderId;
			if (isTakeover) this.applyNewerLayout(stored.stripeLayout);
			const stripeLayout =
				stripeGroup === 0 ? { ...this.stripeLayout, confirmedAt: getServerTime() } : this.stripeLayout;
			return { ...(isTakeover ? stored : this.lease), ...state, stripeLayout };
		});
		recordQueueOutcome(this.queueName, outcome, ELECTION_OPERATION);
		if (!outcome.ok) return;
		const lease = outcome.value!;
		// After a renewal the cached statistics and layout are kept, because they may have changed during the write.
		if (!outcome.isHeld || !storedLease.isHeld(this.lease)) this.applyStoredLease(stripeGroup, lease);
		else if (stripeGroup === this.stripeGroup) {
			this.lease = { ...this.lease, expiresAt: math.max(lease.expiresAt, this.lease.expiresAt) };
			if (stripeGroup === 0)
				this.stripeLayout = { ...this.stripeLayout, confirmedAt: lease.stripeLayout!.confirmedAt };
		}
	}

	private getLeaseKey(stripeGroup: number): string {
		return stripeGroup === 0 ? this.pool : `${this.pool}#${stripeGroup}`;
	}

	private applyStoredLease(stripeGroup: number, lease: MatchmakerLease | undefined): void {
		if (stripeGroup === this.stripeGroup) this.lease = lease ?? this.lease;
		if (stripeGroup === 0) this.replaceLayout(lease);
		else this.applyNewerLayout(lease?.stripeLayout);
	}

	private replaceLayout(firstGroupLease: MatchmakerLease | undefined): void {
		const stripeLayout = firstGroupLease?.stripeLayout;
		this.stripeLayout = isLayoutFresh(stripeLayout, getServerTime()) ? stripeLayout : SINGLE_STRIPE_LAYOUT;
	}

	private applyNewerLayout(stripeLayout: StripeLayout | undefined): void {
		if (isLayoutFresh(stripeLayout, getServerTime()) && stripeLayout.confirmedAt > this.stripeLayout.confirmedAt)
			this.stripeLayout = stripeLayout;
	}
}
