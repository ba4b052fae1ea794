import { fs, host } from "../../rehearsal/simulator/host/lune";

function listMarkdownFiles(path: string): string[] {
	if (!fs.isDir(`${host.root}/${path}`)) return path.sub(-3) === ".md" ? [path] : [];
	return fs
		.readDir(`${host.root}/${path}`)
		.sort()
		.reduce((pages, name) => [...pages, ...listMarkdownFiles(`${path}/${name}`)], [] as string[]);
}

/** Returns the paths of the README, the changelog and all pages in docs/, relative to the checkout. */
export function listDocPages(): string[] {
	return ["README.md", "CHANGELOG.md", ...listMarkdownFiles("docs")];
}
