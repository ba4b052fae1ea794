// Damaged and oversized files. files.spec.ts covers the formats that users pass by mistake.
import { Universe } from "../../../rehearsal/simulator/api/universe";
import { encodePropertyHeader, FileChunk, joinChunks } from "../../../rehearsal/simulator/files/chunks";
import { encodeBase64 } from "../../../rehearsal/simulator/host/base64";
import { serde } from "../../../rehearsal/simulator/host/lune";
import { expectDeepEqual, expectError } from "../../support/assertions";
import { testMutants } from "../../support/file-mutations";
import { createScriptSpec, writePlace, writeScratchFile } from "../../support/place-builder";
import { Probe } from "../../support/probe";

const HUGE_COUNT = string.pack("<I4", 2 ** 32 - 1);
const ZSTD_MAGIC = "\x28\xB5\x2F\xFD";

function createSequence(count: number, firstValue = 0): number[] {
	return new Array<number>(count, 0).map((_, index) => firstValue + index);
}

/** Each difference between consecutive referents must be from -128 to 127. */
function encodeReferents(referents: number[]): string {
	const lowBytes = referents.map((referent, index) => {
		const difference = referent - (referents[index - 1] ?? 0);
		return string.char(difference >= 0 ? 2 * difference : -2 * difference - 1);
	});
	return "\0".rep(3 * referents.size()) + lowBytes.join("");
}

function createClassChunk(referents: number[], className = "Folder", count = referents.size()): FileChunk {
	return { name: "INST", bytes: string.pack("<I4s4BI4", 0, className, 0, count) + encodeReferents(referents) };
}

function createParentChunk(children: number[], parents: number[]): FileChunk {
	const bytes = string.pack("<BI4", 0, children.size()) + encodeReferents(children) + encodeReferents(parents);
	return { name: "PRNT", bytes };
}

function createBinaryChain(depth: number): string {
	const referents = createSequence(depth);
	return joinChunks([createClassChunk(referents), createParentChunk(referents, createSequence(depth, -1))]);
}

function createXmlChain(depth: number, opening = '<Item class="Folder">'): string {
	return `<roblox version="4">${opening.rep(depth)}${"</Item>".rep(depth)}</roblox>`;
}

/** Returns a binary file with one instance that has one property. */
function createBinaryProperty(className: string, name: string, typeId: number, values: string): string {
	const propertyChunk = { name: "PROP", bytes: encodePropertyHeader(0, name, typeId) + values };
	return joinChunks([createClassChunk([0], className), propertyChunk, createParentChunk([0], [-1])]);
}

function createXmlProperty(className: string, element: string): string {
	return `<roblox version="4"><Item class="${className}"><Properties>${element}</Properties></Item></roblox>`;
}

function createAttributeFiles(attributes: string): string[] {
	return [
		createBinaryProperty("Folder", "AttributesSerialize", 0x01, string.pack("<s4", attributes)),
		createXmlProperty(
			"Folder",
			`<BinaryString name="AttributesSerialize">${encodeBase64(attributes)}</BinaryString>`,
		),
	];
}

/** Returns a Zstandard frame of run-length blocks, each of which expands to 128 KB. */
function createZstdBomb(blockCount: number): string {
	const createBlock = (isLast: boolean): string => string.pack("<I3B", 2 ** 20 + 2 + (isLast ? 1 : 0), 0);
	return `${ZSTD_MAGIC}\0\x38${createBlock(false).rep(blockCount - 1)}${createBlock(true)}`;
}

function openPlace(contents: string) {
	const universe = new Universe();
	universe.addPlace(1, writeScratchFile(".rbxl", contents));
	return universe;
}

function expectRejection(contents: string, ...substrings: string[]) {
	expectError(() => openPlace(contents), ".rbxl ", ...substrings);
}

export = () => {
	it("opens instances nested 1,000 levels deep, and rejects deeper ones", () => {
		for (const createChain of [createBinaryChain, createXmlChain]) {
			expect(
				new Probe(openPlace(createChain(1000)).startServer(1)).get("return #game.Folder:GetDescendants()"),
			).to.equal(999);
			for (const depth of [1001, 25_000]) expectRejection(createChain(depth), "nested more than 1000 levels");
		}
		expectRejection(createXmlChain(25_000, `<Item a="/>" class = 'Folder'><!-- </Item> -->`), "nested more than");
		expectRejection(createXmlChain(25_000, '<x:Item xmlns:x="x" class="Folder">'), "is corrupt");
	});

	it("rejects an invalid tree", () => {
		for (const [referents, children, parents, reason] of [
			[[0, 1, 2], [0, 1, 2], [-1, 2, 1], "its own ancestor"],
			[[0], [0], [0], "its own ancestor"],
			[[0], [0], [7], "a missing instance"],
			[[0], [7], [-1], "a missing instance"],
			[[0, 1], [0, 0], [-1, -1], "two parents"],
			[[0, 1], [0], [-1], "missing from the PRNT chunk"],
			[[0, 0], [0], [-1], "the same id"],
		] as Array<[number[], number[], number[], string]>)
			expectRejection(
				joinChunks([createClassChunk(referents), createParentChunk(children, parents)]),
				"is corrupt",
				reason,
			);
	});

	it("rejects a count or a length that exceeds its data", () => {
		expectRejection(joinChunks([createClassChunk([0], "Folder", 2 ** 31)]), "more than 500000 instances");
		for (const contents of [
			joinChunks([createClassChunk([0], "Folder", 1000)]),
			joinChunks([{ name: "INST", bytes: `\0\0\0\0${HUGE_COUNT}` }]),
			joinChunks([{ name: "SSTR", bytes: `\0\0\0\0${HUGE_COUNT}` }]),
			joinChunks([{ name: "PRNT", bytes: `\0${HUGE_COUNT}` }]),
			createBinaryProperty("Folder", "Name", 0x01, HUGE_COUNT),
			createBinaryProperty("Folder", "Name", 0x03, HUGE_COUNT),
			createBinaryProperty("Part", "size", 0x0e, "\0"),
			createBinaryProperty("Beam", "Transparency", 0x15, HUGE_COUNT),
			createBinaryProperty("Beam", "Color", 0x16, HUGE_COUNT),
			createBinaryProperty("TextLabel", "FontFace", 0x20, "\0".rep(7) + HUGE_COUNT),
			createBinaryProperty("Decal", "TextureContent", 0x22, `\0\0\0\x02${"\0".rep(12)}`),
			createBinaryProperty("Decal", "TextureContent", 0x22, "\0".rep(12) + HUGE_COUNT),
			createXmlProperty("Folder", `<UniqueId name="UniqueId">a${"é".rep(15)}a</UniqueId>`),
			...createAttributeFiles(string.pack("<I4", 1) + HUGE_COUNT),
			...createAttributeFiles(string.pack("<I4s4B", 1, "Colors", 0x19) + HUGE_COUNT),
		])
			expectRejection(contents, "is corrupt:");
	});

	it("rejects a compression bomb, whatever size it declares", () => {
		const createChunkFile = (bytes: string, decompressedSize: number) =>
			joinChunks([{ name: "META", bytes, decompressedSize }]);
		const lz4Bomb = `\x1F\0\x01\0${"\xFF".rep(2 ** 20)}\0\0`;
		expectRejection(createChunkFile(lz4Bomb, 255 * 2 ** 20 + 20), "decompresses to more than 128 MB");
		expectRejection(createChunkFile(lz4Bomb, 100), "its declared size");
		expectRejection(createChunkFile(createZstdBomb(50_000), 100), "its declared size");
		expectRejection(createChunkFile(createZstdBomb(1), 2 ** 20), "its declared size");
		expectRejection(serde.compress("gzip", "\0".rep(2 ** 20), 6).rep(200), "decompresses to more than");

		const sharedString = { name: "SSTR", bytes: string.pack("<I4I4c16s4", 0, 1, "", "a".rep(2 ** 20)) };
		const tags = { name: "PROP", bytes: encodePropertyHeader(0, "Tags", 0x1c) + "\0".rep(4 * 200) };
		const referents = createSequence(200);
		const parents = createParentChunk(referents, new Array<number>(200, -1));
		expectRejection(
			joinChunks([sharedString, createClassChunk(referents), tags, parents]),
			"decompresses to more than",
		);
	});

	it("skips only the attributes that Lune cannot read", () => {
		const attributes =
			string.pack("<I4s4Bs4I4", 3, "Mood", 0x15, "FutureEnum", 1) +
			string.pack("<s4Bd", "Speed", 0x06, 2) +
			string.pack("<s4B", "Future", 0x7f);
		for (const contents of createAttributeFiles(attributes)) {
			const universe = openPlace(contents);
			expectDeepEqual(new Probe(universe.startServer(1)).get("return game.Folder:GetAttributes()"), { Speed: 2 });
			expectDeepEqual(
				universe.getProblems().lacks.map(({ what }) => what),
				["reading the attribute Future from a file", "reading the attribute Mood from a file"],
			);
		}
	});

	it("reads XML strings with control characters, invalid UTF-8 and markup exactly", () => {
		const value = "&#27;&lt;\xFF<![CDATA[\0&lt;</Properties>]]>";
		const universe = openPlace(createXmlProperty("StringValue", `<string name="Value">${value}</string>`));
		expect(new Probe(universe.startServer(1)).get("return game.StringValue.Value")).to.equal(
			"\x1B<\xFF\0&lt;</Properties>",
		);
	});

	it("opens or clearly rejects each seeded mutant, without a panic", () => {
		const services = [
			{
				className: "Workspace",
				attributes: { Title: "Show", Speed: 2 },
				children: [
					{ className: "Part", tags: ["Lit"], children: [{ className: "Beam" }, { className: "Decal" }] },
					createScriptSpec("ModuleScript", "Notes", `return "${"la ".rep(50)}"`),
				],
			},
		];
		// Lune panics on any property of a class that it does not know.
		const unknownClass = writeScratchFile(".rbxlx", createXmlProperty("FutureClass", " ".rep(2000)));
		const { openedCount, rejectedCount, failures } = testMutants(
			[writePlace(services), writePlace(services, ".rbxlx"), unknownClass],
			createSequence(40, 1),
		);
		expectDeepEqual([failures, openedCount > 10, rejectedCount > 40], [[], true, true]);
	});
};
