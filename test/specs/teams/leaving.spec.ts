import { expectDeepEqual } from "../../support/assertions";
import { openScenes, SWITCH_SETS } from "../../support/scenes";

export = () => {
	for (const switches of SWITCH_SETS) {
		it(`ignores the leaving player in a rebalance from PlayerRemoving (${switches.signals})`, () => {
			const place = openScenes({}, { switches });
			const connectRebalance = `game.Players.PlayerRemoving:Connect(function() log(#Showrunner.Teams.rebalance().moved) end)`;
			// One of the two handlers runs before the framework's, in either order of handlers.
			place.server
				.get(`for index = 1, 2 do Instance.new("Team", game.Teams).TeamColor = BrickColor.palette(index) end
				game.Players.CharacterAutoLoads = false
				${connectRebalance} Showrunner.Teams.start({ friends = false }) ${connectRebalance}`);
			const players = [1, 2, 3].map((userId) => place.server.machine.join(userId, { client: false }));
			place.advance(1);
			place.server.get(`for userId, index in { 1, 1, 2 } do
				game.Players:GetPlayerByUserId(userId).Team = game.Teams:GetTeams()[index] end`);
			players[2].leave();
			place.advance(1);
			expectDeepEqual(place.server.log, ["1", "0"]);
			place.expectNoErrorsOrWarnings();
		});
	}
};
