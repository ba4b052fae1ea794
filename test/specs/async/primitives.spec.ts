import { expectContains, expectDeepEqual } from "../../support/assertions";
import { openWithInternalModules } from "../../support/framework-modules";

export = () => {
	const IMPORTS = `local Condition, Future = import("async/condition").Condition, import("async/future").Future
		local Mutex, SingleFlight = import("async/mutex").Mutex, import("async/single-flight").SingleFlight
		local startTime = os.clock()
		local function logAt(...) log(math.round(os.clock() - startTime), ...) end`;

	/** Runs `source` for 30 simulated seconds, and returns its log. `logAt` starts a line with the elapsed seconds. */
	function runScript(source: string, expectedErrors: string[] = []) {
		const place = openWithInternalModules();
		place.server.start(`${IMPORTS}\n${source}`);
		place.advance(30);
		const { errors } = place.universe;
		expectDeepEqual(errors.size(), expectedErrors.size());
		expectedErrors.forEach((substring, index) => expectContains(errors[index], substring));
		return place.server.log;
	}

	describe("Condition", () => {
		it("resumes only the waiters whose predicate is met, in order", () => {
			const log = runScript(`local condition, level = Condition.new(), 0
				for _, minLevel in { 1, 2, 1 } do
					task.spawn(function() logAt(minLevel, condition:waitUntil(5, function() return level >= minLevel end)) end)
				end
				task.wait(2) level = 1 condition:notifyAll() logAt("notified")`);
			expectDeepEqual(log, ["2 notified", "2 1 true", "2 1 true", "5 2 false"]);
		});

		it("keeps notifying after more handovers in a row than the engine's limit on deferred calls", () => {
			const log = runScript(`local condition, turn = Condition.new(), 0
				for parity = 0, 1 do
					task.spawn(function()
						while turn < 300 do
							condition:waitUntil(5, function() return turn % 2 == parity end) turn += 1 condition:notifyAll()
						end
						logAt("done")
					end)
				end`);
			expectDeepEqual(log, ["0 done", "0 done"]);
		});

		it("skips a waiter that was cancelled", () => {
			const log = runScript(`local condition, isSet = Condition.new(), false
				local function waitUntilSet() logAt(condition:waitUntil(5, function() return isSet end)) end
				task.cancel(task.spawn(waitUntilSet)) task.spawn(waitUntilSet)
				isSet = true condition:notifyAll()`);
			expectDeepEqual(log, ["0 true"]);
		});

		it("does not resume a thread that timed out and now waits for something else", () => {
			const log = runScript(`local condition = Condition.new()
				task.delay(2, function() condition:notifyAll() end)
				condition:waitUntil(1, function() return false end) task.wait(4) logAt("done")`);
			expectDeepEqual(log, ["5 done"]);
		});
	});

	describe("Future", () => {
		it("returns nil on timeout, and the value to a later wait", () => {
			const log = runScript(`local future = Future.new():start(function() task.wait(3) return "value" end)
				logAt(future:wait(1) == nil) logAt(future:wait(9))`);
			expectDeepEqual(log, ["1 true", "3 value"]);
		});

		it("keeps its first result", () => {
			const source = `local future = Future.new() future:resolve(false) future:resolve(true) logAt(future:wait(1))`;
			expectDeepEqual(runScript(source), ["0 false"]);
		});

		for (const delay of [0, 2]) {
			it(`rethrows to the waiter an error that the producer throws after ${delay} s`, () => {
				const log =
					runScript(`local future = Future.new():start(function() if ${delay} > 0 then task.wait(${delay}) end error("failed", 0) end)
					logAt(pcall(future.wait, future, 9))`);
				expectDeepEqual(log, [`${delay} false failed`]);
			});
		}

		it("logs an error of the producer if no thread waits", () => {
			runScript(`Future.new():start(function() task.wait(2) error("unobserved", 0) end):wait(1)`, ["unobserved"]);
		});
	});

	describe("SingleFlight", () => {
		it("shares one execution among concurrent calls with the same key", () => {
			const log = runScript(`local flights, runCount = SingleFlight.new(), 0
				local function request(key)
					logAt(key, flights:start(key, function() runCount += 1 local id = runCount task.wait(id) return id end):wait(9))
				end
				task.spawn(request, "a") task.spawn(request, "a") request("b") request("a")`);
			expectDeepEqual(log, ["1 a 1", "1 a 1", "2 b 2", "5 a 3"]);
		});

		it("runs again after an execution has thrown", () => {
			const log = runScript(`local flights = SingleFlight.new()
				logAt((pcall(function() flights:start(1, function() task.wait(1) error("failed") end):wait(9) end)))
				logAt(flights:start(1, function() return "value" end):wait(9))`);
			expectDeepEqual(log, ["1 false", "1 value"]);
		});
	});

	describe("Mutex", () => {
		it("runs critical sections one at a time, and skips one whose wait times out", () => {
			const log = runScript(`local mutex = Mutex.new()
				for index, timeout in { 9, 1, 9 } do
					task.spawn(function() logAt(index, mutex:runExclusive(timeout, function() task.wait(2) return "ran" end) or "timeout") end)
				end`);
			expectDeepEqual(log, ["1 2 timeout", "2 1 ran", "4 3 ran"]);
		});

		it("is released by an error, and by the cancellation of its owner", () => {
			const log = runScript(`local mutex = Mutex.new()
				logAt(pcall(mutex.runExclusive, mutex, 1, function() error("failed", 0) end))
				task.cancel(task.spawn(mutex.runExclusive, mutex, 1, function() task.wait(9) end))
				logAt(mutex:runExclusive(1, function() return "ran" end))`);
			expectDeepEqual(log, ["0 false failed", "0 ran"]);
		});

		it("serves 500 waiters that never yield without reaching the engine's re-entrancy limit", () => {
			const log = runScript(`local mutex, runCount = Mutex.new(), 0
				task.spawn(mutex.runExclusive, mutex, 1, function() task.wait(1) end)
				for _ = 1, 500 do task.spawn(mutex.runExclusive, mutex, 9, function() runCount += 1 end) end
				task.wait(2) log(runCount)`);
			expectDeepEqual(log, ["500"]);
		});
	});

	it("retries with doubling delays up to the maximum, and stops before the timeout", () => {
		const log = runScript(`local policy = { initialDelaySeconds = 1, maxDelaySeconds = 4 }
			local outcome = import("async/retry").retryWithBackoff(policy, 13, function() logAt("try") return { ok = false } end)
			logAt(outcome.ok)`);
		expectDeepEqual(log, ["0 try", "1 try", "3 try", "7 try", "11 try", "11 false"]);
	});

	it("ends a sleep at an interrupt, and the next sleep at once if the interrupt came first", () => {
		const log = runScript(`local timer = import("async/interruptible-sleep").InterruptibleSleep.new()
			task.delay(1, timer.interrupt, timer)
			timer:sleep(5) logAt("first") timer:interrupt() timer:sleep(5) logAt("second") timer:sleep(5) logAt("third")`);
		expectDeepEqual(log, ["1 first", "1 second", "6 third"]);
	});

	it("waits for concurrent callbacks, including one that throws", () => {
		const source = `logAt(import("async/parallel").forEachConcurrently(9, { 1, 2, 3 }, function(seconds)
			task.wait(seconds) assert(seconds ~= 2, "second item")
		end))`;
		expectDeepEqual(runScript(source, ["second item"]), ["3 true"]);
	});

	it("moves work that exceeds a frame's budget to later frames", () => {
		const log = runScript(`local budget, frame = import("async/frame-budget").FrameBudget.new(10), 0
			local lastTime
			for _, cost in { 4, 4, 4, 50, 1 } do
				budget:yieldIfOverBudget(cost)
				if lastTime == nil or time() > lastTime then frame += 1 end
				lastTime = time() log(frame)
			end`);
		expectDeepEqual(log, ["1", "1", "2", "3", "4"]);
	});
};
