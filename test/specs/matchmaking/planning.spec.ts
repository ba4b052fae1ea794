// The pure planning functions, loaded from the built model.
import { createSeededRandom } from "../../../rehearsal/simulator/datatypes/random";
import { expectDeepEqual } from "../../support/assertions";
import { TravelPlace } from "../../support/travel";

interface Candidate {
	id: string;
	members: Array<{ userId: number; skill: number; role?: string }>;
	queuedAt: number;
	priority: number;
}

interface RoundPlan {
	matches: Array<{ candidates: Candidate[]; seats: Array<{ team: number; group: string; role?: string }> }>;
	resumeIndex: number;
}

const LOAD_SOURCE = `local root = game.ReplicatedStorage.Showrunner
	return require(root.include.RuntimeLib).import(root, root, "framework", "features", "matchmaking", "server", "plan", "plan-round").planRound`;

export = () => {
	const planRound = new TravelPlace().server.get<(rules: object, input: object) => RoundPlan>(LOAD_SOURCE);
	let lastId = 0;

	function createTicket(roles: string[]): Candidate {
		const members = roles.map((role) => ({ userId: ++lastId, skill: 25, role }));
		return { id: `${lastId}`, members, queuedAt: lastId, priority: 0 };
	}

	function planWithRoles(candidates: Candidate[], roles: Record<string, number>, extraInput = {}) {
		const layout = { teams: 2, teamSize: 4, roles, splitParties: false };
		const rules = { layout, minPlayers: 8, countdownSeconds: 0, maps: [] };
		return planRound(rules, { candidates, backfills: [], now: 1e6, ...extraInput });
	}

	/** Tries each ticket on either team and on none. `freeCounts` holds the free A and B seats of team 1, then of team 2. */
	function canFill(tickets: Candidate[], freeCounts: number[], index = 0): boolean {
		if (freeCounts.some((count) => count < 0)) return false;
		if (index === tickets.size()) return freeCounts.every((count) => count === 0);
		const { members } = tickets[index];
		const countA = members.filter(({ role }) => role === "A").size();
		const countB = members.size() - countA;
		return (
			canFill(
				tickets,
				[freeCounts[0] - countA, freeCounts[1] - countB, freeCounts[2], freeCounts[3]],
				index + 1,
			) ||
			canFill(
				tickets,
				[freeCounts[0], freeCounts[1], freeCounts[2] - countA, freeCounts[3] - countB],
				index + 1,
			) ||
			canFill(tickets, freeCounts, index + 1)
		);
	}

	it("leaves no tickets that brute force could match, and respects parties and roles", () => {
		const random = createSeededRandom(1);
		let matchCount = 0;
		for (const _ of $range(1, 300)) {
			const pickRole = () => (random.NextNumber() < 0.3 ? "A" : "B");
			const tickets = table
				.create(random.NextInteger(3, 10), 0)
				.map(() => createTicket(table.create(random.NextInteger(1, 4), 0).map(pickRole)));
			const remaining = new Set(tickets);
			for (const { candidates, seats } of planWithRoles(tickets, { A: 1, B: 3 }).matches) {
				matchCount++;
				for (const candidate of candidates) expect(remaining.delete(candidate)).to.equal(true);
				const seatKeys = seats.map(({ team, role }) => `${team}${role}`).sort();
				expect(seatKeys.join(" ")).to.equal("1A 1B 1B 1B 2A 2B 2B 2B");
				expect(seats.some((a) => seats.some((b) => a.group === b.group && a.team !== b.team))).to.equal(false);
			}
			expect(canFill([...remaining], [1, 3, 1, 3])).to.equal(false);
		}
		expect(matchCount > 60).to.equal(true);
	});

	/** Returns the skills in each match of `size` players, for tickets given as [skill, seconds waited]. */
	function getMatchedSkills(size: number, skillWindow: object, tickets: Array<[number, number]>) {
		const rules = {
			layout: { teams: 1, teamSize: size },
			minPlayers: size,
			countdownSeconds: 0,
			maps: [],
			skillWindow,
		};
		const candidates = tickets.map(([skill, waitSeconds]) => {
			return {
				id: `${++lastId}`,
				members: [{ userId: lastId, skill }],
				queuedAt: 100 - waitSeconds,
				priority: 0,
			};
		});
		const { matches } = planRound(rules, { candidates, backfills: [], now: 100 });
		return matches.map((match) =>
			match.candidates
				.map(({ members }) => members[0].skill)
				.sort()
				.join(" "),
		);
	}

	it("matches the oldest ticket with the tickets nearest in skill", () => {
		const random = createSeededRandom(2);
		for (const _ of $range(1, 50)) {
			const remaining = table.create(13, 0).map(() => random.NextNumber(0, 50));
			const tickets = remaining.map((skill, index): [number, number] => [skill, 5 - index / 10]);
			const expected: string[] = [];
			while (remaining.size() >= 3) {
				const [first] = remaining;
				const nearest = [...remaining].sort((a, b) => math.abs(a - first) < math.abs(b - first));
				const match = nearest.filter((_, index) => index < 3);
				for (const skill of match) remaining.remove(remaining.indexOf(skill));
				expected.push(match.sort().join(" "));
			}
			expectDeepEqual(getMatchedSkills(3, { start: 50, growth: 0 }, tickets), expected);
		}
	});

	it("prefers an outlier with a long wait to tickets that are nearer in skill", () => {
		const otherTickets: Array<[number, number]> = [
			[24, 2],
			[22, 1],
			[21, 1],
			[21.5, 1],
		];
		const window = { start: 5, growth: 0 };
		expectDeepEqual(getMatchedSkills(3, window, [[29, 3], ...otherTickets]), ["21.5 22 24"]);
		expectDeepEqual(getMatchedSkills(3, window, [[29, 30], ...otherTickets]), ["22 24 29"]);
	});

	it("keeps every two tickets within both of their windows if it is mutual", () => {
		const [window, mutual] = [
			{ start: 2, growth: 1 },
			{ start: 2, growth: 1, mutual: true },
		];
		expectDeepEqual(
			getMatchedSkills(2, window, [
				[10, 30],
				[20, 1],
			]),
			["10 20"],
		);
		expectDeepEqual(
			getMatchedSkills(2, mutual, [
				[10, 30],
				[20, 1],
			]),
			[],
		);
		expectDeepEqual(
			getMatchedSkills(2, mutual, [
				[10, 30],
				[20, 8],
			]),
			["10 20"],
		);
		expectDeepEqual(
			getMatchedSkills(3, mutual, [
				[20, 3],
				[17, 2],
				[23.5, 2],
				[24, 2],
			]),
			["20 23.5 24"],
		);
	});

	it("creates no match with too few players of a role", () => {
		const layout = { teams: 1, teamSize: 5, roles: { A: 1, B: 4 } };
		const rules = { layout, minPlayers: 3, countdownSeconds: 0, maps: [], minCountByRole: { A: 1, B: 2 } };
		const countMatches = (roles: string[]) =>
			planRound(rules, {
				candidates: roles.map((role) => createTicket([role])),
				backfills: [],
				now: 1e6,
			}).matches.size();
		expectDeepEqual([countMatches(["B", "B", "B"]), countMatches(["B", "B", "A"])], [0, 1]);
	});

	it("uses only the newer ticket of a player who is listed twice", () => {
		const tickets = table.create(8, 0).map(() => createTicket(["B"]));
		const newerTicket = { ...tickets[0], id: "again", queuedAt: 1e5 };
		const [match] = planWithRoles([...tickets, newerTicket], { B: 4 }).matches;
		expectDeepEqual([match.candidates.includes(newerTicket), match.candidates.includes(tickets[0])], [true, false]);
	});

	it("bounds its work on an unmatchable queue, and returns the index to resume at", () => {
		const tickets = table.create(3000, 0).map(() => createTicket(["B"]));
		let budgetCheckCount = 0;
		const { matches, resumeIndex } = planWithRoles(
			tickets,
			{ A: 1, B: 3 },
			{ yieldIfOverBudget: () => budgetCheckCount++ },
		);
		expectDeepEqual(
			[matches.size(), resumeIndex > 0, budgetCheckCount > 100 && budgetCheckCount < 1000],
			[0, true, true],
		);
	});
};
