// A lock with an expiry, held in a store record. The lock and the data that it guards are written atomically, so a server
// that has lost the lease cannot write.
import { HttpService } from "@rbxts/services";

import { getServerTime } from "../core/clock";
import type { Outcome } from "../core/outcome";
import type { CallOptions, Store, StoreRefusal } from "./store";

export interface LeaseState {
	/** The `holderId` of the last holder. It may write until another takes over, even after the expiry. */
	holderId: string;
	/** Unix seconds from which another server may take over. */
	expiresAt: number;
}

export interface LeaseOptions<T extends defined> {
	store: Store<T>;
	key: string;
	ttlSeconds: number;
	/** Reads the lease from a record, whose shape is the caller's. Nil means that it has no holder. */
	getState: (record: T) => LeaseState | undefined;
	/** Defaults to a new GUID. */
	holderId?: string;
	/** Decides whether another holder's lease may be taken. Defaults to `hasExpired`. */
	canTakeOver?: (state: LeaseState, record: T) => boolean;
	callOptions?: CallOptions;
}

/** `value` is the record after the call, and `isHeld` whether it names this holder. A failed call may still have been applied. */
export type LeaseOutcome<T> = Outcome<StoreRefusal, { value: T | undefined; isHeld: boolean }>;

/** Returns the record to write, with `state` stored in it, or nil to write nothing. It may run several times. */
type RecordWriter<Input, T> = (record: Input, state: LeaseState) => T | undefined;

export function hasExpired({ expiresAt }: LeaseState): boolean {
	return expiresAt <= getServerTime();
}

export class Lease<T extends defined> {
	readonly holderId: string;

	constructor(private readonly options: LeaseOptions<T>) {
		this.holderId = options.holderId ?? HttpService.GenerateGUID(false);
	}

	/** Returns whether `record` names this holder. */
	isHeld(record: T | undefined): record is T {
		return record !== undefined && this.options.getState(record)?.holderId === this.holderId;
	}

	/** Returns whether `acquire` would take or renew the lease in `record`. */
	isAvailable(record: T | undefined): boolean {
		const { getState, canTakeOver = hasExpired } = this.options;
		const state = record === undefined ? undefined : getState(record);
		return state === undefined || state.holderId === this.holderId || canTakeOver(state, record!);
	}

	/** Takes or renews the lease, if it is available. Yields. */
	acquire(write: RecordWriter<T | undefined, T>, callOptions?: CallOptions): LeaseOutcome<T> {
		return this.update(
			(record) => (this.isAvailable(record) ? write(record, this.createState()) : undefined),
			callOptions,
		);
	}

	/** Writes the record and extends the lease, only if the record still names this holder. Yields. */
	renew(write: RecordWriter<T, T>, callOptions?: CallOptions): LeaseOutcome<T> {
		return this.update(
			(record) => (this.isHeld(record) ? write(record, this.createState()) : undefined),
			callOptions,
		);
	}

	/** Like `renew`, but `write` gets an expired state. It may also remove the state from the record. Yields. */
	release(write: RecordWriter<T, T>, callOptions?: CallOptions): LeaseOutcome<T> {
		return this.renew((record, state) => write(record, { ...state, expiresAt: 0 }), callOptions);
	}

	private createState(): LeaseState {
		return { holderId: this.holderId, expiresAt: getServerTime() + this.options.ttlSeconds };
	}

	private update(transform: (record: T | undefined) => T | undefined, callOptions?: CallOptions): LeaseOutcome<T> {
		const { store, key } = this.options;
		const outcome = store.update(key, transform, { ...this.options.callOptions, ...callOptions });
		return outcome.ok ? { ok: true, value: outcome.value, isHeld: this.isHeld(outcome.value) } : outcome;
	}
}
