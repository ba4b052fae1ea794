// Tests that the keyed parts of a Workspace Model follow it when it is moved while previews override them.
import { expectDeepEqual } from "../../../support/assertions";
import { openPluginModules, PluginModuleDriver } from "../../../support/plugin-modules";
import { SCENE } from "../../../support/preview-scene";

const CREATE_GATE = `local gate = createInstance("Model", "Gate", workspace)
	local post = createInstance("Part", "Post", gate, { Anchored = true, CFrame = CFrame.identity })
	local door = createInstance("Part", "Door", gate, { Anchored = true, CFrame = CFrame.new(4, 0, 0) })
	gate.WorldPivot = CFrame.identity
	local layout = require(timelineModules["rest-pose"]).SetLayout.new()
	local function addLiftTrack(part)
		local rest = layout:createRestPose(part, require(timelineModules.similarity).IDENTITY_SIMILARITY)
		local keys = { { time = 0, value = part.CFrame }, { time = 4, value = part.CFrame + Vector3.new(0, 8, 0) } }
		saveTrack({ kind = "Property", property = "CFrame", rest = rest, keys = keys }, part)
	end
	addLiftTrack(door)`;
const MOVE = `workspace.Gate:PivotTo(CFrame.new(100, 0, 0))`;
const READ_DOOR = `return { roundValue(workspace.Gate.Door.Position.X), roundValue(workspace.Gate.Door.Position.Y) }`;

/** Each case has the host's setup, the guest's edit, and the door's X and Y at 3 s. */
const CASES: Array<[description: string, setup: string, edit: string, expected: [number, number]]> = [
	["moved while the other user has the part selected", `game.Selection:Set({ door })`, MOVE, [104, 6]],
	["scaled", "", `workspace.Gate:ScaleTo(2)`, [8, 12]],
	["moved, and all its parts are keyed", `addLiftTrack(post)`, MOVE, [104, 6]],
];

export = () => {
	for (const [description, setup, edit, expected] of CASES)
		it(`follows a Model in two previews that is ${description}`, () => {
			const host = openPluginModules([SCENE], { teamCreate: true });
			host.evaluate(`${CREATE_GATE} ${setup}`);
			const guest = new PluginModuleDriver(host.universe, host.studio.invite());
			const run = (driver: PluginModuleDriver, source: string): void => {
				driver.evaluate(source);
				driver.universe.advance(0.4);
			};
			run(guest, `openPreview() preview:seek(1)`);
			run(host, `openPreview() preview:seek(2)`);
			run(guest, `game.Selection:Set({ workspace.Gate }) ${edit}`);
			expectDeepEqual(host.evaluate(`preview:seek(3) ${READ_DOOR}`), expected);
			for (const driver of [host, guest]) run(driver, `preview:close()`);
			expectDeepEqual(host.evaluate(READ_DOOR), [expected[0], 0]);
		});
};
