// These specs run on the server of a published place. They use unique keys, and remove what they store.
import { waitUntilOrThrow } from "../../self-check/probes/probe";
import { TemporaryStores } from "../../self-check/probes/temporary-stores";
import { expectDeepEqual, expectError } from "../../support/assertions";

export = () => {
	let scratch: TemporaryStores;
	let store: DataStore;
	let key: string;
	beforeEach(() => {
		scratch = new TemporaryStores();
		store = scratch.getDataStore();
		key = scratch.registerKey(store, "record");
	});
	afterEach(() => scratch.removeAll());

	function readUncached(): unknown {
		const options = new Instance("DataStoreGetOptions");
		options.UseCache = false;
		return store.GetAsync(key, options)[0];
	}

	it("stores large ids, fractions and Unicode strings exactly", () => {
		const record = { id: 9_007_199_254_740_991, skill: 25 / 3, text: "né \u{1F3B5}", list: [1, 2] };
		store.SetAsync(key, record);
		expectDeepEqual(readUncached(), record);
	});

	it("applies every concurrent update, and keeps the value if an update is cancelled", () => {
		let finishedCount = 0;
		for (const _ of $range(1, 3)) {
			task.spawn(() => {
				store.UpdateAsync<number, number>(key, (count) => $tuple((count ?? 0) + 1));
				finishedCount++;
			});
		}
		waitUntilOrThrow("The end of the updates", () => finishedCount === 3, 40);
		store.UpdateAsync(key, () => $tuple(undefined));
		expect(readUncached()).to.equal(3);
	});

	it("rejects a key over 50 characters, and invalid UTF-8", () => {
		expectError(() => store.GetAsync("k".rep(51)));
		expectError(() => store.SetAsync(key, string.char(255)));
		expect(readUncached()).to.equal(undefined);
	});
};
