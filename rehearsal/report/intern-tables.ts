// The schemas, values and snapshots that all client recordings share. Each is stored once, and referenced by index.
import { encodeJson } from "../simulator/host/json";
import type { ClassSchema } from "./format";
import { encodeValue } from "./values";

/** A long value, such as terrain, counts as one additional entry per this many bytes. */
const BYTES_PER_ENTRY = 64;

class InternTable {
	private readonly entries: string[] = [];
	private readonly indexesByJson = new Map<string, number>();

	size(): number {
		return this.entries.size();
	}

	intern(json: string): number {
		let index = this.indexesByJson.get(json);
		if (index === undefined) {
			index = this.entries.push(json) - 1;
			this.indexesByJson.set(json, index);
		}
		return index;
	}

	toJson(): string {
		return `[${this.entries.join(",")}]`;
	}
}

export class ReplayInternTables {
	/** The number of instances and changes in all recordings. */
	entryCount = 0;
	private readonly schemas = new InternTable();
	private readonly values = new InternTable();
	private readonly snapshots = new InternTable();
	private readonly schemaIndexes = new Map<ClassSchema, number>();
	/** Clients share tables by reference with the place file and the server, so most values are encoded only once. */
	private readonly valueIndexCache = setmetatable(new Map<unknown, number>(), { __mode: "k" });

	internValue(value: unknown = false): number {
		let index = this.valueIndexCache.get(value);
		if (index === undefined) {
			const [json, previousSize] = [encodeValue(value), this.values.size()];
			index = this.values.intern(json);
			if (index === previousSize) this.entryCount += json.size().idiv(BYTES_PER_ENTRY);
			// NaN cannot be a key.
			if (value === value) this.valueIndexCache.set(value, index);
		}
		return index;
	}

	internSnapshot(schema: ClassSchema, values: number[]): number {
		const { className, baseClass, properties } = schema;
		const index =
			this.schemaIndexes.get(schema) ?? this.schemas.intern(encodeJson({ className, baseClass, properties }));
		this.schemaIndexes.set(schema, index);
		return this.snapshots.intern(`[${index},${values.join(",")}]`);
	}

	/** Returns a Replay as JSON. */
	toJson(encodedRecordings: string[]): string {
		const { schemas, values, snapshots } = this;
		return `{"schemas":${schemas.toJson()},"values":${values.toJson()},"snapshots":${snapshots.toJson()},"recordings":[${encodedRecordings.join(",")}]}`;
	}
}
