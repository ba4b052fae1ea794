// Parses a place or model file, or throws an error with the cause and the fix.
import { throwError, getFirstLine } from "../host/errors";
import { fs, LuneInstance, roblox } from "../host/lune";
import { BINARY_MAGIC } from "./chunks";
import { decompressWithNode } from "./decompression";
import { downgradeBinary } from "./downgrade-binary";
import { downgradeXml } from "./downgrade-xml";
import type { DowngradedFile } from "./downgraded-file";
import { FileBudget, RECOPY_HINT, throwTruncated } from "./limits";

export type FileKind = "place" | "model";

export interface ParsedFile {
	roots: LuneInstance[];
	/** The saved properties that could not be read, as "Class.Name". */
	skippedProperties: string[];
	/** Workspace.AuthorityMode is Server. Lune cannot read that property. */
	hasServerAuthority: boolean;
}

const GZIP_MAGIC = "\x1F\x8B";
/** The value of Enum.AuthorityMode.Server. */
const SERVER_AUTHORITY_MODE = 0;
const SAVE_HINT = "Save it from Studio with File > Save to File As, or build it with rojo build.";

/** Error messages for other file formats, by a pattern for the start of the file. */
const OTHER_FORMAT_MESSAGES: Array<[pattern: string, cause: string]> = [
	["^%s*$", `is empty. ${SAVE_HINT}`],
	["^version https://git%-lfs", "is a Git LFS pointer. Run git lfs pull to fetch the real file."],
	["^PK\x03\x04", "is a ZIP archive. Extract it, and pass the extracted file."],
	[
		"^%s*<![Dd][Oo][Cc]",
		"is a web page, probably from a download that requires a login. Download a copy through Studio.",
	],
	[
		"^%s*<[Hh][Tt][Mm][Ll]",
		"is a web page, probably from a download that requires a login. Download a copy through Studio.",
	],
	['^%s*{.*"tree"', "is a Rojo project. Build it with rojo build -o MyPlace.rbxl, and pass that file."],
	["^%s*{", "is JSON, probably the error response of a download. Download a copy through Studio."],
	["^\xFF\xFE", "is UTF-16 text, as written by PowerShell's > operator. Save or build it directly to a file."],
	["^<roblox!......", `was corrupted by a text conversion. Mark it as binary in .gitattributes. ${RECOPY_HINT}`],
	["^<roblox!", `is truncated. ${RECOPY_HINT}`],
];

function decompressGzip(bytes: string, budget: FileBudget): string {
	const outputs = decompressWithNode("gunzipSync", [{ bytes, maxSize: budget.maxBytes }]);
	if (outputs === "too-large") budget.addBytes(math.huge);
	return typeIs(outputs, "string") ? throwError(`is a truncated or corrupt gzip file. ${RECOPY_HINT}`) : outputs[0];
}

/** Decompresses gzip, and removes a byte-order mark and an XML declaration. */
function stripWrappers(fileContents: string, budget: FileBudget): string {
	const contents = fileContents.sub(1, 2) === GZIP_MAGIC ? decompressGzip(fileContents, budget) : fileContents;
	const textStart = contents.find("^\xEF?\xBB?\xBF?%s*")[1]! + 1;
	return contents.sub((contents.find("^<%?xml[^>]*>%s*", textStart)[1] ?? textStart - 1) + 1);
}

/** Throws if `contents` is not a valid Roblox file within the limits. */
function downgradeFile(contents: string, kind: FileKind, budget: FileBudget): DowngradedFile {
	if (contents.sub(1, BINARY_MAGIC.size()) === BINARY_MAGIC) return downgradeBinary(contents, budget);
	if (contents.find("^<roblox[%s>]")[0] !== undefined) {
		if (contents.find("</roblox>", 1, true)[0] === undefined) throwTruncated();
		const [isValid, fileOrError] = pcall(downgradeXml, contents, budget);
		if (isValid) return fileOrError;
		return contents.find("\n<<<<<<< ", 1, true)[0] === undefined
			? throwError(getFirstLine(fileOrError))
			: throwError("contains merge conflict markers. Resolve the conflict, or use one side's file.");
	}
	const filePrefix = contents.sub(1, 2000);
	const otherFormat = OTHER_FORMAT_MESSAGES.find(([pattern]) => filePrefix.find(pattern)[0] !== undefined);
	return throwError(otherFormat?.[1] ?? `is not a Roblox ${kind} file. ${SAVE_HINT}`);
}

function deserializeRoots(contents: string, kind: FileKind): LuneInstance[] {
	return kind === "place" ? roblox.deserializePlace(contents).GetChildren() : roblox.deserializeModel(contents);
}

/** The messages of its errors lack their subject, which is the file. */
function parseFile(contents: string, kind: FileKind): ParsedFile {
	const budget = new FileBudget(contents.size());
	const file = downgradeFile(stripWrappers(contents, budget), kind, budget);
	const [isParsed, rootsOrError] = pcall(deserializeRoots, file.contents, kind);
	const [isRecovered, roots] = pcall(() =>
		isParsed ? rootsOrError : deserializeRoots(file.removeUnreadableProperties(), kind),
	);
	if (!isRecovered) {
		const [reason] = getFirstLine(rootsOrError).gsub("^Failed to read document from buffer %- ", "");
		throwError(`is corrupt, or in a newer format than the simulator supports (${reason}). ${RECOPY_HINT}`);
	}
	return {
		roots,
		skippedProperties: [...file.skippedProperties].sort(),
		hasServerAuthority: kind === "place" && file.authorityMode === SERVER_AUTHORITY_MODE,
	};
}

export function readBytes(path: string): string {
	const [isRead, contents] = pcall(fs.readFile, path);
	return isRead
		? contents
		: throwError(`${path} cannot be opened: ${getFirstLine(contents)}. Check its read permission.`);
}

export function openFile(contents: string, path: string, kind: FileKind): ParsedFile {
	const [isParsed, fileOrError] = pcall(parseFile, contents, kind);
	return isParsed ? fileOrError : throwError(`${path} ${fileOrError}`);
}
