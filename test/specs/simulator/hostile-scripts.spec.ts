// Scripts that nest values beyond the simulator's limit, or use text that is not UTF-8.
import { drawGui } from "../../../rehearsal/preview";
import { isValidUtf8 } from "../../../rehearsal/simulator/host/text";
import { expectContains, expectDeepEqual, expectError } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

export = () => {
	it("stops a script that nests instances more than 1,000 levels deep, at either end of the chain", () => {
		const { universe, server } = new TestPlace();
		server.get(`local parent = workspace
			for _ = 2, 1000 do parent = Instance.new("Folder", parent) end
			_G.leaf = parent`);
		for (const source of [
			'Instance.new("Folder", _G.leaf)',
			'Instance.new("Folder").Parent = _G.leaf',
			"workspace.Folder.Parent = workspace.Terrain",
		])
			expectError(() => server.get(source), "instances nested more than 1000 levels deep");
		expectError(() => server.get("workspace.Folder.Parent = _G.leaf"), "circular reference");
		expectDeepEqual(universe.getProblems().errors, []);
	});

	it("rejects a table or a source that is nested 25,000 levels deep, without a stack overflow", () => {
		const { universe, server } = new TestPlace();
		server.get("_G.deep = {} for _ = 1, 25000 do _G.deep = { _G.deep } end");
		for (const source of [
			"game.HttpService:JSONEncode(_G.deep)",
			'Instance.new("BindableEvent"):Fire(_G.deep)',
			'Instance.new("TeleportOptions"):SetTeleportData(_G.deep)',
			"SharedTable.new(_G.deep)",
		])
			expectError(() => server.get(source), "tables nested more than 1000 levels deep");
		server.start(`return \`${"{".rep(25_000)}\``);
		expectContains(universe.errors[0], "RehearsalScript:");
	});

	it("gives the engine's error for a class name that is not UTF-8", () => {
		expectError(() => new TestPlace().server.get(`Instance.new("\\255")`), "Unable to create an Instance");
	});

	it("reports the line of a NUL byte in a source", () => {
		const { universe, server } = new TestPlace();
		server.machine.run("local a = 1\n-- \0\nreturn a");
		expectContains(universe.errors[0], "RehearsalScript:2: The source contains a NUL byte");
	});

	it("previews a GUI with control characters and invalid UTF-8 as valid XML", () => {
		const gui = new TestPlace().server
			.get<Instance>(`local label = Instance.new("TextLabel", Instance.new("ScreenGui"))
			label.Size, label.Text = UDim2.fromOffset(400, 50), "a\\27\\194\\155\\226\\128\\174\\255\\226\\128<b"
			return label.Parent`);
		const svg = drawGui(gui, 400, 50);
		expect(isValidUtf8(svg)).to.equal(true);
		expectContains(svg, `>a${utf8.char(0xfffd).rep(6)}&lt;b<`);
	});
};
