// Team sizes differ by at most `maxTeamSizeGap`. The property tests compare the planner with brute force.
import { createSeededRandom } from "../../../rehearsal/simulator/datatypes/random";
import { expectDeepEqual, expectError } from "../../support/assertions";
import { MATCHMAKING, QueuePlace } from "../../support/queues";
import { TravelPlace } from "../../support/travel";

interface Member {
	userId: number;
	skill: number;
	role?: string;
}

interface Seat extends Member {
	team: number;
	group: string;
}

interface Ticket {
	id: string;
	members: Member[];
	queuedAt: number;
	priority: number;
}

interface Layout {
	teams: number;
	teamSize: number;
	maxSizeGap?: number;
	roles?: Record<string, number>;
	splitParties?: boolean;
}

interface Rules {
	layout: Layout;
	minPlayers: number;
	customRule?: (members: Member[]) => boolean;
}

interface RoundPlan {
	matches: Array<{ candidates: Ticket[]; seats: Seat[] }>;
	backfillAssignments: Array<{ candidate: Ticket }>;
}

const LOAD_SOURCE = `local root = game.ReplicatedStorage.Showrunner
	local function importModule(name)
		return require(root.include.RuntimeLib).import(root, root, "framework", "features", "matchmaking", "server", "plan", name)
	end
	return { planRound = importModule("plan-round").planRound, balanceSeats = importModule("balance-seats").balanceSeats }`;

function getGap(sizes: number[]): number {
	return math.max(...sizes) - math.min(...sizes);
}

function countByTeam({ teams }: Layout, seats: Seat[]): number[] {
	return table.create(teams, 0).map((_, index) => seats.filter(({ team }) => team === index + 1).size());
}

function fitsTeam({ teamSize, roles }: Layout, members: Member[]): boolean {
	const countRole = (role?: string) => members.filter((member) => member.role === role).size();
	return members.size() <= teamSize && (!roles || members.every(({ role }) => countRole(role) <= roles[role!]));
}

/** The oracle: tries each ticket on every team and on none. Returns the size of the fullest valid match, or 0. */
function findMaxMatchSize({ layout, minPlayers, customRule }: Rules, tickets: Ticket[], needsFirst = false): number {
	const teams = table.create(layout.teams, 0).map((): Member[] => []);
	function visitTicket(index: number): number {
		if (index === tickets.size()) {
			const sizes = teams.map((team) => team.size());
			const total = sizes.reduce((sum, size) => sum + size, 0);
			if (total < minPlayers || sizes.includes(0) || getGap(sizes) > (layout.maxSizeGap ?? 1)) return 0;
			return customRule?.(teams.reduce((all, team) => [...all, ...team])) === false ? 0 : total;
		}
		let maxSize = needsFirst && index === 0 ? 0 : visitTicket(index + 1);
		for (const team of $range(0, layout.teams - 1)) {
			const previousMembers = teams[team];
			teams[team] = [...previousMembers, ...tickets[index].members];
			if (fitsTeam(layout, teams[team])) maxSize = math.max(maxSize, visitTicket(index + 1));
			teams[team] = previousMembers;
			if (previousMembers.isEmpty()) break;
		}
		return maxSize;
	}
	return visitTicket(0);
}

export = () => {
	const planner = new TravelPlace().server.get<{
		planRound: (rules: object, input: object) => RoundPlan;
		balanceSeats: (layout: Layout, seats: Seat[]) => Seat[];
	}>(LOAD_SOURCE);
	let lastId = 0;

	function createTicket(size: number, random?: Random, hasRoles = false, queuedAt = lastId * 1e-6): Ticket {
		const members = table.create(size, 0).map(() => ({
			userId: ++lastId,
			skill: random?.NextInteger(1, 40) ?? 25,
			role: hasRoles ? (random!.NextNumber() < 0.3 ? "A" : "B") : undefined,
		}));
		return { id: `${lastId}`, members, queuedAt, priority: 0 };
	}

	function planRound(rules: Rules, candidates: Ticket[], backfills: object[] = [], now = 1): RoundPlan {
		return planner.planRound({ ...rules, countdownSeconds: 0, maps: [] }, { candidates, backfills, now });
	}

	/** Checks every match after balancing. Returns the matches, and the tickets that remain. */
	function planAndCheck(rules: Rules, tickets: Ticket[]) {
		const { layout } = rules;
		const remainingTickets = new Set(tickets);
		const { matches } = planRound(rules, tickets);
		for (const { candidates, seats: plannedSeats } of matches) {
			const seats = planner.balanceSeats(layout, plannedSeats);
			const sizes = countByTeam(layout, seats);
			const playerCount = candidates.reduce((sum, { members }) => sum + members.size(), 0);
			expect(candidates.every((candidate) => remainingTickets.delete(candidate))).to.equal(true);
			expect(seats.size() === playerCount && playerCount >= rules.minPlayers).to.equal(true);
			expect(getGap(sizes) <= (layout.maxSizeGap ?? 1) && !sizes.includes(0)).to.equal(true);
			expect(
				sizes.every((_, index) =>
					fitsTeam(
						layout,
						seats.filter(({ team }) => team === index + 1),
					),
				),
			).to.equal(true);
			expect(rules.customRule?.(seats) ?? true).to.equal(true);
			if (!layout.splitParties)
				expect(seats.some((a) => seats.some((b) => a.group === b.group && a.team !== b.team))).to.equal(false);
		}
		return { matches, remainingTickets: [...remainingTickets] };
	}

	function createRules(random: Random, hasRoles: boolean): Rules {
		const [teams, teamSize] = [random.NextInteger(2, 4), random.NextInteger(2, 5)];
		const maxSizeGap = random.NextNumber() < 0.6 ? undefined : [0, 2, 100][random.NextInteger(0, 2)];
		const roles = hasRoles ? { A: 1, B: teamSize - 1 } : undefined;
		return {
			layout: { teams, teamSize, maxSizeGap, roles },
			minPlayers: random.NextInteger(teams, 2 * teamSize + teams - 2),
		};
	}

	it("forms the fullest balanced match of the oldest ticket, and leaves none that brute force finds", () => {
		const random = createSeededRandom(1);
		let [matchCount, constrainedCount] = [0, 0];
		for (const index of $range(1, 400)) {
			const [hasRoles, hasRule] = [index % 4 === 1, index % 4 === 2];
			const rules = createRules(random, hasRoles);
			const { layout } = rules;
			if (hasRule) rules.customRule = (members) => getGap(members.map(({ skill }) => skill)) <= 32;
			const tickets = table
				.create(random.NextInteger(2, 7), 0)
				.map(() => createTicket(random.NextInteger(1, layout.teamSize), random, hasRoles))
				.filter(({ members }) => fitsTeam(layout, members));
			const { matches, remainingTickets } = planAndCheck(rules, tickets);
			expect(findMaxMatchSize(rules, remainingTickets)).to.equal(0);
			const expectedSize = findMaxMatchSize(rules, tickets, true);
			const oldestMatch = matches.find(({ candidates }) => candidates.includes(tickets[0]));
			if (hasRule) expect(oldestMatch !== undefined).to.equal(expectedSize > 0);
			else expect(oldestMatch?.seats.size() ?? 0).to.equal(expectedSize);
			matchCount += matches.size();
			const unlimitedRules = { ...rules, layout: { ...layout, maxSizeGap: 100 } };
			if (findMaxMatchSize(unlimitedRules, remainingTickets) > 0) constrainedCount++;
		}
		expectDeepEqual([matchCount > 150, constrainedCount > 25], [true, true]);
	});

	it("finds a balanced match of up to 100 players whose teams were cut into parties and shuffled", () => {
		const random = createSeededRandom(2);
		for (const _ of $range(1, 30)) {
			const teams = [2, 3, 5, 10, 20][random.NextInteger(0, 4)];
			const teamSize = (100).idiv(teams);
			const plantedSize = random.NextInteger(3, teamSize);
			const partySizes: number[] = [];
			for (const _team of $range(1, teams)) {
				for (let freeCount = plantedSize - random.NextInteger(0, 1); freeCount > 0;) {
					const size = math.min(freeCount, random.NextInteger(2, 6));
					partySizes.insert(random.NextInteger(0, partySizes.size()), size);
					freeCount -= size;
				}
			}
			const rules = { layout: { teams, teamSize }, minPlayers: teams * (plantedSize - 1) };
			const tickets = partySizes.map((size) => createTicket(size, random));
			expect(planAndCheck(rules, tickets).matches.isEmpty()).to.equal(false);
		}
	});

	it("balances the teams of a queue with splitParties", () => {
		const random = createSeededRandom(3);
		let matchCount = 0;
		for (const index of $range(1, 150)) {
			const rules = createRules(random, index % 3 === 0);
			rules.layout.splitParties = true;
			const createParty = () =>
				createTicket(random.NextInteger(1, rules.layout.teamSize + 2), random, index % 3 === 0);
			matchCount += planAndCheck(
				rules,
				table.create(random.NextInteger(1, 5), 0).map(createParty),
			).matches.size();
		}
		expect(matchCount > 60).to.equal(true);
		const layout = { teams: 2, teamSize: 4, splitParties: true };
		const countMatches = (size: number) =>
			planAndCheck({ layout, minPlayers: 4 }, [createTicket(size)]).matches.size();
		expectDeepEqual([countMatches(4), countMatches(5)], [0, 1]);
	});

	it("backfills a ticket exactly if it does not widen the difference beyond the gap", () => {
		const random = createSeededRandom(4);
		for (const _ of $range(1, 300)) {
			const { layout } = createRules(random, false);
			const sizes = table.create(layout.teams, 0).map(() => random.NextInteger(0, layout.teamSize));
			const seats: Seat[] = [];
			sizes.forEach((size, index) => {
				for (const member of createTicket(size).members)
					seats.push({ ...member, team: index + 1, group: "seated" });
			});
			const partySize = random.NextInteger(1, layout.teamSize);
			const canJoin = sizes.some((size, team) => {
				const newSizes = sizes.map((other, index) => (index === team ? size + partySize : other));
				const isBalanced = getGap(newSizes) <= (layout.maxSizeGap ?? 1) || newSizes[team] <= math.max(...sizes);
				return newSizes[team] <= layout.teamSize && isBalanced;
			});
			const plan = planRound(
				{ layout, minPlayers: 100 },
				[createTicket(partySize)],
				[{ id: "match", layout, seats }],
			);
			expect(plan.backfillAssignments.size()).to.equal(canJoin ? 1 : 0);
		}
	});

	it("reserves opponents for a large party that smaller matches would starve, for at most 60 s each", () => {
		const rules = { layout: { teams: 2, teamSize: 4 }, minPlayers: 2 };
		/** Returns the time at which the party is matched, and the longest wait of a solo player who has a possible opponent. */
		function runQueue(soloTimes: number[]) {
			const party = createTicket(4, undefined, false, 0);
			let [tickets, partyTime, lastMatchTime] = [[party], math.huge, 0];
			for (const now of $range(0, 200, 2)) {
				if (soloTimes.includes(now)) tickets.push(createTicket(1, undefined, false, now));
				for (const { candidates } of planRound(rules, tickets, [], now).matches) {
					tickets = tickets.filter((ticket) => !candidates.includes(ticket));
					if (candidates.includes(party)) partyTime = now;
					lastMatchTime = now;
				}
			}
			return [partyTime, lastMatchTime];
		}
		expectDeepEqual(runQueue([10, 20, 30, 40, 50]), [50, 50]);
		expectDeepEqual(runQueue([40, 50]), [math.huge, 110]);
	});

	const SQUADS_OPTIONS = "placeId = 2, teams = { count = 2, size = 4 }, minPlayers = 4";

	it("keeps a party of four waiting until it has three opponents, unless maxTeamSizeGap allows one", () => {
		for (const [extraOptions, opponentCount] of [
			["", 3],
			["maxTeamSizeGap = math.huge", 1],
		] as const) {
			const place = new QueuePlace(`{ ${SQUADS_OPTIONS}, ${extraOptions} }`);
			const party = place.addQueuedPlayers(4);
			for (const _ of $range(1, opponentCount)) {
				expect(party[0].server).to.equal(place.server.machine);
				place.addQueuedPlayers();
				place.advance(7);
			}
			const opponents = opponentCount === 1 ? "105" : "105 106 107";
			expectDeepEqual(place.getTeamUserIds(place.getMatchServer(...party)), ["101 102 103 104", opponents]);
			expectError(
				() => place.server.get(`${MATCHMAKING}.defineQueue("X", { ${SQUADS_OPTIONS}, maxTeamSizeGap = -1 })`),
				"maxTeamSizeGap",
			);
		}
	});

	it("backfills a duo into two against two only after a solo player has joined the other team", () => {
		const place = new QueuePlace(`{ ${SQUADS_OPTIONS} }`);
		const [first] = [...place.addQueuedPlayers(2), ...place.addQueuedPlayers(2)];
		place.advance(7);
		const duo = place.addQueuedPlayers(2, place.addHub());
		place.advance(7);
		expect(duo[0].server!.placeId).to.equal(1);
		place.addQueuedPlayers();
		place.advance(14);
		const matchServer = place.getMatchServer(first, ...duo);
		expect(matchServer.get("local teams = _G.match:getTeams() return #teams[1] * #teams[2]")).to.equal(3 * 4);
	});

	it("tells a party that can never be matched", () => {
		const place = new QueuePlace(`{ ${SQUADS_OPTIONS}, rule = function(members)
			return not (members[1].userId == 101 and members[2].userId == 102) end }`);
		expectDeepEqual(
			[place.joinQueue(place.addPlayers(2)), place.joinQueue(place.addPlayers(5))],
			["RejectedByRule", "PartyTooLarge"],
		);
		place.addQueuedPlayers(4);
		place.addQueuedPlayers();
		place.advance(1);
		place.server.get(`${MATCHMAKING}.defineQueue("Q", { placeId = 2, teams = { count = 2, size = 3 } })`);
		place.advance(8);
		expectDeepEqual(place.server.log, ["108 QueueChanged"]);
	});
};
