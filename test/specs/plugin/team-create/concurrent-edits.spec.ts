import type { Server } from "../../../../rehearsal/simulator/api/types";
import { expectDeepEqual, expectContains } from "../../../support/assertions";
import { createFolder, createPart } from "../../../support/scenes";
import { TeamUser, TimelineTeam } from "../../../support/timeline-team";

export = () => {
	let team: TimelineTeam;
	let userA: TeamUser;
	let userB: TeamUser;
	const expectKeys = (...expected: string[]) => {
		team.replicate();
		team.replicate();
		expectDeepEqual([userA.summarizeKeys(), userB.summarizeKeys()], [expected, expected]);
	};
	const undoAll = () => {
		for (const { studio } of [userB, userA]) {
			for (const _ of studio.undoSteps()) studio.undo();
			team.replicate();
		}
	};

	beforeAll(() => {
		const heads = createFolder("Rig", createPart("Head"), createPart("Head"));
		team = new TimelineTeam({ client: [createPart("Prop"), createPart("Lamp"), heads] });
		[userA, userB] = [team.users[0], team.join(2)];
	});
	afterEach(() => {
		undoAll();
		expectKeys();
		team.host.expectNoErrorsOrWarnings();
	});

	it("restores the place exactly when one user undoes and redoes every edit", () => {
		team.addKey(userA, "Prop", 1, 10);
		userA.studio.undo();
		team.replicate();
		expectDeepEqual(
			userB.evaluate(
				`return { scene:FindFirstChild("Timeline") == nil, scene:FindFirstChild("Prop", true):GetAttributes() }`,
			),
			[true, []],
		);
		userA.studio.redo();
		const texts = [userA.readTexts()];
		team.addKey(userA, "Prop", 2, 20);
		texts.push(userA.readTexts());
		userA.run("Delete");
		userA.studio.undo();
		expectDeepEqual(userA.readTexts(), texts[1]);
		userA.studio.undo();
		expectDeepEqual(userA.readTexts(), texts[0]);
	});

	it("keeps a collaborator's keys, and their object's id, when the first edit is undone", () => {
		team.addKey(userA, "Head", 1, 10);
		team.addKey(userB, "Head", 2, 20);
		userA.studio.undo();
		expectKeys("Head 2=20");
		const [server, client] = team.host.publish();
		server.get(`playScene("Opening")`);
		team.universe.advance(1);
		const readX = `local total = 0 for _, head in workspace.ScenesClient.Opening.Rig:GetChildren() do total += head.Position.X end return total`;
		expectDeepEqual(client.get(readX), 20);
		(server.machine as Server).shutdown();
	});

	it("puts simultaneous first keys of one property in one track", () => {
		userA.prepareKey("Lamp", 1, 10);
		userB.prepareKey("Lamp", 2, 20);
		for (const user of team.users) user.run("Add Key");
		expectKeys("Lamp 1=10 2=20");
		userB.studio.enter("Position", "25, 0, 0");
		expectKeys("Lamp 1=10 2=25");
	});

	it("stores each caption once when both users import a file at the same time, and then its revision", () => {
		const firstCue = "1\n00:00:01,000 --> 00:00:02,000\nHello\n\n";
		[firstCue, `${firstCue}2\n00:00:03,000 --> 00:00:04,000\nWorld\n`].forEach((text, index) => {
			for (const user of team.users) {
				user.studio.offerFile("speech.srt", text);
				user.run("Import Captions");
			}
			team.replicate();
			expectDeepEqual(
				userA.readTracks().map(({ keys }) => keys.size()),
				[index + 1],
			);
		});
	});

	it("plays the later of two keys at one time, and the other only if that is undone", () => {
		userA.prepareKey("Prop", 1, 10);
		userB.prepareKey("Prop", 1, 20);
		userA.run("Add Key");
		team.universe.advance(0.05);
		userB.run("Add Key");
		expectKeys("Prop 1=20");
		userB.studio.undo();
		expectKeys("Prop 1=10");
		userB.studio.redo();
		team.replicate();
		userB.selectKey("Prop", 1);
		userB.run("Delete");
		expectKeys();
	});

	it("merges simultaneous edits of one key's time and value, and keeps the key selected", () => {
		team.addKey(userA, "Prop", 1, 10);
		for (const user of team.users) user.selectKey("Prop", 1);
		userA.studio.enter("Time", "3");
		userB.studio.enter("Position", "30, 0, 0");
		expectKeys("Prop 3=30");
		userB.studio.enter("Position", "40, 0, 0");
		userA.studio.undo();
		expectKeys("Prop 1=40");
	});

	it("deletes only the keys of a track that the user has seen", () => {
		for (const time of [1, 2]) team.addKey(userB, "Prop", time, time * 10);
		userB.prepareKey("Prop", 3, 30);
		userA.run("Select All");
		userA.run("Delete");
		userB.run("Add Key");
		expectKeys("Prop 3=30");
		userA.studio.undo();
		expectKeys("Prop 1=10 2=20 3=30");
	});

	it("keeps a collaborator's mute and tempo through an earlier edit's undo", () => {
		team.addKey(userA, "Prop", 1, 10);
		team.addKey(userA, "Prop", 2, 20);
		userA.studio.enter("Tempo", "100");
		team.replicate();
		userB.studio.enter("Tempo", "140");
		userB.selectKey("Prop", 1);
		userB.run("Mute");
		team.replicate();
		for (const _ of $range(1, 2)) userA.studio.undo();
		expectKeys("Prop 1=10");
		expectDeepEqual(userA.readTracks()[0].muted, true);
		expectContains(userA.studio.texts().join(" | "), "140");
	});
};
