import { expectDeepEqual } from "../../support/assertions";

export = () => {
	function createEcho(): (value: unknown) => unknown {
		const bindable = new Instance("BindableFunction");
		bindable.OnInvoke = (value: unknown) => value;
		return (value) => bindable.Invoke(value) as unknown;
	}

	it("copies an array up to its length, with its holes and without its other keys", () => {
		const row = ["a", "b", "c", "d"] as unknown as Map<unknown, unknown>;
		row.delete(2);
		row.set("label", "lost");
		const copy = createEcho()(row) as typeof row;
		expectDeepEqual([copy.get(4), copy.has(2), copy.has("label")], ["d", false, false]);
	});

	it("converts a dictionary's keys to strings, and rejects a boolean key", () => {
		const echo = createEcho();
		expectDeepEqual(echo(new Map([[7.9, "x"]])), { ["7"]: "x" });
		expectDeepEqual(echo(new Map([[game.GetService("Lighting"), 1]])), { ["<Instance> (Lighting)"]: 1 });
		expect(() => echo(new Map([[false, 1]]))).to.throw();
	});

	it("passes a function, but not a thread or an enum type", () => {
		const echo = createEcho();
		expect(echo(warn)).to.equal(warn);
		expect(echo(coroutine.running())).to.equal(undefined);
		expect(echo(Enum.KeyCode)).to.equal(undefined);
	});

	it("gives each handler its own copy of a table", () => {
		const bindable = new Instance("BindableEvent");
		const receivedTables = new Set<object>();
		for (const _ of $range(1, 3)) bindable.Event.Connect((value: object) => receivedTables.add(value));
		bindable.Fire({});
		task.wait();
		expect(receivedTables.size()).to.equal(3);
	});

	it("rethrows an error that is not a string as an empty string", () => {
		const bindable = new Instance("BindableFunction");
		bindable.OnInvoke = () => error({ reason: "lost" });
		expectDeepEqual([...pcall(() => bindable.Invoke() as unknown)], [false, ""]);
	});
};
