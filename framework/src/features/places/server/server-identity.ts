// Determines whose personal place this server is, from its DataStore record and never from teleport data.
import { RunService } from "@rbxts/services";

import { Future } from "../../../async/future";
import { spawnDetached } from "../../../core/spawn-detached";
import type { Outcome } from "../../../core/outcome";
import { isShuttingDown } from "../../../cloud/shutdown";
import { FailureLogger } from "../../../core/logger";
import { sleepUnlessShuttingDown } from "./shutdown-timing";
import { ServerRecord, serverStore, createUnavailableOutcome } from "./records";
import type { PlaceBackend } from "../types";

const RETRY_DELAY_SECONDS = 5;
const LOOKUP_TIMEOUT_SECONDS = 30;

export type IdentityOutcome = Outcome<"NotAPersonalPlace" | "Unavailable", ServerRecord>;

export class ServerIdentity {
	private readonly identity = new Future<IdentityOutcome>();
	private lastErrorMessage?: string;

	constructor(private readonly backend: PlaceBackend) {}

	/** Reads the server's record, and retries until it succeeds. Calls `onPersonalPlace` if this server has an owner. */
	startLookup(onPersonalPlace: (record: ServerRecord) => void): void {
		const key = RunService.IsStudio() ? undefined : this.backend.getServerKey();
		spawnDetached(() => {
			const failureLogger = new FailureLogger();
			while (!isShuttingDown()) {
				const outcome = key === undefined ? ({ ok: true, value: undefined } as const) : serverStore.get(key);
				if (outcome.ok) {
					const record = outcome.value;
					this.identity.resolve(
						record === undefined ? { ok: false, reason: "NotAPersonalPlace" } : { ok: true, ...record },
					);
					if (record !== undefined) onPersonalPlace(record);
					return;
				}
				this.lastErrorMessage = outcome.message;
				failureLogger.recordFailure(
					`read which user owns this server (${key}), so no player is admitted yet`,
					outcome,
				);
				sleepUnlessShuttingDown(RETRY_DELAY_SECONDS);
			}
		});
	}

	isKnown(): boolean {
		return this.identity.isSettled();
	}

	/** Yields until the record is read. Returns "Unavailable" on timeout. */
	waitForResult(): IdentityOutcome {
		const identity = this.identity.wait(LOOKUP_TIMEOUT_SECONDS);
		return identity === undefined ? createUnavailableOutcome({ message: this.lastErrorMessage }) : { ...identity };
	}
}
