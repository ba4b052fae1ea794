// The options and the output of `showrunner rehearse`. scripts/commands.spec.ts and `npm run test:installs` test it end to end.
import type { RehearseOptions } from "../../../rehearsal/command/options";
import { rehearsePlace } from "../../../rehearsal/command/place";
import { formatInspection } from "../../../rehearsal/command/terminal-output";
import { decodeJson, encodeJson } from "../../../rehearsal/simulator/host/json";
import { host, process } from "../../../rehearsal/simulator/host/lune";
import { expectError, expectDeepEqual, expectContains } from "../../support/assertions";
import {
	getFindings,
	getOnlyFinding,
	inspectFixture,
	PlaceFixture,
	SceneFixture,
	writePlaceFixture,
} from "../../support/inspections";
import { writeScratchFile } from "../../support/place-builder";
import { UNSUPPORTED_CALL } from "../../support/script-problems";

const PARSE_SCRIPT = `import { parseRehearseOptions } from "./cli/rehearse-options.ts";
console.log(JSON.stringify(parseRehearseOptions(JSON.parse(process.argv[1]))));`;

const RUN_SCRIPT = `import { readRehearseOptions, runRehearsal } from "./cli/rehearse.ts";
const directories = { rootDirectory: process.cwd(), userDirectory: process.cwd(), workingDirectory: process.cwd() };
process.exitCode = await runRehearsal(directories, readRehearseOptions(JSON.parse(process.argv[1])));`;

export = () => {
	const runNode = (...args: string[]) => process.exec(host.args[1], args, { cwd: host.root });
	const parseOptions = (args: string[]) =>
		decodeJson(runNode("--input-type=module", "--eval", PARSE_SCRIPT, encodeJson(args)).stdout) as RehearseOptions;
	const rehearseFixture = (fixture: PlaceFixture, ...args: string[]) =>
		rehearsePlace(
			parseOptions([
				writePlaceFixture({ model: false, ...fixture }, ".rbxlx"),
				"--json",
				"--quiet",
				"--length=2",
				...args,
			]),
			host.root,
		);

	it("parses every option in the help text into the fields that Lune reads", () => {
		const [optionsHelp] = runNode("cli/index.ts", "--help").stdout.match("Options of rehearse:.*");
		const args = ["My Place.rbxl"];
		for (const [flag, placeholder] of (optionsHelp as string).gmatch("\n  (%-%-[%a-]+) (%S*)")) {
			args.push(flag as string);
			if (placeholder !== "") args.push((placeholder as string).find("=")[0] === undefined ? "3" : "a=b");
		}
		const expected: Required<RehearseOptions> = {
			file: "My Place.rbxl",
			report: "3",
			strict: true,
			json: true,
			seed: 3,
			harsh: true,
			switches: { a: "b" },
			assetFilesById: { a: "b" },
			timeline: "3",
			quiet: true,
			sceneNames: ["3"],
			serverCount: 3,
			playersPerServer: 3,
			lengthSeconds: 3,
			scriptTimeoutSeconds: 3,
			placeId: 3,
			gameId: 3,
			creatorId: 3,
			setupFile: "3",
			allowsUnchecked: true,
			placeOnlyFlags:
				"--scene --servers --players --length --script-timeout --place-id --game-id --creator-id --setup --allow-unchecked".split(
					" ",
				),
		};
		expectDeepEqual(parseOptions(args), expected);
	});

	it("accepts a negative seed, repeated options, and options after a double dash", () => {
		const commandLine = "-- a.rbxl --seed -5 --scene A --scene=B --scene A --switch a=b=c";
		const { seed, sceneNames, switches } = parseOptions(commandLine.split(" "));
		expectDeepEqual([seed, sceneNames, switches], [-5, ["A", "B"], { a: "b=c" }]);
	});

	it("exits with 1 and states the fix for an unknown option, an invalid value or a missing file argument", () => {
		for (const [commandLine, expectedMessage] of [
			["a.rbxl --stirct", 'Unknown option "--stirct". The options are --report, --strict,'],
			["a.rbxl -report r.html", 'Unknown option "-report". The options are --report,'],
			["a.rbxl --constructor", "Unknown option"],
			["a.rbxl --players 0", 'from 1 to 100, got "0"'],
			["a.rbxl --servers 1.5", "expected an integer"],
			["a.rbxl --place-id 1.5", "expected a positive integer"],
			["a.rbxl --length nan", "a number of seconds"],
			["a.rbxl --asset 1234", "expected ID=FILE"],
			["a.rbxl --report --strict", "--report: expected a file name"],
			["a.rbxl --strict=no", "takes no value"],
			["My Place.rbxl", "in quotes"],
			["--strict", "Expected the place file"],
		]) {
			const { code, stderr } = runNode("cli/index.ts", "rehearse", ...commandLine.split(" "));
			expect(code).to.equal(1);
			expectContains(stderr, expectedMessage);
		}
	});

	it("prints an argument error as JSON with --json", () => {
		const { code, stdout, stderr } = runNode("cli/index.ts", "rehearse", "a.rbxl", "--players", "0", "--json");
		expectDeepEqual([code, decodeJson(stdout)], [1, { format: 1, ok: false, error: stderr.sub(1, -2) }]);
	});

	it("rejects an unknown scene", () => {
		expectError(() => rehearseFixture({}, "--scene", "Finale"), 'no scene "Finale"');
	});

	it("merges one error from all servers and players into one finding, and fails", () => {
		const result = rehearseFixture({ clientSource: `error("\\27[31mred")` }, "--servers", "2", "--players", "3");
		expectDeepEqual([result.hasFailed, result.findings.size(), result.findings[0].count], [true, 1, 6]);
		expectContains(
			formatInspection("A", result),
			"6 times] StarterPlayer.StarterPlayerScripts.Hud:1: \x1B[31mred",
			"no scenes",
			"1 error,",
		);
	});

	it("stops a script after the --script-timeout", () => {
		const serverSource = "for _ = 1, 4e7 do end";
		expectContains(
			getOnlyFinding(
				rehearseFixture({ serverSource }, "--script-timeout", "1").findings,
				"error",
				"Script timeout",
			).advice,
			"--script-timeout",
		);
	});

	it("reports a place as not checked if an unsupported feature stops its start-up, and exits with 3", () => {
		const runCommand = (serverSource: string, ...args: string[]) => {
			const path = writePlaceFixture({ model: false, serverSource });
			return runNode("--input-type=module", "--eval", RUN_SCRIPT, encodeJson([path, "--length=1", ...args]));
		};
		const { code, stdout } = runCommand("pcall(require, 1234)");
		expectDeepEqual([code, stdout.find("0 errors")[0]], [3]);
		expectContains(stdout, "Not checked", "--asset 1234=");
		const allowedRun = runCommand("pcall(require, 1234)", "--json", "--allow-unchecked");
		const { ok, status, isChecked } = decodeJson(allowedRun.stdout) as Record<string, unknown>;
		expectDeepEqual([allowedRun.code, ok, status, isChecked], [0, true, "not-checked", false]);
		expect(runCommand("pcall(require, 1234)\nerror('own')").code).to.equal(1);
	});

	it("replaces placeholders with the ids in the options and the values in the --setup file", () => {
		const serverSource = `assert(game.PlaceId == 9007199254740 and game.GameId == 8 and game.CreatorId == 7)
			assert(game:GetService("DataStoreService"):GetDataStore("Settings"):GetAsync("Live").season == 4)
			assert(game.GroupService:GetGroupInfoAsync(6).Name == "Crew 6")`;
		const clientSource = "assert(game.GameId == 8)";
		const finding = getOnlyFinding(rehearseFixture({ serverSource }).findings, "unsimulated", "game.PlaceId");
		expect(finding.stopsStartup).to.equal(true);
		expectContains(finding.advice, "--place-id");
		const setupFile = writeScratchFile(
			".luau",
			`return function(universe)
				universe:setDataStoreValue("Settings", "Live", { season = 4 })
				universe:stubMethod("GroupService.GetGroupInfoAsync", function(id) return { Name = "Crew " .. id } end)
			end`,
		);
		const args = ["--place-id=9007199254740", "--game-id=8", "--creator-id=7", "--setup", setupFile];
		expectDeepEqual(rehearseFixture({ serverSource, clientSource }, ...args).findings, []);
	});

	it("reports a place that kicks the placeholder players as not checked", () => {
		const serverSource = `game.Players.PlayerAdded:Connect(function(player)
			if player.UserId ~= 5550 then player:Kick("Testers only") end
		end)`;
		const { findings } = rehearseFixture({ serverSource });
		expect(getOnlyFinding(findings, "unsimulated", "Testers only").stopsStartup).to.equal(true);
		const shutdownSource =
			"game:BindToClose(function() for _, player in game.Players:GetPlayers() do player:Kick() end end)";
		expectDeepEqual(rehearseFixture({ serverSource: shutdownSource }, "--players=2").findings, []);
	});

	it("reports a place as not checked if an unsupported feature keeps a scene from loading, but not a later cue", () => {
		const stopsStartup = (scene: SceneFixture) =>
			getOnlyFinding(getFindings(inspectFixture({ scenes: { Act: scene } })), "unsimulated", "Voxel")
				.stopsStartup;
		expect(stopsStartup({ length: 1, Client: "", extraClientSource: UNSUPPORTED_CALL })).to.equal(true);
		expect(stopsStartup({ length: 2, Server: `at(1, function() ${UNSUPPORTED_CALL} end)` })).to.equal(undefined);
	});

	it("loads an asset from the --asset file", () => {
		const serverSource = "assert(require(1234) == 5)";
		const resultWithoutAsset = rehearseFixture({ serverSource });
		expect(resultWithoutAsset.hasFailed).to.equal(false);
		expectContains(getOnlyFinding(resultWithoutAsset.findings, "unsimulated", "1234").advice, "--asset 1234=");
		expectDeepEqual(
			rehearseFixture({ serverSource }, "--asset", `1234=${writeScratchFile(".luau", "return 5")}`).findings,
			[],
		);
	});

	it("lists errors of the adverse run separately, and fails on them only with --harsh", () => {
		const clientSource = `assert(math.abs(os.time() - workspace:GetServerTimeNow()) < 5, "the device's clock is off")`;
		const result = rehearseFixture({ clientSource });
		expectDeepEqual(
			[result.hasFailed, getOnlyFinding(result.findings, "error", "clock is off").isHarshOnly],
			[false, true],
		);
		expectContains(formatInspection("A", result), "Only with the harsh switches: errors", "deviceClocks=wrong");
		expect(rehearseFixture({ clientSource }, "--harsh").hasFailed).to.equal(true);
	});
};
