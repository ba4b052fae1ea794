// Aggregates clients' reports into a server's report, and servers' reports into the audience statistics.
import { t } from "@rbxts/t";

import { getJsonSize } from "../../../../core/plain-data";
import { MESSAGE_FORMAT_VERSION } from "../../server/channel/messages";
import { ClientReport, MAX_FAULT_COUNT } from "../client-report";
import type { House, HouseFault, HouseScene } from "../types";

/** One server's response to a `StatsRequest`. */
export interface ServerReport {
	/** `MESSAGE_FORMAT_VERSION`. */
	v: number;
	requestId: string;
	rank: number;
	playerCount: number;
	sceneName?: string;
	clientCount: number;
	/** The numbers of clients that should be playing a sound, that have loaded it, and that are in sync. */
	soundCounts: [expected: number, loaded: number, inSync: number];
	assets: HouseFault[];
	errors: HouseFault[];
}

const MAX_SCENE_COUNT = 8;
/** A report with this many bytes of JSON still fits into one packet. */
const MAX_REPORT_BYTES = 780;

const isFaultArray = t.array(t.interface({ text: t.string, count: t.number }));

export const isServerReport: t.check<ServerReport> = t.interface({
	v: t.literal(MESSAGE_FORMAT_VERSION),
	requestId: t.string,
	rank: t.number,
	playerCount: t.number,
	sceneName: t.optional(t.string),
	clientCount: t.number,
	soundCounts: t.strictArray(t.number, t.number, t.number),
	assets: isFaultArray,
	errors: isFaultArray,
});

/** Sums the counts of equal faults, multiplies them by `scale`, and returns the most frequent ones. */
function mergeFaults(faultArrays: ReadonlyArray<readonly HouseFault[]>, scale = 1): HouseFault[] {
	const countsByText = new Map<string, number>();
	for (const faults of faultArrays)
		for (const { text, count } of faults) countsByText.set(text, (countsByText.get(text) ?? 0) + count);
	return [...countsByText]
		.map(([text, count]) => ({ text, count: math.round(count * scale) }))
		.sort((a, b) => (a.count === b.count ? a.text < b.text : a.count > b.count))
		.filter((_, index) => index < MAX_FAULT_COUNT);
}

/** A machine counts once for each fault, however often it reports it. */
function toUniqueFaults(texts: readonly string[]): HouseFault[] {
	return [...new Set(texts)].map((text) => ({ text, count: 1 }));
}

/** Removes the least frequent faults until the report fits. Each array keeps its most frequent fault. */
function truncateFaults(report: ServerReport): void {
	const { assets, errors } = report;
	while (getJsonSize(report) > MAX_REPORT_BYTES && errors.size() + assets.size() > 2) {
		const areErrorsLarger = getJsonSize(errors) > getJsonSize(assets) && errors.size() > 1;
		(areErrorsLarger || assets.size() <= 1 ? errors : assets).pop();
	}
}

export function aggregateClientReports(
	serverFields: Pick<ServerReport, "requestId" | "rank" | "playerCount" | "sceneName">,
	clientReports: readonly ClientReport[],
	serverErrors: readonly string[],
): ServerReport {
	const soundStates = clientReports.mapFiltered(({ sound }) => sound);
	const report: ServerReport = {
		...serverFields,
		v: MESSAGE_FORMAT_VERSION,
		clientCount: clientReports.size(),
		soundCounts: [
			soundStates.size(),
			soundStates.filter((state) => state !== "Loading").size(),
			soundStates.filter((state) => state === "InStep").size(),
		],
		assets: mergeFaults(clientReports.map(({ assets }) => toUniqueFaults(assets))),
		errors: mergeFaults([
			toUniqueFaults(serverErrors),
			...clientReports.map(({ errors }) => toUniqueFaults(errors)),
		]),
	};
	truncateFaults(report);
	return report;
}

/** `scale` is the number of servers that each report represents. */
export function aggregateServerReports(
	reports: readonly ServerReport[],
	scale: number,
): Omit<House, "takenAt" | "silentServers"> {
	const sumValues = (getValue: (report: ServerReport) => number, subset = reports): number =>
		subset.reduce((total, report) => total + getValue(report), 0);
	const extrapolateSum = (getValue: (report: ServerReport) => number, subset = reports): number =>
		math.round(sumValues(getValue, subset) * scale);
	const expectedSoundCount = sumValues(({ soundCounts }) => soundCounts[0]);
	const getSoundFraction = (index: number): number | undefined =>
		expectedSoundCount === 0 ? undefined : sumValues(({ soundCounts }) => soundCounts[index]) / expectedSoundCount;
	const scenes = [...new Set(reports.map(({ sceneName }) => sceneName ?? ""))].map((name): HouseScene => {
		const sceneReports = reports.filter(({ sceneName }) => (sceneName ?? "") === name);
		return {
			name: name === "" ? undefined : name,
			servers: extrapolateSum(() => 1, sceneReports),
			players: extrapolateSum(({ playerCount }) => playerCount, sceneReports),
		};
	});
	scenes.sort((a, b) => (a.players === b.players ? (a.name ?? "") < (b.name ?? "") : a.players > b.players));
	return {
		servers: extrapolateSum(() => 1),
		players: extrapolateSum(({ playerCount }) => playerCount),
		isSampled: scale > 1,
		answers: reports.size(),
		scenes: scenes.filter((_, index) => index < MAX_SCENE_COUNT),
		clients: extrapolateSum(({ clientCount }) => clientCount),
		soundLoaded: getSoundFraction(1),
		soundInStep: getSoundFraction(2),
		failingAssets: mergeFaults(
			reports.map(({ assets }) => assets),
			scale,
		),
		cueErrors: mergeFaults(
			reports.map(({ errors }) => errors),
			scale,
		),
	};
}
