import { throwError } from "./errors";
import { fs } from "./lune";

export function isAbsolutePath(path: string): boolean {
	return path.find("^[/\\]")[0] !== undefined || path.find("^%a:")[0] !== undefined;
}

/** A relative `path` is resolved against each of `directories` in order. Throws if no file exists. */
export function findFile(path: string, directories: string[]): string {
	const isAbsolute = isAbsolutePath(path);
	const candidates = isAbsolute ? [path] : directories.map((directory) => `${directory}/${path}`);
	// Lune throws if a path component is a file or an unreadable directory.
	const checkPath = (predicate: (path: string) => boolean, candidate: string): boolean =>
		pcall(predicate, candidate)[1] === true;
	const filePath = candidates.find((candidate) => checkPath(fs.isFile, candidate));
	if (filePath !== undefined) return filePath;
	if (candidates.some((candidate) => checkPath(fs.isDir, candidate)))
		throwError(
			`${path} is a directory, expected a file. To build one from a Rojo project, run rojo build -o MyPlace.rbxl.`,
		);
	return throwError(
		`There is no file ${path}${isAbsolute ? "" : ` in ${directories.join(" or ")}`}. Check its name and directory.`,
	);
}
