// The selected character and the passed start screen survive a restart.
import { expectDeepEqual } from "../../support/assertions";
import { ShowServers } from "../../support/show-servers";

const ROSTER = `for _, name in { "Knight", "Mage", "Rogue" } do Showrunner.Characters.define(name, {}) end`;
const ENTER_AS_MAGE = `local player = game.Players.Player101 Showrunner.Entry.admit(player) Showrunner.Characters.select(player, "Mage")`;
const DESCRIBE_PLAYERS = `local descriptions = {}
	for index = 1, 2 do
		local player = game.Players:GetPlayerByUserId(100 + index)
		descriptions[index] = player:GetAttribute("CharacterSelected") .. if player.Character then " spawned" else " waiting"
	end
	return descriptions`;

export = () => {
	const cases = [
		["players leave after BindToClose", "after", "", "Mage spawned"],
		["players leave before BindToClose", "before", "", "Mage spawned"],
		[
			"the update sets everyServer",
			"after",
			`Showrunner.Entry.start({ everyServer = true }) ${ROSTER}`,
			"Mage waiting",
		],
		[
			"canChoose rejects the character",
			"after",
			`Showrunner.Entry.start() Showrunner.Characters.define("Knight", {})
			Showrunner.Characters.define("Mage", { canChoose = function() return false end })`,
			"Knight spawned",
		],
		[
			"the replacement selects a character first",
			"after",
			`Showrunner.Entry.start() ${ROSTER}
			Showrunner.Characters.select(game.Players.PlayerAdded:Wait(), "Rogue")`,
			"Rogue spawned",
		],
	] as const;
	for (const [description, playersLeave, updatedSource, expectedState] of cases) {
		it(`returns a player as "${expectedState}" if ${description}`, () => {
			const servers = new ShowServers(`Showrunner.Entry.start() ${ROSTER}`, { switches: { playersLeave } });
			const server = servers.startServer();
			server.machine.players[0].setTravelTime(2);
			servers.addPlayer(server).setTravelTime(3);
			servers.advance(1);
			server.get(ENTER_AS_MAGE);
			if (updatedSource !== "") servers.startupSource = updatedSource;
			expectDeepEqual(servers.restartServer(server).get(DESCRIBE_PLAYERS), [expectedState, "Knight waiting"]);
			servers.place.expectNoErrorsOrWarnings();
		});
	}
};
