// Writes a copy of a Rojo project in which the libraries have Script Analysis directives, like our compiled modules. The
// compiler needs the original project, whose paths point into node_modules.
import fs from "node:fs";
import path from "node:path";

import { addDirectives } from "./luau-directives.ts";
import { resolveFromRoot } from "./paths.ts";

interface ProjectNode {
	$path?: string;
	[name: string]: unknown;
}

interface Project {
	tree: ProjectNode;
}

const NODE_MODULES = resolveFromRoot("node_modules");

function readProject(file: string): Project {
	return JSON.parse(fs.readFileSync(file, "utf8")) as Project;
}

function copyLibrary(from: string, to: string): void {
	if (fs.statSync(from).isDirectory()) {
		for (const name of fs.readdirSync(from)) copyLibrary(path.join(from, name), path.join(to, name));
	} else if (/\.luau?$/.test(from)) {
		fs.mkdirSync(path.dirname(to), { recursive: true });
		fs.writeFileSync(to, addDirectives(fs.readFileSync(from, "utf8")));
	}
}

/** Returns `node` with absolute paths, and with nested projects inlined. */
function resolveNode(node: ProjectNode, directory: string, librariesDirectory: string): ProjectNode {
	const { $path: relative, ...rest } = node;
	for (const [name, child] of Object.entries(rest))
		if (!name.startsWith("$")) rest[name] = resolveNode(child as ProjectNode, directory, librariesDirectory);
	if (relative === undefined) return rest;

	const source = path.resolve(directory, relative);
	if (source.startsWith(NODE_MODULES + path.sep)) {
		const copy = path.join(librariesDirectory, path.relative(NODE_MODULES, source));
		copyLibrary(source, copy);
		return { ...rest, $path: copy };
	}
	const nested = source.endsWith(".project.json") ? source : path.join(source, "default.project.json");
	if (!fs.existsSync(nested)) return { ...rest, $path: source };
	return { ...resolveNode(readProject(nested).tree, path.dirname(nested), librariesDirectory), ...rest };
}

/** Returns the path of the written project file. */
export function writeResolvedProject(name: string): string {
	const directory = resolveFromRoot("out", "rojo", path.basename(name, ".project.json"));
	fs.rmSync(directory, { recursive: true, force: true });
	fs.mkdirSync(directory, { recursive: true });
	const project = readProject(resolveFromRoot(name));
	const file = path.join(directory, "resolved.project.json");
	const tree = resolveNode(project.tree, path.dirname(resolveFromRoot(name)), path.join(directory, "libraries"));
	fs.writeFileSync(file, JSON.stringify({ ...project, tree }));
	return file;
}

/** Writes one project for each child of the root. Returns the root's source file, and each project by its child's name. */
export function writeChildProjects(name: string): { source: string; parts: Map<string, string> } {
	const directory = resolveFromRoot("out", "rojo", "parts");
	fs.rmSync(directory, { recursive: true, force: true });
	fs.mkdirSync(directory, { recursive: true });
	const original = resolveFromRoot(name);
	const { $path, ...children } = resolveNode(
		readProject(original).tree,
		path.dirname(original),
		path.join(directory, "libraries"),
	);
	const parts = new Map<string, string>();
	for (const [child, tree] of Object.entries(children)) {
		parts.set(child, path.join(directory, `${child}.project.json`));
		fs.writeFileSync(parts.get(child)!, JSON.stringify({ name: child, tree }));
	}
	return { source: $path!, parts };
}
