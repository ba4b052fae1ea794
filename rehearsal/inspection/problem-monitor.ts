// Creates findings from the errors and warnings of a universe's scripts.
import type { Universe } from "../simulator/api/universe";
import { PLACEHOLDER_PLAYERS_FEATURE } from "../simulator/problems/placeholders";
import type { UnsupportedFeature, ScriptError } from "../simulator/problems/types";
import { getErrorCode } from "../../framework/src/core/error-code";
import type { Finding } from "./finding";
import type { FindingCollector } from "./finding-collector";
import { isEventSequencerScript, isFrameworkScript, isLibraryScript } from "./tracing/script-origin";
import { formatCount, formatDecimal, containsSubstring } from "./formatting";

/** Returns the scene and the scene time at a simulation time. */
export type SceneLocator = (time: number) => Pick<Finding, "scene" | "sceneTime">;

interface TimedMessage {
	text: string;
	time: number;
}

export const AFTER_SEEK_LABEL = "after a seek";
const SETUP_ADVICE = "For a place, put such calls in a --setup file.";
const POLL_INTERVAL_SECONDS = 0.1;
const MAX_LISTED_FRAME_COUNT = 3;
const MAX_LISTED_CONSEQUENCE_COUNT = 5;

/** Returns the place's own stack frames, innermost first. If it has none, returns one frame of the framework. */
function getRelevantFrames({ stack, message }: ScriptError): string[] {
	const placeFrames = stack.filter((frame) => !isFrameworkScript(frame) && !isLibraryScript(frame));
	if (!placeFrames.isEmpty()) return placeFrames;
	if (stack.isEmpty()) return [];
	// An error with a code is thrown by a shared helper module, so the caller of that module is more informative.
	const helperPrefix = getErrorCode(message) === undefined ? undefined : (stack[0].match("^.*:")[0] as string);
	return [stack.find((frame) => helperPrefix === undefined || !containsSubstring(frame, helperPrefix)) ?? stack[0]];
}

function isInsideEventSequencer({ stack }: ScriptError): boolean {
	return !stack.isEmpty() && stack.every(isEventSequencerScript);
}

function formatHeadline(scriptError: ScriptError): string {
	const frame: string | undefined = getRelevantFrames(scriptError)[0];
	return `${frame === undefined ? "" : `${frame}: `}${scriptError.message}`;
}

function getErrorLocation(scriptError: ScriptError, locateInScene: SceneLocator): Omit<Finding, "kind" | "text"> {
	const [name, line] = (getRelevantFrames(scriptError)[0] ?? "").match("^(.*):(%d+)$") as LuaTuple<
		[string?, string?]
	>;
	const { count, at: time, machine } = scriptError;
	return { count, time, machine, script: name, line: tonumber(line), ...locateInScene(time) };
}

function createErrorFinding(scriptError: ScriptError, locateInScene: SceneLocator): Finding {
	const callerFrames = getRelevantFrames(scriptError).filter(
		(_, index) => index > 0 && index <= MAX_LISTED_FRAME_COUNT,
	);
	const requireFrames = scriptError.echoes.mapFiltered((requireError) => getRelevantFrames(requireError)[0]);
	return {
		kind: "error",
		text: [
			formatHeadline(scriptError),
			...callerFrames.map((frame) => `called from ${frame}`),
			...requireFrames
				.filter((_, index) => index < MAX_LISTED_FRAME_COUNT)
				.map((frame) => `so the require at ${frame} fails too`),
		].join("\n"),
		advice: scriptError.isTimeout
			? "This loop never yields, and was stopped. Add a task.wait() to it, or increase --script-timeout if it does terminate."
			: undefined,
		...getErrorLocation(scriptError, locateInScene),
	};
}

function createUnsupportedFinding(
	{ what: featureName, advice, isPlaceholder, uses, errors, waits, warnings, interruptions }: UnsupportedFeature,
	{ locateInScene, isDuringStartup }: ProblemFilter,
): Finding {
	const startupInterruption = interruptions.find((interruption) => isDuringStartup?.(interruption) === true);
	const isSame = (a: ScriptError, b: ScriptError | undefined): boolean => a.key === b?.key;
	const firstUse = isPlaceholder
		? undefined
		: (uses.find((use) => isSame(use, startupInterruption)) ?? (uses[0] as ScriptError | undefined));
	const frame = firstUse && (getRelevantFrames(firstUse)[0] ?? firstUse.stack[0]);
	const otherUsesSuffix = uses.size() > 1 ? ` and at ${formatCount(uses.size() - 1, "other line")}` : "";
	const listedErrors = [...errors, ...waits, ...warnings];
	const isUnlisted = (entry: ScriptError): boolean =>
		![...uses, ...listedErrors].some((other) => isSame(entry, other));
	const consequences = [...interruptions.filter(isUnlisted), ...listedErrors];
	const lines = [
		`${isPlaceholder ? "Placeholder value" : "Not simulated"}: ${featureName}${frame === undefined ? "" : `, used at ${frame}${otherUsesSuffix}`}.`,
	];
	for (const scriptError of consequences)
		if (lines.size() <= MAX_LISTED_CONSEQUENCE_COUNT) lines.push(`It leads to ${formatHeadline(scriptError)}`);
	if (consequences.size() > MAX_LISTED_CONSEQUENCE_COUNT)
		lines.push(`It leads to ${consequences.size() - MAX_LISTED_CONSEQUENCE_COUNT} more.`);
	const locatedError = firstUse ?? (consequences[0] as ScriptError | undefined);
	const isMethod = featureName.find("^%u%w*%.%u%w*$")[0] !== undefined;
	const adviceText =
		advice ??
		(isMethod
			? `If it is a method, replace it with universe:stubMethod("${featureName}", function(...) end).`
			: undefined);
	const needsSetup =
		isDuringStartup !== undefined &&
		adviceText !== undefined &&
		containsSubstring(adviceText, "universe:") &&
		!containsSubstring(adviceText, " --");
	return {
		kind: "unsimulated",
		text: lines.join("\n"),
		advice: needsSetup ? `${adviceText} ${SETUP_ADVICE}` : adviceText,
		stopsStartup: startupInterruption === undefined ? undefined : true,
		...(locatedError === undefined ? { count: 1 } : getErrorLocation(locatedError, locateInScene)),
	};
}

/** Masks the player names and numbers that differ between occurrences of one message. */
function normalizeMessage(message: string): string {
	return message
		.gsub("Latecomer", "Player")[0]
		.gsub("Seeks%a+", "Player0")[0]
		.gsub("Control", "Player0")[0]
		.gsub("%-?%d[%d.]*", "0")[0];
}

export interface ProblemFilter {
	locateInScene: SceneLocator;
	/** Returns whether an error or an infinite wait is only an artifact of how the place was played. */
	isArtifact?: (scriptError: ScriptError, isWait: boolean) => boolean;
	/** For a machine that joined late or seeked, returns a phrase such as "for a latecomer". */
	getArrivalLabel?: (machine: string) => string | undefined;
	/** Returns whether a seek back explains an error that no other machine has, in a correct scene. */
	isCausedByRewind?: (scriptError: ScriptError) => boolean;
	/** Returns whether the inspection had unloaded the scene, and so its floor, at `time`. */
	isAfterUnload?: (time: number) => boolean;
	/** Undefined for a scenario, which has no defined start-up. */
	isDuringStartup?: (scriptError: ScriptError) => boolean;
}

/** Records the time of each error, warning and fall. It must be created before any server starts. */
export class ProblemMonitor {
	private readonly timesByMessage = new Map<string, number>();
	private readonly processedCounts = new Map<string[], number>();

	constructor(private readonly universe: Universe) {
		const { context } = universe;
		const pollMessages = (): void => {
			this.recordMessageTimes();
			context.timers.add(context.time + POLL_INTERVAL_SECONDS, pollMessages);
		};
		pollMessages();
	}

	reportFindings(filter: ProblemFilter, findings: FindingCollector): void {
		const { locateInScene, isArtifact, getArrivalLabel, isCausedByRewind } = filter;
		const { errors, waits, lacks: unsupportedFeatures } = this.universe.getProblems();
		for (const scriptError of errors) {
			if (isArtifact?.(scriptError, false) === true) continue;
			const finding = createErrorFinding(scriptError, locateInScene);
			const exclusiveArrival =
				getArrivalLabel?.(scriptError.machine) === undefined
					? undefined
					: this.locateOnReferenceMachine(finding, locateInScene, getArrivalLabel);
			if (exclusiveArrival === AFTER_SEEK_LABEL && isCausedByRewind?.(scriptError) === true) {
				findings.addNote(
					`After a seek back, the cue at ${getRelevantFrames(scriptError)[0]} accesses an instance that the scene removed. This matters only if you rewind.`,
				);
				continue;
			}
			if (exclusiveArrival === AFTER_SEEK_LABEL && isInsideEventSequencer(scriptError)) {
				findings.addNote(
					`EventSequencer itself fails after this command's seek: ${formatHeadline(scriptError)}`,
				);
				continue;
			}
			if (exclusiveArrival !== undefined) finding.text += `\nIt happens only ${exclusiveArrival}.`;
			findings.add(`error ${scriptError.key}`, finding);
		}
		for (const wait of waits) {
			if (isArtifact?.(wait, true) === true) continue;
			const advice =
				"The child was never added. Check its name, and whether the server or the client creates it.";
			findings.add(`wait ${wait.key}`, {
				kind: "warning",
				text: formatHeadline(wait),
				advice,
				...getErrorLocation(wait, locateInScene),
			});
		}
		const attributedWarnings = new Set<string>();
		for (const feature of unsupportedFeatures) {
			// Data libraries kick a player whose session ends, which happens at every shutdown.
			if (
				feature.what === PLACEHOLDER_PLAYERS_FEATURE &&
				!feature.interruptions.some((kick) => filter.isDuringStartup?.(kick))
			)
				continue;
			findings.add(`lack ${feature.what}`, createUnsupportedFinding(feature, filter));
			for (const { message } of feature.warnings) attributedWarnings.add(normalizeMessage(message));
		}

		for (const { text, time } of this.getTimedMessages(this.universe.warnings)) {
			// These are already reported as infinite waits and unsupported features.
			const isReported =
				containsSubstring(text, "Infinite yield possible") ||
				containsSubstring(text, "not simulated: ") ||
				attributedWarnings.has(normalizeMessage(text.gsub("^%[.-%] ", "", 1)[0]));
			if (!isReported) this.addMessageFinding("warning", { text, time }, locateInScene, findings);
		}
		this.reportFalls(filter, findings);
	}

	private reportFalls({ locateInScene, isAfterUnload }: ProblemFilter, findings: FindingCollector): void {
		const notedScenes = new Set<string>();
		for (const fall of this.getTimedMessages(this.universe.falls)) {
			if (!containsSubstring(fall.text, "there is no floor")) {
				this.addMessageFinding("fall", fall, locateInScene, findings);
				continue;
			}
			// A missing floor is not a defect: the simulator has no gravity, and an intentional fall is indistinguishable.
			const { scene, sceneTime } = locateInScene(fall.time);
			if (isAfterUnload?.(fall.time) === true || notedScenes.has(scene ?? "")) continue;
			notedScenes.add(scene ?? "");
			const [position] = fall.text.match("Fell at (.-) in second");
			const period =
				scene === undefined
					? `after ${formatDecimal(fall.time)} s`
					: sceneTime === undefined
						? `before or after scene "${scene}"`
						: `${formatDecimal(sceneTime)} s into scene "${scene}"`;
			findings.addNote(
				`A character had no floor under it at ${position}, ${period}. The simulator has no gravity.`,
			);
		}
	}

	/**
	 * Moves the finding to a machine that played from the start, if one has the error. Otherwise returns how the machines
	 * that have it reached the scene time.
	 */
	private locateOnReferenceMachine(
		finding: Finding,
		locateInScene: SceneLocator,
		getArrivalLabel: NonNullable<ProblemFilter["getArrivalLabel"]>,
	): string | undefined {
		if (finding.script === undefined) return undefined;
		const sourcePosition = `${finding.script.match("[^.]*$")[0]}:${finding.line}`;
		const arrivals: string[] = [];
		for (const text of this.universe.errors) {
			if (!containsSubstring(text, sourcePosition)) continue;
			const machine = text.match("^%[(.-)%]")[0] as string;
			const [arrival, time] = [getArrivalLabel(machine), this.timesByMessage.get(text)];
			if (arrival !== undefined) {
				if (!arrivals.includes(arrival)) arrivals.push(arrival);
			} else if (time !== undefined) {
				[finding.machine, finding.time, finding.sceneTime] = [machine, time, locateInScene(time).sceneTime];
				return undefined;
			}
		}
		return arrivals.isEmpty() ? undefined : arrivals.sort().join(" and ");
	}

	private recordMessageTimes(): void {
		for (const messages of [this.universe.errors, this.universe.warnings, this.universe.falls]) {
			// A scenario may clear an array after checking it.
			for (const index of $range(
				math.min(this.processedCounts.get(messages) ?? 0, messages.size()),
				messages.size() - 1,
			))
				if (!this.timesByMessage.has(messages[index]))
					this.timesByMessage.set(messages[index], this.universe.context.time);
			this.processedCounts.set(messages, messages.size());
		}
	}

	private getTimedMessages(messages: string[]): TimedMessage[] {
		return messages.map((text) => ({ text, time: this.timesByMessage.get(text) ?? this.universe.context.time }));
	}

	private addMessageFinding(
		kind: "warning" | "fall",
		{ text, time }: TimedMessage,
		locateInScene: SceneLocator,
		findings: FindingCollector,
	): void {
		const [machine, message = text] = text.match("^%[(.-)%] (.*)$") as LuaTuple<[string?, string?]>;
		findings.add(`${kind} ${normalizeMessage(message)}`, {
			kind,
			text: message,
			count: 1,
			time,
			machine,
			...locateInScene(time),
		});
	}
}
