// What an inspection reports about the floor under a character.
import { PlaceRun } from "../../../rehearsal/inspection/place-run";
import { Universe } from "../../../rehearsal/simulator/api/universe";
import { expectContains, expectDeepEqual } from "../../support/assertions";
import { getFindings, getOnlyFinding, SceneFixture, writePlaceFixture } from "../../support/inspections";

const LOBBY_SOURCE = `Instance.new("SpawnLocation", workspace).Anchored = true`;
const FLOOR_SOURCE = "set.Deck.Size = Vector3.new(40, 1, 40) set.Deck.Position = Vector3.new(900, 0, 0)";
const MOVE_SOURCE =
	"at(0.5, function() for _, player in game.Players:GetPlayers() do player.Character:PivotTo(CFrame.new(900, 4, 0)) end end)";

function inspectScene(scene: Omit<SceneFixture, "length">, serverAuthority: "on" | "off"): PlaceRun {
	const universe = new Universe();
	universe.setSwitches({ serverAuthority });
	const run = new PlaceRun(universe, {
		file: writePlaceFixture({ scenes: { Act: { length: 1, ...scene } }, serverSource: LOBBY_SOURCE }),
		serverCount: 1,
		playersPerServer: 1,
		maxSceneSeconds: math.huge,
		includesSeeks: false,
		placeRunSeconds: 1,
		requestedScenes: [],
		onProgress: () => {},
	});
	run.execute();
	return run;
}

export = () => {
	it("notes where and when a character had no floor", () => {
		const { notes } = inspectScene({ Server: MOVE_SOURCE }, "off").findings;
		expectContains(notes.join("\n"), "no floor under it at 900, 4, 0", 's into scene "Act"');
	});

	it("does not note the floor that its own unloading of the scene removed", () => {
		const run = inspectScene({ Server: `${FLOOR_SOURCE} ${MOVE_SOURCE}` }, "on");
		expectDeepEqual([run.findings.notes, getFindings(run).filter(({ kind }) => kind === "fall")], [[], []]);
	});

	it("reports a floor that only the client has, under server authority", () => {
		const run = inspectScene({ Client: FLOOR_SOURCE, Server: MOVE_SOURCE }, "on");
		expect(getOnlyFinding(getFindings(run), "fall", "Deck, which only its client has").scene).to.equal("Act");
	});
};
