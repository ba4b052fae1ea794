// Formats a scene's lint issues as messages.
import { formatValue } from "../core/errors";
import { escapeInvisibleCharacters } from "../core/parsing/text-cleanup";
import { ENVIRONMENT_FOLDER } from "./layout";
import type { LintIssue } from "./scene-lint";

const MAX_LISTED_NAME_COUNT = 3;

export interface LintMessage {
	title: string;
	/** The rest of a sentence that begins with the scene's name. */
	message: string;
}

function quoteName({ Name }: Instance): string {
	return `"${escapeInvisibleCharacters(Name)}"`;
}

function getRelativePath(scene: Instance, instance: Instance): string {
	return instance.Parent === scene ? instance.Name : `${getRelativePath(scene, instance.Parent!)}.${instance.Name}`;
}

function formatLocation(scene: Instance, instance: Instance): string {
	return instance.Parent === scene ? "" : ` in ${getRelativePath(scene, instance.Parent!)}`;
}

function getUnusedHint(scene: Instance, instance: Instance, expectedFolder: string | undefined): string {
	if (expectedFolder !== undefined) {
		const alternative =
			instance.Parent === scene ? ", or into a Folder of the scene if it is there for a script" : "";
		return `Move what the scene should use into ${ENVIRONMENT_FOLDER}.${expectedFolder}${alternative}.`;
	}
	if (instance.Parent === scene) return "A scene runs one ModuleScript named Client and one named Server.";
	return `Only ${instance.Parent!.Name === "Terrain" ? "TerrainRegions directly in that folder" : "parts"} are used there.`;
}

export function formatLintIssue(scene: Instance, issue: LintIssue): LintMessage {
	if (issue.kind === "Unused") {
		const { instances, expectedFolder } = issue;
		const [first, count] = [instances[0], instances.size()];
		const names = instances
			.mapFiltered((instance, index) => (index < MAX_LISTED_NAME_COUNT ? quoteName(instance) : undefined))
			.join(", ");
		const overflowText = count > MAX_LISTED_NAME_COUNT ? ` and ${count - MAX_LISTED_NAME_COUNT} more` : "";
		return {
			title:
				count === 1 ? `${quoteName(first)} is unused` : `${quoteName(first)} and ${count - 1} more are unused`,
			message: `leaves ${names}${overflowText}${formatLocation(scene, first)} unused. ${getUnusedHint(scene, first, expectedFolder)}`,
		};
	}
	const { instance, suggestion } = issue;
	if (issue.kind === "Attribute")
		return {
			title: `"${issue.attributeName}" should be ${suggestion}`,
			message: `ignores the attribute "${issue.attributeName}" of ${getRelativePath(scene, instance)}. Did you mean "${suggestion}"?`,
		};
	if (issue.kind === "Value")
		return {
			title: `${issue.attributeName} is not a ${suggestion}`,
			message: `ignores ${issue.attributeName} of ${getRelativePath(scene, instance)}: expected a ${suggestion}, got ${formatValue(instance.GetAttribute(issue.attributeName))}.`,
		};
	const description = `the ${instance.ClassName} ${quoteName(instance)}${formatLocation(scene, instance)}`;
	if (issue.kind === "Name")
		return {
			title: `${quoteName(instance)} should be ${suggestion}`,
			message: `ignores ${description}. Did you mean "${suggestion}"?`,
		};
	const expectedFolder = suggestion === ENVIRONMENT_FOLDER ? suggestion : `${ENVIRONMENT_FOLDER}.${suggestion}`;
	return {
		title: `${quoteName(instance)} is unused`,
		message: `leaves ${description} unused. Move its contents into ${expectedFolder}.`,
	};
}
