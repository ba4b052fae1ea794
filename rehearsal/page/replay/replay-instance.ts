// An instance of one client's recording, at the playhead's current time.
import type { ClassSchema, RecordedValue } from "../../report/format";

/** The source of an instance's property values. */
export interface ValueSource {
	readonly instances: ReplayInstance[];
	/** Returns the value at `time`, which defaults to the current time and must not be later. */
	getSlotValue(instance: ReplayInstance, slot: number, time?: number): RecordedValue;
}

export class ReplayInstance {
	parent?: ReplayInstance;
	readonly children = new Set<ReplayInstance>();
	/** Whether the instance is in a container that the engine renders. */
	isRendered = false;
	/** For each slot, the index of the last applied change, or -1 if it has the value of the initial snapshot. */
	readonly lastChangeIndexes: number[];
	/** By slot, the values that are interpolated toward the next tick. */
	interpolatedValues?: RecordedValue[];

	constructor(
		readonly index: number,
		readonly schema: ClassSchema,
		readonly initialSnapshot: number[],
		private readonly valueSource: ValueSource,
	) {
		this.lastChangeIndexes = schema.properties.map(() => -1);
	}

	get name(): string {
		return this.getString("Name");
	}

	getValue(property: string, time?: number): RecordedValue {
		const slot = this.schema.properties.indexOf(property);
		return slot >= 0 && this.valueSource.getSlotValue(this, slot, time);
	}

	getNumber(property: string, time?: number): number {
		const value = this.getValue(property, time);
		return typeof value === "number" ? value : 0;
	}

	getString(property: string): string {
		const value = this.getValue(property);
		return typeof value === "string" ? value : "";
	}

	getArray(property: string, time?: number): number[] {
		const value = this.getValue(property, time);
		return Array.isArray(value) ? value : [0, 0, 0, 0, 0, 0, 1];
	}

	getBoolean(property: string, time?: number): boolean {
		return this.getValue(property, time) === true;
	}

	getReference(property: string): ReplayInstance | undefined {
		const index = this.getValue(property);
		return typeof index === "number" ? this.valueSource.instances[index] : undefined;
	}

	findChildOfBaseClass(baseClass: string): ReplayInstance | undefined {
		for (const child of this.children) if (child.schema.baseClass === baseClass) return child;
		return undefined;
	}

	/** Returns this instance, followed by all its descendants. */
	collectSubtree(result: ReplayInstance[] = []): ReplayInstance[] {
		result.push(this);
		for (const child of this.children) child.collectSubtree(result);
		return result;
	}
}
