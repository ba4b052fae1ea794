// Plots that take several DataStore keys or several frames, and the instance limit.
import { expectContains, expectDeepEqual } from "../../support/assertions";
import { PlacesHub } from "../../support/personal-places";
import {
	findOrphanedChunks,
	getReadTextSource,
	getWriteTextSource,
	listChunkKeys,
	peekPlot,
} from "../../support/plot-storage";

/** Two chunks, with a boundary inside a character of three bytes. */
const VALUE_COUNT = 9;
const READ_GENERATION = getReadTextSource(VALUE_COUNT);

function openPlot(setupSource = "") {
	const hub = new PlacesHub(`{ plot = {}, defaultAccess = "Everyone" }`, setupSource);
	return [hub, hub.enterPlace(hub.addPlayers(1)[0])] as const;
}

function expectNoUnusedChunks(hub: PlacesHub): void {
	expectDeepEqual(listChunkKeys(hub), [...(peekPlot(hub).chunkKeys ?? [])].sort());
}

export = () => {
	it("stores long text in chunks, rewrites only those that change, and removes them when the plot shrinks", () => {
		const [hub, firstOwner] = openPlot();
		hub.runAsPlayer(firstOwner, getWriteTextSource(VALUE_COUNT, 1));
		const owner = hub.reopenPlace(firstOwner);
		expect(hub.runAsPlayer(owner, READ_GENERATION)).to.equal(1);
		const previousKeys = peekPlot(hub).chunkKeys!;
		hub.runAsPlayer(owner, `Instance.new("Part", plot) Places.save(player) task.wait(1)`);
		expectDeepEqual(
			peekPlot(hub).chunkKeys!.map((key) => previousKeys.includes(key)),
			[true, false],
		);
		expectNoUnusedChunks(hub);
		hub.runAsPlayer(owner, "plot:ClearAllChildren() Places.save(player) task.wait(1)");
		expectDeepEqual([listChunkKeys(hub), hub.getChildNames(hub.reopenPlace(owner))], [[], ""]);
		hub.expectNoErrorsOrWarnings();
	});

	it("loads the previous save after a crash between a chunk and the commit, and then removes that chunk", () => {
		const [hub, owner] = openPlot();
		hub.runAsPlayer(
			owner,
			`${getWriteTextSource(VALUE_COUNT, 1)} Places.save(player) ${getWriteTextSource(VALUE_COUNT, 2)} task.spawn(Places.save, player)`,
		);
		while (listChunkKeys(hub).size() === 2) hub.advance(1 / 60);
		owner.server!.crash();
		expectDeepEqual(findOrphanedChunks(hub), []);
		const rejoinedOwner = hub.enterPlace(hub.rejoinUser(101));
		expect(hub.runAsPlayer(rejoinedOwner, `Places.save(player) task.wait(1) ${READ_GENERATION}`)).to.equal(1);
		expectNoUnusedChunks(hub);
	});

	it("keeps the save of the lock's holder when a stalled server resumes its upload", () => {
		const [hub, owner] = openPlot();
		const stalledServer = owner.server!;
		hub.runAsPlayer(
			owner,
			`${getWriteTextSource(VALUE_COUNT, 1)} Places.save(player) ${getWriteTextSource(VALUE_COUNT, 2)} task.spawn(Places.save, player)`,
		);
		while (peekPlot(hub).unusedChunks === undefined) hub.advance(1 / 60);
		stalledServer.stall(100);
		const movedOwner = hub.universe
			.launchServer(1, { privateServerId: stalledServer.privateServerId })
			.join(101, { client: false });
		hub.advance(96);
		hub.runAsPlayer(movedOwner, `${getWriteTextSource(VALUE_COUNT, 3)} Places.save(player) task.wait(10)`);
		expectNoUnusedChunks(hub);
		hub.advance(4);
		owner.leave();
		expect(hub.runAsPlayer(hub.reopenPlace(movedOwner), READ_GENERATION)).to.equal(3);
	});

	it("does not overwrite a plot of which a chunk is missing", () => {
		const [hub, owner] = openPlot();
		hub.runAsPlayer(owner, getWriteTextSource(1, 1));
		owner.server!.shutdown();
		hub.advance(2);
		const { chunkKeys } = peekPlot(hub);
		hub.runUntilDone(
			`game:GetService("DataStoreService"):GetDataStore("ShowrunnerPlotChunks"):RemoveAsync("${chunkKeys![0]}")`,
		);
		hub.visit(hub.rejoinUser(101));
		expectContains(hub.universe.warnings[0], "a chunk is missing");
		expectDeepEqual(peekPlot(hub).chunkKeys, chunkKeys);
	});

	it("saves the tree and the positions of one frame, and loads in order over several frames with nothing falling", () => {
		const [hub, owner] = openPlot();
		hub.runAsPlayer(
			owner,
			`local first, last = Instance.new("Folder", plot), nil
			for index = 1, 1200 do last = Instance.new("Part", first) last.Name = index end
			local traveler, second = Instance.new("Sound", last), Instance.new("Folder", plot)
			game:GetService("RunService").Heartbeat:Connect(function()
				traveler.Parent = if traveler.Parent == last then second else last
				first["1"].Position += Vector3.xAxis last.Position = first["1"].Position
			end)
			Places.save(player)`,
		);
		hub.universe.onServerStarted((server) =>
			server.run(`_G.counts = {} game:GetService("RunService").Heartbeat:Connect(function()
				local plot = workspace:FindFirstChild("Plot101") local folder = plot and plot:FindFirstChild("Folder") local parts = if folder then folder:GetChildren() else {}
				if #parts > 0 and #parts < 1200 then table.insert(_G.counts, #parts) assert(parts[1].Anchored) end end)`),
		);
		const actual = hub.runAsPlayer(
			hub.reopenPlace(owner),
			`local parts = plot.Folder:GetChildren() for index, part in parts do assert(part.Name == tostring(index) and not part.Anchored) end
			return { #plot:GetDescendants(), parts[1].Position == parts[1200].Position, #_G.counts > 0 }`,
		);
		expectDeepEqual(actual, [1203, true, true]);
		hub.expectNoErrorsOrWarnings();
	});

	it("reports the crossing of the instance limit in the same frame, and fails a save without waiting", () => {
		const [hub, owner] = openPlot();
		const actual = hub.runAsPlayer(
			owner,
			`local events = {} Places.onLimitCrossed:Connect(function(place, isOverLimit) table.insert(events, isOverLimit and place.container == plot) end)
			local group, hidden = Instance.new("Folder"), Instance.new("Folder") hidden.Archivable, hidden.Parent = false, plot Instance.new("Folder", hidden)
			for _ = 1, 9999 do Instance.new("Folder", group) end group.Parent = plot task.wait()
			local usage, eventCount = Places.getUsage(player), #events
			local extra = Instance.new("Folder", group) task.wait()
			local startedAt = os.clock() local reason = Places.save(player).reason local isImmediate = os.clock() - startedAt < 0.01
			extra:Destroy() task.wait() plot:ClearAllChildren()
			return { usage, eventCount, reason, isImmediate, events, Places.getUsage(player).instanceCount }`,
		);
		expectDeepEqual(actual, [
			{ instanceCount: 10_000, maxInstanceCount: 10_000 },
			0,
			"TooLarge",
			true,
			[true, false],
			0,
		]);
		expectContains(hub.universe.warnings[0], "more than 10000 instances");
	});
};
