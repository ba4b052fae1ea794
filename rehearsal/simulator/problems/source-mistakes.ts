// Recognizes a misspelled name on the line of an error. It would fail on Roblox too, whatever value the simulator lacked.
import { getBlockLines, getCodeLines, hasWord, matchesAny } from "./data-flow";
import { isSingleEditApart, MIN_TYPO_NAME_LENGTH } from "./missing-members";
import type { Incident, SourceLocation } from "./problem-log";

const toWordSet = (text: string): Set<string> => new Set(text.gsub("%s+", " ")[0].split(" "));

/** The global functions, and the keywords that can precede a parenthesis. */
const CALLABLE_WORDS =
	toWordSet(`assert collectgarbage delay elapsedTime error gcinfo getfenv getmetatable ipairs loadstring
	newproxy next pairs pcall print printidentity rawequal rawget rawlen rawset require select setfenv setmetatable settings spawn
	stats tick time tonumber tostring type typeof unpack UserSettings version wait warn xpcall ypcall Delay ElapsedTime Spawn Stats
	Version Wait and do else elseif function if in not or return then until while`);
const STRING_METHODS = toWordSet("byte find format gmatch gsub len lower match rep reverse split sub upper");
/** The documented fields of the result of GetProductInfoAsync, and those that the web API adds. */
const PRODUCT_INFO_FIELDS = toWordSet(`AssetId AssetTypeId CanBeSoldInThisGame CollectibleItemId CollectibleProductId
	CollectiblesItemDetails ContentRatingTypeId Created Creator Description DisplayDescription DisplayIconImageAssetId DisplayName
	IconImageAssetId IsForSale IsLimited IsLimitedUnique IsNew IsPublicDomain MinimumMembershipLevel Name PriceDiscountDetails
	PriceInRobux PriceInTickets ProductId ProductType Remaining SaleLocation Sales TargetId TimedOptions UserBasePriceInRobux`);
const PRODUCT_INFO_PATTERNS = [
	"GetProductInfo%a*%b()%s*$",
	"GetProductInfo%a*%b()%s+end",
	"pcall%([%w_.]*GetProductInfo",
];

const removeStrings = (line: string): string => line.gsub('%b""', '""')[0].gsub("%b''", '""')[0].gsub("%b``", '""')[0];

/** Returns whether `line` calls a name that is not a global function, and that the script only ever calls. */
function callsUndefinedGlobal(lines: string[], line: string): boolean {
	// A module can add globals to its caller's environment.
	if (lines.some((text) => hasWord(text, "getfenv") || text.find("^require%b()%(")[0] !== undefined)) return false;
	for (const [separator, match] of line.gmatch("([.:]?)([%a_][%w_]*)%(")) {
		const name = match as string;
		if (separator !== "" || CALLABLE_WORDS.has(name)) continue;
		const isDefinition = (text: string): boolean =>
			hasWord(text, name) && matchesAny(`${text} `, [`%f[%w_]${name}[^%w_(]`, `function%s+${name}%(`]);
		if (!lines.some(isDefinition)) return true;
	}
	return false;
}

/** A failed pcall returns a string in place of an object, so a missing method alone is no evidence. */
function isStringMethodTypo(lines: string[], line: string, methodName: string): boolean {
	const [receiver] = line.match(`([%w_]+):${methodName}%f[^%w_]`);
	if (receiver !== undefined && lines.some((text) => text.find(`%f[%w_]${receiver}%s*=%s*["'\`]`)[0] !== undefined))
		return true;
	return (
		methodName.find("^%l")[0] !== undefined &&
		[...STRING_METHODS].some((name) => isSingleEditApart(methodName, name))
	);
}

/** Returns the lines of the last statement before `lineNumber` that assigns the variable `name`. */
function findAssignment(lines: string[], lineNumber: number, name: string): string[] {
	for (const candidate of $range(lineNumber - 1, 1, -1)) {
		const line = lines[candidate - 1];
		if (!hasWord((line.match("^([%w_%s,:?]*)=[^=]")[0] ?? "") as string, name)) continue;
		const opensBlock = matchesAny(line, ["[{(]%s*$", "function%b()%s*$"]);
		return opensBlock ? getBlockLines(lines, candidate).map((blockLine) => lines[blockLine - 1]) : [line];
	}
	return [];
}

/** Returns the keys of the table constructor in `assignment`, or of the variable that follows its `or`. */
function getDefaultKeys(lines: string[], lineNumber: number, assignment: string[]): string[] {
	const [defaultsName] = (assignment[0] ?? "").match("%sor%s+([%a_][%w_]*)%s*$");
	const definition =
		defaultsName === undefined ? assignment : findAssignment(lines, lineNumber, defaultsName as string);
	const keys: string[] = [];
	for (const [key] of definition.join(" ").gmatch("[{,;]%s*([%a_][%w_]*)%s*=[^=]")) keys.push(key as string);
	return keys;
}

/** Returns whether the line reads a field that real product information lacks, or that is one edit from a default's key. */
function readsMisspelledField(lines: string[], lineNumber: number, line: string): boolean {
	for (const [variableName, match, rest] of `${line} `.gmatch("%f[%w_]([%a_][%w_]*)%.([%a_][%w_]*)()")) {
		const fieldName = match as string;
		if (matchesAny(line.sub(rest as number), ["^%s+or%s", "^%s+and%s", "^%s+then", "^%s*=[^=]"])) continue;
		const assignment = findAssignment(lines, lineNumber, variableName as string);
		const isAssigned = lines.some((text) => text.find(`%f[%w_]${fieldName}%s*=[^=]`)[0] !== undefined);
		if (assignment.isEmpty() || isAssigned) continue;
		if (assignment.some((text) => matchesAny(text, PRODUCT_INFO_PATTERNS))) {
			if (!PRODUCT_INFO_FIELDS.has(fieldName)) return true;
		} else if (
			fieldName.size() >= MIN_TYPO_NAME_LENGTH &&
			getDefaultKeys(lines, lineNumber, assignment).some((key) => isSingleEditApart(fieldName, key))
		)
			return true;
	}
	return false;
}

export function isSourceMistake({ kind, locations, error: { message } }: Incident): boolean {
	const site = locations[0] as SourceLocation | undefined;
	if (kind !== "error" || site === undefined) return false;
	const lines = getCodeLines(site.file.source);
	const line = removeStrings(lines[site.line - 1] ?? "");
	const [methodName] = message.match("missing method '([%w_]+)' of string");
	if (methodName !== undefined) return isStringMethodTypo(lines, line, methodName as string);
	if (message === "attempt to call a nil value") return callsUndefinedGlobal(lines, line);
	return hasWord(message, "nil") && readsMisspelledField(lines, site.line, line);
}
