// Runs one probe script in the simulator, in a place like the one in which it was recorded, and prints its answers.
// Arguments: the suite's name, its mode (see scripts/conformance/suites.ts), and the directory of the probes.
import { Universe } from "../../rehearsal/simulator/api/universe";
import { fs, host, roblox } from "../../rehearsal/simulator/host/lune";
import { createScriptSpec, InstanceSpec, writePlace } from "../support/place-builder";

const TIMEOUT_SECONDS = 900;
/** A probe copies its output into a StringValue, which holds 200,000 bytes. The runner reads the table instead. */
const COPY_STATEMENT_PATTERN = 'probeValue%.Value = table%.concat%(out, "\\n"%)';
const READ_GLOBALS_SOURCE =
	"local globals = ... globals.probeOutput, globals.isProbeDone = _G.probeOutput, _G.isProbeDone";
const FLOOR_SUITE_PREFIXES = "sounds turns slips libs later shown chores extras aliases oddments views screens".split(
	" ",
);
/** The length in seconds of each of Studio's own sounds that the probes play. A negative length marks a missing file. */
const SOUND_LENGTHS = {
	"action_jump.mp3": 0.3396,
	"action_get_up.mp3": 0.5747,
	"action_footsteps_plastic.mp3": 2.4816,
	"action_falling.ogg": 10,
	"oof.ogg": 0.332,
	"ouch.ogg": 0.332,
	"impact_explosion_03.mp3": 2.586,
	"no_such_file.mp3": -1,
	"none1.mp3": -1,
	"none2.mp3": -1,
};

const [suiteName, mode, directory] = host.args;
const [probeName, deferredCount] = suiteName.gsub("%-deferred$", "");

function createGround(hasFloor: boolean): InstanceSpec {
	const { Vector3, CFrame } = roblox as unknown as Record<string, Record<"new", (...values: number[]) => unknown>>;
	const placement = hasFloor
		? { Size: Vector3.new(200, 4, 200), CFrame: CFrame.new(0, -2, 0) }
		: { Size: Vector3.new(60, 4, 60), CFrame: CFrame.new(-600, 20, 0) };
	return {
		className: hasFloor ? "Part" : "SpawnLocation",
		name: "Baseplate",
		properties: { Anchored: true, ...placement },
	};
}

function writeProbePlace(): string {
	const readScript = (name: string): string => fs.readFile(`${directory}/${name}.luau`);
	const [head] = readScript("head").gsub(COPY_STATEMENT_PATTERN, "")[0].gsub("\n", " _G.probeOutput = out\n", 1);
	const source = `${head}${readScript(probeName)}\n_G.probeOutput, _G.isProbeDone = out, true`;
	const hasFloor =
		FLOOR_SUITE_PREFIXES.some((prefix) => probeName.find(`^${prefix}`)[0] !== undefined) ||
		source.find("-- On a floor.", 1, true)[0] !== undefined;
	const clientScript =
		mode === "client"
			? createScriptSpec("LocalScript", "probe", source)
			: createScriptSpec(
					"LocalScript",
					"probeclient",
					mode === "paired" ? readScript(`${probeName}.client`) : "",
				);
	return writePlace([
		{ className: "Workspace", properties: { StreamingEnabled: false }, children: [createGround(hasFloor)] },
		{ className: "StarterPlayer", children: [{ className: "StarterPlayerScripts", children: [clientScript] }] },
		{
			className: "ServerScriptService",
			children: mode === "client" ? [] : [createScriptSpec("Script", "probe", source)],
		},
	]);
}

const universe = new Universe({ switches: { signals: deferredCount > 0 ? "deferred" : "immediate" } });
universe.addPlace(1, writeProbePlace());
for (const [fileName, length] of pairs(SOUND_LENGTHS))
	universe.setAsset(`rbxasset://sounds/${fileName}`, length < 0 ? { fails: true } : { length });
const server = universe.startServer(1, { studio: true });
const player = mode === "server" ? undefined : server.join(1, { latency: 0 });

const globals: { probeOutput?: string[]; isProbeDone?: boolean } = {};
for (let second = 0; second < TIMEOUT_SECONDS && globals.isProbeDone !== true; second++) {
	universe.advance(1);
	if (mode === "client") player!.run(READ_GLOBALS_SOURCE, globals);
	else server.run(READ_GLOBALS_SOURCE, globals);
}
print(globals.probeOutput?.join("\n") ?? "");
