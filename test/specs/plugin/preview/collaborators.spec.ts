// Tests that no preview reverts a change to the place, or leaves its own values in it.
import { createSeededRandom } from "../../../../rehearsal/simulator/datatypes/random";
import { expectDeepEqual } from "../../../support/assertions";
import { openPluginModules, PluginModuleDriver } from "../../../support/plugin-modules";
import { SCENE } from "../../../support/preview-scene";

const SEED_COUNT = 4;
const STEP_COUNT = 25;

const CREATE_TRACKS = `createInstance("Sky", "Sky", Lighting) Lighting.Brightness, Lighting.ClockTime = 3, 12
	local door = createInstance("Part", "Door", workspace, { Anchored = true, CFrame = CFrame.new(1, 0, 0) })
	addTrack(door, "CFrame", 0, CFrame.new(10, 0, 0), 4, CFrame.new(50, 0, 0)) addTrack(Lighting, "ClockTime", 0, 1, 4, 8)
	addTrack(createInstance("StringValue", "Sign", workspace, { Value = "Sign" }), "Value", 0, string.rep("a", 60), 2, string.rep("b", 60))`;
const READ_VALUES = `return { roundValue(workspace.Door.Position.X), Lighting.Brightness, roundValue(Lighting.ClockTime), workspace.Sign.Value }`;
const READ_REMAINS = `return { #game.ServerStorage:GetChildren(), #Lighting:GetChildren(), Lighting.Sky.Name }`;
const ORIGINAL_VALUES = [1, 3, 12, "Sign"];
const OPEN = `openPreview() preview:seek(2)`;
const CLOSE = `preview:close() _G.preview = nil`;
const KEY_DOOR = `local sample = preview:captureInstance(workspace.Door)[1]
	for _, track in readTracks() do if track.property == "CFrame" then track = table.clone(track) track.keys = { track.keys[1], { time = 2, value = sample.value } } saveTrack(track) end end`;

function run(driver: PluginModuleDriver, source: string): void {
	driver.evaluate(source);
	driver.universe.advance(0.25);
}

function openSession(isAdverse = false): [PluginModuleDriver, PluginModuleDriver] {
	const host = openPluginModules(
		[SCENE],
		{ teamCreate: true, switches: isAdverse ? { unarchivable: "shared", longAttributes: "withheld" } : {} },
		{ signals: isAdverse ? "deferred" : "immediate" },
	);
	host.evaluate(CREATE_TRACKS);
	return [host, new PluginModuleDriver(host.universe, host.studio.invite())];
}

export = () => {
	it("keeps the user's unkeyed changes, unless they were discarded or a seek reverted them", () => {
		const driver = openPluginModules([SCENE]);
		const changeValues = `workspace.Door.CFrame, Lighting.Brightness = CFrame.new(99, 0, 0), 5`;
		run(driver, `${CREATE_TRACKS} ${OPEN}`);
		run(driver, changeValues);
		run(driver, `preview:discardChanges() ${CLOSE}`);
		expectDeepEqual(driver.evaluate(READ_VALUES), ORIGINAL_VALUES);
		for (const source of [OPEN, changeValues, `preview:seek(3) ${CLOSE}`]) run(driver, source);
		expectDeepEqual(driver.evaluate(READ_VALUES), [1, 5, 12, "Sign"]);
		for (const source of [OPEN, changeValues]) run(driver, source);
		const [server] = driver.publish();
		const expectedValues = [99, 5, 12, "Sign"];
		expectDeepEqual(
			[server.get(READ_VALUES), driver.evaluate(`${CLOSE} ${READ_VALUES}`)],
			[expectedValues, expectedValues],
		);
	});

	it("does not take a keyed change for the place's value, although both users have the object selected", () => {
		const [host, guest] = openSession();
		for (const driver of [host, guest]) run(driver, `game.Selection:Set({ workspace.Door }) ${OPEN}`);
		run(host, `workspace.Door.CFrame = CFrame.new(77, 0, 0)`);
		run(host, KEY_DOOR);
		run(guest, `preview:seek(1)`);
		for (const driver of [host, guest]) run(driver, CLOSE);
		expectDeepEqual([host.evaluate(READ_VALUES), guest.evaluate(READ_VALUES)], [ORIGINAL_VALUES, ORIGINAL_VALUES]);
	});

	it("does not key the values of a collaborator's preview", () => {
		const [host, guest] = openSession();
		run(host, OPEN);
		run(guest, `${OPEN} preview:seek(4)`);
		expectDeepEqual(
			host.evaluate(
				`return { preview:captureInstance(workspace.Door)[1].value.X, #preview:captureInstance(Lighting) }`,
			),
			[30, 0],
		);
	});

	it("restores the place's value once a change that a seek reverted is keyed", () => {
		const [host] = openSession();
		run(host, `game.Selection:Set({ workspace.Door }) ${OPEN}`);
		for (const source of [
			`workspace.Door.CFrame = CFrame.new(77, 0, 0)`,
			`preview:seek(3)`,
			`preview:markRevertedChangesKeyed() ${CLOSE}`,
		])
			run(host, source);
		expectDeepEqual(host.evaluate(READ_VALUES), ORIGINAL_VALUES);
	});

	it("leaves an open preview when a plugin starts, and restores a crashed one except for later changes", () => {
		const [host, guest] = openSession();
		run(host, OPEN);
		const previewValues = host.evaluate(READ_VALUES);
		guest.evaluate(
			`_G.changeCount = 0 workspace.Door.Changed:Connect(function() _G.changeCount += 1 end) PreviewModule.cleanUpStalePreviews()`,
		);
		host.universe.advance(0.5);
		expectDeepEqual([guest.evaluate(READ_VALUES), guest.evaluate(`return _G.changeCount`)], [previewValues, 0]);
		host.studio.crash();
		run(guest, `Lighting.Brightness = 5`);
		run(guest, `PreviewModule.cleanUpStalePreviews()`);
		expectDeepEqual(
			[guest.evaluate(READ_VALUES), guest.evaluate(`return #game.Players:GetPlayers()`)],
			[[1, 5, 12, "Sign"], 1],
		);
		expectDeepEqual(guest.evaluate(READ_REMAINS), [0, 1, "Sky"]);
	});

	for (const seed of $range(1, SEED_COUNT)) {
		it(`ends with the last manual value of each property, after two users' random actions (seed ${seed})`, () => {
			const random = createSeededRandom(seed);
			const drivers = openSession(seed % 2 === 0);
			const expectedValues = [...ORIGINAL_VALUES];
			for (const step of $range(1, STEP_COUNT)) {
				const driver = drivers[random.NextInteger(0, 1)];
				const action = random.NextInteger(0, 7);
				if (action < 4 && random.NextNumber() < 0.6) {
					const value = 12 + step / 4;
					expectedValues[action] = action === 3 ? `${value}` : value;
					run(
						driver,
						[
							`workspace.Door.CFrame = CFrame.new(${value}, 0, 0)`,
							`Lighting.Brightness = ${value}`,
							`Lighting.ClockTime = ${value}`,
							`workspace.Sign.Value = "${value}"`,
						][action],
					);
				} else if (action < 2) {
					run(driver, `game.Selection:Set({ ${action === 0 ? "workspace.Door, Lighting" : ""} })`);
				} else if (action < 4) {
					run(driver, `if preview then ${CLOSE} else PreviewModule.cleanUpStalePreviews() end`);
				} else {
					const command =
						action === 7
							? `play({ from = 0, to = 4, isLooped = true })`
							: `seek(${random.NextNumber(0, 4)})`;
					run(driver, `if not preview then openPreview() end preview:${command}`);
					if (action === 7) run(driver, `preview:pause()`);
				}
			}
			// Both close within the replication delay.
			for (const driver of drivers) driver.evaluate(`if preview then ${CLOSE} end`);
			drivers[0].universe.advance(0.5);
			for (const driver of drivers)
				expectDeepEqual(
					[driver.evaluate(READ_VALUES), driver.evaluate(READ_REMAINS)],
					[expectedValues, [0, 1, "Sky"]],
				);
		});
	}
};
