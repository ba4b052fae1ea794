// The state that all invariant checkers share: the clock, the event log, the outages and the violations.
import type { Server } from "../../../rehearsal/simulator/api/types";
import type { Universe } from "../../../rehearsal/simulator/api/universe";

export class RunLog {
	readonly violations: Array<{ invariant: string; detail: string }> = [];
	readonly counts = new Map<string, number>();
	readonly eventLog: string[] = [];
	readonly crashedServers = new Set<Server>();
	/** True in the final period, in which no faults are injected and players start no new actions. */
	isRecovering = false;
	private readonly outages: Array<[from: number, to: number]> = [];

	constructor(readonly universe: Universe) {}

	getTime(): number {
		return this.universe.context.time;
	}

	/** Adds a line to `eventLog`, which is the starting point for debugging a violation. */
	logEvent(server: Server | undefined, description: string): void {
		this.eventLog.push(
			"%7.1f  server %-4s %s".format(this.getTime(), tostring(server?.number ?? "-"), description),
		);
	}

	incrementCount(counterName: string, amount = 1): void {
		this.counts.set(counterName, (this.counts.get(counterName) ?? 0) + amount);
	}

	recordServerStart(server: Server): void {
		this.logEvent(server, `starts, place ${server.placeId} ${server.privateServerId}`);
		this.incrementCount("servers");
	}

	recordViolation(invariant: string, server: Server | undefined, detail: string): void {
		const location = server === undefined ? "" : `, on server ${server.number} of place ${server.placeId}`;
		this.logEvent(server, `VIOLATES ${invariant}: ${detail}`);
		this.violations.push({ invariant, detail: `at ${math.floor(this.getTime())} s${location}: ${detail}` });
	}

	addOutage(seconds: number): void {
		this.logEvent(undefined, `outage for ${seconds} s`);
		this.outages.push([this.getTime(), this.getTime() + seconds]);
	}

	/** Returns whether the interval had no outage and no exhausted quota. Individual calls may still have failed. */
	wasCloudHealthy(from: number, to = this.getTime()): boolean {
		return this.outages.every(([startTime, finishTime]) => finishTime < from || startTime > to);
	}
}
