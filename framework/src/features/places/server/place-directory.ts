// Finds the address of an owner's place, or creates it exactly once: take the creation lease, create, store the address.
import { HttpService } from "@rbxts/services";

import { SingleFlight } from "../../../async/single-flight";
import { hasExpired, Lease } from "../../../cloud/lease";
import { isShuttingDown, runToCompletion } from "../../../cloud/shutdown";
import type { StoreOutcome } from "../../../cloud/store";
import { getServerTime } from "../../../core/clock";
import { formatFailure } from "../../../core/logger";
import type { Outcome } from "../../../core/outcome";
import { createUnavailableOutcome, getOwnerKey, OwnerRecord, ownerStore, serverStore } from "./records";
import { isPastShutdownRetryDeadline, sleepUnlessShuttingDown } from "./shutdown-timing";
import type { PlaceAddress, PlaceBackend } from "../types";

type AddressOutcome = Outcome<"Unavailable" | "CreateFailed" | "BeingCreated" | "Left", { address: PlaceAddress }>;

const LEASE_TTL_SECONDS = 300;
/** A server does not start creating a place under a lease that is older than this. */
const MAX_LEASE_AGE_SECONDS = 120;
/** An expired lease is polled for this long before a takeover. Its holder may be about to store its address after an outage. */
const TAKEOVER_DELAY_SECONDS = 20;
const LEASE_TIMEOUT_SECONDS = 40;
const LEASE_POLL_INTERVAL_SECONDS = 3;
const STORE_RETRY_DELAY_SECONDS = 3;
const SHUTDOWN_RETRY_DELAY_SECONDS = 1;
/** For a backend without a lease. An unreachable reserved server costs nothing, so its address is not retried for long. */
const MAX_STORE_ATTEMPT_COUNT = 3;
/** How long a visit waits for a new address to be stored. The retries continue in the background. */
const STORE_TIMEOUT_SECONDS = 30;
/** It exceeds the read of the owner's record, the wait for the lease and the creation, each with its retries. */
const LOOKUP_TIMEOUT_SECONDS = 900;

export class PlaceDirectory {
	private readonly holderId = HttpService.GenerateGUID(false);
	/** By owner id. A lookup can outlast both the visit and the owner's session. */
	private readonly lookups = new SingleFlight<number, AddressOutcome>(runToCompletion);

	constructor(private readonly backend: PlaceBackend) {}

	/** Yields. */
	findOrCreateAddress(owner: Player, findLobbyPlaceId: () => number | undefined): AddressOutcome {
		const lookup = this.lookups.start(owner.UserId, () => {
			const [succeeded, result] = pcall(() => this.resolveAddress(owner, findLobbyPlaceId));
			return succeeded ? result : createUnavailableOutcome({ message: tostring(result) });
		});
		return (
			lookup.wait(LOOKUP_TIMEOUT_SECONDS) ??
			createUnavailableOutcome({
				message: `The lookup of the place timed out after ${LOOKUP_TIMEOUT_SECONDS} s.`,
			})
		);
	}

	private getValidAddress(record: OwnerRecord | undefined): PlaceAddress | undefined {
		const address = record?.address;
		return address !== undefined && this.backend.acceptsAddress(address) ? address : undefined;
	}

	private resolveAddress(owner: Player, findLobbyPlaceId: () => number | undefined): AddressOutcome {
		const { backend } = this;
		const readOutcome = ownerStore.get(getOwnerKey(backend, owner.UserId));
		if (!readOutcome.ok) return createUnavailableOutcome(readOutcome);
		const storedAddress = this.getValidAddress(readOutcome.value);
		if (storedAddress !== undefined) return { ok: true, address: storedAddress };
		const lobbyPlaceId = findLobbyPlaceId();
		if (lobbyPlaceId === undefined)
			return createUnavailableOutcome({ message: "This server could not read whether it is a personal place." });

		const lease = backend.needsCreationLease ? this.createLease(owner.UserId) : undefined;
		const earlyOutcome = lease && this.acquireLease(lease);
		if (earlyOutcome !== undefined) return earlyOutcome;
		const acquiredAt = os.clock();
		const shouldContinue = (): boolean =>
			owner.Parent !== undefined && !isShuttingDown() && os.clock() - acquiredAt < MAX_LEASE_AGE_SECONDS;
		const createOutcome = backend.createAddress(owner, shouldContinue);
		if (createOutcome.ok) return this.storeAddress(owner.UserId, createOutcome.address, lobbyPlaceId);
		if (lease !== undefined) this.releaseLease(lease);
		return createOutcome;
	}

	private createLease(ownerId: number): Lease<OwnerRecord> {
		const createdAt = os.clock();
		return new Lease({
			store: ownerStore,
			key: getOwnerKey(this.backend, ownerId),
			ttlSeconds: LEASE_TTL_SECONDS,
			holderId: this.holderId,
			getState: ({ claim }) => claim && { holderId: claim.by, expiresAt: claim.at + LEASE_TTL_SECONDS },
			canTakeOver: (state) => hasExpired(state) && os.clock() - createdAt > TAKEOVER_DELAY_SECONDS,
			callOptions: { userIds: [ownerId] },
		});
	}

	/** Yields. Returns nil once this server holds the lease, and otherwise the outcome of the lookup. */
	private acquireLease(lease: Lease<OwnerRecord>): AddressOutcome | undefined {
		const deadline = os.clock() + LEASE_TIMEOUT_SECONDS;
		while (!isShuttingDown() && os.clock() < deadline) {
			const outcome = lease.acquire(
				(record, { holderId }) =>
					this.getValidAddress(record) === undefined
						? { ...record, claim: { by: holderId, at: getServerTime() } }
						: undefined,
				{ maxRetries: 2 },
			);
			if (!outcome.ok) {
				// A failed write may still have been applied.
				this.releaseLease(lease);
				return createUnavailableOutcome(outcome);
			}
			const address = this.getValidAddress(outcome.value);
			if (address !== undefined) return { ok: true, address };
			if (outcome.isHeld) return undefined;
			sleepUnlessShuttingDown(LEASE_POLL_INTERVAL_SECONDS);
		}
		return { ok: false, reason: "BeingCreated", message: "Another server is creating this place. Try again soon." };
	}

	/** Yields. If the release fails, the lease expires by itself. */
	private releaseLease(lease: Lease<OwnerRecord>): void {
		lease.release(({ address, access }) => ({ address, access }));
	}

	/** Yields. Writes the server record before the owner record, so that no player is sent to a place without a known owner. */
	private storeAddress(ownerId: number, address: PlaceAddress, lobbyPlaceId: number): AddressOutcome {
		const { backend } = this;
		const lookup = this.lookups.find(ownerId)!;
		const timeoutMessage = `Place ${address.placeId} was created, but is not recorded yet.`;
		task.delay(STORE_TIMEOUT_SECONDS, () => lookup.resolve(createUnavailableOutcome({ message: timeoutMessage })));

		const subject = "place %d as the place of user %d".format(address.placeId, ownerId);
		const options = { userIds: [ownerId], maxRetries: 1, priority: 1 };
		const setAddressIfMissing = (record: OwnerRecord = {}): OwnerRecord | undefined =>
			this.getValidAddress(record) === undefined ? { address, access: record.access } : undefined;
		let serverOutcome: StoreOutcome<void> | undefined;
		for (let attemptCount = 1; ; attemptCount++) {
			if (!serverOutcome?.ok)
				serverOutcome = serverStore.set(address.serverKey, { ownerId, lobbyPlaceId }, options);
			const outcome = serverOutcome.ok
				? ownerStore.update(getOwnerKey(backend, ownerId), setAddressIfMissing, options)
				: serverOutcome;
			if (outcome.ok) {
				const storedAddress = outcome.value!.address!;
				if (storedAddress.placeId !== address.placeId)
					warn(
						`Showrunner did not record ${subject}, who already has place ${storedAddress.placeId}. The new place is unused.`,
					);
				return { ok: true, address: storedAddress };
			}
			if (!backend.needsCreationLease && attemptCount >= MAX_STORE_ATTEMPT_COUNT)
				return createUnavailableOutcome(outcome);
			if (isPastShutdownRetryDeadline()) {
				warn(formatFailure(`record ${subject} before the server closed, so the place is unreachable`, outcome));
				return createUnavailableOutcome({ message: `Could not record ${subject}.` });
			}
			if (attemptCount === 1 && backend.needsCreationLease)
				warn(formatFailure(`record ${subject}, and keeps trying`, outcome));
			task.wait(isShuttingDown() ? SHUTDOWN_RETRY_DELAY_SECONDS : STORE_RETRY_DELAY_SECONDS);
		}
	}
}
