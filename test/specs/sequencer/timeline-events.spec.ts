import { expectDeepEqual, expectContains } from "../../support/assertions";
import type { InstanceSpec } from "../../support/place-builder";
import { createPart, playScene } from "../../support/scenes";
import { FADE_TRACK, createTimelineScene, CLIENT_ENVIRONMENT } from "../../support/timeline-scenes";

export = () => {
	it("delivers each event once to handlers from the top level, OnSetup and OnRun, and past ones unless they are skippable", () => {
		const createListenerSource = (label: string): string =>
			`Schema:onEvent("Pop", function(data, time) log("${label}", data.colour, time) data.colour = "spoilt" end)`;
		const keys = [
			{ time: 0, name: "Pop", data: { colour: "gold" } },
			{ time: 1, name: "Pop", data: { colour: "red" }, skippable: true },
		];
		const client = `${createListenerSource("top")} Schema.OnSetup = function() task.wait(0.1) ${createListenerSource("setup")} end Schema.OnRun = function() ${createListenerSource("run")} end`;
		const [place, existingClient] = playScene(
			createTimelineScene([], [{ kind: "Events", keys }], { client, server: createListenerSource("server") }),
		);
		place.advance(3);
		const lateJoiner = place.join(0);
		place.advance(1);
		const firstEventLog = ["top gold 0", "setup gold 0", "run gold 0"];
		expectDeepEqual(existingClient.takeLog(), [...firstEventLog, "top red 1", "setup red 1", "run red 1"]);
		expectDeepEqual([lateJoiner.log, place.server.log], [firstEventLog, ["server gold 0", "server red 1"]]);
		place.server.get("Sequencer.seek(8)");
		place.advance(0.5);
		expectDeepEqual(existingClient.log, firstEventLog);
		place.expectNoErrorsOrWarnings();
	});

	it("warns about an unknown event name, and about a tween that conflicts with a track", () => {
		const client = `Schema.OnRun = function() Schema:onEvent("confeti", print)
			Schema:tween({ StartTimes = { 1 }, Tween = { Object = ${CLIENT_ENVIRONMENT}.Lamp, Properties = { Transparency = 0 } } }) end`;
		const [place] = playScene(
			createTimelineScene(
				[createPart("Lamp")],
				[FADE_TRACK, { kind: "Events", keys: [{ time: 9, name: "Confetti" }] }],
				{ client },
			),
		);
		place.advance(0.3);
		expectContains(
			place.universe.warnings.join("\n"),
			'no event "confeti"',
			"Confetti",
			"the timeline animates the same property",
		);
	});

	it("ignores a scene's own ModuleScript named Timeline", () => {
		const helper: InstanceSpec = {
			className: "ModuleScript",
			name: "Timeline",
			properties: { Source: "return 4" },
		};
		const [place, client] = playScene({ client: `log(require(script.Parent.Timeline))`, extraChildren: [helper] });
		place.advance(0.3);
		expectDeepEqual(client.log, ["4"]);
		place.expectNoErrorsOrWarnings();
	});
};
