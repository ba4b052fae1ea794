// Records each distinct problem in a universe's scripts. error-attribution.ts determines their causes.
import type { LuneInstance } from "../host/lune";
import { getCodeLines } from "./data-flow";
import { captureStack, countFramesAboveCatch, parseError, StackFrame } from "./stack-frames";
import { isCreatedByRoblox, ROBLOX_SCRIPTS_FEATURE } from "./roblox-scripts";
import type { UnsupportedFeature, ScriptError } from "./types";
import type { NodeView, WorldView } from "./views";

export const TIMEOUT_MESSAGE = "Script timeout: exhausted allowed execution time";
export const MISSING_MEMBER_PATTERN = '^(.-) is not a valid member of %w+ "(.*)"';
export const MODULE_FAILED_MESSAGE = "Requested module experienced an error while loading";

/** A `request` can also fail on Roblox. For a `stub`, the simulator returned placeholder data, which is reported only if a problem follows. */
export type UnsupportedKind = "member" | "asset" | "request" | "stub";

export interface ScriptFile {
	/** The script's full name at the time that it started. */
	chunk: string;
	name: string;
	original: LuneInstance;
	source: string;
	/** Computed when the first incident occurs in the script. */
	path?: string;
}

export interface SourceLocation {
	file: ScriptFile;
	line: number;
}

export interface Incident {
	/** An `unsupported` or a `require` incident was thrown, but may have been caught. A `waitTimeout` is a WaitForChild that timed out. */
	kind: "error" | "unsupported" | "require" | "wait" | "waitTimeout" | "warning" | "kick";
	error: ScriptError;
	locations: SourceLocation[];
	/** The world in which the incident first occurred. */
	world: WorldView;
	/** For a failed `require`, the module's own error. */
	cause?: Incident;
	/** The name of the awaited child. */
	subject?: string;
	/** For an unsupported use whose error was caught: how many of `locations` are inside the protected call. */
	abortedFrameCount?: number;
	/** For a wait: one function per warned thread, which returns whether that thread is still waiting. */
	waitCheckers?: Array<() => boolean>;
}

/** Returns the path of the script's original in the place file. The path of a player's copy would contain the player's name. */
function getScriptPath({ original, chunk }: ScriptFile): string {
	const names: string[] = [];
	let ancestor = original;
	for (; ancestor.Parent !== undefined; ancestor = ancestor.Parent) names.unshift(ancestor.Name);
	return ancestor.ClassName === "DataModel" ? names.join(".") : chunk;
}

function createScriptFile(node: NodeView, chunk: string): ScriptFile {
	return { chunk, name: node.name, original: node.savedProperties.source, source: node.readProperty("Source") };
}

/** Masks player names, addresses and numbers, which differ between occurrences of one error. */
function normalizeMessage(message: string, world: WorldView): string {
	let normalized = message;
	for (const player of world.getService("Players").children) normalized = normalized.split(player.name).join("0");
	return normalized.gsub("0x%x+", "0")[0].gsub("%-?%d[%d.]*", "0")[0];
}

/** Returns an entry with a count of 0. */
export function createScriptError(world: WorldView, message: string, locations: SourceLocation[]): ScriptError {
	const stack = locations.map(({ file, line }) => `${(file.path ??= getScriptPath(file))}:${line}`);
	const topLocation = locations[0] as SourceLocation | undefined;
	const isUnsupported = message.find("^not simulated: ")[0] !== undefined;
	return {
		key: `${world.side} ${stack[0] ?? ""} ${isUnsupported ? message : normalizeMessage(message, world)}`,
		message,
		script: topLocation?.file.path,
		line: topLocation?.line,
		side: world.side,
		stack,
		machine: world.label,
		count: 0,
		at: world.context.time,
		isTimeout: false,
		echoes: [],
	};
}

export class ProblemLog {
	readonly incidents: Incident[] = [];
	/** Keyed by feature name. */
	readonly unsupportedFeatures = new Map<
		string,
		Pick<UnsupportedFeature, "advice"> & { kind: UnsupportedKind; order: number }
	>();
	/** By source: the first start of each script. */
	readonly startedScripts = new Map<string, { file: ScriptFile; world: WorldView; startTime: number }>();
	/** By feature name: the generated strings that scripts have received. */
	readonly placeholderStrings = new Map<string, Set<string>>();
	/** The names of the properties and methods whose placeholder values a scenario has replaced. */
	readonly suppliedMembers = new Set<string>();
	/** True if the players are the command's own, and not a scenario's. */
	hasPlaceholderPlayers = false;
	private readonly incidentByKey = new Map<string, Incident>();
	private readonly scriptByChunk = new Map<string, ScriptFile>();
	private lastTimeout?: Incident;
	private lastFailedModule?: Incident;

	recordScriptStart(node: NodeView, chunk: string): void {
		const [file, { world }] = [createScriptFile(node, chunk), node];
		this.scriptByChunk.set(chunk, file);
		if (!this.startedScripts.has(file.source))
			this.startedScripts.set(file.source, { file, world, startTime: world.context.time });
	}

	/** Registers an unsupported feature that a file contains or a script has used. */
	registerUnsupported(featureName: string, advice?: string, kind: UnsupportedKind = "member"): void {
		if (!this.unsupportedFeatures.has(featureName))
			this.unsupportedFeatures.set(featureName, { advice, kind, order: this.unsupportedFeatures.size() });
	}

	/** `runningScript` owns the failed thread. It disambiguates scripts that have the same full name. */
	recordError(world: WorldView, text: string, stack: StackFrame[], runningScript?: NodeView): Incident {
		if (text.find(TIMEOUT_MESSAGE, 1, true)[0] !== undefined && this.lastTimeout !== undefined)
			return this.lastTimeout;
		const { message, frames } = parseError(text, (name) => this.scriptByChunk.has(name));
		const [unsupportedName] = message.match("^not simulated: ([^\n]*)$");
		const [child, parent] = message.match(MISSING_MEMBER_PATTERN) as LuaTuple<[string?, string?]>;
		if (child !== undefined) this.recordMissingMember(parent!, child);
		// The feature was used outside any script's thread.
		if (unsupportedName !== undefined && frames.isEmpty() && stack.isEmpty())
			this.registerUnsupported(unsupportedName as string);
		const cause = message.find(MODULE_FAILED_MESSAGE, 1, true)[0] === undefined ? undefined : this.lastFailedModule;
		// For a rethrown error, the stack shows only the last throw.
		const isRethrown =
			!frames.isEmpty() && !stack.some(({ chunk, line }) => chunk === frames[0].chunk && line === frames[0].line);
		return this.recordIncident(
			"error",
			world,
			message,
			isRethrown ? frames : [...frames, ...stack],
			runningScript,
			cause,
		);
	}

	recordTimeout(world: WorldView, frames: StackFrame[], runningScript?: NodeView): void {
		this.lastTimeout = this.recordIncident("error", world, TIMEOUT_MESSAGE, frames, runningScript);
		this.lastTimeout.error.isTimeout = true;
	}

	recordUnsupportedUse(world: WorldView, featureName: string, runningScript?: NodeView): void {
		this.registerUnsupported(featureName);
		const message = `not simulated: ${featureName}`;
		const incident = this.recordIncident("unsupported", world, message, captureStack(), runningScript);
		if (incident.error.count === 1) incident.abortedFrameCount = countFramesAboveCatch();
	}

	/** `generatedString` is a part of the placeholder, such as a name, that a message may quote. */
	recordStubUse(world: WorldView, featureName: string, advice?: string, generatedString?: string): void {
		this.registerUnsupported(featureName, advice, "stub");
		this.recordUnsupportedUse(world, featureName);
		if (generatedString === undefined) return;
		const generatedStrings = this.placeholderStrings.get(featureName) ?? new Set();
		this.placeholderStrings.set(featureName, generatedStrings.add(generatedString));
	}

	recordWarning(world: WorldView, message: string): void {
		this.recordIncident("warning", world, message, captureStack());
	}

	recordKick(world: WorldView, message: unknown): void {
		this.recordIncident("kick", world, `Kick(${message === undefined ? "" : `"${message}"`})`, captureStack());
	}

	/** Records that a script has accessed an event whose trigger is not simulated. */
	recordSilentEvent(world: WorldView, eventName: string): void {
		this.registerUnsupported(eventName, "It can be connected, but never fires.");
		const frames = captureStack();
		const source = frames.isEmpty() ? undefined : this.scriptByChunk.get(frames[0].chunk)?.source;
		const line = source === undefined ? "" : (getCodeLines(source)[frames[0].line - 1] ?? "");
		if (line.find(`${eventName.match("%w+$")[0]}:[Ww]ait%(`)[0] !== undefined)
			this.recordIncident("wait", world, `Infinite yield, because not simulated: ${eventName}`, frames);
	}

	recordFailedRequire(world: WorldView, cause: Incident, runningScript?: NodeView): void {
		this.lastFailedModule = cause;
		this.recordIncident("require", world, MODULE_FAILED_MESSAGE, captureStack(), runningScript, cause);
	}

	/** If `isWaiting` is omitted, the wait has timed out. */
	recordWait(parent: NodeView, child: string, thread: thread, isWaiting?: () => boolean): void {
		const message = `Infinite yield possible on '${parent.getFullName()}:WaitForChild("${child}")'`;
		this.recordMissingMember(parent.getFullName(), child);
		const kind = isWaiting === undefined ? "waitTimeout" : "wait";
		const incident = this.recordIncident(
			kind,
			parent.world,
			message,
			captureStack(thread),
			undefined,
			undefined,
			child,
		);
		if (isWaiting !== undefined) (incident.waitCheckers ??= []).push(isWaiting);
	}

	private recordMissingMember(parent: string, child: string): void {
		if (isCreatedByRoblox(parent, child))
			this.registerUnsupported(ROBLOX_SCRIPTS_FEATURE, "Its camera, controls and legacy chat do not run here.");
	}

	private recordIncident(
		kind: Incident["kind"],
		world: WorldView,
		message: string,
		frames: StackFrame[],
		runningScript?: NodeView,
		cause?: Incident,
		subject?: string,
	): Incident {
		const locations: SourceLocation[] = [];
		for (const { chunk, line } of frames) {
			const file =
				runningScript?.getFullName() === chunk
					? createScriptFile(runningScript, chunk)
					: this.scriptByChunk.get(chunk);
			if (file !== undefined && !locations.some((other) => other.line === line && other.file.chunk === chunk))
				locations.push({ file, line });
		}
		const scriptError = createScriptError(world, message, locations);
		// Scripts that reach an unsupported feature through a shared function are tracked separately, by their stacks.
		const incidentKey = `${kind} ${scriptError.key} ${cause?.error.key ?? ""} ${kind === "error" ? "" : scriptError.stack.join(" ")}`;
		let incident = this.incidentByKey.get(incidentKey);
		if (incident === undefined) {
			incident = { kind, error: scriptError, locations, world, cause, subject };
			this.incidentByKey.set(incidentKey, incident);
			this.incidents.push(incident);
		}
		incident.error.count++;
		return incident;
	}
}
