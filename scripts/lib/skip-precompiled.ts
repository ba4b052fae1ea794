// Preloaded into the compiler. roblox-ts emits every file that a project imports, and has no project references. This
// skips the directory in the tsconfig's `rbxts.precompiledDirectory`, which an earlier build step has emitted already.
import { createRequire } from "node:module";
import path from "node:path";

interface ProjectData {
	projectPath: string;
	projectOptions: { precompiledDirectory: string };
}

interface CompilerModule {
	compileFiles: (
		program: unknown,
		data: ProjectData,
		translator: unknown,
		files: Array<{ fileName: string }>,
	) => unknown;
}

const compiler = createRequire(import.meta.url)("roblox-ts/out/Project/functions/compileFiles") as CompilerModule;
const { compileFiles } = compiler;

compiler.compileFiles = (program, data, translator, files): unknown => {
	const directory = path.resolve(data.projectPath, data.projectOptions.precompiledDirectory) + path.sep;
	const remainingFiles = files.filter(({ fileName }) => !path.resolve(fileName).startsWith(directory));
	return compileFiles(program, data, translator, remainingFiles);
};
