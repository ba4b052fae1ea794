// The invariants of every feature: no script error, unbounded wait, silent failure or repeated warning, and bounded memory.
import type { Server } from "../../../rehearsal/simulator/api/types";
import type { RunLog } from "./run-log";

/** The documented timeouts, plus two frames. */
const MAX_SECONDS_BY_CALL = new Map([
	["Matchmaking.cancel", 3.5],
	["Ratings.record", 25.5],
]);
/** Five attempts of a stalled teleport, after the retries of a store call. */
const DEFAULT_MAX_CALL_SECONDS = 400;
/** An outage ends only after this long without a failure, and each outage is logged once. */
const MIN_WARNING_INTERVAL_SECONDS = 60;
/** The mean is over five minutes. Crashes leave records behind, so the peak may be higher: half of Roblox's quota. */
const MAX_MEAN_BYTES_PER_USER = 400;
const MAX_PEAK_BYTES_PER_USER = 600;
const MEMORY_SAMPLE_COUNT = 300;

export class GeneralChecker {
	peakBytesPerUser = 0;
	private readonly memorySamples: number[] = [];
	private hasExceededMemory = false;
	private readonly activeCalls = new Set<{ server: Server; name: string; startedAt: number }>();
	private readonly warningTimesByServer = new Map<Server, Map<string, number>>();
	private readonly deliveries = new Set<string>();
	private lastMessageId = 0;

	constructor(private readonly runLog: RunLog) {}

	watchWarnings(server: Server): void {
		const { runLog } = this;
		const lastWarningTimes = new Map<string, number>();
		this.warningTimesByServer.set(server, lastWarningTimes);
		server.world.logListeners.push((kind, text) => {
			if (kind !== "warning") return;
			if (runLog.getTime() - (lastWarningTimes.get(text) ?? -math.huge) < MIN_WARNING_INTERVAL_SECONDS)
				runLog.recordViolation("one warning for each outage", server, text);
			lastWarningTimes.set(text, runLog.getTime());
			runLog.logEvent(server, `warns: ${text}`);
			runLog.incrementCount("warnings");
		});
	}

	beginCall(server: Server, name: string): () => void {
		const call = { server, name, startedAt: this.runLog.getTime() };
		this.activeCalls.add(call);
		return () => this.activeCalls.delete(call);
	}

	createMessageId(): number {
		return ++this.lastMessageId;
	}

	recordDelivery(server: Server, messageId: number): void {
		const delivery = `${server.number} ${messageId}`;
		if (this.deliveries.has(delivery))
			this.runLog.recordViolation("a message is delivered at most once", server, `number ${messageId}`);
		this.deliveries.add(delivery);
	}

	/** A hub with a ticket that waited during an outage must have logged the queue's name and Roblox's error. */
	expectOutageWarning(hub: Server): void {
		const isOutageWarning = (text: string): boolean =>
			text.find("Internal%a*Error")[0] !== undefined &&
			["Duel", "Duos", "Brawl"].some((name) => text.find(name)[0] !== undefined);
		this.runLog.incrementCount("hubs that were required to warn");
		if (![...this.warningTimesByServer.get(hub)!].some(([text]) => isOutageWarning(text)))
			this.runLog.recordViolation("no failure is silent", hub, "matchmaking logged no warning of the outage");
	}

	sampleMemory(userCount: number): void {
		const structures = [...this.runLog.universe.memoryByStructure()].filter(
			([name]) => name.find("Showrunner")[0] !== undefined,
		);
		const bytes = structures.reduce((sum, [, size]) => sum + size, 0);
		this.peakBytesPerUser = math.max(this.peakBytesPerUser, bytes / userCount);
		if (this.memorySamples.push(bytes / userCount) > MEMORY_SAMPLE_COUNT) this.memorySamples.shift();
		const mean = this.memorySamples.reduce((sum, sample) => sum + sample, 0) / this.memorySamples.size();
		if ((mean <= MAX_MEAN_BYTES_PER_USER && bytes <= MAX_PEAK_BYTES_PER_USER * userCount) || this.hasExceededMemory)
			return;
		this.hasExceededMemory = true;
		const structureSizes = structures.sort((a, b) => a[1] > b[1]).map(([name, size]) => `${name} ${size}`);
		this.runLog.recordViolation(
			"MemoryStore usage for each user is bounded",
			undefined,
			`${bytes} bytes for ${userCount}: ${structureSizes.join(", ")}`,
		);
	}

	checkEachSecond(): void {
		for (const call of this.activeCalls) {
			const maxSeconds = MAX_SECONDS_BY_CALL.get(call.name) ?? DEFAULT_MAX_CALL_SECONDS;
			const isOverdue = this.runLog.getTime() - call.startedAt > maxSeconds;
			if (isOverdue && call.server.state !== "stopped")
				this.runLog.recordViolation(
					"no call exceeds its timeout",
					call.server,
					`${call.name} has taken over ${maxSeconds} s`,
				);
			if (isOverdue) this.activeCalls.delete(call);
		}
	}

	checkAtEnd(): void {
		for (const [server] of this.warningTimesByServer) {
			const label = `[server ${server.number}]`;
			for (const line of this.runLog.universe.errors)
				if (line.sub(1, label.size()) === label) this.runLog.recordViolation("no script error", server, line);
		}
	}
}
