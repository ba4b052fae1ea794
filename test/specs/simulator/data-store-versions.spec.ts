// Data store versions, listings and options, and ConfigService.
import { expectDeepEqual } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

const PRELUDE = `local service = game:GetService("DataStoreService") local store = service:GetDataStore("Saves")
	local function list(pages, field) local values = {} for i, row in pages:GetCurrentPage() do values[i] = row[field] end return values end`.gsub(
	"\n",
	" ",
)[0];

function runOnServer(source: string, seconds = 2): unknown {
	const place = new TestPlace({ prelude: PRELUDE, frameRate: seconds > 60 ? 1 : 60 });
	const result = place.server.start(source);
	place.advance(seconds);
	place.expectNoErrorsOrWarnings();
	return result.value;
}

export = () => {
	it("keeps one version of a key for each UTC hour, and one for its deletion", () => {
		const source = `store:SetAsync("a", 1) local second = store:SetAsync("a", 2)
			task.wait(3600) local laterTime = os.time() * 1000
			store:SetAsync("a", 3)
			local _, keyInfo = store:RemoveAsync("a")
			return {
				list(store:ListVersionsAsync("a", Enum.SortDirection.Descending), "IsDeleted"),
				#store:ListVersionsAsync("a", nil, laterTime):GetCurrentPage(),
				(store:GetVersionAsync("a", second)), (store:GetVersionAtTimeAsync("a", laterTime - 1)),
				(store:GetVersionAsync("a", keyInfo.Version)), store:GetAsync("a") == nil,
			}`;
		expectDeepEqual(runOnServer(source, 3640), [[true, false, false], 2, 2, 2, 3, true]);
	});

	it("lists stores and keys, and reaches every scope with AllScopes", () => {
		const source = `store:SetAsync("b", 1) store:SetAsync("a", 1) store:RemoveAsync("a")
			service:GetDataStore("Saves", "eu"):SetAsync("c", 7)
			local options = Instance.new("DataStoreOptions") options.AllScopes = true options:SetExperimentalFeatures({ v2 = true })
			local all = service:GetDataStore("Saves", "", options)
			return {
				list(store:ListKeysAsync(), "KeyName"), list(all:ListKeysAsync("", 0, "", true), "KeyName"),
				list(service:ListDataStoresAsync(), "DataStoreName"), (all:GetAsync("eu/c")),
			}`;
		expectDeepEqual(runOnServer(source), [["a", "b"], ["eu/c", "global/b"], ["Saves"], 7]);
	});

	it("reads a batch of ordered keys, and applies a configured rate limit", () => {
		const source = `local scores = service:GetOrderedDataStore("Scores") scores:SetAsync("a", 4)
			service:SetRateLimitForRequestType(Enum.DataStoreRequestType.StandardRead, 500, 0)
			return { scores:BatchGetAsync({ "a", "b" }), service:GetRequestBudgetForRequestType(Enum.DataStoreRequestType.StandardRead) }`;
		expectDeepEqual(runOnServer(source), [{ a: { value: 4 } }, 498]);
	});

	it("gives a config snapshot a testing value when it is refreshed", () => {
		const source = `local configs = game:GetService("ConfigService") local snapshot = configs:GetConfigAsync() local log = {}
			snapshot:GetValueChangedSignal("speed"):Connect(function(value) table.insert(log, value) end)
			configs:SetTestingValue("speed", 9)
			table.insert(log, snapshot.Outdated and snapshot:GetValue("speed") == nil)
			snapshot:Refresh() task.wait()
			return log`;
		expectDeepEqual(runOnServer(source), [true, 9]);
	});
};
