// A few seeds of the whole-experience soak. `npm run soak -- experience` runs the rest.
import { expectDeepEqual } from "../../support/assertions";
import { runExperience, SHORT_PLAN } from "../../support/experience";

const PLAN = { ...SHORT_PLAN, playSeconds: 30 };
/** Loses each loaded place's counter, counts each rating twice, repeats a warning and throws. */
const INJECTED_FAULTS = `
Places.onLoaded:Connect(function(place)
	local counter = place.container:FindFirstChild("Count")
	if counter then counter.Value = 0 end
end)
Ratings.onChanged:Connect(function(userId)
	local store = game:GetService("DataStoreService"):GetDataStore("ShowrunnerRatings/ladder")
	pcall(store.UpdateAsync, store, tostring(userId), function(record) record.d.games += 1 return record end)
end)
warn("injected") warn("injected") error("injected")`;

export = () => {
	for (const seed of [1, 2]) {
		it(`violates no invariant during restarts, an outage and an exhausted quota (seed ${seed})`, () => {
			const { violations, counts } = runExperience(seed, PLAN);
			expectDeepEqual(violations, []);
			for (const counterName of ["servers", "arrivals at a match", "restarts"])
				expect(counts.has(counterName)).to.equal(true);
		});
	}

	it("reports a violation for each injected fault", () => {
		const { violations } = runExperience(2, PLAN, INJECTED_FAULTS);
		const undetected = [
			"a confirmed save is kept",
			"an edit to a catalog item is kept",
			"a result counts once",
			"one warning for each outage",
			"no script error",
		].filter((expected) => !violations.some(({ invariant }) => invariant === expected));
		expectDeepEqual(undetected, []);
	});
};
