import { expectDeepEqual, expectNear } from "../../support/assertions";

export = () => {
	const root = game.GetService("ReplicatedStorage").WaitForChild("SelfCheck");
	const workspace = game.GetService("Workspace");
	const invokeServer = (request: string, value?: unknown) =>
		(root.WaitForChild("Ask") as RemoteFunction).InvokeServer(request, value) as unknown;

	it("copies a table through a remote, without its metatable or its functions", () => {
		const echoed = invokeServer("echo", setmetatable({ kept: workspace, dropped: print }, {})) as {
			kept: Instance;
			dropped: unknown;
		};
		expect(echoed.kept).to.equal(workspace);
		expect(echoed.dropped).to.equal(undefined);
		expect(getmetatable(echoed)).to.equal(undefined);
	});

	it("converts non-array keys to strings, and preserves NaN", () => {
		expectDeepEqual(invokeServer("echo", new Map([[101, true]])), { ["101"]: true });
		const echoed = invokeServer("echo", 0 / 0);
		expect(echoed === echoed).to.equal(false);
	});

	it("sends a server-only instance as nil, and does not replicate a client's instances", () => {
		new Instance("Folder", workspace).Name = "MadeOnTheClient";
		expect(invokeServer("secret")).to.equal(undefined);
		expect(invokeServer("hasChild", "MadeOnTheClient")).to.equal(false);
	});

	it("replicates the last of several changes in one frame", () => {
		invokeServer("countUp");
		task.wait(0.5);
		expect(root.GetAttribute("Step")).to.equal(3);
	});

	it("clears PlayerGui on respawn, except where ResetOnSpawn is false", () => {
		const player = game.GetService("Players").LocalPlayer;
		if (player.Character === undefined) player.CharacterAdded.Wait();
		const [resettingGui, persistentGui] = [true, false].map((resetsOnSpawn) => {
			const gui = new Instance("ScreenGui");
			gui.ResetOnSpawn = resetsOnSpawn;
			gui.Parent = player.WaitForChild("PlayerGui");
			return gui;
		});
		invokeServer("respawn");
		task.wait(1);
		expectDeepEqual([resettingGui.Parent === undefined, persistentGui.Parent === undefined], [true, false]);
	});

	it("plays and seeks a scene in sync with the server", () => {
		const getDialValue = (folderName: string) =>
			(workspace.WaitForChild(folderName).WaitForChild("Check").WaitForChild("Dial") as NumberValue).Value;
		invokeServer("loadScene", 0);
		task.wait(4);
		expectNear(getDialValue("ScenesClient"), 4, 0.5);
		expectNear(getDialValue("ScenesClient"), getDialValue("ScenesServer"), 0.3);
		expectNear((workspace.FindFirstChild("SceneAudio") as Sound).TimePosition, getDialValue("ScenesClient"), 0.1);
		invokeServer("seek", 1);
		task.wait(1);
		expectNear(getDialValue("ScenesClient"), 2, 0.5);
	});
};
