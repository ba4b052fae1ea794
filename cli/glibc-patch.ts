// The packaged Linux Lune requires glibc 2.39 because of four symbols. This module removes that requirement from a copy.
import { createHash } from "node:crypto";

const KNOWN_LUNE_SHA256 = "8796474a258f915fd50f0de987d2a5048166b8d879d80d991bfc2b185f5d9fa7";
const C23_PREFIX = "__isoc23_";
const TOO_NEW_SYMBOLS = ["pidfd_spawnp", "pidfd_getpid", `${C23_PREFIX}strtoul`, `${C23_PREFIX}strtoull`];
const TOO_NEW_VERSIONS = ["GLIBC_2.38", "GLIBC_2.39"];

const SECTION_TYPES = { symbols: 11, versionNeeds: 0x6ffffffe, symbolVersions: 0x6fffffff };
const SECTION_HEADER_BYTES = 64;
const SYMBOL_BYTES = 24;
const UNVERSIONED = 1;

interface ElfSection {
	type: number;
	offset: number;
	size: number;
	link: number;
}

function readSections(elf: Buffer): ElfSection[] {
	const tableOffset = Number(elf.readBigUInt64LE(0x28));
	return Array.from({ length: elf.readUInt16LE(0x3c) }, (_, index) => {
		const headerOffset = tableOffset + index * SECTION_HEADER_BYTES;
		return {
			type: elf.readUInt32LE(headerOffset + 4),
			offset: Number(elf.readBigUInt64LE(headerOffset + 24)),
			size: Number(elf.readBigUInt64LE(headerOffset + 32)),
			link: elf.readUInt32LE(headerOffset + 40),
		};
	});
}

/** Returns a copy of the binary that runs on Debian 12 and Ubuntu 22.04. Throws if `original` is not the pinned build. */
export function patchLuneForOlderGlibc(original: Buffer): Buffer {
	if (createHash("sha256").update(original).digest("hex") !== KNOWN_LUNE_SHA256) {
		throw new Error(
			"The packaged Lune does not start on this system, and its SHA-256 is not that of the build that can be patched. " +
				"Run `npm ci` again, or set LUNE to the path of a Lune 0.10 that works on this system.",
		);
	}
	const elf = Buffer.from(original);
	const sections = readSections(elf);
	const findSection = (type: number): ElfSection => sections.filter((section) => section.type === type)[0];
	const symbols = findSection(SECTION_TYPES.symbols);
	const versions = findSection(SECTION_TYPES.symbolVersions);
	const stringTableOffset = sections[symbols.link].offset;
	const readName = (fieldOffset: number): string => {
		const start = stringTableOffset + elf.readUInt32LE(fieldOffset);
		return elf.toString("latin1", start, elf.indexOf(0, start));
	};

	for (let index = 0; index < symbols.size / SYMBOL_BYTES; index++) {
		const symbolOffset = symbols.offset + index * SYMBOL_BYTES;
		const name = readName(symbolOffset);
		if (!TOO_NEW_SYMBOLS.includes(name)) continue;
		elf.writeUInt16LE(UNVERSIONED, versions.offset + index * 2);
		// Skipping the prefix leaves the name of the pre-C23 function, which every glibc exports.
		if (name.startsWith(C23_PREFIX))
			elf.writeUInt32LE(elf.readUInt32LE(symbolOffset) + C23_PREFIX.length, symbolOffset);
	}

	let libraryOffset = findSection(SECTION_TYPES.versionNeeds).offset;
	for (let nextOffset = -1; nextOffset !== 0; libraryOffset += nextOffset) {
		let versionOffset = libraryOffset + elf.readUInt32LE(libraryOffset + 8);
		let previousOffset = versionOffset;
		for (let remainingCount = elf.readUInt16LE(libraryOffset + 2); remainingCount > 0; remainingCount--) {
			// The loader checks every listed version, even an unused one, so an unsupported entry duplicates the previous one.
			if (TOO_NEW_VERSIONS.includes(readName(versionOffset + 8))) {
				elf.copy(elf, versionOffset, previousOffset, previousOffset + 4);
				elf.copy(elf, versionOffset + 8, previousOffset + 8, previousOffset + 12);
			}
			previousOffset = versionOffset;
			versionOffset += elf.readUInt32LE(versionOffset + 12);
		}
		nextOffset = elf.readUInt32LE(libraryOffset + 12);
	}
	return elf;
}
