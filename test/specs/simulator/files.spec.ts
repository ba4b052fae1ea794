import { inspectPlace } from "../../../rehearsal/inspection";
import { Universe } from "../../../rehearsal/simulator/api/universe";
import {
	decompressChunks,
	encodePropertyHeader,
	FileChunk,
	joinChunks,
	splitChunks,
} from "../../../rehearsal/simulator/files/chunks";
import { FileBudget } from "../../../rehearsal/simulator/files/limits";
import { fs, host, serde } from "../../../rehearsal/simulator/host/lune";
import { expectDeepEqual, expectError } from "../../support/assertions";
import { writeScratchFile, createScriptSpec, writePlace } from "../../support/place-builder";
import { Probe, TestPlace } from "../../support/probe";

const SERVICES = [
	{ className: "Workspace", children: [createScriptSpec("ModuleScript", "Notes", `return "${"la ".rep(200)}"`)] },
];

function loadAndRun(contents: string, source: string) {
	const universe = new Universe();
	universe.addPlace(1, writeScratchFile(".rbxl", contents));
	return [new Probe(universe.startServer(1)).get(source), universe.getProblems().lacks.map(({ what }) => what)];
}

/** Wraps `data` in a Zstandard frame, as Studio does, but with a single raw block. */
function createZstdChunk(name: string, data: string): FileChunk {
	const frame = `\x28\xB5\x2F\xFD${string.pack("<BBI3", 0x20, data.size(), data.size() * 8 + 1)}${data}`;
	return { name, bytes: frame, decompressedSize: data.size() };
}

export = () => {
	it("reports the cause and the fix for an unreadable file", () => {
		const [binary, xml] = [fs.readFile(writePlace(SERVICES)), fs.readFile(writePlace(SERVICES, ".rbxlx"))];
		const chunks = splitChunks(binary);
		const corrupted = joinChunks(chunks.map((chunk) => ({ ...chunk, bytes: "\xFF".rep(chunk.bytes.size()) })));
		const universe = new Universe();
		for (const [contents, cause, fix] of [
			["", "is empty", "Save it"],
			[binary.sub(1, 10), "is truncated", "Copy or download"],
			[binary.sub(1, -40), "is truncated", "Copy or download"],
			[xml.sub(1, -40), "is truncated", "Copy or download"],
			[corrupted, "is corrupt", "Copy or download"],
			[binary.sub(1, 16) + "\xF0".rep(8) + binary.sub(25), "is corrupt:", "Copy or download"],
			[
				joinChunks(chunks.map((chunk) => ({ ...chunk, decompressedSize: chunk.decompressedSize! + 9 }))),
				"is corrupt:",
				"Copy",
			],
			[binary.gsub("\r\n", "\n")[0], "text conversion", ".gitattributes"],
			[serde.compress("gzip", binary, 1).sub(1, 50), "gzip", "Copy or download"],
			["version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9", "Git LFS pointer", "git lfs pull"],
			['{ "name": "Game", "tree": {} }', "Rojo project", "rojo build"],
			["<!DOCTYPE html><html>", "web page", "Studio"],
			[xml.gsub("<Item", "\n<<<<<<< HEAD\n<Item", 1)[0], "merge conflict", "Resolve"],
		])
			expectError(() => universe.addPlace(1, writeScratchFile(".rbxl", contents)), cause, fix);
		expectError(() => universe.addPlace(1, host.root), "is a directory", "rojo build");
		expectError(() => universe.addPlace(1, "package.json/place.rbxl"), "There is no file");
	});

	it("accepts a model as a place in a scenario, but not in the command", () => {
		const model = '<roblox version="4"><Item class="Part" referent="0"></Item></roblox>';
		expectDeepEqual(loadAndRun(model, `return game:FindFirstChildOfClass("Part") ~= nil`), [true, []]);
		expectError(() => inspectPlace({ file: writeScratchFile(".rbxmx", model) }), "is a model", "Insert it");
	});

	it("reads a place that has merge conflict markers inside a script", () => {
		const source = "<![CDATA[return [=[\n<<<<<<< a]=] ]]>";
		const module = `<Item class="ModuleScript" referent="1"><Properties><ProtectedString name="Source">${source}</ProtectedString></Properties></Item>`;
		const place = `<roblox version="4"><Item class="Workspace" referent="0">${module}</Item></roblox>`;
		expectDeepEqual(loadAndRun(place, "return require(workspace.ModuleScript)"), ["<<<<<<< a", []]);
	});

	it("reads gzip, and XML with a declaration, regardless of the file extension", () => {
		const xml = fs.readFile(writePlace(SERVICES, ".rbxlx"));
		for (const contents of [serde.compress("gzip", xml, 1), `\xEF\xBB\xBF<?xml version="1.0"?>\r\n${xml}`])
			expectDeepEqual(loadAndRun(contents, "return #require(workspace.Notes)"), [600, []]);
	});

	it("decompresses every chunk that Lune has compressed", () => {
		const chunks = splitChunks(fs.readFile(writePlace(SERVICES)));
		const uncompressedChunks = decompressChunks(chunks, new FileBudget(0));
		expect(chunks.some(({ bytes, decompressedSize }) => bytes.size() < decompressedSize! / 2)).to.equal(true);
		expectDeepEqual(loadAndRun(joinChunks(uncompressedChunks), "return #require(workspace.Notes)"), [600, []]);
	});

	it("reads a binary place from a newer Studio, and reports the skipped properties", () => {
		const createPropertyChunk = (classId: number, name: string, typeId: number, values: string) =>
			createZstdChunk("PROP", encodePropertyHeader(classId, name, typeId) + values);
		const classes = ["Workspace", "Part", "Sound", "UIShadow"].map((name, id) =>
			createZstdChunk("INST", string.pack("<I4s4BI4>I4", id, name, 0, 1, 2 * id)),
		);
		const file = joinChunks([
			createZstdChunk("SSTR", string.pack("<I4I4c16s4", 0, 1, "", "Lit\0Hot")),
			...classes,
			createPropertyChunk(1, "Tags", 0x1c, "\0\0\0\0"),
			createPropertyChunk(1, "CustomPhysicalProperties", 0x19, string.pack("<Bffffff", 3, 2, 0.5, 0.5, 1, 1, 1)),
			createPropertyChunk(1, "Reflectance", 0x01, string.pack("<s4", "dull")),
			createPropertyChunk(1, "Novelty", 0x7f, "?"),
			createPropertyChunk(2, "AudioContent", 0x22, string.pack(">I4<I4s4I4I4", 2, 1, "rbxassetid://5", 0, 0)),
			createZstdChunk("PRNT", `\0\x04\0\0\0${"\0".rep(12)}\0\x02\x02\x02${"\0".rep(12)}\x01\x02\0\0`),
		]);
		const source = `local part, sound = workspace.Part, workspace.Sound
			return { part:GetTags(), part.CustomPhysicalProperties.Density, sound.SoundId, sound.AudioContent.Uri, workspace.UIShadow:IsA("UIComponent") }`;
		expectDeepEqual(loadAndRun(file, source), [
			[["Hot", "Lit"], 2, "rbxassetid://5", "rbxassetid://5", true],
			["reading Part.Reflectance from a file"],
		]);
	});

	it("reads an XML place from a newer Studio, and reports the skipped properties", () => {
		const physicalFields = [
			"Density",
			"Friction",
			"Elasticity",
			"FrictionWeight",
			"ElasticityWeight",
			"AcousticAbsorption",
		];
		const file = `<roblox version="4"><Item class="Workspace" referent="w"><Properties></Properties>
			<Item class="Part" referent="p"><Properties><SharedString name="Tags">key</SharedString>
				<PhysicalProperties name="CustomPhysicalProperties"><CustomPhysics>true</CustomPhysics>${physicalFields.map((tag) => `<${tag}>1</${tag}>`).join("")}</PhysicalProperties>
				<Vector3 name="Velocity"><W>1</W></Vector3></Properties></Item>
			<Item class="Animation" referent="a"><Properties><Content name="AnimationContent"><uri>rbxassetid://6</uri></Content></Properties></Item>
			</Item><SharedStrings><SharedString md5="key">TGl0</SharedString></SharedStrings></roblox>`;
		const source = `return { workspace.Part:GetTags(), workspace.Part.CustomPhysicalProperties.Density, workspace.Animation.AnimationId }`;
		expectDeepEqual(loadAndRun(file, source), [
			[["Lit"], 1, "rbxassetid://6"],
			["reading Part.Velocity from a file"],
		]);
	});

	it("loads the files that a scenario supplies for asset ids", () => {
		const place = new TestPlace();
		const { universe, server } = place;
		universe.setAsset(1, { file: writeScratchFile(".luau", "return { script.Name }") });
		universe.setAsset(2, {
			file: writeScratchFile(".rbxmx", '<roblox version="4"><Item class="Tool" referent="0"></Item></roblox>'),
		});
		universe.setAsset(3, { fails: true });
		const client = place.join();
		server.start(`local insert = game.InsertService
			log(require(1)[1], require(1) == require(1), insert:LoadAsset(2).Tool.Parent.ClassName, insert:LoadAsset(2) == insert:LoadAsset(2))
			log(select(2, pcall(require, 2)):match("MainModule"), pcall(insert.LoadAsset, insert, 3))`);
		place.advance(1);
		expectDeepEqual(server.log, ["MainModule true Model false", "MainModule false HTTP 403 (Forbidden)"]);
		expectError(() => client.get("require(1)"), "cannot be called from a client");
		expectDeepEqual(universe.getProblems().lacks, []);
	});
};
