// Many servers of one show. They use `countdownOnly`, which is cheap to simulate.
import { Universe, UniverseOptions } from "../../rehearsal/simulator/api/universe";
import type { Server } from "../../rehearsal/simulator/api/types";
import { START_TIMESTAMP } from "../../rehearsal/simulator/runtime/settings";
import { writePlace } from "./place-builder";
import { createFolder, createSceneItem } from "./scenes";

export interface CommandOutcome {
	ok?: boolean;
	reason?: string;
	at?: number;
	delivery?: string;
}

export interface FleetStatus {
	isHeld: boolean;
	elapsed?: number;
}

export interface FleetMember {
	server: Server;
	startedAt: number;
	firedCues: Array<{ name: string; data?: { text?: string }; firedAt: number }>;
	/** Set by the server's startup script. */
	hooks: { getStatus?: () => FleetStatus };
}

export interface FleetUsage {
	/** MemoryStore units a minute on the busiest partition. Its window also covers time before the measurement. */
	peakPartitionUnits: number;
	memoryStoreUnits: number;
	messagesSent: number;
}

const STARTUP_SOURCE = `local member, getTime = ...
	local Show = require(game.ReplicatedStorage:WaitForChild("Showrunner")).Show
	Show.schedule({ scenes = { "Act" }, startsAt = ${START_TIMESTAMP}, countdownOnly = true })
	Show.enableDirection()
	member.hooks.getStatus = Show.getStatus
	Show.onCue:Connect(function(name, data) table.insert(member.firedCues, { name = name, data = data, firedAt = getTime() }) end)`;
const CALL_SOURCE = `local result, functionName, argument = ...
	for key, value in require(game.ReplicatedStorage.Showrunner).Show[functionName](argument) do result[key] = value end`;

let placeFile: string | undefined;

export class ServerFleet {
	readonly universe: Universe;
	members: FleetMember[] = [];
	private lastUserId = 0;

	constructor(options: UniverseOptions = {}, frameRate = 10) {
		this.universe = new Universe(options);
		placeFile ??= writePlace([
			{
				className: "ReplicatedStorage",
				children: [createFolder("SequencerScenes", createSceneItem("Act", { length: 1e5 }))],
			},
		]);
		this.universe.addPlace(1, placeFile, { models: ["build/Showrunner.rbxm"] });
		this.universe.setServerFrameRate(frameRate);
	}

	/** The server gets one player without a client, because quotas depend on the number of players. */
	startServer(): FleetMember {
		const server = this.universe.startServer(1);
		const member: FleetMember = { server, startedAt: this.universe.now(), firedCues: [], hooks: {} };
		server.join(++this.lastUserId, { client: false });
		server.run(STARTUP_SOURCE, { firedCues: member.firedCues, hooks: member.hooks }, () => this.universe.now());
		this.members.push(member);
		return member;
	}

	/** Starts servers at a constant rate over `durationSeconds`. */
	startServers(serverCount: number, durationSeconds: number): void {
		const startTime = this.universe.now();
		for (const index of $range(1, serverCount)) {
			this.startServer();
			const delaySeconds = startTime + (durationSeconds * index) / serverCount - this.universe.now();
			if (delaySeconds >= 1 / 60) this.universe.advance(delaySeconds);
		}
	}

	crashServer(member: FleetMember): void {
		member.server.crash();
		this.members = this.members.filter((other) => other !== member);
	}

	/** Starts a call of a Show function. The returned table is empty until the call returns. */
	callShow<T extends object = CommandOutcome>(
		member: FleetMember,
		functionName: "direct" | "getHouse",
		argument?: object,
	): Partial<T> {
		const result = {};
		member.server.run(CALL_SOURCE, result, functionName, argument);
		return result;
	}

	/** Returns the number of servers that are not held at the playback position `expectedSeconds`. */
	countOutOfSync(expectedSeconds: number): number {
		return this.members
			.filter(({ hooks }) => {
				const status = hooks.getStatus?.();
				return status?.isHeld !== true || math.abs(status.elapsed! - expectedSeconds) > 1e-3;
			})
			.size();
	}

	/** Advances by `durationSeconds`, and returns the quota used in that time. */
	measureUsage(durationSeconds: number): FleetUsage {
		const initialUsage = this.universe.usage();
		this.universe.cloud.usage.peakPartitionUnits = 0;
		this.universe.advance(durationSeconds);
		const finalUsage = this.universe.usage();
		return {
			peakPartitionUnits: finalUsage.peakPartitionUnits,
			memoryStoreUnits: finalUsage.memoryStoreUnits - initialUsage.memoryStoreUnits,
			messagesSent: finalUsage.messagesSent - initialUsage.messagesSent,
		};
	}
}
