// Tracks the code that depends on one placeholder value. A placeholder usually takes the same branches as the real value, so
// it explains only a problem that uses the value directly, or that a test of the value leads to.
import { findFunctionLine, getConditionLines, getFollowingLines } from "./control-flow";
import { DataFlow, escapePattern, getCodeLines, hasWord, traceDataFlow } from "./data-flow";
import { IdConditions } from "./id-conditions";
import { findBlockingGuard } from "./id-guards";
import { isLikelyTypo, parseMissingMember } from "./missing-members";
import type { Placeholder } from "./placeholders";
import type { Incident, ProblemLog, ScriptFile, SourceLocation } from "./problem-log";
import { isNilError, Taint } from "./taint";
import type { UnsupportedFeature } from "./types";

/** These lines use an identifier without selecting anything by it: in a string, or to test whether the place is published. */
const NEUTRAL_USE_PATTERNS = [
	"%.%.%s*@",
	"@%s*%.%.",
	"%.%.%s*tostring%(@",
	"`.*{@}",
	"format%b()",
	"@%s*[=~><]=?%s*0%f[^%d]",
	"Teleport%w*%(%s*@",
];
const REJECTION_WORDS = ["error", "assert"];
/** Showrunner and the package managers' directories. A package compares an id with its options, and supports any place. */
const PACKAGE_PATH_PATTERNS = ["%.[Ss]howrunner%.", "%.node_modules%.", "%._Index%."];

function isPackageScript({ chunk }: ScriptFile): boolean {
	return PACKAGE_PATH_PATTERNS.some((pattern) => `${chunk}.`.find(pattern)[0] !== undefined);
}

function isNeutralUse(line: string, usePattern: string): boolean {
	let remainder = line.gsub(usePattern, "@")[0];
	for (const pattern of NEUTRAL_USE_PATTERNS) remainder = remainder.gsub(pattern, "")[0];
	return remainder.find("@", 1, true)[0] === undefined;
}

export class PlaceholderTaint extends Taint {
	/** Where a test of the placeholder, or a wait for it, keeps the rest of a script from running. */
	readonly blockingLocations: SourceLocation[] = [];
	private readonly consumerFlows = new Map<string, DataFlow>();

	/** Without `placeholder`, the uses are the incidents from `recordStubUse`. */
	constructor(
		feature: UnsupportedFeature,
		log: ProblemLog,
		private readonly placeholder?: Placeholder,
	) {
		super(feature, "stub", log);
		if (placeholder === undefined) return;
		const suppliedNames = log.suppliedMembers;
		const memberNames = placeholder.memberNames.filter(
			(name) => !suppliedNames.has(name) && !suppliedNames.has(`${name}Async`),
		);
		for (const [, { file, world }] of log.startedScripts)
			if (!memberNames.isEmpty() && placeholder.isSupplied?.(world) !== true)
				this.addUses(file, placeholder, memberNames);
		if (placeholder.isIdentifier === true && this.hasUses())
			this.addBlockingGuards(`${placeholder.receiverPattern}${memberNames[0]}`);
	}

	override explainsIncident(incident: Incident): boolean {
		const { kind, locations, error: entry } = incident;
		if (this.isQuotedIn(entry.message)) return true;
		const site = locations[0] as SourceLocation | undefined;
		if (site === undefined) return false;
		const missingMember = parseMissingMember(incident);
		if (missingMember !== undefined && kind !== "warning") {
			if (isLikelyTypo(missingMember)) return false;
			const isLiteral = hasWord(getCodeLines(site.file.source)[site.line - 1] ?? "", missingMember.memberName);
			if (!isLiteral && this.usesValue(site)) return true;
			return this.hasSkippedCode() && this.wouldCreateName(missingMember.memberName);
		}
		// A library warns about many things, so a warning needs evidence in its own script or its caller's.
		const isNearUse =
			this.placeholder?.isIdentifier === true ||
			locations.some(({ file }) => this.taintBySource.has(file.source));
		if (kind === "warning" && !isNearUse) return false;
		if (kind !== "error") return this.isRejection(site) || (kind === "warning" && this.isLoggerCall(locations));
		if (entry.isTimeout) return this.isLoopExitTainted(site);
		if (this.isRejection(site, true) || this.followsMissingValue(site)) return true;
		if (hasWord(entry.message, "interval is empty")) return this.usesValue(site);
		if (!isNilError(entry.message)) return false;
		if (this.usesValue(site)) return this.indexesValue(site, entry.message);
		// The caller passed the value.
		const caller = locations[1] as SourceLocation | undefined;
		return (caller !== undefined && this.passesValue(caller, site, entry.message)) || this.usesSkippedEffect(site);
	}

	/** Only the branches on an identifier are skipped, besides the scripts that an error aborted. */
	protected override getSkippedCode(): string[] {
		return this.placeholder?.isIdentifier === true ? super.getSkippedCode() : [...this.skippedSources];
	}

	/** Adds the scripts that are skipped at `blockingLocations`. */
	addBlockedScripts(): void {
		for (const location of this.blockingLocations)
			this.addAbortedScripts([location], this.log.startedScripts.get(location.file.source)!.world);
	}

	private hasSkippedCode(): boolean {
		return (
			!this.skippedSources.isEmpty() || (this.placeholder?.isIdentifier === true && !this.taintBySource.isEmpty())
		);
	}

	private usesSkippedEffect({ file, line }: SourceLocation): boolean {
		return !this.skippedSources.isEmpty() && this.getDependentLines(file).has(line);
	}

	private addUses(file: ScriptFile, placeholder: Placeholder, memberNames: string[]): void {
		const { receiverPattern = "[.:]", isIdentifier = false, waitPatterns = [] } = placeholder;
		const isInSource = (pattern: string): boolean => {
			// A plain search for a capitalized word is much faster than the pattern.
			const [word] = pattern.match("%u%l%l+%w*");
			return file.source.find((word ?? "") as string, 1, true)[0] !== undefined;
		};
		const usePatterns = memberNames.filter(isInSource).map((name) => receiverPattern + name);
		if (usePatterns.isEmpty() && !waitPatterns.some(isInSource)) return;
		const lines = getCodeLines(file.source);
		lines.forEach((line, index) => {
			const isUse = (pattern: string): boolean =>
				line.find(pattern)[0] !== undefined && !(isIdentifier && isNeutralUse(line, pattern));
			if (usePatterns.some(isUse)) this.addSeed({ file, line: index + 1 });
			if (line.find("^%S")[0] === undefined || hasWord(line, "function") || hasWord(line, "end")) return;
			if (waitPatterns.some(isUse) && !getFollowingLines(lines, index + 1).isEmpty())
				this.blockingLocations.push({ file, line: index + 1 });
		});
	}

	private addBlockingGuards(idPattern: string): void {
		const readers = [...this.taintBySource].map(([, { file }]) => file);
		for (const [source, { file, world }] of this.log.startedScripts) {
			const modules = readers.filter(
				(reader) => reader.source !== source && !isPackageScript(reader) && hasWord(source, reader.name),
			);
			if (isPackageScript(file) || (modules.isEmpty() && !this.taintBySource.has(source))) continue;
			const lines = getCodeLines(source);
			const moduleLines = modules.map((module) => getCodeLines(module.source));
			const conditions = new IdConditions(lines, idPattern, moduleLines, world.isStudio);
			const line = findBlockingGuard(lines, conditions, this.getDataFlow(source)?.directUseLines);
			if (line !== undefined) this.blockingLocations.push({ file, line });
		}
	}

	private isQuotedIn(message: string): boolean {
		const pattern = this.placeholder?.messagePattern;
		if (pattern !== undefined && !this.taintBySource.isEmpty()) return message.find(pattern)[0] !== undefined;
		return [...(this.log.placeholderStrings.get(this.feature.what) ?? new Set<string>())].some((text) =>
			hasWord(message, text),
		);
	}

	/** Returns the data flow in a script, from its own uses and from the exports of the modules that it names. */
	private getConsumerFlow({ source }: ScriptFile): DataFlow {
		if (this.consumerFlows.has(source)) return this.consumerFlows.get(source)!;
		const lines = getCodeLines(source);
		const seedLines = table.clone(this.taintBySource.get(source)?.seedLines ?? new Set<number>());
		for (const [moduleSource, { file }] of this.taintBySource) {
			if (moduleSource === source || !hasWord(source, file.name)) continue;
			const { taintedNames } = this.getDataFlow(moduleSource)!;
			const exportPatterns = [...taintedNames]
				.filter((name) => name !== "" && hasWord(source, name))
				.map((name) => `[.:]${name}%f[^%w_]`);
			if (taintedNames.has("")) exportPatterns.push(`require.*%f[%w_]${escapePattern(file.name)}%f[^%w_]`);
			lines.forEach((line, index) => {
				if (exportPatterns.some((pattern) => line.find(pattern)[0] !== undefined)) seedLines.add(index + 1);
			});
		}
		return this.consumerFlows.set(source, traceDataFlow(lines, seedLines)).get(source)!;
	}

	protected override addSeed(location: SourceLocation): void {
		super.addSeed(location);
		this.consumerFlows.clear();
	}

	private usesValue({ file, line }: SourceLocation): boolean {
		return this.getConsumerFlow(file).directUseLines.has(line);
	}

	/** For "attempt to index nil with 'key'", returns whether the expression before the key is the tainted part of the line. */
	private indexesValue({ file, line }: SourceLocation, message: string): boolean {
		const expression = findIndexedExpression({ file, line }, message);
		const usedNames = this.getConsumerFlow(file).usedNamesByLine.get(line) ?? [];
		return expression === undefined || usedNames.isEmpty() || usedNames.some((name) => hasWord(expression, name));
	}

	/** Returns whether `site` indexes a parameter of its function, to which `caller` passed a tainted argument. */
	private passesValue(caller: SourceLocation, site: SourceLocation, message: string): boolean {
		const lines = getCodeLines(site.file.source);
		const parameters = (lines[(findFunctionLine(lines, site.line) ?? 0) - 1] ?? "").match("%b()")[0] as
			string | undefined;
		const variableName = findIndexedExpression(site, message)?.match("^[%w_]+")[0] as string | undefined;
		return variableName !== undefined && hasWord(parameters ?? "", variableName) && this.usesValue(caller);
	}

	/** Returns whether `site` uses the value, runs because of a test of it, or follows a search for it that returned nothing. */
	private isRejection(site: SourceLocation, mustThrow = false): boolean {
		const { file, line } = site;
		const lines = getCodeLines(file.source);
		const text = lines[line - 1] ?? "";
		if (mustThrow && !REJECTION_WORDS.some((word) => hasWord(text, word))) return false;
		if (this.usesValue(site)) return true;
		if (hasWord(text, "assert")) return false;
		const conditionLines = getConditionLines(lines, line);
		if (!conditionLines.isEmpty())
			return conditionLines.some((candidate) => this.usesValue({ file, line: candidate }));
		const functionLine = findFunctionLine(lines, line);
		return [...this.getConsumerFlow(file).taintedLines].some(
			(candidate) =>
				candidate < line &&
				hasWord(lines[candidate - 1], "return") &&
				findFunctionLine(lines, candidate) === functionLine &&
				!hasFollowingCalls(lines, candidate, line),
		);
	}

	/** A logging module calls `warn` for its caller. */
	private isLoggerCall(locations: SourceLocation[]): boolean {
		const caller = locations.find(({ file }) => file.source !== locations[0].file.source);
		const text = caller === undefined ? "" : (getCodeLines(caller.file.source)[caller.line - 1] ?? "").lower();
		return text.find("warn", 1, true)[0] !== undefined && this.isRejection(caller!);
	}

	/** Returns whether `site` is in the branch for a value that is nil, such as a key that an empty store lacks. */
	private followsMissingValue({ file, line }: SourceLocation): boolean {
		const lines = getCodeLines(file.source);
		const [conditionLine, earlierLine] = getConditionLines(lines, line) as [number?, number?];
		if (this.placeholder !== undefined || conditionLine === undefined || earlierLine !== undefined) return false;
		const usedNames = this.getConsumerFlow(file).usedNamesByLine.get(conditionLine) ?? [];
		return usedNames.some((name) =>
			[`if%s+not%s+${name}%s+then`, `${name}%s*==%s*nil`].some(
				(pattern) => lines[conditionLine - 1].find(pattern)[0] !== undefined,
			),
		);
	}
}

function findIndexedExpression({ file, line }: SourceLocation, message: string): string | undefined {
	const [key] = message.match("attempt to index nil with '([%w_]+)'");
	const text = getCodeLines(file.source)[line - 1] ?? "";
	return key === undefined
		? undefined
		: (text.match(`([%w_.:%[%]()"']+)[.:]${key}%f[^%w_]`)[0] as string | undefined);
}

/** Returns whether a line between `firstLine` and `lastLine`, exclusive, calls a function. */
function hasFollowingCalls(lines: string[], firstLine: number, lastLine: number): boolean {
	return lines.some(
		(line, index) => index >= firstLine && index < lastLine - 1 && line.find("(", 1, true)[0] !== undefined,
	);
}
