import { expectError, expectNear, expectDeepEqual, expectContains } from "../../support/assertions";
import { openScenes } from "../../support/scenes";

export = () => {
	function runWithQueue(options: string, body: string, seconds: number) {
		const place = openScenes({});
		place.server.start(
			`local queue = Showrunner.Requests.createQueue(${options}); _G.queue = queue; local function at() return math.round(os.clock()) end ${body}`,
		);
		place.advance(seconds);
		return place;
	}

	it("stays under its rate limit in every window", () => {
		const { log } = runWithQueue(
			"{ limit = 2, per = 10 }",
			`for _ = 1, 5 do queue:add(function() log(at()) end) end`,
			30,
		).server;
		expectDeepEqual(log, ["0", "0", "10", "10", "20"]);
	});

	it("starts requests by priority, and a delayed one after its delay", () => {
		const body = `for _, job in { { "a" }, { "b" }, { "later", 9, 5 }, { "urgent", 9 } } do
			queue:add(function() log(job[1], at()) task.wait(1) end, { priority = job[2], delay = job[3] }) end`;
		expectDeepEqual(runWithQueue("{ concurrency = 1 }", body, 10).server.log, [
			"a 0",
			"urgent 1",
			"b 2",
			"later 5",
		]);
	});

	it("retries at most maxRetries times, with exponential backoff and jitter", () => {
		const { log } = runWithQueue(
			"{ maxRetries = 3, retryDelay = 4 }",
			`queue:add(function() log(os.clock()) error("down", 0) end):catch(log)`,
			60,
		).server;
		expect(log.pop()).to.equal("down");
		const delays = [1, 2, 3].map((index) => tonumber(log[index])! - tonumber(log[index - 1])!);
		delays.forEach((delaySeconds, index) => expectNear(delaySeconds, 4 * 2 ** index, 2 ** index + 0.02));
		expectDeepEqual([log.size(), math.abs(delays[1] - 2 * delays[0]) > 0.04], [4, true]);
	});

	it("rejects with onError fail, and warns and resolves with nil with onError warn", () => {
		const body = `queue:add(function() log("ran") error("down", 0) end):andThen(function(value) log("resolved", value == nil) end, log)`;
		expectDeepEqual(runWithQueue(`{ onError = "fail" }`, body, 10).server.log, ["ran", "down"]);
		const warned = runWithQueue(`{ onError = "warn", name = "Shop" }`, body, 10);
		expectDeepEqual(warned.server.log, ["ran", "resolved true"]);
		expectContains(warned.universe.warnings[0], "Shop: down");
	});

	it("passes the outcomes to onDrained in insertion order, including cancelled requests", () => {
		const onDrained = `function(outcomes) for _, outcome in outcomes do log(outcome.value or outcome.reason) end end`;
		const body = `queue:add(function() task.wait(2) return "slow" end) queue:add(function() return "quick" end) queue:add(function() log("never") end, { delay = 1 }):cancel()`;
		expectDeepEqual(runWithQueue(`{ onDrained = ${onDrained} }`, body, 5).server.log, [
			"slow",
			"quick",
			"Cancelled",
		]);
	});

	it("drains more batches in a row than the engine's limit on deferred calls", () => {
		const onDrained = `function() _G.count += 1 if _G.count < 200 then _G.queue:add(function() end) else log("done") end end`;
		const place = runWithQueue(`{ onDrained = ${onDrained} }`, `_G.count = 0 queue:add(function() end)`, 1);
		expectDeepEqual([place.server.log, place.universe.errors], [["done"], []]);
	});

	it("fails a request at once when the backlog is full, and a hanging one at the timeout", () => {
		const body = `for _ = 1, 3 do task.spawn(function() log(queue:call(coroutine.yield).reason, at()) end) end`;
		expectDeepEqual(runWithQueue("{ concurrency = 1, maxBacklog = 1, timeout = 5 }", body, 11).server.log, [
			"BacklogFull 0",
			"TimedOut 5",
			"TimedOut 10",
		]);
	});

	it("flushes delayed requests at shutdown, and delays the shutdown for them", () => {
		const place = runWithQueue("{}", `queue:add(function() task.wait(3) log("saved") end, { delay = 600 })`, 1);
		place.server.machine.shutdown();
		place.advance(4);
		expectDeepEqual([place.server.log, place.server.machine.state], [["saved"], "stopped"]);
	});

	it("delays a shutdown for a first request that is made during it", () => {
		const body = `game:BindToClose(function() queue:add(function() task.wait(3) log("saved") end) end)`;
		const place = runWithQueue("{}", body, 1);
		place.server.machine.shutdown();
		place.advance(4);
		expectDeepEqual(place.server.log, ["saved"]);
	});

	it("waits for a promise that a request returns, and retries when it rejects", () => {
		const body = `local other, tries = Showrunner.Requests.createQueue({ onError = "fail" }), 0
			queue:add(function() return other:add(function() tries += 1 task.wait(1) assert(tries == 2) return "done" end) end):andThen(log)`;
		expectDeepEqual(runWithQueue("{}", body, 5).server.log, ["done"]);
	});

	it("uses a limit of 1 when the limit function throws or returns no number", () => {
		for (const limit of [`error("oops")`, "nil", "0 / 0"]) {
			const options = `{ per = 5, limit = function() return ${limit} end }`;
			const place = runWithQueue(options, `for _ = 1, 2 do queue:add(function() log(at()) end) end`, 6);
			expectDeepEqual([place.server.log, place.universe.errors.size()], [["0", "5"], 1]);
		}
	});

	it("waits one frame between retries when retryDelay is 0", () => {
		const body = `queue:add(function() log("try") error("down") end)`;
		const { log } = runWithQueue("{ retryDelay = 0, maxRetries = math.huge }", body, 20).server;
		expectNear(log.size(), 1200, 2);
	});

	it("keeps a retryDelay that exceeds the default maximum", () => {
		const body = `queue:call(function() log(at()) error("down") end)`;
		expectDeepEqual(runWithQueue("{ retryDelay = 60, jitter = 0, maxRetries = 1 }", body, 61).server.log, [
			"0",
			"60",
		]);
	});

	it("does not retry a request that was cancelled while it ran", () => {
		const body = `queue:add(function() log("ran") task.wait(1) error("down") end):cancel()`;
		expectDeepEqual(runWithQueue("{}", body, 10).server.log, ["ran"]);
	});

	it("leaves no thread running once idle", () => {
		const place = runWithQueue(
			"{ limit = 50, per = 1 }",
			`for _ = 1, 500 do queue:add(task.wait) end queue:add(print, { delay = 999 }):cancel()`,
			15,
		);
		expectDeepEqual([place.server.get("return _G.queue:size()"), place.server.machine.census().threads], [0, 0]);
	});

	it("throws for an invalid option, and names it", () => {
		const { server } = openScenes({});
		expectError(
			() => server.get("Showrunner.Requests.createQueue({ concurrency = 0 })"),
			"concurrency",
			"at least 1",
		);
		expectError(() => server.get(`Showrunner.Requests.createQueue({ onError = "ignore" })`), '"retry"');
		expectError(() => server.get("Showrunner.Requests.createQueue():add(5)"), "expected a function");
		expectError(() => server.get("Showrunner.Requests.createQueue({ rate = 5 })"), 'no option "rate"', "limit");
		expectError(() => server.get("Showrunner.Requests.createQueue({ onDrained = 5 })"), "expected a function");
		expectError(() => server.get("Showrunner.Requests.createQueue():add(print, 5)"), "expected a table");
		expectError(() => server.get("Showrunner.Requests.createQueue():add(print, { delay = math.huge })"), "delay");
	});
};
