// Teleports parties from a hub to a match server and back, with teleport and MemoryStore faults.
import { PartyPlace } from "../support/parties";
import { BenchmarkReport } from "../support/report";

const SEED_COUNT = 20;
const PARTY_COUNT = 12;
const PARTY_SIZE = 4;
const LEG_TIMEOUT_SECONDS = 130;

const report = new BenchmarkReport(
	`${SEED_COUNT * PARTY_COUNT} parties of ${PARTY_SIZE}, hub to match to hub (simulated)`,
);

for (const faultRate of [0, 0.1, 0.3]) {
	const legSeconds: number[] = [];
	let [intactCount, memoryStoreUnits] = [0, 0];
	for (const seed of $range(1, SEED_COUNT)) {
		const place = new PartyPlace("", { seed });
		const groups = [];
		for (const _ of $range(1, PARTY_COUNT)) {
			const players = place.addPlayers(PARTY_SIZE);
			const userIds = players.map(({ userId }) => userId);
			groups.push({ players, userIds, id: place.createParty(...userIds) });
		}
		place.universe.setFaults({ teleport: faultRate, memoryStore: faultRate });

		let intactGroups = groups;
		for (const [placeId, reserve] of [
			[2, true],
			[1, false],
		] as const) {
			for (const { players, id } of intactGroups)
				place
					.getServerProbe(players[0].server)
					.start(`Parties.getById("${id}"):teleport({ placeId = ${placeId}, reserve = ${reserve} })`);
			let groupsInTransit = intactGroups;
			for (
				let elapsedSeconds = 1;
				elapsedSeconds <= LEG_TIMEOUT_SECONDS && !groupsInTransit.isEmpty();
				elapsedSeconds++
			) {
				place.advance(1);
				groupsInTransit = groupsInTransit.filter(({ players: [{ server }], userIds, id }) => {
					const expectedMembers = userIds.join(" ").gsub(" ", "* ", 1)[0];
					const hasArrived =
						server?.placeId === placeId &&
						place.getServerProbe(server).get(`return _G.formatParty(Parties.getById("${id}"))`) ===
							expectedMembers;
					if (hasArrived) legSeconds.push(elapsedSeconds);
					return !hasArrived;
				});
			}
			intactGroups = intactGroups.filter((group) => !groupsInTransit.includes(group));
		}
		intactCount += intactGroups.size();
		memoryStoreUnits += place.universe.usage().memoryStoreUnits;
		if (!place.universe.errors.isEmpty()) error(place.universe.errors[0]);
	}

	legSeconds.sort();
	const label = `${faultRate * 100}% faults:`;
	const intactPercent = (100 * intactCount) / (SEED_COUNT * PARTY_COUNT);
	if (faultRate <= 0.1)
		report.checkAtLeast(`${label} parties returned intact, in percent`, intactPercent, faultRate === 0 ? 100 : 99);
	else report.printMetric(`${label} parties returned intact, in percent`, intactPercent);
	report.printMetric(`${label} median seconds for a leg`, legSeconds[legSeconds.size().idiv(2)]);
	report.printMetric(`${label} 99th percentile`, legSeconds[math.floor(legSeconds.size() * 0.99)]);
	report.printMetric(
		`${label} MemoryStore units for a party's leg`,
		memoryStoreUnits / (2 * SEED_COUNT * PARTY_COUNT),
	);
}
report.finish();
