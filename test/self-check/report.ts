// Formats the self-check's summary, for pasting into a bug report. It contains no user, place or server id.
import type { ProbeResult } from "./probes/probe";

export interface SpecTotals {
	passedCount: number;
	failures: string[];
	/** Each entry includes the reason. */
	skipped: string[];
}

/** The switches that a short run cannot observe. */
const UNOBSERVABLE_SWITCHES: ProbeResult[] = [
	{ name: "playersLeave", detail: "a line about it follows when the server closes" },
	{ name: "emptyServers", detail: "it takes an empty server" },
	{ name: "stalledTeleports", detail: "it takes a teleport" },
	{ name: "eventDepth", detail: "reaching the limit would log an error" },
	{ name: "newPlaces", detail: "it would leave a place behind" },
];

function joinLines(text: string): string {
	return text.gsub("%s*\n%s*", " | ")[0];
}

export function formatProbeResult({ name, value, detail }: ProbeResult): string {
	return `${name}: ${value ?? "not seen"}${detail === undefined ? "" : ` (${joinLines(detail)})`}`;
}

export function formatReport(probeResults: ProbeResult[], { passedCount, failures, skipped }: SpecTotals): string {
	const environment = game.GetService("RunService").IsStudio() ? "Studio" : "a live server";
	const sortedResults = [...probeResults, ...UNOBSERVABLE_SWITCHES].sort((a, b) => a.name < b.name);
	return [
		"----- Showrunner self-check: copy from here -----",
		`Engine ${version()}, ${environment}, ${os.date("!%Y-%m-%d")}`,
		`${passedCount} assumptions hold, ${failures.size()} broken.`,
		...failures.map((failure) => `Broken: ${joinLines(failure)}`),
		...skipped.map((reason) => `Skipped: ${joinLines(reason)}`),
		"Which way this engine goes, for each switch of the simulator:",
		...sortedResults.map((probeResult) => `  ${formatProbeResult(probeResult)}`),
		"----- to here -----",
	].join("\n");
}
