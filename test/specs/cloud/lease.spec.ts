import { expectDeepEqual } from "../../support/assertions";
import { openWithInternalModules } from "../../support/framework-modules";

export = () => {
	const SETUP = `local store = import("cloud/store").Store.new({ kind = "HashMap", name = "Leases", version = 1 })
		local function createLease(canTakeOver)
			local getState = function(record) return record.state end
			return import("cloud/lease").Lease.new({ store = store, key = "key", ttlSeconds = 5, getState = getState, canTakeOver = canTakeOver })
		end
		local function call(lease, method, data)
			local outcome = lease[method](lease, function(_, state) return { state = state, data = data } end)
			log(outcome.isHeld, outcome.value.data)
		end
		local first, second = createLease(), createLease()
		call(first, "acquire", "a")`;

	function runScript(source: string) {
		const place = openWithInternalModules();
		place.server.start(`${SETUP}\n${source}`);
		place.advance(30);
		place.expectNoErrorsOrWarnings();
		return place.server.log;
	}

	it("excludes another holder until it expires, counted from the last renewal", () => {
		const log = runScript(`task.wait(3) call(first, "renew", "b")
			task.wait(3) call(second, "acquire", "c") task.wait(3) call(second, "acquire", "d")`);
		expectDeepEqual(log, ["true a", "true b", "false b", "true d"]);
	});

	it("lets an expired holder write only until another takes over", () => {
		const log = runScript(`task.wait(6) call(first, "renew", "b")
			task.wait(6) call(second, "acquire", "c") call(first, "renew", "d") call(first, "release", "e")`);
		expectDeepEqual(log, ["true a", "true b", "true c", "false c", "false c"]);
	});

	it("is available at once after a release", () => {
		expectDeepEqual(runScript(`call(first, "release", "b") call(second, "acquire", "c")`)[2], "true c");
	});

	it("lets canTakeOver override the expiry", () => {
		const log = runScript(`task.wait(6) call(createLease(function() return false end), "acquire", "b")`);
		expectDeepEqual(log, ["true a", "false a"]);
	});
};
