import { expectDeepEqual } from "../../support/assertions";
import { ChaosOptions, runChaos } from "../../support/matchmaking-chaos";

const CHAOS_CASES: Array<[string, ChaosOptions]> = [
	["with default options", {}],
	["with a ready check", { hasReadyCheck: true }],
	["with adverse engine switches", { hasAdverseSwitches: true, hasReadyCheck: true }],
];

export = () => {
	CHAOS_CASES.forEach(([title, options], index) => {
		it(`keeps its invariants through failed calls, an outage, crashes and stalls, ${title}`, () => {
			const { problems, counts } = runChaos(index + 1, options);
			expectDeepEqual(problems, []);
			expect(counts.get("arrivals")! > 10).to.equal(true);
		});
	});
};
