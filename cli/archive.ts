// Rojo syncs every script, model and directory of an npm package into the game. The command's support files are therefore
// shipped in one ZIP archive, with an extension that Rojo ignores.
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";

export const ARCHIVE_NAME = "showrunner.pack";
/** A fixed timestamp makes the archive reproducible. It is the earliest date that ZIP can store. */
const ENTRY_TIMESTAMP = new Date(1980, 0, 1);

/** Node marks its ZIP API as experimental, and would print that warning in the output of every command. */
function withoutNodeWarnings<T>(callback: () => T): T {
	const { emitWarning } = process;
	process.emitWarning = () => {};
	try {
		return callback();
	} finally {
		process.emitWarning = emitWarning;
	}
}

/** Writes a ZIP archive of `relativePaths`, which are files and directories under `rootDirectory`. */
export function createArchive(rootDirectory: string, relativePaths: string[], archivePath: string): void {
	const patterns = relativePaths.flatMap((relativePath) => [relativePath, `${relativePath}/**`]);
	const filePaths = fs
		.globSync(patterns, { cwd: rootDirectory })
		.filter((filePath) => fs.statSync(path.join(rootDirectory, filePath)).isFile())
		.map((filePath) => filePath.replaceAll(path.sep, "/"))
		.sort();
	withoutNodeWarnings(() => {
		const entries = filePaths.map((filePath) =>
			zlib.ZipEntry.createSync(filePath, fs.readFileSync(path.join(rootDirectory, filePath)), {
				modified: ENTRY_TIMESTAMP,
			}),
		);
		fs.writeFileSync(archivePath, Buffer.concat([...zlib.createZipArchiveSync(entries)]));
	});
}

function readArchive(archivePath: string): Array<[filePath: string, contents: Buffer]> {
	try {
		return withoutNodeWarnings(() =>
			[...new zlib.ZipBuffer(fs.readFileSync(archivePath))].map(([name, entry]) => [name, entry.contentSync()]),
		);
	} catch (cause) {
		throw new Error(`${archivePath} is missing or corrupt. Reinstall @rbxts/showrunner.`, { cause });
	}
}

export function extractArchive(archivePath: string, outputDirectory: string): void {
	if (zlib.ZipBuffer === undefined)
		throw new Error(`showrunner requires Node.js 26.8 or later, got ${process.versions.node}.`);
	for (const [filePath, contents] of readArchive(archivePath)) {
		const outputPath = path.join(outputDirectory, filePath);
		fs.mkdirSync(path.dirname(outputPath), { recursive: true });
		fs.writeFileSync(outputPath, contents);
	}
}
