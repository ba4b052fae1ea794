// The simulator's Team Create session.
import { Universe } from "../../../../rehearsal/simulator/api/universe";
import { expectDeepEqual } from "../../../support/assertions";
import { writePlace } from "../../../support/place-builder";
import { Probe } from "../../../support/probe";
import { createPart } from "../../../support/scenes";

export = () => {
	it("converges after crossing writes, outlives its host, and has a Player for each Studio", () => {
		const universe = new Universe();
		universe.addPlace(1, writePlace([{ className: "Workspace", children: [createPart("Prop")] }]));
		const host = universe.openStudio(1, { teamCreate: true });
		const studios = [host, host.invite(), host.invite({ userId: 1 })];
		const commandBars = studios.map((studio) => new Probe(studio as never));
		const readState = (commandBar: Probe) =>
			commandBar.get(`local userIds = {}
				for index, player in game.Players:GetPlayers() do userIds[index] = player.UserId end
				return { workspace.Prop:GetAttribute("Value"), game.Players.LocalPlayer.UserId, table.concat(userIds, " ") }`);

		commandBars.forEach((commandBar, index) => commandBar.get(`workspace.Prop:SetAttribute("Value", ${index})`));
		universe.advance(0.15);
		expectDeepEqual(commandBars.map(readState), [
			[2, 1, "1 2 1"],
			[2, 2, "1 2 1"],
			[2, 1, "1 2 1"],
		]);

		host.crash();
		commandBars[1].get(`workspace.Prop:SetAttribute("Value", 5)`);
		const lateJoiner = new Probe(host.invite({ userId: 4 }) as never);
		universe.advance(0.15);
		expectDeepEqual([commandBars[2], lateJoiner].map(readState), [
			[5, 1, "2 1 4"],
			[5, 4, "2 1 4"],
		]);
		expectDeepEqual(universe.errors, []);
	});
};
