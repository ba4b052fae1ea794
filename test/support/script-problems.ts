// Runs scripts in a place file, and returns the problems that the simulator attributes to them.
import type { Problems, ScriptError } from "../../rehearsal/simulator/problems/types";
import { InstanceSpec, createScriptSpec } from "./place-builder";
import { TestPlace } from "./probe";

type Sources = Record<string, string>;

export const UNSUPPORTED_CALL = "workspace.Terrain:ReadVoxelChannels()";

function createScripts(className: string, sources: Sources = {}): InstanceSpec[] {
	const items: InstanceSpec[] = [];
	for (const [name, source] of pairs(sources)) items.push(createScriptSpec(className, name, source));
	return items.sort((a, b) => a.name! < b.name!);
}

export function runScripts(
	sources: { server?: Sources; client?: Sources; modules?: Sources },
	seconds = 0.2,
): Problems & { place: TestPlace } {
	const place = new TestPlace({
		services: [
			{ className: "ServerScriptService", children: createScripts("Script", sources.server) },
			{ className: "ReplicatedStorage", children: createScripts("ModuleScript", sources.modules) },
			{ className: "StarterGui", children: createScripts("LocalScript", sources.client) },
		],
	});
	place.universe.setScriptTimeout(0.02);
	if (sources.client !== undefined) for (const _ of $range(1, 2)) place.join();
	place.advance(seconds);
	return { ...place.universe.getProblems(), place };
}

export const getLocations = (entries: ScriptError[]): string[] =>
	entries.map((entry) => `${entry.script!.match("%w+$")[0]}:${entry.line}`);
