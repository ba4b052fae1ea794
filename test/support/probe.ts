// Runs Luau on a simulated server or client, and returns its results.
import { Universe, UniverseOptions } from "../../rehearsal/simulator/api/universe";
import type { Server, SimulatedPlayer } from "../../rehearsal/simulator/api/types";
import { InstanceSpec, writePlace } from "./place-builder";

/** The simulator's defaults allow more, for Roblox's templates. Our own code must work under the documented behaviour. */
export const DOCUMENTED_SWITCHES = { animators: "in-workspace" } as const;

export class Probe<Machine extends Server | SimulatedPlayer = Server | SimulatedPlayer> {
	/** One line for each call of `log` on this machine, with the arguments joined by spaces. */
	readonly log: string[] = [];

	/** `prelude` is one line of Luau that precedes every source. */
	constructor(
		readonly machine: Machine,
		private readonly prelude = "",
	) {
		const appendLine = (...values: defined[]): number =>
			this.log.push(values.map((value) => tostring(value)).join(" "));
		(machine as Server).run("_G.log = ...", appendLine);
	}

	/** Starts `source`, which receives `args` as `...`. The returned table is filled in when it ends. */
	start(source: string, ...args: defined[]): { isDone?: boolean; value?: unknown } {
		const result = {};
		const wrapped = `local log = _G.log; ${this.prelude} local result = ...; result.value = (function(...) ${source}\nend)(select(2, ...)); result.isDone = true`;
		(this.machine as Server).run(wrapped, result, ...args);
		return result;
	}

	/** Runs `source`, which must not yield, and returns its result. Rethrows its error. */
	get<T = unknown>(source: string, ...args: defined[]): T {
		const { isDone, value } = this.start(`return { pcall(function(...) ${source}\nend, ...) }`, ...args);
		if (isDone !== true) error(`This yielded or did not compile: ${source}`, 2);
		const [succeeded, result] = value as [boolean, T];
		if (!succeeded) error(result, 2);
		return result;
	}

	/** Clears the log, and returns its lines. */
	takeLog(): string[] {
		const lines = [...this.log];
		this.log.clear();
		return lines;
	}
}

export interface PlaceSetup extends UniverseOptions {
	services?: InstanceSpec[];
	models?: string[];
	studio?: boolean;
	prelude?: string;
	/** For every server, and for clients created by `join`. */
	frameRate?: number;
}

/** A universe with one place, built from `setup`, and its first server. */
export class TestPlace {
	readonly universe: Universe;
	readonly server: Probe<Server>;
	private lastUserId = 100;

	constructor(private readonly setup: PlaceSetup = {}) {
		this.universe = new Universe({ ...setup, switches: { ...DOCUMENTED_SWITCHES, ...setup.switches } });
		if (setup.frameRate !== undefined) this.universe.setServerFrameRate(setup.frameRate);
		this.universe.addPlace(1, setup.services && writePlace(setup.services), { models: setup.models ?? [] });
		this.server = this.startServer();
	}

	startServer(clockError = 0): Probe<Server> {
		return new Probe(
			this.universe.startServer(1, { studio: this.setup.studio ?? false, clockError }),
			this.setup.prelude,
		);
	}

	join(latency = 0.05, server = this.server): Probe<SimulatedPlayer> {
		const { frameRate, prelude } = this.setup;
		return new Probe(server.machine.join(++this.lastUserId, { latency, frameRate }), prelude);
	}

	advance(seconds: number): void {
		this.universe.advance(seconds);
	}

	/** Fails if any script has thrown or warned. */
	expectNoErrorsOrWarnings(): void {
		const messages = [...this.universe.errors, ...this.universe.warnings];
		if (!messages.isEmpty()) error(`Expected no errors or warnings, but got:\n${messages.join("\n")}`, 2);
	}
}
