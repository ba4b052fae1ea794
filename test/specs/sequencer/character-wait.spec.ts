// A scene's Client module must not run before the local player has a character.
import { expectContains, expectDeepEqual } from "../../support/assertions";
import type { TestPlace } from "../../support/probe";
import {
	createDistantScene,
	getCharacterState,
	LAMP_COUNT,
	LIFT_HEIGHT,
	LOBBY_WORKSPACE,
	openDistantScenes,
} from "../../support/scene-spawns";
import { createFolder, createPart, openScenes, SWITCH_SETS } from "../../support/scenes";

const AT_LIFT_HEIGHT = [`${LIFT_HEIGHT}`, `${LIFT_HEIGHT}`];
const LOG_CHARACTER_SOURCE = `local function logCharacter(stage) log(stage, game.Players.LocalPlayer.Character ~= nil) end
	logCharacter("top level")
	Schema.OnRun = function()
		logCharacter("OnRun")
		Schema:tween({ StartTimes = { 1 }, Tween = { Object = Sequencer.getCurrentSceneEnvironment().Prop, Info = TweenInfo.new(1), Properties = { Transparency = 1 } } })
	end`;

function openSceneWithoutSpawns(length: number): TestPlace {
	const environment = [createFolder("Client", createPart("Prop"))];
	return openScenes({ Act: { length, environment, client: LOG_CHARACTER_SOURCE } }, { services: [LOBBY_WORKSPACE] });
}

function spawnAfter(place: TestPlace, seconds: number): void {
	place.server.get(`game.Players.CharacterAutoLoads = false
		game.Players.PlayerAdded:Connect(function(player) task.wait(${seconds}) player:LoadCharacterAsync() end)`);
}

export = () => {
	for (const switches of SWITCH_SETS) {
		it(`runs OnSetup after a start screen, on the placed character (streaming ${switches.streaming})`, () => {
			const place = openScenes(
				{ One: createDistantScene(3000, { length: 200 }) },
				{ switches, services: [LOBBY_WORKSPACE] },
			);
			place.server.get(`Showrunner.Entry.start({ skip = function(player) return player.UserId == 101 end })
				Sequencer.loadScene("One", 0)`);
			const [admitted, onStartScreen] = [place.join(), place.join()];
			place.advance(70);
			expectDeepEqual([admitted.log, onStartScreen.log], [[`One spawn ${LAMP_COUNT}`], []]);
			expect(onStartScreen.get("return Sequencer.getStatus().state")).to.equal("Playing");
			place.server.get(`Showrunner.Entry.admit(game.Players.Player102)`);
			place.advance(2);
			expectDeepEqual(
				[onStartScreen.log, getCharacterState(place, onStartScreen), place.universe.falls],
				[[`One spawn ${LAMP_COUNT}`], AT_LIFT_HEIGHT, []],
			);
			place.expectNoErrorsOrWarnings();
		});
	}

	for (const seconds of [0.5, 5, 15]) {
		it(`waits for a character that the game's script spawns ${seconds} s after the join`, () => {
			const place = openScenes(
				{ One: createDistantScene(3000, { length: 60 }) },
				{ services: [LOBBY_WORKSPACE] },
			);
			spawnAfter(place, seconds);
			place.server.get(`Sequencer.loadScene("One", 0)`);
			const client = place.join();
			place.advance(seconds + 2);
			expectDeepEqual(
				[client.log, getCharacterState(place, client)],
				[[`One spawn ${LAMP_COUNT}`], AT_LIFT_HEIGHT],
			);
			place.expectNoErrorsOrWarnings();
		});
	}

	it("waits longer for a late joiner's scripted spawn once the game has spawned a character", () => {
		const place = openSceneWithoutSpawns(60);
		spawnAfter(place, 25);
		place.server.get(`Sequencer.loadScene("Act", 0)`);
		place.server.machine.join(1, { client: false });
		place.server.get(`task.spawn(function() game.Players.Player1:LoadCharacterAsync() end)`);
		const client = place.join();
		place.advance(27);
		expectDeepEqual(client.log, ["top level true", "OnRun true"]);
	});

	for (const length of [3, 30]) {
		it(`defers the top level and OnRun of a ${length} s scene without spawns, which then catches up`, () => {
			const place = openSceneWithoutSpawns(length);
			place.server.get(`Showrunner.Entry.start({}) Sequencer.loadScene("Act", 0)`);
			const client = place.join();
			place.advance(6);
			place.server.get(`Showrunner.Entry.admit(game.Players.Player101)`);
			place.advance(2);
			expectDeepEqual(client.log, ["top level true", "OnRun true"]);
			expect(client.get("return workspace.ScenesClient.Act.Prop.Transparency")).to.equal(1);
		});
	}

	it("plays a scene with PlaysWithoutCharacter behind the start screen", () => {
		const place = openDistantScenes();
		place.server.get(`game.ReplicatedStorage.SequencerScenes.One:SetAttribute("PlaysWithoutCharacter", true)
			Showrunner.Entry.start({}) Sequencer.loadScene("One", 0)`);
		const client = place.join();
		place.advance(1.5);
		expectDeepEqual(client.log, [`One noCharacter ${LAMP_COUNT}`]);
	});

	it("plays within 3 s in a game that has no characters and no spawns", () => {
		const place = openSceneWithoutSpawns(30);
		place.server.get(`game.Players.CharacterAutoLoads = false Sequencer.loadScene("Act", 0)`);
		const client = place.join();
		place.advance(3);
		expectDeepEqual(client.log, ["top level false", "OnRun false"]);
	});

	it("stops waiting in a game that has spawns but no characters, after its first player", () => {
		const place = openScenes({ One: createDistantScene(3000, { length: 60 }) }, { services: [LOBBY_WORKSPACE] });
		place.server.get(`game.Players.CharacterAutoLoads = false Sequencer.loadScene("One", 0)`);
		for (const seconds of [21, 3]) {
			const client = place.join();
			place.advance(seconds);
			expectDeepEqual(client.log, [`One noCharacter ${LAMP_COUNT}`]);
		}
	});

	it("runs a failed OnSetup again when a character spawns after the timeout", () => {
		const client = `Schema.OnSetup = function() log(game.Players.LocalPlayer.Character.Name) end`;
		const place = openScenes({ Act: { client } }, { services: [LOBBY_WORKSPACE] });
		spawnAfter(place, 5);
		place.server.get(`Sequencer.loadScene("Act", 0)`);
		const player = place.join();
		place.advance(7);
		expectDeepEqual([player.log, place.universe.errors.size()], [["Player101"], 1]);
		expectContains(place.universe.errors[0], "OnSetup failed");
	});
};
