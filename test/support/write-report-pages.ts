// Writes the report pages and the place file for the tests in test/browser.
import type { Finding } from "../../rehearsal/inspection/finding";
import { fs } from "../../rehearsal/simulator/host/lune";
import { InstanceSpec, createScriptSpec, writePlace } from "./place-builder";
import { RecordedPlace } from "./recordings";
import { createDarkPlace, createPartGrid, PAGES_DIRECTORY, writePage } from "./report-pages";

const NEON_PROPERTIES = 'Material = "Neon", Size = Vector3.one * 10';
const CAPTION_SOURCE = `local gui = Instance.new("ScreenGui", game.Players.LocalPlayer.PlayerGui)
	local area = Instance.new("Frame", gui)
	local label = Instance.new("TextLabel", area)
	gui.Name, area.Name, label.Name, label.Text = "ShowrunnerCaptions", "Area", "Caption", ...`;
const OVERLAY_SOURCE = `local function overlay(name, color)
	local panel = Instance.new("Frame", Instance.new("ScreenGui", game.Players.LocalPlayer.PlayerGui))
	panel.Parent.Name, panel.BackgroundColor3 = "Showrunner" .. name, color
end`;

/** One test object per second, from second 1. Each is parented to `case`, which is cleared before the next. */
const GALLERY_SOURCES = [
	`part("Block", case, { ${NEON_PROPERTIES}, Color = Color3.new(1, 0, 0) })`,
	`part("Ball", case, { ${NEON_PROPERTIES}, Color = Color3.new(0, 0, 1), Shape = "Ball" })`,
	`part("Block", case, { ${NEON_PROPERTIES}, Color = Color3.new(1, 0, 0), Transparency = 0.95 })`,
	`part("Wall", case, { Size = Vector3.new(30, 30, 1), Color = Color3.new(1, 1, 1) })`,
	`part("Wall", case, { Size = Vector3.new(30, 30, 1), Color = Color3.new(1, 1, 1) })
	local light = Instance.new("PointLight", part("Lamp", case, { Position = Vector3.zAxis * 4, Transparency = 1 }))
	light.Color, light.Range, light.Brightness = Color3.new(0, 1, 0), 20, 2`,
	`local holder = part("Holder", case, { Transparency = 1 })
	local beam, from, to = Instance.new("Beam", holder), Instance.new("Attachment", holder), Instance.new("Attachment", holder)
	from.Position, to.Position = Vector3.xAxis * -9, Vector3.xAxis * 9
	beam.Attachment0, beam.Attachment1, beam.Width0, beam.Width1, beam.Color = from, to, 3, 3, ColorSequence.new(Color3.new(1, 0, 0))`,
	`local sparks = Instance.new("ParticleEmitter", part("Cannon", case, { Transparency = 1, Size = Vector3.one }))
	sparks.Enabled, sparks.Speed, sparks.Color = false, NumberRange.new(0), ColorSequence.new(Color3.new(0, 1, 0))
	task.delay(0.2, function() sparks:Emit(20) end)`,
	`local label = Instance.new("TextLabel", Instance.new("SurfaceGui", part("Board", case, { Size = Vector3.new(9, 9, 1) })))
	label.Parent.Face, label.Size, label.Text, label.BackgroundColor3 = "Back", UDim2.fromScale(1, 1), "", Color3.new(0, 0, 1)`,
	`Instance.new("WedgePart", case).Size = Vector3.one * 10
	case.Wedge.Orientation, case.Wedge.Material, case.Wedge.Color = Vector3.yAxis * 90, "Neon", Color3.new(1, 0, 0)`,
	`part("Spare", game.Lighting, { ${NEON_PROPERTIES}, Color = Color3.new(1, 0, 0) })
	part("Icon", Instance.new("ViewportFrame", case), { ${NEON_PROPERTIES}, Color = Color3.new(1, 0, 0) })`,
	"game.Lighting.ClockTime = 12",
];

function writeGalleryPage(): void {
	const [place] = createDarkPlace(1);
	place.server.get('Instance.new("Folder", workspace).Name = "Case"');
	place.advance(0.4);
	for (const objectSource of GALLERY_SOURCES) {
		place.server.get(`local case = workspace.Case; case:ClearAllChildren(); ${objectSource}`);
		place.advance(1);
	}
	writePage("gallery", place);
}

/** From second 2, only the first player has a green second lamp, a caption and a balloon. */
function writeDifferencePage(): void {
	const [place, referenceClient] = createDarkPlace(2);
	place.server.get(
		`for _, x in { -40, 0 } do part("Lamp", nil, { ${NEON_PROPERTIES}, Color = Color3.new(1, 0, 0), Position = Vector3.xAxis * x }) end`,
	);
	place.advance(1.5);
	referenceClient.get(`for _, lamp in workspace:GetChildren() do
			if lamp.Name == "Lamp" and lamp.Position.X == 0 then lamp.Color = Color3.new(0, 1, 0) end
		end
		part("Balloon", nil, { ${NEON_PROPERTIES}, Color = Color3.new(0, 0, 1), Position = Vector3.new(300, 50, 0) })`);
	referenceClient.get(CAPTION_SOURCE, "Good evening");
	place.advance(28);
	const commonFields = { kind: "latecomer", count: 1, machine: "client 102", comparedWith: "client 101" } as const;
	writePage("difference", place, [
		{
			...commonFields,
			text: "The lamp differs.",
			time: 3,
			object: ["Workspace", "Lamp"],
			property: "Color",
			expected: "green",
			actual: "red",
		},
		{ ...commonFields, text: "The balloon is missing.", time: 4, object: ["Workspace", "Balloon"] },
		{ ...commonFields, kind: "seek", text: "It differs between two ticks.", time: 2.05, comparedWith: "server 1" },
		{
			kind: "error",
			count: 3,
			text: "It threw.",
			time: 6,
			machine: "server 1",
			object: ["ServerScriptService", "Main"],
		},
		{ kind: "error", count: 1, text: "The balloon threw.", time: 7, script: "Workspace.Balloon.Script" },
		{ kind: "warning", count: 1, text: "It warned.", isHarshOnly: true },
	]);
}

/** A red wall, with a letterbox from second 1 and a blue cover from second 2. From second 3, the camera follows a green ball. */
function writeOverlayPage(): void {
	const [place, client] = createDarkPlace(1);
	place.server
		.get(`part("Wall", nil, { Material = "Neon", Size = Vector3.new(99, 99, 1), Color = Color3.new(1, 0, 0) })
		part("Ball", nil, { ${NEON_PROPERTIES}, Color = Color3.new(0, 1, 0), Position = Vector3.xAxis * 500 })`);
	place.advance(0.5);
	for (const stepSource of [
		`${OVERLAY_SOURCE} overlay("Letterbox", Color3.new())`,
		`${OVERLAY_SOURCE} overlay("Cover", Color3.new(0, 0, 1))`,
		`game.Players.LocalPlayer.PlayerGui:ClearAllChildren()
		workspace.CurrentCamera.CameraType, workspace.CurrentCamera.CameraSubject = "Custom", workspace.Ball`,
	]) {
		client.get(stepSource);
		place.advance(1);
	}
	writePage("screen", place);
}

function writeMarkupPage(): void {
	const text = `</script><!--<b>bold</b><img src=x>&amp;%1$&${string.char(255)}${"w".rep(200)}`;
	const [place, client] = createDarkPlace(1);
	place.server.machine.join(102, { name: text });
	place.server.start(
		`local nan = 0 / 0
		part("Block", nil, { ${NEON_PROPERTIES}, Color = Color3.new(1, 0, 0) })
		local lost = part(..., nil, { CFrame = CFrame.new(nan, math.huge, nan), Transparency = nan })
		Instance.new("PointLight", lost).Range = nan
		Instance.new("ParticleEmitter", lost).Rate = math.huge
		error(..., 0)`,
		text,
	);
	place.advance(1);
	client.get(CAPTION_SOURCE, text);
	place.advance(1);
	const finding: Finding = {
		kind: "error",
		count: 1,
		text,
		advice: text,
		scene: text,
		sceneTime: 0 / 0,
		time: 2,
		object: ["Workspace", text],
	};
	writePage("markup", place, [finding], text);
}

function writeManyPlayersPage(): void {
	const place = new RecordedPlace();
	place.server.get('Instance.new("SpawnLocation", workspace)');
	for (const _ of $range(1, 18)) place.join();
	place.advance(1);
	writePage("many-players", place);
}

function writeNoSpawnPage(): void {
	const place = new RecordedPlace();
	place.server.get(`part("Block", nil, { ${NEON_PROPERTIES}, Color = Color3.new(0, 1, 0) })`);
	place.join();
	place.advance(1);
	writePage("no-spawn", place);
}

/** Writes a place for the command to rehearse. A latecomer misses the cue that turns the lamp green. */
function writeDefectivePlace(): void {
	const source = `local Sequencer = require(game.ReplicatedStorage:WaitForChild("EventSequencer"))
		local Schema = Sequencer.createSchema()
		Schema.OnRun = function()
			local lamp = Sequencer.getCurrentSceneEnvironment().Lamp
			lamp.Size, lamp.Material, lamp.Color = Vector3.one * 8, "Neon", Color3.new(1, 0, 0)
			Schema:schedule({ StartTimes = { 1 }, Skippable = true, OnStart = function() lamp.Color = Color3.new(0, 1, 0) end })
		end
		return Schema`;
	const createFolder = (name: string, ...children: InstanceSpec[]): InstanceSpec => ({
		className: "Folder",
		name,
		children,
	});
	const environment = createFolder(
		"Environment",
		createFolder("Client", { className: "Part", name: "Lamp", properties: { Anchored: true } }),
	);
	const scene = {
		...createFolder("Act", createScriptSpec("ModuleScript", "Client", source), environment),
		attributes: { TimeLength: 12 },
	};
	const place = writePlace([{ className: "ReplicatedStorage", children: [createFolder("SequencerScenes", scene)] }]);
	fs.writeFile(`${PAGES_DIRECTORY}/faulty.rbxl`, fs.readFile(place));
}

writeGalleryPage();
writeDefectivePlace();
writeDifferencePage();
writeOverlayPage();
writeMarkupPage();
writeManyPlayersPage();
writeNoSpawnPage();
writePage("no-players", new RecordedPlace(), [{ kind: "error", count: 1, text: "The place did not start." }]);
const largePlace = createPartGrid(13_000);
largePlace.advance(2);
writePage("part-grid", largePlace);
