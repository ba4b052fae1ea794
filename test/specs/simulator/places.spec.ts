import { Universe } from "../../../rehearsal/simulator/api/universe";
import { encodeBase64 } from "../../../rehearsal/simulator/host/base64";
import { expectDeepEqual, expectError } from "../../support/assertions";
import { writeScratchFile } from "../../support/place-builder";
import { Probe, TestPlace } from "../../support/probe";

export = () => {
	it("opens an XML place with references, attributes, terrain and an unknown class", () => {
		// One chunk at an x offset of -1: two cells of grass, then air.
		const grid = `\x01\x05${"\xFF\x00\x00".rep(4)}\x82\x01${"\x80\xFF".rep(127)}\x80\xFD`;
		const file = writeScratchFile(
			".rbxlx",
			`<roblox version="4"><Item class="Workspace" referent="w"><Properties><string name="Name">Workspace</string></Properties>
				<Item class="Terrain" referent="t"><Properties><string name="Name">Terrain</string><BinaryString name="SmoothGrid">${encodeBase64(grid)}</BinaryString></Properties></Item>
				<Item class="Model" referent="m"><Properties><string name="Name">Tower</string><Ref name="PrimaryPart">p</Ref></Properties>
					<Item class="Part" referent="p"><Properties><string name="Name">Base</string><Vector3 name="size"><X>1</X><Y>2</Y><Z>3</Z></Vector3></Properties></Item>
					<Item class="Decal" referent="d"><Properties><string name="Name">Poster</string><Content name="Texture"><url>rbxassetid://7</url></Content></Properties></Item>
					<Item class="FromTheFuture" referent="f"><Properties><string name="Name">Novelty</string></Properties></Item>
				</Item></Item></roblox>`,
		);
		const universe = new Universe();
		universe.addPlace(1, file);
		const results = new Probe(universe.startServer(1)).get(`
			local tower, terrain = workspace.Tower, workspace.Terrain
			local materials = terrain:ReadVoxels(Region3.new(Vector3.new(-128, 0, 0), Vector3.new(-116, 4, 4)), 4)
			return { tower.PrimaryPart.Size.Z, tower.Poster.Texture, tower.Novelty.ClassName, terrain:CountCells(), materials[2][1][1].Name, materials[3][1][1].Name }`);
		expectDeepEqual(results, [3, "rbxassetid://7", "FromTheFuture", 2, "Grass", "Air"]);
	});

	it("produces the same random values for the same seed only", () => {
		const sampleRandomValues = (seed: number) =>
			new TestPlace({ seed }).server.get(`return math.random() .. Random.new():NextNumber() .. game.JobId`);
		expect(sampleRandomValues(3)).to.equal(sampleRandomValues(3));
		expect(sampleRandomValues(3)).never.to.equal(sampleRandomValues(4));
	});

	it("throws descriptive errors for invalid scenario calls", () => {
		const { universe, server } = new TestPlace();
		expectError(() => universe.addPlace(2, "missing.rbxl"), "There is no file missing.rbxl");
		expectError(() => universe.addPlace(2, writeScratchFile(".rbxl", "nonsense")), "not a Roblox place file");
		expectError(() => universe.startServer(2), "addPlace(2");
		expectError(() => universe.advance(0 / 0), "expected a non-negative number");
		expectError(() => server.machine.join(1, { lag: 1 } as object), 'no option "lag"', "latency");
		expectError(() => server.machine.join(1, { client: false }).run(""), "has no client");
		expectError(() => server.machine.game.WaitForChild("Nothing"), "a scenario cannot");
	});
};
