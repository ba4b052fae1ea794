// A permission follows the current rules and group roles.
import { expectDeepEqual } from "../../support/assertions";
import { getPlayerGui } from "../../support/demo";
import type { Probe, TestPlace } from "../../support/probe";
import { openShow } from "../../support/shows";
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";

const USER_ID = 101;
const GROUP_ID = 7;
const RANK_RULE = `groups = { { GroupID = ${GROUP_ID}, MinimumRankID = 200 } }`;
const ROLE_RULE = `groups = { { GroupID = ${GROUP_ID}, RoleIDs = { 55 } } }`;
const FRAME_RATE = 4;
/** A cached result lasts 30 s, and a permitted player is checked every 5 s. */
const REVOCATION_SECONDS = 37;
const SEEK_SOURCE = `return Showrunner.Sequencer.requestControl({ action = "pause" }).reason`;
const DIRECT_SOURCE = `return Showrunner.Show.direct({ action = "release" }).reason`;

export = () => {
	function openPlace(rule: string, lookUps: "fresh" | "cached", setupSource = ""): TestPlace {
		return openShow(
			`local rules = { placeIDs = { 1 }, ${rule} }
			Show.enableDirection(rules)
			require(game.ReplicatedStorage.Showrunner).Sequencer.setSeekingPermissions(rules)
			${setupSource}`,
			{ frameRate: FRAME_RATE, switches: { lookUps } },
		);
	}

	function openPlaceWithoutUi(rule: string, lookUps: "fresh" | "cached"): TestPlace {
		const source =
			"Show.disableConsole() require(game.ReplicatedStorage.Showrunner).Sequencer.setSeekBarEnabled(false)";
		return openPlace(rule, lookUps, source);
	}

	/** Returns whether the server accepts the client's requests. All of them must agree. */
	function isPermitted(place: TestPlace, client: Probe): boolean {
		const results = [DIRECT_SOURCE, SEEK_SOURCE].map((source) => client.start(source));
		place.advance(5);
		const [mayDirect, maySeek] = results.map(({ isDone, value }) => isDone === true && value !== "NotPermitted");
		expect(maySeek).to.equal(mayDirect);
		return mayDirect;
	}

	function getMountedGuis({ machine }: Probe<SimulatedPlayer>): string[] {
		return ["ShowrunnerConsole", "ShowrunnerSeekBar"].filter(
			(name) => getPlayerGui(machine).FindFirstChild(name) !== undefined,
		);
	}

	it("opens and closes the console and the seek bar as the rank changes, although the engine caches roles", () => {
		const place = openPlace(RANK_RULE, "cached");
		place.universe.setGroupRank(USER_ID, GROUP_ID, 10);
		const client = place.join();
		place.advance(40);
		expectDeepEqual(getMountedGuis(client), []);
		place.universe.setGroupRank(USER_ID, GROUP_ID, 200);
		place.advance(30);
		expectDeepEqual(getMountedGuis(client), ["ShowrunnerConsole", "ShowrunnerSeekBar"]);
		place.universe.setGroupRank(USER_ID, GROUP_ID, 10);
		place.advance(REVOCATION_SECONDS);
		expectDeepEqual([getMountedGuis(client), isPermitted(place, client)], [[], false]);
		place.expectNoErrorsOrWarnings();
	});

	const [directorRole, memberRole] = [
		{ Id: 55, Rank: 200 },
		{ Id: 56, Rank: 10 },
	];
	for (const [change, lookUps, laterRoles] of [
		["leaving the group", "cached", undefined],
		["losing one of two roles", "cached", [memberRole]],
		["getting another role of the same rank", "fresh", [{ Id: 57, Rank: 200 }]],
	] as const) {
		it(`denies a role's holder after ${change} (${lookUps})`, () => {
			const place = openPlaceWithoutUi(ROLE_RULE, lookUps);
			place.universe.setGroupRoles(USER_ID, GROUP_ID, [memberRole, directorRole]);
			const client = place.join();
			expect(isPermitted(place, client)).to.equal(true);
			place.universe.setGroupRoles(USER_ID, GROUP_ID, laterRoles && [...laterRoles]);
			place.advance(30);
			expect(isPermitted(place, client)).to.equal(false);
		});
	}

	it("keeps a permission for 5 minutes of a group service outage, and restores it afterwards", () => {
		const place = openPlaceWithoutUi(RANK_RULE, "cached");
		place.universe.setGroupRank(USER_ID, GROUP_ID, 200);
		const client = place.join();
		const results = [isPermitted(place, client)];
		place.universe.setFaults({ web: 1 });
		for (const delaySeconds of [280, 15]) {
			place.advance(delaySeconds);
			results.push(isPermitted(place, client));
		}
		place.universe.setFaults({});
		place.advance(5);
		expectDeepEqual([...results, isPermitted(place, client)], [true, true, false, true]);
		expectDeepEqual([place.universe.errors.size(), place.universe.warnings.size()], [0, 1]);
	});

	it("denies a director who is removed from the rules during a check that yields", () => {
		const place = openPlaceWithoutUi("allow = function() task.wait(2) return true end", "fresh");
		const client = place.join();
		const result = client.start(DIRECT_SOURCE);
		place.advance(1.5);
		place.server.get("Showrunner.Show.enableDirection({})");
		place.advance(3);
		expect(result.value).to.equal("NotPermitted");
	});
};
