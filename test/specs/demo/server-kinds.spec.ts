import { expectDeepEqual } from "../../support/assertions";
import { DemoDriver, OWNER_USER_ID } from "../../support/demo";

export = () => {
	it("starts as a hub in Team Test, whose server has a PrivateServerId and no owner", () => {
		const demo = new DemoDriver({ studio: "team-test" }, true);
		demo.waitForText(demo.joinAndPlay(OWNER_USER_ID), "Join a show", 1);
		demo.expectNoErrorsOrWarnings();
	});

	it("returns players from a pad's show to their purchased hub", () => {
		const demo = new DemoDriver();
		const purchasedHub = demo.universe.startServer(1, { privateServerOwnerId: OWNER_USER_ID });
		const players = [OWNER_USER_ID, 102].map((userId) => demo.joinAndPlay(userId, purchasedHub));
		for (const player of players) demo.moveCharacter(player, "ShowPad");
		demo.waitForText(players[0], "0:01 of 3:00", 50);
		demo.runConsoleCommand(players[0], "End show", "End it");
		demo.universe.advance(12);
		expectDeepEqual(
			players.map(({ server }) => server === purchasedHub),
			[true, true],
		);
		demo.expectNoErrorsOrWarnings();
	});
};
