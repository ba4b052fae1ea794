// Tracks the code that one unsupported feature has tainted. If source text is the only evidence, an error is attributed to
// the feature only if its line depends on it: one unsupported feature does not explain every error in a script.
import { cannotBeChild, isLikelyTypo, MissingMember, parseMissingMember } from "./missing-members";
import { getConditionLines } from "./control-flow";
import { DataFlow, getBlockLines, getCodeLines, hasWord, traceDataFlow } from "./data-flow";
import { Incident, ProblemLog, ScriptFile, SourceLocation, UnsupportedKind } from "./problem-log";
import { isCreatedByRoblox, ROBLOX_SCRIPTS_FEATURE } from "./roblox-scripts";
import type { UnsupportedFeature } from "./types";
import type { WorldView } from "./views";

const LOOKUP_PATTERNS = [
	"Child%s*%(%s*[\"']([^\"']+)",
	"GetAttribute%s*%(%s*[\"']([^\"']+)",
	"_G%.([%w_]+)",
	"shared%.([%w_]+)",
];

const STORAGE_SERVICES = ["ServerStorage", "ServerScriptService", "ReplicatedStorage"];

const NAME_DEFINITION_PATTERNS = ["[\"']([^\"'%c]+)[\"']", "_G%.([%w_]+)", "shared%.([%w_]+)"];
const definedNamesCache = new Map<string, string[]>();

/** Returns the string literals and globals in `text`, except those that are only looked up. */
function getDefinedNames(text: string): string[] {
	if (!definedNamesCache.has(text)) {
		const [textWithoutLookups] = text.gsub("Child%s*%b()", "")[0].gsub("Get%w+%s*%b()", "");
		const names: string[] = [];
		for (const pattern of NAME_DEFINITION_PATTERNS)
			for (const [name] of textWithoutLookups.gmatch(pattern)) names.push(name as string);
		definedNamesCache.set(text, names);
	}
	return definedNamesCache.get(text)!;
}

function findAllMatches(text: string, pattern: string): string[] {
	const found: string[] = [];
	for (const [match] of text.gmatch(pattern)) found.push(match as string);
	return found;
}

export function isNilError(message: string): boolean {
	return hasWord(message, "nil") || message.find("missing method", 1, true)[0] !== undefined;
}

export class Taint {
	/** By source: the lines that did not get their values, and the data flow from them. */
	protected readonly taintBySource = new Map<string, { file: ScriptFile; seedLines: Set<number>; flow?: DataFlow }>();
	/** The sources of scripts that were aborted or never ran. */
	protected readonly skippedSources = new Set<string>();

	/** The names of instances in storage services, which skipped code could have moved or cloned. */
	private readonly storedNames = new Set<string>();
	private readonly scannedWorlds = new Set<WorldView>();
	/** This cache and the next are cleared when an incident is added. */
	private skippedEffectsCache?: { definedNames: Set<string>; reparents: boolean };
	private readonly dependentLinesCache = new Map<string, Set<number>>();

	constructor(
		readonly feature: UnsupportedFeature,
		readonly kind: UnsupportedKind,
		protected readonly log: ProblemLog,
	) {}

	hasUses(): boolean {
		return !this.taintBySource.isEmpty() || !this.skippedSources.isEmpty();
	}

	addIncident({ kind, locations, world }: Incident): void {
		if (kind === "error" || kind === "wait") return this.addAbortedScripts(locations, world);
		for (const location of locations) this.addSeed(location);
		if (this.kind !== "stub") this.addStoredNames(world);
	}

	explainsIncident(incident: Incident): boolean {
		const { kind, locations } = incident;
		const { message, isTimeout } = incident.error;
		const missingMember = parseMissingMember(incident);
		if (missingMember !== undefined) return this.explainsMissingMember(missingMember, incident);
		if ((kind === "warning" || kind === "kick") && locations[0] !== undefined)
			return this.isFailureBranch(locations[0]);
		if (isTimeout && locations[0] !== undefined) return this.isLoopExitTainted(locations[0]);
		const involvesNil = isNilError(message);
		return locations.some(({ file, line }, depth) => {
			const isTainted = this.getDataFlow(file.source)?.taintedLines.has(line) === true;
			if (depth === 0 && isTainted) return true;
			// An outer stack frame passed a tainted value, unless it only calls one callback after another.
			if (!involvesNil || this.taintBySource.get(file.source)?.seedLines.has(line) === true) return false;
			return isTainted || this.getDependentLines(file).has(line);
		});
	}

	/** A missing asset could have created any instance, so it can explain any wait for a child. */
	mightExplainIncident(incident: Incident): boolean {
		return this.kind === "asset" && incident.subject !== undefined && !isLikelyTypo(parseMissingMember(incident)!);
	}

	private explainsMissingMember(missingMember: MissingMember, { kind, locations: [site] }: Incident): boolean {
		const { parentPath, memberName } = missingMember;
		if (this.feature.what === ROBLOX_SCRIPTS_FEATURE && isCreatedByRoblox(parentPath, memberName)) return true;
		if (cannotBeChild(missingMember)) return false;
		if (this.getSkippedEffects().definedNames.has(memberName)) return true;
		if (isLikelyTypo(missingMember)) return false;
		const usesTaintedValue =
			site !== undefined && this.getDataFlow(site.file.source)?.directUseLines.has(site.line) === true;
		return (
			this.wouldCreateName(memberName) ||
			(kind === "error" && (usesTaintedValue || this.wouldPopulateParent(parentPath)))
		);
	}

	/** Returns whether `line` uses the result of the failed call, or is directly under a test of it. */
	private isFailureBranch({ file, line }: SourceLocation): boolean {
		const directUseLines = this.getDataFlow(file.source)?.directUseLines;
		if (directUseLines === undefined) return false;
		return [line, ...getConditionLines(getCodeLines(file.source), line)].some((candidate) =>
			directUseLines.has(candidate),
		);
	}

	/** Returns whether a loop's condition or exit statement is tainted. */
	protected isLoopExitTainted({ file, line }: SourceLocation): boolean {
		const lines = getCodeLines(file.source);
		const taintedLines = this.getDataFlow(file.source)?.taintedLines;
		const controlsLoop = (lineNumber: number): boolean =>
			["while", "until", "break", "return"].some((word) => hasWord(lines[lineNumber - 1], word));
		return getBlockLines(lines, line).some(
			(lineNumber) => taintedLines?.has(lineNumber) === true && controlsLoop(lineNumber),
		);
	}

	protected addSeed({ file, line }: SourceLocation): void {
		const seedLines = this.taintBySource.get(file.source)?.seedLines ?? new Set();
		this.taintBySource.set(file.source, { file, seedLines: seedLines.add(line) });
		this.clearCaches();
	}

	private clearCaches(): void {
		this.skippedEffectsCache = undefined;
		this.dependentLinesCache.clear();
	}

	private addStoredNames(world: WorldView): void {
		if (this.scannedWorlds.has(world)) return;
		this.scannedWorlds.add(world);
		for (const serviceName of STORAGE_SERVICES)
			for (const { name } of world.getService(serviceName).getDescendants()) this.storedNames.add(name);
	}

	protected addAbortedScripts(locations: SourceLocation[], world: WorldView): void {
		// A script that fails in every frame causes thousands of incidents.
		if (this.scannedWorlds.has(world) && locations.every(({ file }) => this.skippedSources.has(file.source)))
			return;
		this.clearCaches();
		this.addStoredNames(world);
		const modules = world.root
			.getDescendants()
			.filter((node) => node.isA("ModuleScript"))
			.map((node) => ({ name: node.name, text: node.readProperty<string>("Source") }));
		const addSource = (source: string): void => {
			if (this.skippedSources.has(source)) return;
			this.skippedSources.add(source);
			if (!hasWord(source, "require") && !hasWord(source, "import")) return;
			const loadsAll = hasWord(source, "GetChildren") || hasWord(source, "GetDescendants");
			// A module that has already run can still hold the names that this script would have assigned.
			const assignsNames = source.find("%.Name%s*=%s*[%a_]")[0] !== undefined;
			for (const { name, text } of modules) {
				if (this.skippedSources.has(text)) continue;
				const isUnstarted = !this.log.startedScripts.has(text);
				if (hasWord(source, name) ? isUnstarted || assignsNames : isUnstarted && loadsAll) addSource(text);
			}
		};
		for (const { file } of locations) addSource(file.source);
	}

	protected getDataFlow(source: string): DataFlow | undefined {
		const entry = this.taintBySource.get(source);
		return entry && (entry.flow ??= traceDataFlow(getCodeLines(source), entry.seedLines));
	}

	protected getSkippedCode(): string[] {
		const sourceTexts = [...this.skippedSources];
		for (const [source] of this.taintBySource) {
			const { taintedLines: lines } = this.getDataFlow(source)!;
			const taintedLines = getCodeLines(source).filter((_, index) => lines.has(index + 1));
			sourceTexts.push(taintedLines.join("\n"));
		}
		return sourceTexts;
	}

	/** Returns whether skipped code assigns `name` to something, or reparents a stored instance with that name. */
	protected wouldCreateName(name: string): boolean {
		const { definedNames, reparents } = this.getSkippedEffects();
		return definedNames.has(name) || (reparents && this.storedNames.has(name));
	}

	private getSkippedEffects(): { definedNames: Set<string>; reparents: boolean } {
		if (this.skippedEffectsCache !== undefined) return this.skippedEffectsCache;
		const sourceTexts = this.getSkippedCode();
		const definedNames = new Set<string>();
		for (const text of sourceTexts) for (const name of getDefinedNames(text)) definedNames.add(name);
		const sources = [...this.skippedSources, ...[...this.taintBySource].map(([source]) => source)];
		const reparents =
			sourceTexts.some((text) => text.find("%.Parent%s*=")[0] !== undefined) &&
			sources.some((source) => [...STORAGE_SERVICES, "script"].some((word) => hasWord(source, word)));
		return (this.skippedEffectsCache = { definedNames, reparents });
	}

	/** Returns whether a missing asset would have been parented to `parentPath`. */
	private wouldPopulateParent(parentPath: string): boolean {
		if (this.kind !== "asset") return false;
		const name = (parentPath.match("[^.]*$")[0] as string).lower();
		for (const [source] of this.taintBySource) {
			const { taintedLines } = this.getDataFlow(source)!;
			const isReparentLine = (line: string, index: number): boolean =>
				taintedLines.has(index + 1) &&
				hasWord(((line.match("%.Parent%s*=(.*)")[0] ?? "") as string).lower(), name);
			if (getCodeLines(source).some(isReparentLine)) return true;
		}
		return false;
	}

	/** Returns the lines of a script that use a tainted module's exports, or look up something that was never created. */
	protected getDependentLines({ source }: ScriptFile): Set<number> {
		const { dependentLinesCache } = this;
		if (dependentLinesCache.has(source)) return dependentLinesCache.get(source)!;
		const lines = getCodeLines(source);
		const names = new Set<string>();
		for (const [taintedSource, { file }] of this.taintBySource)
			if (this.kind !== "stub" && taintedSource !== source && hasWord(source, file.name))
				for (const name of this.getTaintedExports(file)) names.add(name);
		const seedLines = new Set<number>();
		const patterns = LOOKUP_PATTERNS.filter((pattern) =>
			findAllMatches(source, pattern).some((name) => this.wouldCreateName(name)),
		);
		lines.forEach((line, index) => {
			for (const pattern of patterns)
				for (const [name] of line.gmatch(pattern))
					if (this.wouldCreateName(name as string)) seedLines.add(index + 1);
			if (
				names.has("") &&
				hasWord(line, "require") &&
				[...names].some((name) => name !== "" && hasWord(line, name))
			)
				seedLines.add(index + 1);
		});
		const isUnaffected = seedLines.isEmpty() && names.isEmpty();
		return dependentLinesCache
			.set(source, isUnaffected ? seedLines : traceDataFlow(lines, seedLines, names).taintedLines)
			.get(source)!;
	}

	/** The empty string represents the module's return value. */
	private getTaintedExports({ source, name }: ScriptFile): string[] {
		const { taintedNames } = this.getDataFlow(source)!;
		return taintedNames.has("") ? [...taintedNames, name] : [...taintedNames];
	}
}
