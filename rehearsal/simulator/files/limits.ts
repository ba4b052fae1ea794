// The limits of a place or model file, and the errors that reject one. A message follows the file's path.
import { throwError } from "../host/errors";
import { MAX_NESTING_DEPTH } from "../host/nesting";

export const RECOPY_HINT = "Copy or download it again, or save it again from Studio.";

const BYTES_PER_MEGABYTE = 2 ** 20;
/** It must equal the limit in cli/rehearse-files.ts. */
const MAX_FILE_MEGABYTES = 512;
/** Every file may decompress to this size. */
const BASE_EXPANDED_MEGABYTES = 128;
const MAX_EXPANSION_RATIO = 30;
const MAX_INSTANCE_COUNT = 500_000;
const MAX_PROPERTY_COUNT = 20_000_000;

export function throwCorrupt(reason: string): never {
	return throwError(`is corrupt: ${reason}. ${RECOPY_HINT}`);
}

export function throwTruncated(): never {
	return throwError(`is truncated. ${RECOPY_HINT}`);
}

function throwOverLimit(description: string): never {
	return throwError(`${description}, the simulator's limit.`);
}

export function checkFileDepth(depth: number): void {
	if (depth > MAX_NESTING_DEPTH) throwOverLimit(`has instances nested more than ${MAX_NESTING_DEPTH} levels deep`);
}

/** Counts what a file contains, so that it is rejected before its contents are allocated. */
export class FileBudget {
	/** The maximum size of the decompressed contents. */
	readonly maxBytes: number;
	private byteCount = 0;
	private instanceCount = 0;
	private propertyCount = 0;

	constructor(fileBytes: number) {
		const fileMegabytes = fileBytes / BYTES_PER_MEGABYTE;
		if (fileMegabytes > MAX_FILE_MEGABYTES) throwOverLimit(`is larger than ${MAX_FILE_MEGABYTES} MB`);
		const expandedMegabytes = math.ceil(fileMegabytes * MAX_EXPANSION_RATIO);
		this.maxBytes = math.clamp(expandedMegabytes, BASE_EXPANDED_MEGABYTES, MAX_FILE_MEGABYTES) * BYTES_PER_MEGABYTE;
	}

	addBytes(count: number): void {
		this.byteCount += count;
		if (this.byteCount > this.maxBytes)
			throwError(
				`decompresses to more than ${this.maxBytes / BYTES_PER_MEGABYTE} MB, the simulator's limit for a file of its size. ` +
					`It may be corrupt. ${RECOPY_HINT}`,
			);
	}

	addInstances(count: number): void {
		this.instanceCount += count;
		if (this.instanceCount > MAX_INSTANCE_COUNT) throwOverLimit(`has more than ${MAX_INSTANCE_COUNT} instances`);
	}

	addProperties(count: number): void {
		this.propertyCount += count;
		if (this.propertyCount > MAX_PROPERTY_COUNT)
			throwOverLimit(`has more than ${MAX_PROPERTY_COUNT} property values`);
	}
}
