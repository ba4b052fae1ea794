// Runs build/self-check.rbxl in the simulator, and parses its report.
import { Universe, UniverseOptions } from "../../rehearsal/simulator/api/universe";

export interface SelfCheckRun {
	universe: Universe;
	/** Every printed line, including those during shutdown. */
	lines: string[];
	report: string;
	/** The value that the self-check detected for each switch. */
	detectedSwitches: Map<string, string>;
}

export function runSelfCheck(
	options: UniverseOptions,
	studio: boolean,
	prepare?: (universe: Universe) => void,
): SelfCheckRun {
	const lines: string[] = [];
	const universe = new Universe({ ...options, onPrint: (line) => lines.push(line) });
	const findReport = (): string | undefined => lines.find((line) => line.find("copy from here")[0] !== undefined);
	prepare?.(universe);
	universe.addPlace(1, "build/self-check.rbxl");
	const server = universe.startServer(1, { studio });
	server.join(studio ? -1 : 101, { partyId: "friends" });
	for (let elapsedSeconds = 0; elapsedSeconds < 600 && findReport() === undefined; elapsedSeconds++)
		universe.advance(1);
	server.shutdown();
	universe.advance(1);

	const seen = new Map<string, string>();
	for (const line of lines.join("\n").split("\n")) {
		const [name, value] = line.gsub("^.-for the report:", " ")[0].match("^  (%a+): ([%w-]+)");
		if (name !== undefined && value !== "not") seen.set(name as string, value as string);
	}
	return { universe, lines, report: findReport() ?? "", detectedSwitches: seen };
}

/** Returns a message for each switch whose detected value differs from the simulator's setting. */
export function findMisdetectedSwitches({ universe, detectedSwitches }: SelfCheckRun): string[] {
	const messages: string[] = [];
	for (const [name, value] of pairs(universe.getSwitches())) {
		// The varied frame rates include 60.
		if (name === "frameRates" && value === "varied") continue;
		if (value !== "place" && detectedSwitches.has(name) && detectedSwitches.get(name) !== value)
			messages.push(`${name} is ${value}, not ${detectedSwitches.get(name)}`);
	}
	return messages;
}
