import { roblox } from "../../../rehearsal/simulator/host/lune";
import { expectDeepEqual } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

/** `createPart` puts a part at the center of the cell with the index `cell` along the X axis. */
const PRELUDE = `local function createPart(name, cell, parent)
	local part = Instance.new("Part") part.Name, part.Anchored, part.Position = name, true, Vector3.new(64 * cell + 32, 32, 32)
	part.Parent = parent or workspace.Map return part
end`.gsub("\n", " ")[0];

export = () => {
	/** The target radius is 2 cells, and the focus starts in cell 0. */
	function createFixture(source: string, streamOutBehavior = "Opportunistic", modelBehavior = "Default") {
		const properties = {
			StreamingEnabled: true,
			StreamingTargetRadius: 150,
			StreamOutBehavior: roblox.Enum.StreamOutBehavior[streamOutBehavior],
			ModelStreamingBehavior: roblox.Enum.ModelStreamingBehavior[modelBehavior],
		};
		const children = [{ className: "Folder", name: "Map" }];
		const place = new TestPlace({ services: [{ className: "Workspace", properties, children }], prelude: PRELUDE });
		const client = place.join(0);
		place.server.get(`game.Players.CharacterAutoLoads = false
			game.Players.Player101.ReplicationFocus = createPart("Focus", 0, workspace) ${source}`);
		const getNamesAfter = (seconds: number): string => {
			place.advance(seconds);
			return client.get(`local names = {} for _, instance in workspace.Map:GetDescendants() do table.insert(names, instance.Name) end
				table.sort(names) return table.concat(names, " ")`);
		};
		const moveFocus = (cell: number, seconds = 0.3): string => {
			place.server.get(`workspace.Focus.Position = Vector3.new(${64 * cell + 32}, 32, 32)`);
			return getNamesAfter(seconds);
		};
		return { place, client, moveFocus, getNamesAfter };
	}
	const ROW_OF_PARTS = `for cell = 0, 4 do createPart(tostring(cell), cell) end`;

	it("streams in the cells of the target radius, and streams out one cell farther", () => {
		const { moveFocus } = createFixture(ROW_OF_PARTS);
		expectDeepEqual(
			[0, 2, 3, 4].map((cell) => moveFocus(cell)),
			["0 1 2", "0 1 2 3 4", "0 1 2 3 4", "1 2 3 4"],
		);
	});

	it("keeps the minimum radius for 5 s after the focus jumps away", () => {
		const { moveFocus, getNamesAfter } = createFixture(ROW_OF_PARTS);
		expectDeepEqual([moveFocus(0), moveFocus(50, 4.5), getNamesAfter(1)], ["0 1 2", "0 1", ""]);
	});

	it("streams nothing out with the default StreamOutBehavior", () => {
		const { moveFocus } = createFixture(ROW_OF_PARTS, "Default");
		expectDeepEqual([moveFocus(0), moveFocus(50, 6)], ["0 1 2", "0 1 2"]);
	});

	it("streams a nested part by its own position, and with its ancestors", () => {
		const { moveFocus } = createFixture(
			`createPart("FarChild", 9, createPart("Near", 0)) createPart("NearChild", 0, createPart("Far", 9))`,
		);
		expect(moveFocus(0)).to.equal("Far Near NearChild");
	});

	it("streams an unanchored part with the parts that it is welded to", () => {
		const { moveFocus } = createFixture(`for name, cells in { A = { 0, 9 }, B = { 9, 0 } } do
			local weld = Instance.new("WeldConstraint")
			weld.Part0, weld.Part1 = createPart(name .. "Loose", cells[1]), createPart(name .. "Base", cells[2])
			weld.Part0.Anchored, weld.Name, weld.Parent = false, name .. "Weld", weld.Part1
		end`);
		expect(moveFocus(0)).to.equal("ABase ALoose AWeld BBase");
	});

	it("streams an unanchored part by the cube around its bounding sphere", () => {
		const { moveFocus } = createFixture(`for _, name in { "Anchored", "Loose" } do
			local beam = createPart(name, 4) beam.Size, beam.Anchored = Vector3.new(1, 1, 250), name == "Anchored"
		end`);
		expect(moveFocus(0)).to.equal("Loose");
	});

	it("withholds a distant model only with ModelStreamingBehavior.Improved", () => {
		const source = `createPart("Far", 9, Instance.new("Model", workspace.Map))`;
		expect(createFixture(source).moveFocus(0)).to.equal("Model");
		expect(createFixture(source, "Opportunistic", "Improved").moveFocus(0)).to.equal("");
	});

	it("destroys a replica that has streamed out when the server destroys its original", () => {
		const { place, client, moveFocus } = createFixture(`createPart("Crate", 2)`);
		moveFocus(0);
		client.get(`workspace.Map.Crate.Destroying:Connect(function() log("destroyed") end)`);
		expect(moveFocus(-2)).to.equal("");
		place.server.get(`workspace.Map.Crate:Destroy()`);
		place.advance(0.1);
		expectDeepEqual(client.log, ["destroyed"]);
	});
};
