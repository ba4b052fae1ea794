// Finds misspelled hook names and cue keys in a scene module's source, without running it. Names that are computed at
// run time are not detected here; the runtime logs them when the scene plays.
import { findTypos } from "../../../framework/src/core/parsing/fuzzy-match";
import {
	CUE_KEYS,
	ConfigSchema,
	getKeyNames,
	SCHEMA_KEYS,
	isOverriddenBySync,
} from "../../../framework/src/scene/cue-keys";

export interface SourceTypo {
	actual: string;
	suggestion: string;
	/** The 1-based offset of each occurrence to replace. */
	offsets: number[];
}

const IDENTIFIER_PATTERN = "[%a_][%w_]*";

function maskWithSpaces(text: string): string {
	return " ".rep(text.size());
}

function findQuotedStringEnd(source: string, startOffset: number): number {
	const quote = source.sub(startOffset, startOffset);
	let matchOffset: number | undefined = startOffset;
	while (true) {
		[matchOffset] = source.find(`[\\\n${quote}]`, matchOffset + 1);
		if (matchOffset === undefined) return source.size();
		if (source.sub(matchOffset, matchOffset) !== "\\") return matchOffset;
		matchOffset++;
	}
}

/** Returns the end offset of the comment or string literal that starts at `startOffset`, or nil if none does. */
function findCommentOrStringEnd(source: string, startOffset: number): number | undefined {
	if (source.find("^[\"'`]", startOffset)[0] !== undefined) return findQuotedStringEnd(source, startOffset);
	const isComment = source.sub(startOffset, startOffset + 1) === "--";
	const [bracketLevel] = source.match("^%[(=*)%[", isComment ? startOffset + 2 : startOffset);
	if (bracketLevel === undefined && !isComment) return undefined;
	return source.find(bracketLevel === undefined ? "\n" : `]${bracketLevel}]`, startOffset, true)[1] ?? source.size();
}

/** Replaces comments and string literals with spaces, which preserves every offset. */
function maskCommentsAndStrings(source: string): string {
	const segments: string[] = [];
	let startOffset = 1;
	while (true) {
		const [matchOffset] = source.find("[-\"'`%[]", startOffset);
		if (matchOffset === undefined) return segments.join("") + source.sub(startOffset);
		const endOffset = findCommentOrStringEnd(source, matchOffset);
		segments.push(
			endOffset === undefined
				? source.sub(startOffset, matchOffset)
				: source.sub(startOffset, matchOffset - 1) + maskWithSpaces(source.sub(matchOffset, endOffset)),
		);
		startOffset = (endOffset ?? matchOffset) + 1;
	}
}

class SourceScanner {
	readonly typos: SourceTypo[] = [];

	constructor(private readonly code: string) {}

	scanHooks(schemaName: string): void {
		const references = this.findMatches(`%f[%w_]${schemaName}[.:]()(${IDENTIFIER_PATTERN})`, this.code, 0);
		const assignments = [
			...this.findMatches(`%f[%w_]${schemaName}%.()(${IDENTIFIER_PATTERN})%s*=[^=]`, this.code, 0),
			...this.findMatches(`function%s+${schemaName}[.:]()(${IDENTIFIER_PATTERN})`, this.code, 0),
		];
		for (const { actual, suggestion } of findTypos(
			assignments.map(([, name]) => name),
			getKeyNames(SCHEMA_KEYS),
		))
			for (const [offset, name] of references) if (name === actual) this.addTypo(actual, suggestion, offset);
		for (const [offset] of this.findMatches(`%f[%w_]${schemaName}%.Preload%s*=%s*()({)`, this.code, 0))
			this.scanTableConstructor(offset, SCHEMA_KEYS.keys.Preload as ConfigSchema);
	}

	scanCues(schemaName: string): void {
		for (const [method, keyTable] of pairs(CUE_KEYS))
			for (const [offset] of this.findMatches(`%f[%w_]${schemaName}:${method}[%s(]*()({)`, this.code, 0))
				this.scanTableConstructor(offset, keyTable);
	}

	private scanTableConstructor(offset: number, keyTable: ConfigSchema, isArrayElement = false): void {
		const [constructorSource] = this.code.match("^%b{}", offset);
		if (constructorSource === undefined) return;
		// Masks each nested table except for its opening brace.
		const maskedBody = (constructorSource as string)
			.sub(2)
			.gsub("%b()", maskWithSpaces)[0]
			.gsub("%b{}", (nested) => `{${maskWithSpaces(nested).sub(2)}`)[0];
		if (keyTable.isArray === true && !isArrayElement) {
			for (const [matchOffset] of this.findMatches("()({)", maskedBody, offset))
				this.scanTableConstructor(matchOffset, keyTable, true);
			return;
		}
		// In a callback, "local a, volume = ..." declares variables, which are not table keys.
		const fields = `,${maskedBody.gsub("local%s[%w_,%s]*=", maskWithSpaces)[0].gsub("for%s[%w_,%s]*=", maskWithSpaces)[0]}`;
		const keys = this.findMatches(`[,;]%s*()(${IDENTIFIER_PATTERN})%s*=%f[^=]`, fields, offset - 1);
		const names = keys.map(([, name]) => name);
		for (const { actual, suggestion } of findTypos(names, getKeyNames(keyTable))) {
			if (names.includes("SyncToAudio") && isOverriddenBySync(suggestion)) continue;
			for (const [matchOffset, name] of keys) if (name === actual) this.addTypo(actual, suggestion, matchOffset);
		}
		for (const [matchOffset, name] of keys) {
			const kind = keyTable.keys[name];
			const [braceOffset] = this.code.match(`^${name}%s*=%s*(){`, matchOffset);
			if (typeIs(kind, "table") && braceOffset !== undefined)
				this.scanTableConstructor(braceOffset as number, kind);
		}
	}

	/** `pattern` must capture a position and a name. */
	private findMatches(pattern: string, text: string, baseOffset: number): Array<[offset: number, name: string]> {
		const results: Array<[number, string]> = [];
		for (const [position, name] of text.gmatch(pattern))
			results.push([(position as number) + baseOffset, name as string]);
		return results;
	}

	private addTypo(actual: string, suggestion: string, offset: number): void {
		const existing = this.typos.find((typo) => typo.actual === actual && typo.suggestion === suggestion);
		if (existing === undefined) this.typos.push({ actual, suggestion, offsets: [offset] });
		else existing.offsets.push(offset);
	}
}

export function findSourceTypos(source: string): SourceTypo[] {
	const code = maskCommentsAndStrings(source);
	const [schemaName] = code.match(`local%s+(${IDENTIFIER_PATTERN})[^=\n]*=[^=\n]*createSchema`);
	if (schemaName === undefined) return [];
	const scanner = new SourceScanner(code);
	scanner.scanHooks(schemaName as string);
	scanner.scanCues(schemaName as string);
	return scanner.typos.sort((a, b) => a.offsets[0] < b.offsets[0]);
}

export function applySourceFix(source: string, { actual, suggestion, offsets }: SourceTypo): string {
	return [...offsets]
		.sort((a, b) => a > b)
		.reduce((text, offset) => text.sub(1, offset - 1) + suggestion + text.sub(offset + actual.size()), source);
}
