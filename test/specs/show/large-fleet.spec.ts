// Small versions of what test/bench/direction.bench.ts and test/soak/directed-night.soak.ts check at scale.
import {
	EMPTY_SAMPLE,
	estimateFleet,
	MAX_RANK,
	registerRank,
} from "../../../framework/src/features/show/server/channel/membership-sample";
import { createSeededRandom } from "../../../rehearsal/simulator/datatypes/random";
import { expectDeepEqual } from "../../support/assertions";
import { ServerFleet } from "../../support/server-fleet";

export = () => {
	it("estimates 100,000 servers within a factor of two from a few hundred writes, and tracks a drop to 5", () => {
		const random = createSeededRandom(1);
		const ranks = table.create(100_000, 0).map(() => random.NextInteger(1, MAX_RANK));
		let [sample, writeCount] = [EMPTY_SAMPLE, 0];
		for (const rank of ranks) {
			if (rank > sample.rankThreshold) continue;
			sample = registerRank(sample, rank, 0);
			writeCount++;
		}
		expect(math.log(estimateFleet(sample, 0).serverCount / 100_000, 2)).to.be.near(0, 1);
		expect(writeCount < 300).to.equal(true);
		for (const now of $range(60, 330, 30))
			for (const index of $range(0, 4)) sample = registerRank(sample, ranks[index], now);
		expect(estimateFleet(sample, 330).serverCount).to.equal(5);
	});

	it("keeps a large fleet in sync during message loss and a messaging outage", () => {
		const fleet = new ServerFleet({}, 5);
		const { universe } = fleet;
		fleet.startServers(25, 6);
		const [firstDirector, secondDirector, cueOrigin] = fleet.members;
		universe.advance(40);
		universe.setFaults({ messaging: 0.3 });
		fleet.callShow(firstDirector, "direct", { action: "hold" });
		universe.advance(1);
		for (const [director, time] of [
			[firstDirector, 10],
			[secondDirector, 20],
		] as const) {
			fleet.callShow(director, "direct", { action: "seek", time });
			fleet.callShow(cueOrigin, "direct", { action: "cue", name: `At ${time}` });
			universe.advance(10);
			expect(fleet.countOutOfSync(time)).to.equal(0);
		}
		for (const { firedCues } of fleet.members)
			expectDeepEqual(
				firedCues.map(({ name }) => name),
				["At 10", "At 20"],
			);

		universe.setFaults({ messaging: 1 });
		fleet.callShow(firstDirector, "direct", { action: "seek", time: 30 });
		universe.advance(4);
		const newServer = fleet.startServer();
		universe.advance(1);
		expect(newServer.hooks.getStatus!().elapsed).to.equal(30);
		universe.advance(32);
		expectDeepEqual([fleet.countOutOfSync(30), universe.usage().throttled, universe.errors], [0, 0, []]);
	});
};
