// Rehearsals that produce the reports for the browser tests and the benchmark.
import type { Finding } from "../../rehearsal/inspection/finding";
import { writeReport } from "../../rehearsal/report";
import { fs, host } from "../../rehearsal/simulator/host/lune";
import { RecordedPlace } from "./recordings";

export const PAGES_DIRECTORY = `${host.root}/out/scratch/report-pages`;

/** Every client looks along -Z from this position, so an object at the origin is centered in the view. */
const CAMERA_SOURCE = `local camera = workspace.CurrentCamera
	camera.CameraType, camera.CFrame = Enum.CameraType.Scriptable, CFrame.new(0, 0, 20)`;

export function writePage(name: string, { recording }: RecordedPlace, findings: Finding[] = [], title = name): string {
	fs.writeDir(PAGES_DIRECTORY);
	writeReport(`${PAGES_DIRECTORY}/${name}.html`, { title, findings, scenes: [], recording });
	return `${PAGES_DIRECTORY}/${name}.html`;
}

/** Creates a place without any light, in which only the objects that a test adds are visible. */
export function createDarkPlace(playerCount: number): [RecordedPlace, ...Array<ReturnType<RecordedPlace["join"]>>] {
	const place = new RecordedPlace();
	place.server.get(`game.Players.CharacterAutoLoads = false
		local lighting = game.Lighting
		lighting.ClockTime, lighting.Brightness, lighting.Ambient, lighting.OutdoorAmbient = 0, 0, Color3.new(), Color3.new()
		Instance.new("Sky", lighting).CelestialBodiesShown = false`);
	const clients = table.create(playerCount, 0).map(() => place.join());
	for (const { machine } of clients) machine.run(CAMERA_SOURCE);
	place.advance(0.5);
	return [place, ...clients];
}

/** Creates a grid of `partCount` parts, 50 of which move continuously. */
export function createPartGrid(partCount: number, isRecorded = true): RecordedPlace {
	const place = new RecordedPlace({}, () => isRecorded);
	place.server.get(
		`for index = 1, ... do
			part("Brick", nil, { Position = Vector3.new(index % 114 * 5 - 285, -6, index // 114 * -5), Color = Color3.fromHSV(index % 7 / 7, 1, 1) })
		end`,
		partCount,
	);
	const { machine } = place.join();
	machine.run(`${CAMERA_SOURCE}
		local movers = {}
		for _, item in workspace:GetChildren() do
			if item.Name == "Brick" and #movers < 50 then table.insert(movers, item) end
		end
		while task.wait() do
			for _, mover in movers do mover.Position += Vector3.yAxis * 0.02 end
		end`);
	place.advance(1);
	return place;
}
