import { expectDeepEqual } from "../../support/assertions";
import { createFolder, openScenes, createPart, SWITCH_SETS } from "../../support/scenes";

const READ_CLIENT_STATE = `local function count(name) local sets = workspace:FindFirstChild(name) return sets and #sets:GetChildren() or 0 end
	local root = game.Players.LocalPlayer.Character.HumanoidRootPart
	return { count("ScenesClient"), count("ScenesServer"), game.Lighting.FogEnd == 77, Sequencer.getStatus() ~= nil, root.Anchored }`;
const UNLOADED_STATE = [0, 0, false, false, false];

export = () => {
	const Act = {
		client: `Schema.OnEndScene = function() log("end") end`,
		environment: [
			createFolder("Client", createPart("Veil")),
			createFolder("Server", createPart("Stage")),
			createFolder("PlayerSpawns", createPart("Pad")),
			{ className: "Configuration", name: "Lighting", attributes: { FogEnd: 77 } },
		],
	};

	for (const switches of SWITCH_SETS) {
		it(`restores the place for existing and late-joining clients, and can load again (${switches.signals})`, () => {
			const place = openScenes({ Act }, { switches });
			const client = place.join();
			const runAndAdvance = (source: string, seconds: number) => {
				place.server.get(source);
				place.advance(seconds);
			};
			runAndAdvance("Sequencer.unloadScene()", 1);
			runAndAdvance(`Sequencer.loadScene("Act", 0)`, 1);
			expectDeepEqual(client.get(READ_CLIENT_STATE), [1, 1, true, true, false]);

			const lateJoiner = place.join();
			runAndAdvance("Sequencer.unloadScene()", 0.4);
			expectDeepEqual(
				[client.get(READ_CLIENT_STATE), lateJoiner.get(READ_CLIENT_STATE), client.log],
				[UNLOADED_STATE, UNLOADED_STATE, ["end"]],
			);

			runAndAdvance(`Sequencer.loadScene("Act", 0)`, 2);
			expectDeepEqual(client.get(READ_CLIENT_STATE), [1, 1, true, true, false]);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("unloads the scene on a client even if another is scheduled in the same frame", () => {
		const place = openScenes({ Act });
		const client = place.join();
		place.server.get(`Sequencer.loadScene("Act", 0)`);
		place.advance(2);
		place.server.get(
			`Sequencer.unloadScene() Showrunner.Show.schedule({ scenes = { "Act" }, startsAt = os.time() + 5 })`,
		);
		place.advance(1);
		expectDeepEqual(client.get(READ_CLIENT_STATE), UNLOADED_STATE);
		place.advance(6);
		expectDeepEqual(client.get(READ_CLIENT_STATE), [1, 1, true, true, false]);
		place.expectNoErrorsOrWarnings();
	});
};
