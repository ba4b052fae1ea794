import { expectDeepEqual } from "../../support/assertions";
import { createFolder, openScenes, createPart, createRig, SWITCH_SETS } from "../../support/scenes";

const ALL_CUE_TYPES_SOURCE = `Schema.OnRun = function()
	local set = Sequencer.getCurrentSceneEnvironment()
	local music = Schema:audio({ StartTime = 0, SoundId = 1 })
	Schema:audio({ StartTime = 0, SoundId = 404 })
	Schema:animate({ Rig = set.Dancer, AnimationId = 2, Looped = true, SyncToAudio = { Audio = music } })
	Schema:animate({ Rig = set.Dancer, AnimationId = 3, EndTime = 5.1 })
	Schema:tween({ StartTimes = { 0, 5 }, Tween = { Object = set.Lamp, Info = TweenInfo.new(20), Properties = { Transparency = 1 } }, OnHeartbeat = function() end })
	Schema:interval({ Frequency = 0, OnInterval = function() end })
	Schema:schedule({ StartTimes = { 0 }, OnStart = function()
		Schema:inform(game:GetService("RunService").Heartbeat:Connect(function() end))
		Schema:inform(Instance.new("Part", workspace))
		task.wait(1000)
	end })
end
Schema.OnEndScene = function() task.wait(1000) end`;

export = () => {
	const props = [createRig("Dancer"), createPart("Lamp")];
	const scene = {
		client: ALL_CUE_TYPES_SOURCE,
		server: ALL_CUE_TYPES_SOURCE,
		environment: [
			createFolder("Client", ...props),
			createFolder("Server", ...props),
			createFolder("PlayerSpawns", createPart("Pad")),
			createFolder("Lighting", { className: "BloomEffect" }),
		],
	};

	for (const switches of SWITCH_SETS) {
		for (const [operation, command] of [
			["seeks", "Sequencer.seek(5)"],
			["scene changes", `Sequencer.loadScene(if ... % 2 == 0 then "One" else "Two", 5)`],
		]) {
			it(`holds no more resources after 100 ${operation} than after one (${switches.signals})`, () => {
				const place = openScenes({ One: scene, Two: scene }, { switches });
				place.universe.setAsset(404, { fails: true });
				const client = place.join();
				place.server.get(`Sequencer.loadScene("One", 0)`);
				// A new server's last check for a restart is pending for 10 s.
				place.advance(11);
				const countResourcesAfter = (repeatCount: number) => {
					for (const index of $range(1, repeatCount)) {
						place.server.get(command, index);
						place.advance(index % 3 === 0 ? 0.02 : 0.15);
					}
					place.advance(2);
					return [place.server.machine.census(), client.machine.census()];
				};
				const afterOne = countResourcesAfter(1);
				expectDeepEqual(countResourcesAfter(100), afterOne);
				expect(afterOne[1].animationTracks > 0).to.equal(true);
				expectDeepEqual(place.universe.errors, []);
			});
		}
	}

	it("uses one frame connection on each side, and sends nothing while a scene plays", () => {
		const client = ALL_CUE_TYPES_SOURCE.gsub("Schema:inform%(game[^\n]*", "")[0];
		const place = openScenes({
			One: { ...scene, client, server: `Schema.OnRun = function() Schema:interval({ Frequency = 0 }) end` },
		});
		const clientMachine = place.join().machine;
		place.server.get(`Sequencer.loadScene("One", 0)`);
		place.advance(3);
		const trafficBefore = clientMachine.traffic();
		place.advance(10);
		expectDeepEqual(clientMachine.traffic(), trafficBefore);
		expectDeepEqual(
			[place.server.machine.census().frameConnections, clientMachine.census().frameConnections],
			[1, 1],
		);
	});
};
