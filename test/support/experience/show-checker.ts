// The invariants of a show: every server is at the same show time, and applies a director's commands.
import type { Server } from "../../../rehearsal/simulator/api/types";
import type { RunLog } from "./run-log";

interface ShowStatus {
	phase: string;
	isHeld: boolean;
	elapsed?: number;
}

interface ShowServer {
	server: Server;
	attachedAt: number;
	getStatus: () => LuaTuple<[ShowStatus | undefined, { scene: string; time: number } | undefined]>;
	sendCommand: (command: object) => { ok: boolean };
	/** The consecutive checks at which it differed from another server. A scene change can fall between two servers' frames. */
	mismatchCount: number;
}

const COMMANDS = [
	{ action: "start" },
	{ action: "hold" },
	{ action: "resume" },
	{ action: "seek", time: 10 },
	{ action: "switch", scene: "Finale", time: 5 },
	{ action: "stop" },
	{ action: "release" },
];
/** The time for a command to be stored and take effect, and for two reads of it, one of which may fail. */
const CONVERGENCE_SECONDS = 30;
const MAX_MISMATCH_COUNT = 4;

export class ShowChecker {
	private showServers: ShowServer[] = [];
	private lastCommandAt = -math.huge;
	/** The hold state that the last confirmed command implies. Nil if it is unknown. */
	private expectedIsHeld?: boolean = false;

	/** `toleranceSeconds` is the maximum difference between two servers' clocks and frames. */
	constructor(
		private readonly runLog: RunLog,
		private readonly random: Random,
		private readonly toleranceSeconds: number,
	) {}

	attachServer(server: Server, getStatus: ShowServer["getStatus"], sendCommand: ShowServer["sendCommand"]): void {
		this.showServers.push({ server, attachedAt: this.runLog.getTime(), getStatus, sendCommand, mismatchCount: 0 });
	}

	sendRandomCommand(): void {
		const runningServers = this.showServers.filter(({ server }) => server.state === "running");
		if (runningServers.isEmpty()) return;
		const { server, sendCommand } = runningServers[this.random.NextInteger(0, runningServers.size() - 1)];
		const command = COMMANDS[this.random.NextInteger(0, COMMANDS.size() - 1)];
		const sentAt = this.runLog.getTime();
		const isIsolated = sentAt - this.lastCommandAt > CONVERGENCE_SECONDS;
		[this.lastCommandAt, this.expectedIsHeld] = [sentAt, undefined];
		const runCommand = (): void => {
			const { ok } = sendCommand(command);
			// The store may apply two overlapping commands in either order.
			const isLast = isIsolated && this.lastCommandAt === sentAt;
			this.lastCommandAt = this.runLog.getTime();
			this.runLog.logEvent(server, `directs ${command.action}: ${ok}`);
			if (!ok) return;
			this.runLog.incrementCount("director commands");
			if (isLast && ["hold", "resume", "release"].includes(command.action))
				this.expectedIsHeld = command.action === "hold";
		};
		server.run("(...)()", runCommand);
	}

	checkEachSecond(): void {
		const { runLog } = this;
		const windowStart = runLog.getTime() - CONVERGENCE_SECONDS;
		this.showServers = this.showServers.filter(({ server }) => server.state === "running");
		if (this.lastCommandAt > windowStart || !runLog.wasCloudHealthy(windowStart)) return;
		const snapshots = this.showServers.mapFiltered((showServer) => {
			if (showServer.attachedAt > windowStart) return undefined;
			const [status, scene] = showServer.getStatus();
			return {
				stage: showServer,
				summary: `${status?.phase} ${status?.isHeld} ${scene?.scene}`,
				time: scene?.time ?? 0,
				status,
			};
		});
		for (const { stage: showServer, summary, time, status } of snapshots) {
			const mismatch = snapshots.find(
				(snapshot) => snapshot.summary !== summary || math.abs(snapshot.time - time) > this.toleranceSeconds,
			);
			const ignoresCommand = this.expectedIsHeld !== undefined && status?.isHeld !== this.expectedIsHeld;
			showServer.mismatchCount = mismatch !== undefined || ignoresCommand ? showServer.mismatchCount + 1 : 0;
			if (showServer.mismatchCount !== MAX_MISMATCH_COUNT) continue;
			if (ignoresCommand)
				runLog.recordViolation("every server applies a director's command", showServer.server, summary);
			else
				runLog.recordViolation(
					"every server is at the same show time",
					showServer.server,
					`${summary} ${time}, and elsewhere ${mismatch!.summary} ${mismatch!.time}`,
				);
		}
		if (snapshots.size() > 1) runLog.incrementCount("show time comparisons");
	}
}
