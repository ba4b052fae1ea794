// Damages place files at random, and checks that each one opens or is rejected with a clear error.
import { Universe } from "../../rehearsal/simulator/api/universe";
import { createSeededRandom } from "../../rehearsal/simulator/datatypes/random";
import { BINARY_MAGIC, decompressChunks, joinChunks, splitChunks } from "../../rehearsal/simulator/files/chunks";
import { FileBudget } from "../../rehearsal/simulator/files/limits";
import { decodeJson, encodeJson } from "../../rehearsal/simulator/host/json";
import { fs } from "../../rehearsal/simulator/host/lune";
import { readFile } from "../../rehearsal/simulator/instances/place-file";
import type { InstanceTemplate } from "../../rehearsal/simulator/object-model";
import { runNode } from "./node-process";
import { writeScratchFile } from "./place-builder";

type SeededRandom = ReturnType<typeof createSeededRandom>;

export interface MutationResults {
	openedCount: number;
	rejectedCount: number;
	maxRejectionSeconds: number;
	failures: string[];
}

const EXTREME_INTEGERS = [0, 1, 0xffff, 2 ** 24, 2 ** 30, 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1];
/** Counts and lengths are concentrated in this prefix of a chunk. */
const CHUNK_PREFIX_BYTES = 48;
const MAX_SPAN_BYTES = 200;
/** The number of instances whose properties are read, since the simulator reads them lazily. */
const MAX_READ_INSTANCE_COUNT = 200;
const REJECTION_PATTERNS = [
	"^ is corrupt",
	"^ is truncated",
	"^ is not a Roblox",
	"^ was corrupted",
	"^ is empty",
	"simulator's limit",
];

/** Makes one change at or before `maxPosition`. */
function mutateBytes(bytes: string, random: SeededRandom, maxPosition = bytes.size()): string {
	const position = random.NextInteger(1, math.max(1, maxPosition));
	const spanLength = random.NextInteger(1, MAX_SPAN_BYTES);
	const replaceSpan = (length: number, replacement: string): string =>
		bytes.sub(1, position - 1) + replacement + bytes.sub(position + length);
	const mutations = [
		() => replaceSpan(1, string.char(random.NextInteger(0, 255))),
		() => replaceSpan(1, string.char(random.NextInteger(0x2f, 0x7a))),
		() => replaceSpan(4, string.pack("<I4", EXTREME_INTEGERS[random.NextInteger(0, EXTREME_INTEGERS.size() - 1)])),
		() => replaceSpan(spanLength, ""),
		() => replaceSpan(0, bytes.sub(position, position + spanLength)),
		() => bytes.sub(1, position),
	];
	return mutations[random.NextInteger(0, mutations.size() - 1)]();
}

/** Returns a function that mutates `contents`. For a binary file, most mutations are inside a decompressed chunk. */
function createMutator(contents: string): (random: SeededRandom) => string {
	if (contents.sub(1, BINARY_MAGIC.size()) !== BINARY_MAGIC) return (random) => mutateBytes(contents, random);
	const originalChunks = decompressChunks(splitChunks(contents), new FileBudget(contents.size()));
	return (random) => {
		const kind = random.NextInteger(1, 10);
		if (kind <= 2) return mutateBytes(contents, random, kind === 1 ? 2 * CHUNK_PREFIX_BYTES : undefined);
		const chunks = [...originalChunks];
		// The last chunk holds the parents.
		const index = kind === 3 ? chunks.size() - 1 : random.NextInteger(0, chunks.size() - 1);
		const { name, bytes } = chunks[index];
		if (kind === 4) chunks.insert(random.NextInteger(0, chunks.size() - 1), chunks[index]);
		else if (kind === 5) chunks.remove(index);
		else chunks[index] = { name, bytes: mutateBytes(bytes, random, kind > 7 ? CHUNK_PREFIX_BYTES : undefined) };
		return joinChunks(chunks);
	};
}

function readSavedProperties(templates: InstanceTemplate[]): void {
	const pendingTemplates = [...templates];
	for (let index = 0; index < math.min(pendingTemplates.size(), MAX_READ_INSTANCE_COUNT); index++) {
		const { classInfo, savedProperties, children } = pendingTemplates[index];
		for (const [name] of classInfo.properties) savedProperties.get(name);
		for (const child of children) pendingTemplates.push(child);
	}
}

/** Runs in the child process of `testMutants`. It uses `mutantPath` for each mutant, and then for the results. */
export function openMutants(paths: string[], seeds: number[], mutantPath: string): void {
	const results: MutationResults = { openedCount: 0, rejectedCount: 0, maxRejectionSeconds: 0, failures: [] };
	for (const path of paths) {
		const mutate = createMutator(fs.readFile(path));
		for (const seed of seeds) {
			fs.writeFile(mutantPath, mutate(createSeededRandom(seed)));
			const startTime = os.clock();
			const [isOpened, cause] = pcall(() => {
				const universe = new Universe();
				universe.addPlace(1, mutantPath);
				readSavedProperties(readFile(mutantPath, "place").templates);
				// Edit mode instantiates the place without running its scripts, which can take minutes.
				universe.openStudio(1);
			});
			if (isOpened) {
				results.openedCount++;
				continue;
			}
			results.rejectedCount++;
			results.maxRejectionSeconds = math.max(results.maxRejectionSeconds, os.clock() - startTime);
			const reason = tostring(cause).sub(mutantPath.size() + 1);
			if (REJECTION_PATTERNS.every((pattern) => reason.find(pattern)[0] === undefined))
				results.failures.push(
					`${path}, seed ${seed}: ${"%q".format(tostring(cause)).gsub("[\x80-\xFF]", "?")[0]}`,
				);
		}
	}
	fs.writeFile(mutantPath, encodeJson(results));
}

/** Opens one mutant of each file for each seed. It uses a child process, because a Rust panic only shows on standard error. */
export function testMutants(paths: string[], seeds: number[]): MutationResults {
	const mutantPath = writeScratchFile(".rbxl", "");
	const scenario = writeScratchFile(
		".luau",
		`local args = require("@lune/serde").decode("json", [=[${encodeJson([paths, seeds, mutantPath])}]=])
		return function() _G.host.load("test/support/file-mutations").openMutants(table.unpack(args)) end`,
	);
	const { code, stderr } = runNode(["scripts/rehearse.ts", scenario, "--quiet"]);
	if (code !== 0 || stderr !== "")
		error(`The simulator exited with ${code} on ${mutantPath}: ${stderr.sub(1, 2000)}`, 0);
	return decodeJson(fs.readFile(mutantPath)) as MutationResults;
}
