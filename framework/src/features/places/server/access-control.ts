// Stores and enforces who may visit each owner's place.
import type { Outcome } from "../../../core/outcome";
import { lookupQueue } from "../../../cloud/service-queues";
import { getOwnerKey, OwnerRecord, ownerStore, createUnavailableOutcome } from "./records";
import type { PlaceBackend, PlaceAccess } from "../types";

export class AccessControl {
	constructor(
		private readonly backend: PlaceBackend,
		private readonly defaultAccess: PlaceAccess,
	) {}

	getAccess(ownerId: number): Outcome<"Unavailable", { access: PlaceAccess; record?: OwnerRecord }> {
		const outcome = ownerStore.get(getOwnerKey(this.backend, ownerId));
		if (!outcome.ok) return createUnavailableOutcome(outcome);
		return { ok: true, access: outcome.value?.access ?? this.defaultAccess, record: outcome.value };
	}

	setAccess(ownerId: number, access: PlaceAccess): Outcome<"Unavailable"> {
		const outcome = ownerStore.update(
			getOwnerKey(this.backend, ownerId),
			(record = {}) => (record.access === access ? undefined : { ...record, access }),
			{ userIds: [ownerId] },
		);
		return outcome.ok ? { ok: true } : createUnavailableOutcome(outcome);
	}

	/** Yields. A failed lookup denies access, with "Unavailable". */
	checkGuest(
		guest: Player,
		ownerId: number,
	): Outcome<"NotAllowed" | "Unavailable", { access: PlaceAccess; record?: OwnerRecord }> {
		const storedAccess = this.getAccess(ownerId);
		if (!storedAccess.ok) return storedAccess;
		const evaluation = evaluateAccess(guest, ownerId, storedAccess.access);
		return evaluation.ok ? storedAccess : evaluation;
	}
}

/** Yields if `access` is "Friends". */
export function evaluateAccess(
	guest: Player,
	ownerId: number,
	access: PlaceAccess,
): Outcome<"NotAllowed" | "Unavailable"> {
	if (access !== "Friends") return access === "Everyone" ? { ok: true } : { ok: false, reason: "NotAllowed" };
	// The typings require a User, but the engine still accepts a user id.
	const friendship = lookupQueue.call(() => guest.IsFriendsWithAsync(ownerId as unknown as User));
	if (!friendship.ok) return createUnavailableOutcome(friendship);
	return friendship.value ? { ok: true } : { ok: false, reason: "NotAllowed" };
}
