import { expectDeepEqual, expectContains } from "../../support/assertions";
import { openScenes } from "../../support/scenes";

export = () => {
	function runWithQueue(settings: string, body: string, seconds: number) {
		const place = openScenes({});
		place.server
			.start(`local RequestQueue = Showrunner.Compat.RequestQueue local Handling = RequestQueue.RejectionHandling
			local queue = RequestQueue.new(${settings}) local function getTime() return math.round(os.clock()) end
			queue:resolved(function(data) log("resolved", getTime(), if type(data) == "table" then "[" .. table.concat(data, ",") .. "]" else data) end) ${body}`);
		place.advance(seconds);
		return place;
	}

	it("retries rate-limited requests, and then reports all results in order", () => {
		const body = `for id = 1, 4 do queue:enqueue(function(number, suffix) task.wait() assert(number % 2 == 0 or getTime() >= 60) return number .. suffix end, id, "x") end`;
		const place = runWithQueue("false, Handling.RETRY, 60", body, 65);
		expectDeepEqual(place.server.log, ["resolved 60 [1x,2x,3x,4x]"]);
		place.expectNoErrorsOrWarnings();
	});

	it("returns a promise, delays a deferred request, and passes a queue's only result without an array", () => {
		const body = `queue:enqueue(math.max, 1, 2):andThen(log) task.wait(1) queue:deferredEnqueue(4, math.min, 3, 4)`;
		expectDeepEqual(runWithQueue("", body, 6).server.log, ["2", "resolved 0 2", "resolved 5 [3]"]);
	});

	it("logs an error with FAIL and a warning with WARN, and rejects the promise with both", () => {
		const body = `queue:enqueue(error, "down", 0):catch(log)`;
		const [failPlace, warnPlace] = ["false, Handling.FAIL", "false, Handling.WARN"].map((settings) =>
			runWithQueue(settings, body, 20),
		);
		for (const { server } of [failPlace, warnPlace]) expectDeepEqual(server.log, ["down", "resolved 0 []"]);
		expectContains(failPlace.universe.errors[0], "down");
		expectContains(warnPlace.universe.warnings[0], "down");
		expectDeepEqual([failPlace.universe.warnings, warnPlace.universe.errors], [[], []]);
	});

	it("stops after maxRetries, with one warning", () => {
		const place = runWithQueue(
			"false, Handling.RETRY, 2, 2",
			`queue:enqueue(function() log(getTime()) error("down") end)`,
			20,
		);
		expectDeepEqual([place.server.log, place.universe.warnings.size()], [["0", "2", "4", "resolved 4 []"], 1]);
	});
};
