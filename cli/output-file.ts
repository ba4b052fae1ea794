// A file that a command writes. It replaces only an earlier output of the same format, and does so atomically.
import fs from "node:fs";
import path from "node:path";
import { getSystemErrorMessage } from "node:util";

import type { CleanupScope } from "./cleanup.ts";
import { escapeLine } from "./terminal.ts";

export interface OutputFormat {
	/** Names the format in messages, such as "report". */
	noun: string;
	/** Returns whether any release wrote the file. `contents` is truncated to `MAX_INSPECTED_BYTES`. */
	isOwnOutput: (contents: Buffer) => boolean;
}

const MAX_INSPECTED_BYTES = 16 * 1024 * 1024;
const HAS_CASE_SENSITIVE_PATHS = process.platform !== "darwin" && process.platform !== "win32";

export function describeFileType(stats: fs.Stats): string {
	if (stats.isFile()) return "a file";
	if (stats.isDirectory()) return "a directory";
	if (stats.isFIFO()) return "a pipe";
	return stats.isSocket() ? "a socket" : "a device";
}

function readPrefix(filePath: string, byteCount: number): Buffer {
	const prefix = Buffer.alloc(byteCount);
	const descriptor = fs.openSync(filePath, "r");
	try {
		return prefix.subarray(0, fs.readSync(descriptor, prefix));
	} finally {
		fs.closeSync(descriptor);
	}
}

/** Returns `filePath` if it exists, even as a dangling link, or else its nearest existing ancestor. */
function findExistingPath(filePath: string): string {
	const parentPath = path.dirname(filePath);
	if (parentPath === filePath) return filePath;
	const existingParentPath = findExistingPath(parentPath);
	if (existingParentPath !== parentPath || !fs.statSync(parentPath).isDirectory()) return existingParentPath;
	return fs.lstatSync(filePath, { throwIfNoEntry: false }) === undefined ? parentPath : filePath;
}

/** Resolves the symbolic links in an absolute path whose last segments need not exist. */
function resolveLinks(filePath: string): string {
	const existingPath = findExistingPath(filePath);
	return path.join(fs.realpathSync.native(existingPath), path.relative(existingPath, filePath));
}

export class OutputFile {
	/** The option or command that names the file. */
	readonly origin: string;
	/** The absolute path as the user gave it. */
	readonly path: string;
	readonly format: OutputFormat;

	constructor(origin: string, filePath: string, format: OutputFormat) {
		this.origin = origin;
		this.path = filePath;
		this.format = format;
	}

	throwError(reason: string): never {
		throw new Error(escapeLine(`${this.origin} cannot write ${this.path}: ${reason}. Pass a different path.`));
	}

	/** Throws unless the file can be created or replaced. Returns whether it holds an earlier output. */
	validate(): boolean {
		return this.translateSystemErrors(() => {
			const existingPath = findExistingPath(this.path);
			if (existingPath !== this.path) {
				const parentStats = fs.statSync(existingPath);
				if (!parentStats.isDirectory())
					this.throwError(`${existingPath} is ${describeFileType(parentStats)}, not a directory`);
				fs.accessSync(existingPath, fs.constants.W_OK);
				return false;
			}
			const isLink = fs.lstatSync(this.path).isSymbolicLink();
			const stats = fs.statSync(this.path, { throwIfNoEntry: false });
			if (stats === undefined) this.throwError("it is a symbolic link to a missing file");
			const subject = `it is ${isLink ? "a symbolic link to " : stats.isFile() && stats.nlink > 1 ? "a hard link to " : ""}`;
			if (!stats.isFile()) this.throwError(`${subject}${describeFileType(stats)}, not a regular file`);
			// An empty file, such as one from mktemp, has no contents to lose.
			const isPlaceholder = stats.size === 0 && !isLink && stats.nlink === 1;
			const prefix = readPrefix(this.path, Math.min(stats.size, MAX_INSPECTED_BYTES));
			if (!isPlaceholder && !this.format.isOwnOutput(prefix))
				this.throwError(`${subject}an existing file that is not a Showrunner ${this.format.noun}`);
			for (const writtenPath of [this.path, path.dirname(resolveLinks(this.path))])
				fs.accessSync(writtenPath, fs.constants.W_OK);
			return !isPlaceholder;
		});
	}

	/** Throws if both outputs are one file, or one is the other's directory. Both must be valid. */
	assertDistinctFrom(other: OutputFile): void {
		const [ownPath, otherPath] = [this, other]
			.map((file) => resolveLinks(file.path) + path.sep)
			.map((realPath) => (HAS_CASE_SENSITIVE_PATHS ? realPath : realPath.toLowerCase()));
		if (ownPath === otherPath) this.throwError(`${other.origin} names the same file`);
		if (ownPath.startsWith(otherPath) || otherPath.startsWith(ownPath))
			this.throwError(`${other.origin} names ${other.path}, and one path contains the other`);
	}

	/** Writes `contents` to a temporary file beside the target, and returns a function that renames it onto the target. */
	stage(contents: Buffer, scope: CleanupScope): () => void {
		// The target may have changed since the command started.
		this.validate();
		return this.translateSystemErrors(() => {
			const targetPath = resolveLinks(this.path);
			const temporaryPath = path.join(path.dirname(targetPath), `.showrunner-${crypto.randomUUID()}.tmp`);
			const earlierMode = fs.statSync(targetPath, { throwIfNoEntry: false })?.mode;
			fs.mkdirSync(path.dirname(targetPath), { recursive: true });
			scope.trackPath(temporaryPath);
			fs.writeFileSync(temporaryPath, contents, { flag: "wx", flush: true, mode: earlierMode });
			// The umask applies to the mode of a new file.
			if (earlierMode !== undefined) fs.chmodSync(temporaryPath, earlierMode);
			return () => this.translateSystemErrors(() => fs.renameSync(temporaryPath, targetPath));
		});
	}

	private translateSystemErrors<T>(operation: () => T): T {
		try {
			return operation();
		} catch (cause) {
			const { errno } = cause as NodeJS.ErrnoException;
			if (errno === undefined) throw cause;
			return this.throwError(getSystemErrorMessage(errno));
		}
	}
}
