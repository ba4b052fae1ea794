// Separates the place's own errors from those that an unsupported feature or a placeholder value caused.
import { isInterruption } from "./interruptions";
import { PlaceholderTaint } from "./placeholder-taint";
import { PLACEHOLDER_PLAYERS_ADVICE, PLACEHOLDER_PLAYERS_FEATURE, PLACEHOLDERS } from "./placeholders";
import { createScriptError, Incident, ProblemLog } from "./problem-log";
import { isSourceMistake } from "./source-mistakes";
import { Taint } from "./taint";
import type { Problems, ScriptError, UnsupportedFeature } from "./types";

const BLOCKED_MESSAGE = "the code that depends on this line did not run";

function createFeature(what: string, advice: string | undefined, isPlaceholder: boolean): UnsupportedFeature {
	return { what, advice, isPlaceholder, uses: [], errors: [], waits: [], warnings: [], interruptions: [] };
}

/** Unsupported features come first, because they are the stronger evidence. */
function createTaints(log: ProblemLog): Taint[] {
	const [taints, placeholderTaints]: Taint[][] = [[], []];
	for (const [name, { advice, kind }] of [...log.unsupportedFeatures].sort(([, a], [, b]) => a.order < b.order)) {
		if (kind === "stub") placeholderTaints.push(new PlaceholderTaint(createFeature(name, advice, true), log));
		else taints.push(new Taint(createFeature(name, advice, false), kind, log));
	}
	for (const placeholder of PLACEHOLDERS) {
		const taint = new PlaceholderTaint(createFeature(placeholder.name, placeholder.advice, true), log, placeholder);
		taint.addBlockedScripts();
		for (const location of taint.blockingLocations) {
			const { world, startTime } = log.startedScripts.get(location.file.source)!;
			taint.feature.interruptions.push({
				...createScriptError(world, BLOCKED_MESSAGE, [location]),
				count: 1,
				at: startTime,
			});
		}
		if (taint.hasUses()) placeholderTaints.push(taint);
	}
	return [...taints, ...placeholderTaints];
}

function findQuotedFeature({ error: { message } }: Incident, taints: Taint[]): Taint | undefined {
	let longestMatch: Taint | undefined;
	for (const taint of taints) {
		const { what: featureName } = taint.feature;
		const isQuoted = message.find(`not simulated: ${featureName}`, 1, true)[0] !== undefined;
		if (isQuoted && featureName.size() > (longestMatch?.feature.what.size() ?? 0)) longestMatch = taint;
	}
	return longestMatch;
}

function attributeIncidents(taints: Taint[], incidents: Incident[]): Map<Incident, Taint> {
	const taintByIncident = new Map<Incident, Taint>();
	function propagateTaints(findTaint: (incident: Incident) => Taint | undefined): boolean {
		const previousCount = taintByIncident.size();
		for (const incident of incidents) {
			const taint = taintByIncident.has(incident) ? undefined : findTaint(incident);
			if (taint === undefined) continue;
			taintByIncident.set(incident, taint);
			if (incident.kind !== "warning") taint.addIncident(incident);
		}
		return taintByIncident.size() > previousCount;
	}
	const findByCause = (incident: Incident): Taint | undefined =>
		incident.cause === undefined ? findQuotedFeature(incident, taints) : taintByIncident.get(incident.cause);
	const findBySource = (incident: Incident): Taint | undefined => {
		const taint =
			incident.cause === undefined ? taints.find((other) => other.explainsIncident(incident)) : undefined;
		return taint === undefined || isSourceMistake(incident) ? undefined : taint;
	};
	const findByPossibility = (incident: Incident): Taint | undefined =>
		taints.find((taint) => taint.mightExplainIncident(incident));
	// The strongest evidence is tried first. Each attributed error can explain further errors.
	let hasProgress = !taints.isEmpty();
	while (hasProgress)
		hasProgress =
			propagateTaints(findByCause) || propagateTaints(findBySource) || propagateTaints(findByPossibility);
	return taintByIncident;
}

/** Appends a copy of `entry`, or adds its count to the existing entry with the same key. */
function mergeError(entries: ScriptError[], entry: ScriptError): ScriptError {
	const existing = entries.find(({ key }) => key === entry.key);
	if (existing === undefined) return entries[entries.push({ ...entry, echoes: [] }) - 1];
	existing.count += entry.count;
	return existing;
}

function addToFeature({ feature, kind: featureKind }: Taint, incident: Incident): void {
	const { kind, error: entry } = incident;
	if (kind === "unsupported") mergeError(feature.uses, entry);
	if (kind === "wait") mergeError(feature.waits, entry);
	if (kind === "warning") mergeError(feature.warnings, entry);
	// The error from an uncaught use duplicates that use, so it is not listed again.
	if (kind === "error" && !feature.uses.some(({ key }) => key === entry.key)) mergeError(feature.errors, entry);
	const stopsScript = kind === "error" || kind === "wait" || kind === "kick";
	if (stopsScript || (kind === "unsupported" && isInterruption(incident, featureKind)))
		mergeError(feature.interruptions, entry);
}

export function classifyProblems(log: ProblemLog): Problems {
	const taints = createTaints(log);
	const incidents = log.incidents.filter(
		({ waitCheckers }) => waitCheckers?.some((isWaiting) => isWaiting()) ?? true,
	);
	const taintByIncident = attributeIncidents(taints, incidents);

	const problems: Problems = { errors: [], waits: [], lacks: [] };
	const playersFeature = createFeature(PLACEHOLDER_PLAYERS_FEATURE, PLACEHOLDER_PLAYERS_ADVICE, true);
	const rootErrorByIncident = new Map<Incident, ScriptError>();
	for (const incident of incidents) {
		const { kind, cause, error: entry } = incident;
		const taint = taintByIncident.get(incident);
		if (taint !== undefined) addToFeature(taint, incident);
		else if (kind === "wait") mergeError(problems.waits, entry);
		else if (kind === "kick" && log.hasPlaceholderPlayers) mergeError(playersFeature.interruptions, entry);
		else if (kind === "error") {
			const rootError = cause && rootErrorByIncident.get(cause);
			if (rootError !== undefined) mergeError(rootError.echoes, entry);
			rootErrorByIncident.set(incident, rootError ?? mergeError(problems.errors, entry));
		}
	}
	for (const feature of [...taints.map((taint) => taint.feature), playersFeature])
		if (!feature.isPlaceholder || !feature.interruptions.isEmpty() || !feature.warnings.isEmpty())
			problems.lacks.push(feature);
	return problems;
}
