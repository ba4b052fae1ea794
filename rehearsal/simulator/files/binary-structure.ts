// Reads and validates the classes and the instance tree of a binary file. Lune allocates whatever a count says, panics on an
// unknown instance id, and silently drops a cycle of parents.
import { throwError } from "../host/errors";
import { isValidUtf8 } from "../host/text";
import { ByteReader } from "./byte-reader";
import { decompressChunks, FileChunk, readFileHeader, splitChunks } from "./chunks";
import { checkFileDepth, FileBudget, throwCorrupt } from "./limits";

const HASH_BYTES = 16;
const ROOT_REFERENT = -1;

export interface SavedClass {
	id: number;
	name: string;
	instanceCount: number;
	chunk: FileChunk;
	/** The readers are positioned at the type id. */
	properties: Array<{ name: string; reader: ByteReader }>;
}

export interface BinaryStructure {
	classes: SavedClass[];
	sharedStrings: string[];
	sharedStringChunks: FileChunk[];
	parentChunks: FileChunk[];
}

function readIdentifier(reader: ByteReader): string {
	const identifier = reader.readString();
	return isValidUtf8(identifier) ? identifier : throwCorrupt(`a name in ${reader.description} is not UTF-8`);
}

function readParents(reader: ByteReader, referents: Set<number>, parentByReferent: Map<number, number>): void {
	reader.skip(1);
	const count = reader.readInteger();
	if (count > referents.size()) throwCorrupt("the PRNT chunk has more entries than the file has instances");
	const children = reader.readReferents(count);
	reader.readReferents(count).forEach((parent, index) => {
		const child = children[index];
		if (!referents.has(child) || (parent !== ROOT_REFERENT && !referents.has(parent)))
			throwCorrupt("the PRNT chunk refers to a missing instance");
		if (parentByReferent.has(child)) throwCorrupt("an instance has two parents");
		parentByReferent.set(child, parent);
	});
}

function validateTree(referents: Set<number>, parentByReferent: Map<number, number>): void {
	/** The depth is -1 for the instances on the path that is being followed. */
	const depthByReferent = new Map([[ROOT_REFERENT, 0]]);
	for (const referent of referents) {
		const path: number[] = [];
		let ancestor = referent;
		while (!depthByReferent.has(ancestor)) {
			depthByReferent.set(ancestor, -1);
			path.push(ancestor);
			ancestor = parentByReferent.get(ancestor) ?? throwCorrupt("an instance is missing from the PRNT chunk");
		}
		const ancestorDepth = depthByReferent.get(ancestor)!;
		if (ancestorDepth < 0) throwCorrupt("an instance is its own ancestor");
		checkFileDepth(ancestorDepth + path.size());
		path.forEach((descendant, index) => depthByReferent.set(descendant, ancestorDepth + path.size() - index));
	}
}

export function readBinaryStructure(contents: string, budget: FileBudget): BinaryStructure {
	const storedChunks = splitChunks(contents);
	const header = readFileHeader(contents);
	if (header.version !== 0)
		throwError(`is corrupt, or in a newer format than the simulator supports (version ${header.version}).`);
	const structure: BinaryStructure = { classes: [], sharedStrings: [], sharedStringChunks: [], parentChunks: [] };
	const classById = new Map<number, SavedClass>();
	const referents = new Set<number>();
	const parentByReferent = new Map<number, number>();

	for (const chunk of decompressChunks(storedChunks, budget)) {
		const reader = new ByteReader(chunk.bytes, `a ${chunk.name} chunk`);
		if (chunk.name === "PROP") {
			const savedClass = classById.get(reader.readInteger()) ?? throwCorrupt("a property has no class");
			const name = readIdentifier(reader);
			reader.description = `${savedClass.name}.${name}`;
			budget.addProperties(savedClass.instanceCount);
			// Studio ignores a property without a type id.
			if (!reader.isAtEnd()) savedClass.properties.push({ name, reader });
		} else if (chunk.name === "INST") {
			reader.description = "an INST chunk";
			const [id, name] = [reader.readInteger(), readIdentifier(reader)];
			reader.skip(1);
			const instanceCount = reader.readInteger();
			budget.addInstances(instanceCount);
			for (const referent of reader.readReferents(instanceCount)) {
				if (referents.has(referent) || referent === ROOT_REFERENT)
					throwCorrupt("two instances have the same id");
				referents.add(referent);
			}
			if (classById.has(id)) throwCorrupt("two classes have the same id");
			classById.set(id, { id, name, instanceCount, chunk, properties: [] });
			structure.classes.push(classById.get(id)!);
		} else if (chunk.name === "SSTR") {
			reader.skip(4);
			for (let remainingCount = reader.readInteger(); remainingCount > 0; remainingCount--) {
				reader.skip(HASH_BYTES);
				structure.sharedStrings.push(reader.readString());
			}
			structure.sharedStringChunks.push(chunk);
		} else if (chunk.name === "PRNT") {
			if (!structure.parentChunks.isEmpty()) throwCorrupt("it has two PRNT chunks");
			readParents(reader, referents, parentByReferent);
			structure.parentChunks.push(chunk);
		}
	}
	if (header.classCount > structure.classes.size() || header.instanceCount > referents.size())
		throwCorrupt("its header counts more classes or instances than it has");
	validateTree(referents, parentByReferent);
	return structure;
}
