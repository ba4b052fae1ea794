// Converts the differences that are defects into findings, one for each script line and property.
import type { Finding } from "../finding";
import type { FindingCollector } from "../finding-collector";
import { getDisplayName } from "../tracing/tracked-property";
import {
	ChangeCause,
	DeclaredCue,
	formatCause,
	formatCue,
	formatCallSite,
	isRepeated,
	getCauseKey,
} from "../tracing/cause";
import { findLatestCue } from "../tracing/cue-registry";
import { formatCount, formatDecimal, formatOtherOccurrences } from "../formatting";
import type { Difference } from "./comparison";
import { isRetainedAfterRewind } from "./defect-rules";

export interface SceneDefect {
	difference: Difference;
	cause: ChangeCause;
}

export interface DefectContext {
	scene: string;
	/** The simulation time at scene time zero. */
	sceneStartTime: number;
	serverCues: DeclaredCue[];
}

/** A remote event that arrives within this time after a server cue is attributed to that cue. */
const MAX_REMOTE_DELAY_SECONDS = 0.5;

function getAdvice({ difference, cause }: SceneDefect): string {
	const { arrival, hasRunOnCandidate, property } = difference;
	const { indirection, cue } = cause;
	if (indirection === "remote")
		return "A remote event reaches only the players who are connected. Make the change in a cue of the Client module, or store it in an attribute.";
	if (cue?.isSkippable === true && !hasRunOnCandidate && cause === difference.referenceCause)
		return "A latecomer and a seek skip a Skippable cue. Keep Skippable for what is over in a moment.";
	if (indirection === "tween")
		return "A TweenService tween starts when it is played, regardless of the scene time. Use Schema:tween.";
	if (indirection === "delay" || indirection === "wait")
		return "task.delay and task.wait count from the call, regardless of the scene time. Move the delayed code into a separate cue.";
	if (isRepeated(cause))
		return "Missed calls are not replayed. Compute the value from the scene time, not from the previous value, a counter or a random sequence, and set the final value in OnEnd. Or use Schema:tween.";
	if (property.kind === "animation" || property.key === "Playing")
		return "Play starts from the beginning, regardless of the scene time. Use Schema:audio or Schema:animate, or make a short effect Skippable.";
	if (arrival.method === "seek back")
		return "A seek does not undo the changes that callbacks made. Set the initial state in OnRun, and pass created instances to Schema:inform.";
	if (arrival.method === "join" && cause.isFromServer === true)
		return "The server makes this change once, for the players who are present. Also make it for each player who joins, or make it in the Client module.";
	return "A past cue runs immediately for a latecomer or a seek. Make a transient effect Skippable, and derive a lasting one only from the scene time.";
}

function formatAttribution({ difference, cause }: SceneDefect, { sceneStartTime, serverCues }: DefectContext): string {
	if (cause.indirection === "remote" && !serverCues.isEmpty()) {
		const arrivedAt = difference.referenceChangedAt - sceneStartTime;
		const [cue, start] = findLatestCue(serverCues, arrivedAt);
		if (start !== undefined && arrivedAt - start < MAX_REMOTE_DELAY_SECONDS)
			return `${formatCue(cue, start)} (${formatCallSite(cue.callSite)}), through a remote event (${formatCallSite(cause.callSite)})`;
	}
	return formatCause(cause);
}

function formatDifference({
	arrival,
	property,
	objectPath,
	expected,
	actual,
	resolution,
	durationSeconds,
}: Difference): string {
	const timeText = `${formatDecimal(arrival.sceneTime)} s`;
	const [candidateLabel, referenceLabel] =
		arrival.method === "join"
			? [`for a latecomer who joins at ${timeText}`, "for those who were there"]
			: [`after a ${arrival.method} to ${timeText}`, "in straight playback"];
	const subject =
		property.kind === "children" ? `the number of such ${property.className}s` : getDisplayName(property);
	const duration = resolution === undefined ? "" : ` That lasts ${formatDecimal(durationSeconds)} s.`;
	return `${objectPath.join(".")}: ${subject} is ${actual} ${candidateLabel}, and ${expected} ${referenceLabel}.${duration}`;
}

function createFinding(group: SceneDefect[], context: DefectContext): Finding {
	const [{ difference, cause }] = group;
	const cue = formatAttribution(group[0], context);
	const otherPaths = group.filter((_, index) => index > 0).map((other) => other.difference.objectPath);
	return {
		kind: difference.arrival.method === "join" ? "latecomer" : "seek",
		text: `${formatDifference(difference)} Likely cause: ${cue}.${formatOtherOccurrences(otherPaths.map((path) => path[path.size() - 1]))}`,
		advice: getAdvice(group[0]),
		count: group.size(),
		scene: context.scene,
		sceneTime: difference.time - context.sceneStartTime,
		time: difference.time,
		comparedWith: difference.machineLabels[0],
		machine: difference.machineLabels[1],
		object: difference.objectPath,
		property: getDisplayName(difference.property),
		expected: difference.expected,
		actual: difference.actual,
		cue,
		script: cause.callSite.script,
		line: cause.callSite.line,
	};
}

/** Lower ranks are reported first: a latecomer before a seek, and a callback's change before a tween that only continued it. */
function getRank({ difference, cause }: SceneDefect): number {
	const isTweenContinuation = cause.cue !== undefined && cause.callbackName === undefined;
	return (isTweenContinuation ? 2 : 0) + (difference.arrival.method === "join" ? 0 : 1);
}

/** `Difference.key` cannot be used, because instance ids depend on what the process ran earlier. */
function getSortKey({ objectPath, property, actual }: Difference): string {
	return `${objectPath.join(".")} ${property.key} ${actual}`;
}

/** Adds one note for the scene, with the first difference as an example. */
function addRetainedValuesNote(
	retainedDifferences: Difference[],
	{ scene }: DefectContext,
	findings: FindingCollector,
): void {
	if (retainedDifferences.isEmpty()) return;
	const [{ objectPath, property, candidateCause }] = retainedDifferences;
	const othersSuffix =
		retainedDifferences.size() > 1 ? `, and ${formatCount(retainedDifferences.size() - 1, "other change")}` : "";
	const example = `${getDisplayName(property)} of ${objectPath.join(".")}, from ${formatCause(candidateCause!)}${othersSuffix}`;
	findings.addNote(
		`In scene "${scene}" a seek back keeps the values that later cues set: ${example}. If you rewind this scene, set its initial state in OnRun.`,
	);
}

export function reportDefects(defects: SceneDefect[], context: DefectContext, findings: FindingCollector): void {
	defects.sort((a, b) => {
		if (getRank(a) !== getRank(b)) return getRank(a) < getRank(b);
		if (a.difference.time !== b.difference.time) return a.difference.time < b.difference.time;
		return getSortKey(a.difference) < getSortKey(b.difference);
	});
	const groups = new Map<string, SceneDefect[]>();
	const findingIds: string[] = [];
	/** For each property of each instance, the ids of the findings that include it. */
	const reportedIdsByKey = new Map<string, Set<string>>();
	for (const defect of defects) {
		const { difference, cause } = defect;
		if (isRetainedAfterRewind(difference)) continue;
		const { kind, key } = difference.property;
		const id = `difference ${context.scene} ${getCauseKey(cause)} ${kind === "children" ? kind : key}`;
		const reportedIds = reportedIdsByKey.get(difference.key);
		if (reportedIds !== undefined && (reportedIds.has(id) || getRank(defect) >= 2)) continue;
		reportedIdsByKey.set(difference.key, (reportedIds ?? new Set<string>()).add(id));
		if (!groups.has(id)) findingIds.push(id);
		groups
			.set(id, groups.get(id) ?? [])
			.get(id)!
			.push(defect);
	}
	for (const id of findingIds) findings.add(id, createFinding(groups.get(id)!, context));
	const retainedDifferences = defects
		.map(({ difference }) => difference)
		.filter((difference) => isRetainedAfterRewind(difference) && !reportedIdsByKey.has(difference.key));
	addRetainedValuesNote(retainedDifferences, context, findings);
}
