// A scene that an earlier plugin version saved must load completely. If a test fails, change the code, never the sample.
import { SAMPLES_DIRECTORY } from "../../compatibility/records/samples";
import { Universe } from "../../../rehearsal/simulator/api/universe";
import { expectDeepEqual } from "../../support/assertions";
import { Probe } from "../../support/probe";
import { PLUGIN_PATH } from "../../support/studio";

export = () => {
	const READ_APPEARANCE_SOURCE = `local terrain, lighting = workspace.Terrain, game.Lighting
		return { terrain:ReadVoxels(Region3.new(Vector3.zero, Vector3.one * 4), 4)[1][1][1].Name, terrain:GetMaterialColor(Enum.Material.Sand):ToHex(),
			terrain.WaterWaveSpeed, terrain.WaterColor:ToHex(), lighting.ClockTime, lighting.FogEnd, lighting.Ambient:ToHex(), lighting.Glow.Size }`;
	const EXPECTED_APPEARANCE = ["Sand", "ff0000", 3, "00ff00", 19, 250, "0000ff", 12];

	function createUniverse() {
		const universe = new Universe();
		universe.addPlace(1, `${SAMPLES_DIRECTORY}/scene.v1.rbxlx`, { models: ["build/Showrunner.rbxm"] });
		return universe;
	}

	it("plays with its lighting, its terrain and the environment that was saved while loaded", () => {
		const universe = createUniverse();
		const server = universe.startServer(1);
		const serverProbe = new Probe(server);
		serverProbe.get("_G.Sequencer = require(game.ReplicatedStorage.EventSequencer)");
		const client = new Probe(server.join(101));
		universe.advance(1);
		expect(client.get(`return workspace:FindFirstChild("IsleStage", true)`)).to.equal(undefined);
		serverProbe.get(`_G.Sequencer.loadScene("Isle", 0)`);
		universe.advance(2);
		expectDeepEqual(client.get(READ_APPEARANCE_SOURCE), EXPECTED_APPEARANCE);
		expect(
			client.get(`return workspace.ScenesServer.Isle.IsleStage ~= workspace.ScenesClient.Isle.IsleVeil`),
		).to.equal(true);
		expectDeepEqual([...universe.errors, ...universe.warnings], []);
	});

	it("opens in the plugin, which identifies the loaded environment after its scene is renamed", () => {
		const universe = createUniverse();
		const studio = universe.openStudio(1, { plugins: [PLUGIN_PATH] });
		const commandBar = new Probe(studio as never, "local scenes = game.ReplicatedStorage.SequencerScenes");
		commandBar.get(`scenes.Isle.Name = "Cay"`);
		universe.advance(1);
		for (const buttonText of ["Unload Server", "Load Terrain", "Load Lighting"]) studio.click(buttonText, "Cay");
		expectDeepEqual(commandBar.get(READ_APPEARANCE_SOURCE), EXPECTED_APPEARANCE);
		expect(commandBar.get(`return scenes.Cay.Environment.Server.IsleStage.ClassName`)).to.equal("Part");
		expectDeepEqual([...universe.errors, ...universe.warnings], []);
	});
};
