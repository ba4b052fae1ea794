// The deep comparison that the other specs rely on.
import { expectDeepEqual, expectError, isDeepEqual } from "../../support/assertions";
import { TestPlace } from "../../support/probe";

export = () => {
	it("distinguishes tables that differ only in a numeric key", () => {
		expect(isDeepEqual(new Set([101]), new Set([102]))).to.equal(false);
	});

	it("distinguishes two instances with the same name", () => {
		const [first, second] = new TestPlace().server.get<defined[]>(
			`return { Instance.new("Part"), Instance.new("Part") }`,
		);
		expect(isDeepEqual([first], [first])).to.equal(true);
		expect(isDeepEqual([first], [second])).to.equal(false);
	});

	it("detects a key that only one side has", () => {
		expect(isDeepEqual({ a: 1 }, { a: 1, b: 2 })).to.equal(false);
		expect(isDeepEqual({ a: 1, b: 2 }, { a: 1 })).to.equal(false);
	});

	it("compares circular tables", () => {
		const [first, second]: Array<{ next?: object }> = [{}, {}];
		[first.next, second.next] = [first, second];
		expect(isDeepEqual(first, second)).to.equal(true);
	});

	it("names the path of the first difference", () => {
		expectError(() => expectDeepEqual({ a: [1, 2] }, { a: [1, 3] }), 'They differ at ["a"][2]');
	});
};
