import { createSeededRandom } from "../../../rehearsal/simulator/datatypes/random";
import { fs, host, process, serde } from "../../../rehearsal/simulator/host/lune";
import { expectError, expectNear, expectDeepEqual } from "../../support/assertions";
import { writeScratchFile } from "../../support/place-builder";
import { openScenes } from "../../support/scenes";

type Teams = Array<Array<{ mu: number; sigma: number }>>;

export = () => {
	const { server } = openScenes({});
	const rateTeams = server.get<(teams: Teams, placements: number[]) => Teams>("return Showrunner.Ratings.rate");

	function rateWithOpenSkill(games: Array<{ teams: Teams; placements: number[] }>) {
		const toJsonArray = <T extends defined>(items: T[], encodeItem: (item: T) => string) =>
			`[${items.map(encodeItem).join(",")}]`;
		const json = toJsonArray(games, ({ teams, placements }) => {
			const ratings = toJsonArray(teams, (team) =>
				toJsonArray(team, ({ mu, sigma }) => `{"mu":${mu},"sigma":${sigma}}`),
			);
			return `[${ratings},[${placements.join(",")}]]`;
		});
		// The results are returned in the file, because Lune's exec hangs on more output than a pipe holds.
		const source = `const { rate } = require("openskill"), file = process.argv[1];
			require("fs").writeFileSync(file, JSON.stringify(require(file).map(([teams, rank]) => rate(teams, { rank }))));`;
		const file = writeScratchFile(".json", json);
		const { code, stderr } = process.exec(host.args[1], ["-e", source, file], { cwd: host.root });
		expectDeepEqual([code, stderr], [0, ""]);
		return serde.decode("json", fs.readFile(file)) as Teams[];
	}

	it("equals openskill within 1e-9 on 1,000 seeded games", () => {
		const random = createSeededRandom(1);
		const createRandomLengthArray = (minLength: number, maxLength: number) =>
			table.create(random.NextInteger(minLength, maxLength), 0);
		const games = table.create(1000, 0).map((_, index) => {
			const teams = createRandomLengthArray(1, index % 20 === 0 ? 30 : 6).map(() =>
				createRandomLengthArray(1, 6).map(() => ({
					mu: random.NextNumber(-10, 70),
					sigma: random.NextNumber(0, 12),
				})),
			);
			return { teams, placements: teams.map(() => random.NextInteger(1, teams.size() + (index % 3) * 5)) };
		});
		const expected = rateWithOpenSkill(games);
		expect(expected.size()).to.equal(1000);
		games.forEach(({ teams, placements }, index) => {
			const actual = rateTeams(teams, placements);
			expected[index].forEach((team, teamIndex) =>
				team.forEach(({ mu, sigma }, memberIndex) => {
					expectNear(actual[teamIndex][memberIndex].mu, mu, 1e-9);
					expectNear(actual[teamIndex][memberIndex].sigma, sigma, 1e-9);
				}),
			);
		});
	});

	it("does not mutate its arguments, and stays finite where a plain exponential overflows", () => {
		const teams = [[{ mu: 1e6, sigma: 1 }], [{ mu: 0, sigma: 1 }]];
		const [[favourite], [outsider]] = rateTeams(teams, [2, 1]);
		expectNear(outsider.mu, 0.166, 0.001);
		expectNear(favourite.mu, 1e6 - outsider.mu, 1e-6);
		expectDeepEqual(teams, [[{ mu: 1e6, sigma: 1 }], [{ mu: 0, sigma: 1 }]]);
	});

	it("starts a player at an ordinal of 0", () => {
		expectNear(server.get("return Showrunner.Ratings.ordinal(Showrunner.Ratings.initial())"), 0, 1e-12);
	});

	it("throws a descriptive error for invalid teams or placements", () => {
		const expectRejected = (call: string, expectedMessage: string) =>
			expectError(
				() => server.get(`local a = { mu = 25, sigma = 8 }; Showrunner.Ratings${call}`),
				expectedMessage,
			);
		expectRejected(".rate({ { a }, { a } }, { 1 })", "2 placements");
		expectRejected(".rate({ { a }, { a } }, { 1, 0 / 0 })", "2 placements");
		expectRejected(".rate({ a, a }, { 1, 2 })", "Team 1");
		expectRejected(".rate({ { a }, {} }, { 1, 2 })", "Team 2");
		expectRejected(".rate({ { a }, { { mu = 0 / 0, sigma = 1 } } }, { 1, 2 })", "mu NaN");
		expectRejected(".rate(nil, {})", "array of teams");
		expectRejected(":rate({ { a } }, { 1 })", "Use a dot");
	});
};
