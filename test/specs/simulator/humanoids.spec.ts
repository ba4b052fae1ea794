// Humanoid states, tools, and the joints of default rigs.
import type { Switches } from "../../../rehearsal/simulator/runtime/settings";
import { expectDeepEqual } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

const PRELUDE = `local body = workspace:FindFirstChild("Player101") local new = Instance.new
	local function logStates() body.Humanoid.StateChanged:Connect(function(_, state) log(state.Name) end) end
	local function createTool() local tool = new("Tool") new("Part", tool).Name = "Handle" return tool end`;

export = () => {
	function joinPlace(switches: Partial<Switches> = {}) {
		const place = new TestPlace({ switches: { signals: "immediate", ...switches }, prelude: PRELUDE });
		const client = place.join();
		place.advance(1);
		return { place, server: place.server, client };
	}

	it("runs the states on the owning client, and ignores the server's ChangeState", () => {
		const { place, server, client } = joinPlace();
		for (const probe of [server, client]) probe.get("logStates()");
		server.get("body.Humanoid:ChangeState(Enum.HumanoidStateType.Physics) body.Humanoid.Jump = true");
		place.advance(1);
		expectDeepEqual(client.log, ["Jumping", "Freefall", "Landed", "Running"]);
		expectDeepEqual(server.log, ["Freefall", "Landed", "Running"]);
	});

	it("dies at the next step unless healed first, and stays dead", () => {
		const { place, server, client } = joinPlace();
		for (const probe of [server, client]) probe.get(`body.Humanoid.Died:Connect(function() log("died") end)`);
		for (const source of ["Health = 0 body.Humanoid.Health = 10", "Health = 0", "Health = 70"]) {
			server.get(`body.Humanoid.${source}`);
			place.advance(0.2);
			server.get("log(body.Humanoid.Health)");
		}
		expectDeepEqual([server.log, client.log], [["10", "died", "0", "0"], ["died"]]);
	});

	it("dies without its neck", () => {
		const { place, server } = joinPlace();
		server.get("logStates() body.Head.Neck:Destroy()");
		place.advance(0.1);
		expectDeepEqual(server.log, ["Dead"]);
	});

	it("equips a tool only with its Handle, and unequips it when the character leaves Workspace", () => {
		const { server } = joinPlace();
		server.get(`local tool = new("Tool")
			for _, name in { "Equipped", "Unequipped", "Activated" } do tool[name]:Connect(function() log(name) end) end
			tool.Parent = body tool:Activate() log("no handle")
			createTool().Handle.Parent = tool tool:Activate() body.Parent = nil`);
		expectDeepEqual(server.log, ["no handle", "Equipped", "Activated", "Unequipped"]);
	});

	it("picks up a tool beside the character, and replicates the client's UnequipTools", () => {
		const { place, server, client } = joinPlace();
		server.get("local tool = createTool() tool.Handle.Position = body.Head.Position tool.Parent = workspace");
		place.advance(0.2);
		client.get("assert(body.Tool) body.Humanoid:UnequipTools()");
		place.advance(0.2);
		expect(server.get("return #game.Players.Player101.Backpack:GetChildren()")).to.equal(1);
	});

	it("seats a character that is moved onto a seat", () => {
		const { place, server } = joinPlace();
		server.get(`new("Seat", workspace).Anchored = true body:PivotTo(CFrame.new(0, 4, 0))`);
		place.advance(0.3);
		expect(server.get("return body.Humanoid:GetState().Name")).to.equal("Seated");
	});

	for (const replication of ["whole", "pieces"] as const) {
		it(`has one set of joints and attachments for all machines, whichever looks first (${replication})`, () => {
			const { place, server, client } = joinPlace({ replication });
			const otherClient = place.join();
			place.advance(1);
			client.get("_G.knee = body.LeftLowerLeg.LeftKnee");
			server.get("body.LeftLowerLeg.LeftKnee.Enabled = false");
			place.advance(1);
			const source = `local count = 0
				for _, node in body:GetDescendants() do if node:IsA("AnimationConstraint") then count += 1 end end
				local knee = _G.knee or body.LeftLowerLeg.LeftKnee
				return { count, knee.Enabled, knee.Part0 == body.LeftUpperLeg }`;
			for (const probe of [server, client, otherClient]) expectDeepEqual(probe.get(source), [15, false, true]);
		});
	}
};
