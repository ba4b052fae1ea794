// Detects the instances, connections, threads and settings that remain on a machine after a scene has ended.
import { getMapOrEmpty } from "../../simulator/host/collections";
import { isThreadAlive } from "../../simulator/runtime/scheduler";
import type { Node } from "../../simulator/object-model";
import { formatValue } from "../differences/values";
import type { Finding } from "../finding";
import type { FindingCollector } from "../finding-collector";
import { ChangeCause, formatCause, isRepeated, getCauseKey } from "../tracing/cause";
import type { ChangeLog } from "../tracing/change-log";
import { formatOtherOccurrences, getInstancePath } from "../formatting";

interface Leftover {
	kind: "instance" | "connection" | "thread" | "setting";
	description: string;
	node?: Node;
	cause: ChangeCause;
}

export type FindingLocation = Pick<Finding, "scene" | "sceneTime" | "time">;

const ENVIRONMENT_FOLDERS = ["ScenesClient", "ScenesServer"];
const PERCEPTIBLE_CONTAINERS = ["Workspace", "Lighting", "SoundService", "PlayerGui", "Backpack"];
/** Properties that break gameplay if a scene does not restore them. */
const PLAYER_SETTINGS: Record<string, string[] | undefined> = {
	Camera: ["CameraType", "CameraSubject", "FieldOfView"],
	Humanoid: ["WalkSpeed", "JumpPower", "JumpHeight", "PlatformStand", "AutoRotate"],
	Workspace: ["Gravity"],
};
const ADVICE_BY_KIND: Record<Leftover["kind"], string> = {
	instance: "Pass it to Schema:inform, or parent it to the scene's environment.",
	connection: "Pass the connection to Schema:inform. Otherwise each seek and each replay adds another.",
	thread: "Pass the thread to Schema:inform, or replace it with a cue.",
	setting: "Restore it in OnEndScene, or in a function that you pass to Schema:inform.",
};

/** Returns whether the instance is in a container where a player can see or hear it. */
export function isPerceptible(node: Node): boolean {
	const isContainer = (ancestor: Node): boolean => PERCEPTIBLE_CONTAINERS.includes(ancestor.classInfo.name);
	return node.isInGame && node.findAncestor(isContainer) !== undefined;
}

/** A scene's environment is destroyed when the next scene loads. */
function isInEnvironment(node: Node): boolean {
	return node.findAncestor(({ name }) => ENVIRONMENT_FOLDERS.includes(name)) !== undefined;
}

function findLeftoverInstances({ createdInstances, tracer }: ChangeLog): Leftover[] {
	const isLeftover = (node: Node): boolean =>
		createdInstances.has(node) &&
		isPerceptible(node) &&
		!isInEnvironment(node) &&
		!tracer.debrisCauses.has(node) &&
		!(node.isA("Sound") && node.hasListeners("Ended"));
	const leftovers: Leftover[] = [];
	for (const [node, cause] of createdInstances) {
		const isOutermost = node.findAncestor((ancestor) => createdInstances.has(ancestor)) === undefined;
		if (isOutermost && isLeftover(node))
			leftovers.push({
				kind: "instance",
				description: `The ${node.classInfo.name} ${node.getFullName()} is still there`,
				node,
				cause,
			});
	}
	return leftovers;
}

function findLeftoverConnections({ world, tracer }: ChangeLog): Leftover[] {
	const leftovers: Leftover[] = [];
	for (const node of world.root.getDescendants()) {
		for (const [event, signal] of getMapOrEmpty(node.signals)) {
			for (const handler of signal.getHandlers()) {
				const cause = tracer.handlerCauses.get(handler);
				// A connection made while a module loads never accumulates, and costs nothing unless it fires on every frame.
				if (
					cause?.isFromScene !== true ||
					(cause.isTopLevel && !isRepeated(cause)) ||
					isInEnvironment(node) ||
					event === "Ended"
				)
					continue;
				const description = `A connection to ${event} of ${node.getFullName()} is still open`;
				leftovers.push({ kind: "connection", description, node, cause: { ...cause, indirection: undefined } });
			}
		}
	}
	return leftovers;
}

function findLeftoverThreads({ tracer }: ChangeLog): Leftover[] {
	const leftovers: Leftover[] = [];
	for (const [thread, cause] of tracer.threadCauses) {
		const isWaiting =
			(cause.indirection === "wait" || cause.indirection === "delay") && cause.signalName === undefined;
		if (cause.isFromScene && isWaiting && isThreadAlive(thread))
			leftovers.push({ kind: "thread", description: "A thread is still suspended", cause });
	}
	return leftovers;
}

function findUnrestoredSettings({ records }: ChangeLog): Leftover[] {
	const leftovers: Leftover[] = [];
	for (const [, nodeRecords] of records) {
		for (const [name, { node, cause, value, originalValue }] of nodeRecords) {
			const belongsToPlayer =
				node.classInfo.name !== "Humanoid" ||
				node.world.getService("Players").findChild(node.parent?.name ?? "") !== undefined;
			if (PLAYER_SETTINGS[node.classInfo.name]?.includes(name) !== true || !belongsToPlayer || !node.isInGame)
				continue;
			if (cause?.isFromScene !== true || value === originalValue || cause.isFromServer === true) continue;
			const description = `${name} of ${node.getFullName()} changed from ${formatValue(originalValue)} to ${formatValue(value)}, and is not restored`;
			leftovers.push({ kind: "setting", description, node, cause });
		}
	}
	return leftovers;
}

/** Must be called after the scene is unloaded. */
export function reportLeftovers(changeLog: ChangeLog, location: FindingLocation, findings: FindingCollector): void {
	const leftovers = [
		...findLeftoverInstances(changeLog),
		...findLeftoverConnections(changeLog),
		...findLeftoverThreads(changeLog),
		...findUnrestoredSettings(changeLog),
	];
	addLeftoverFindings(leftovers, changeLog, location, findings);
}

/** Must be called after the scene ends. Unloading clears Lighting, but players see these effects until then. */
export function reportLeftoverEffects(
	changeLog: ChangeLog,
	location: FindingLocation,
	findings: FindingCollector,
): void {
	const lighting = changeLog.world.getService("Lighting");
	const effects = findLeftoverInstances(changeLog).filter(
		({ node, cause }) => node!.isDescendantOf(lighting) && cause.hookName !== "OnEndScene",
	);
	addLeftoverFindings(effects, changeLog, location, findings);
}

function addLeftoverFindings(
	leftovers: Leftover[],
	changeLog: ChangeLog,
	location: FindingLocation,
	findings: FindingCollector,
): void {
	leftovers.sort((a, b) =>
		a.description === b.description ? a.cause.callSite.line < b.cause.callSite.line : a.description < b.description,
	);
	const getFindingId = ({ kind, cause }: Leftover): string =>
		`leftover ${location.scene} ${kind} ${getCauseKey(cause)}`;
	for (const leftover of leftovers) {
		const id = getFindingId(leftover);
		if (findings.has(id)) continue;
		const { kind, description, node, cause } = leftover;
		const duplicates = leftovers.filter((other) => other !== leftover && getFindingId(other) === id);
		const cue = formatCause(cause);
		findings.add(id, {
			kind: "leftover",
			text: `${description} after the scene. It comes from ${cue}.${formatOtherOccurrences(duplicates.mapFiltered((other) => other.node?.name))}`,
			advice: ADVICE_BY_KIND[kind],
			count: duplicates.size() + 1,
			...location,
			machine: changeLog.world.label,
			object: node && getInstancePath(node),
			cue,
			script: cause.callSite.script,
			line: cause.callSite.line,
		});
	}
}
