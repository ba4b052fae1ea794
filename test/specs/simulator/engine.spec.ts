// Runs build/self-check.rbxl, which contains the specs of ../engine. They use only Roblox's API.
import { listStoredKeys } from "../../../rehearsal/simulator/cloud/data-store";
import { fs, host } from "../../../rehearsal/simulator/host/lune";
import { SWITCH_VALUES } from "../../../rehearsal/simulator/runtime/settings";
import { expectContains, expectDeepEqual } from "../../support/assertions";
import { SWITCH_SETS } from "../../support/scenes";
import { findMisdetectedSwitches, runSelfCheck } from "../../support/self-check";

export = () => {
	let [localSpecCount, cloudSpecCount] = [0, 0];
	for (const file of fs.readDir(`${host.root}/test/specs/engine`)) {
		const [, specCount] = fs.readFile(`${host.root}/test/specs/engine/${file}`).gsub("\tit%(", "");
		if (file.sub(1, 6) === "cloud-") cloudSpecCount += specCount;
		else localSpecCount += specCount * (file.sub(1, 7) === "client-" ? 1 : 2);
	}

	it("passes every engine spec in an unpublished place, and reports the skipped ones", () => {
		const run = runSelfCheck({ switches: SWITCH_SETS[0] }, true);
		expectDeepEqual([...run.universe.errors, ...run.universe.warnings, ...findMisdetectedSwitches(run)], []);
		expectContains(
			run.report,
			`${localSpecCount} assumptions hold, 0 broken`,
			"Skipped: cloud-data.spec: the place is not published",
		);
		for (const [name] of pairs(SWITCH_VALUES)) expectContains(run.report, `\n  ${name}: `);
	});

	it("runs the cloud specs in a published place, and leaves no data behind", () => {
		const run = runSelfCheck({ switches: SWITCH_SETS[1] }, false);
		const { universe } = run;
		expectDeepEqual([...universe.errors, ...universe.warnings, ...findMisdetectedSwitches(run)], []);
		expectContains(
			run.report,
			`${localSpecCount + cloudSpecCount} assumptions hold, 0 broken`,
			"memoryStore: usual (a call takes ",
		);
		expectDeepEqual([universe.usage().memoryStoreBytes, listStoredKeys(universe.cloud)], [0, []]);
	});

	it("detects each non-default switch, and measures the seek delay", () => {
		const nonDefaultSwitches = {
			seekDelay: "varied",
			replication: "pieces",
			streamingSpeed: "slow",
			notReplicated: "withheld",
			trackLooped: "asset",
			animators: "in-workspace",
			soundFiltering: "off",
			remotes: "outrun",
			hitches: "some",
			deviceClocks: "wrong",
			avatars: "slow",
			playerScripts: "input-actions",
			order: "shuffled",
			chatText: "hidden",
			partyIds: "late",
			lookUps: "cached",
			memoryStore: "contrary",
			ownMessages: "unheard",
			playersLeave: "before",
			studio: "api-access",
			studioPlayer: "is-there",
		} as const;
		const run = runSelfCheck({ switches: nonDefaultSwitches }, true);
		for (const [name, value] of pairs(nonDefaultSwitches))
			expectDeepEqual([name, run.detectedSwitches.get(name)], [name, value]);
		expect(run.report.find("seekDelay: varied %(%d+ ms, the median")[0]).to.be.ok();
	});

	it("reports a failed engine spec, and continues after a probe fails", () => {
		const { universe, report } = runSelfCheck({ switches: { studio: "no-api-access" } }, true, (faultyUniverse) =>
			faultyUniverse.setAsset(3695333486, { fails: true }),
		);
		expectContains(
			report,
			"1 broken",
			"Broken: On the client",
			"holds its TimePosition at a speed of 0",
			"trackLooped: not seen (",
			"studio: no-api-access",
			"Skipped: cloud-memory.spec: AccessDenied",
		);
		expectContains(universe.warnings.join(), "breaks an assumption. On the client", "did not load");
	});
};
