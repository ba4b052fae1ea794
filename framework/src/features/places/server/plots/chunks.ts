// Encodes the rows of a plot as JSON lines, split into chunks that each fit into one DataStore key.
import { HttpService } from "@rbxts/services";

import type { InstanceRow } from "./format";
import { getJsonCost, spendWorkBudget } from "./work-budget";

/** The DataStore escapes a chunk again, which at most doubles it. A key holds 4 MB, and accepts 4 MB of writes a minute. */
const MAX_CHUNK_BYTES = 1_500_000;

export interface EncodedRows {
	rows: InstanceRow[];
	/** Each is valid UTF-8. A line can span several chunks. */
	chunks: string[];
	byteCount: number;
}

/** Yields. */
export function encodeRows(rows: InstanceRow[]): EncodedRows {
	const chunks: string[] = [];
	let [pieces, freeBytes, byteCount] = [[] as string[], MAX_CHUNK_BYTES, 0];
	for (const row of rows) {
		let line = `${HttpService.JSONEncode(row)}\n`;
		byteCount += line.size();
		spendWorkBudget(getJsonCost(line.size()));
		while (line.size() > freeBytes) {
			const head = line.sub(1, utf8.offset(line, 0, freeBytes + 1)! - 1);
			chunks.push(pieces.join("") + head);
			[pieces, freeBytes, line] = [[], MAX_CHUNK_BYTES, line.sub(head.size() + 1)];
		}
		pieces.push(line);
		freeBytes -= line.size();
	}
	chunks.push(pieces.join(""));
	return { rows, chunks, byteCount };
}

/** Yields. Throws if the chunks are malformed. */
export function decodeRows(chunks: string[]): InstanceRow[] {
	const rows: InstanceRow[] = [];
	let incompleteLine = "";
	for (const chunk of chunks) {
		const lines = chunk.split("\n");
		lines[0] = incompleteLine + lines[0];
		incompleteLine = lines.pop()!;
		for (const line of lines) {
			spendWorkBudget(getJsonCost(line.size()));
			rows.push(HttpService.JSONDecode(line) as InstanceRow);
		}
	}
	return incompleteLine === "" ? rows : error("its last chunk is truncated", 0);
}
