// A child or member that a script did not find, and the evidence that no unsupported feature caused it.
import { getEditDistance } from "../../../framework/src/core/parsing/fuzzy-match";
import { escapePattern, getCodeLines } from "./data-flow";
import { Incident, MISSING_MEMBER_PATTERN } from "./problem-log";
import type { NodeView } from "./views";

/** Shorter names often differ by one letter by coincidence. */
export const MIN_TYPO_NAME_LENGTH = 4;

export interface MissingMember {
	/** The full name of the instance that was indexed. */
	parentPath: string;
	memberName: string;
	incident: Incident;
}

export function parseMissingMember(incident: Incident): MissingMember | undefined {
	const { kind, subject } = incident;
	const { message } = incident.error;
	if (subject !== undefined && (kind === "wait" || kind === "waitTimeout"))
		return { parentPath: message.match("'(.*):WaitForChild")[0] as string, memberName: subject, incident };
	const [messagePrefix, parentPath] = message.match(MISSING_MEMBER_PATTERN) as LuaTuple<[string?, string?]>;
	// A script that rethrows the error may have added a prefix.
	return messagePrefix === undefined
		? undefined
		: { parentPath: parentPath!, memberName: messagePrefix.gsub("^.*[:.] ", "")[0], incident };
}

/** Returns true if the member is assigned or called, which a child never is, or if a client looks for it in server storage. */
export function cannotBeChild({ parentPath, memberName, incident: { locations, world } }: MissingMember): boolean {
	if (world.side === "client" && (parentPath === "ServerStorage" || parentPath === "ServerScriptService"))
		return true;
	const line = locations.isEmpty() ? "" : (getCodeLines(locations[0].file.source)[locations[0].line - 1] ?? "");
	const escapedName = escapePattern(memberName);
	return [`%.${escapedName}%s*[-+*/]?=[^=]`, `[.:]${escapedName}%s*%(`].some(
		(usagePattern) => line.find(usagePattern)[0] !== undefined,
	);
}

/** Returns whether `a` and `b` differ by one insertion, deletion, substitution or transposition, other than in their digits. */
export function isSingleEditApart(a: string, b: string): boolean {
	return a.gsub("%d", "")[0] !== b.gsub("%d", "")[0] && getEditDistance(a, b) === 1;
}

/** Returns whether the parent has a member or a child with a similar name. */
export function isLikelyTypo({ parentPath, memberName, incident }: MissingMember): boolean {
	let parentNode: NodeView | undefined = incident.world.root;
	if (parentPath !== parentNode.getFullName())
		for (const name of parentPath.split(".")) parentNode = parentNode?.findChild(name);
	if (parentNode === undefined || memberName.size() < MIN_TYPO_NAME_LENGTH) return false;
	for (const [name] of parentNode.classInfo.members) if (isSingleEditApart(memberName, name)) return true;
	return parentNode.children.some(({ name }) => isSingleEditApart(memberName, name));
}
