// The scene checks that require script sources, which only a plugin can read.
import type { SceneProblem } from "../../../framework/src/timeline/scene-checks";
import { ENVIRONMENT_FOLDER, SIDES } from "../../../framework/src/scene/layout";
import { getExpectedFolder } from "../../../framework/src/scene/scene-lint";
import { findSourceTypos, applySourceFix, SourceTypo } from "./source-lint";

export type ModuleWithSource = ModuleScript & { Source: string };

export interface Problem extends SceneProblem {
	sourceLocation?: { module: ModuleWithSource; typo: SourceTypo };
}

const MAX_CACHED_SOURCE_COUNT = 200;

/** Every change lints the whole place again, and most sources are unchanged. */
const typosBySource = new Map<string, SourceTypo[]>();
let scanCount = 0;

export function getSideModules(scene: Instance): ModuleWithSource[] {
	return SIDES.mapFiltered((side) => scene.FindFirstChild(side)).filter((module): module is ModuleWithSource =>
		module.IsA("ModuleScript"),
	);
}

function getCachedTypos(source: string): SourceTypo[] {
	const cachedTypos = typosBySource.get(source);
	if (cachedTypos !== undefined) return cachedTypos;
	if (++scanCount % MAX_CACHED_SOURCE_COUNT === 0) typosBySource.clear();
	const typos = findSourceTypos(source);
	typosBySource.set(source, typos);
	return typos;
}

function isMentionedInSource(scene: Instance, name: string): boolean {
	return scene
		.GetDescendants()
		.some(
			(descendant) =>
				descendant.IsA("LuaSourceContainer") &&
				(descendant as ModuleWithSource).Source.find(name, 1, true)[0] !== undefined,
		);
}

/** Finds content folders in the scene that no script mentions. The runtime cannot read sources to detect them. */
function findUnusedFolders(scene: Instance, reportedProblems: readonly SceneProblem[]): Instance[] {
	return scene.GetChildren().filter((child) => {
		if (!child.IsA("Folder") || child.Name === ENVIRONMENT_FOLDER) return false;
		if (
			reportedProblems.some(
				({ lintIssue }) =>
					lintIssue !== undefined && lintIssue.kind !== "Unused" && lintIssue.instance === child,
			)
		)
			return false;
		return (
			child.GetDescendants().some((descendant) => getExpectedFolder(descendant) !== undefined) &&
			!isMentionedInSource(scene, child.Name)
		);
	});
}

/** Returns the runtime's problems and those in the scene's sources, ordered by severity. */
export function addScriptProblems(scene: Instance, problems: SceneProblem[]): Problem[] {
	const allProblems: Problem[] = problems.filter(({ severity }) => severity !== "advice");
	for (const module of getSideModules(scene)) {
		for (const typo of getCachedTypos(module.Source)) {
			const lineNumber = module.Source.sub(1, typo.offsets[0]).gsub("\n", "")[1] + 1;
			allProblems.push({
				kind: "Lint",
				severity: "warning",
				title: `"${typo.actual}" should be ${typo.suggestion}`,
				message: `Scene "${scene.Name}" has "${typo.actual}" in line ${lineNumber} of ${module.Name}. Did you mean "${typo.suggestion}"?`,
				sourceLocation: { module, typo },
			});
		}
	}
	for (const folder of findUnusedFolders(scene, problems)) {
		allProblems.push({
			kind: "Lint",
			severity: "advice",
			title: `"${folder.Name}" is unused`,
			message: `No script of scene "${scene.Name}" names the folder "${folder.Name}". To load it with the scene, move it into ${ENVIRONMENT_FOLDER}.Server.`,
			lintIssue: { kind: "Unused", instances: [folder], expectedFolder: "Server" },
		});
	}
	return [...allProblems, ...problems.filter(({ severity }) => severity === "advice")];
}

/** Replaces the module with a corrected copy, because Roblox does not guarantee that undo restores Source. */
export function replaceWithFixedModule(module: ModuleWithSource, typo: SourceTypo): void {
	const fixedModule = new Instance("ModuleScript") as ModuleWithSource;
	fixedModule.Name = module.Name;
	fixedModule.Source = applySourceFix(module.Source, typo);
	for (const [name, value] of module.GetAttributes()) fixedModule.SetAttribute(name, value);
	for (const tag of module.GetTags()) fixedModule.AddTag(tag);
	fixedModule.Parent = module.Parent;
	for (const child of module.GetChildren()) child.Parent = fixedModule;
	module.Parent = undefined;
}
