// Seeks through one client recording in either direction, by applying or undoing only the changes in between.
import { type Replay, type ClientRecording, TICKS_PER_SECOND, type RecordedValue } from "../../report/format";
import { interpolateValue } from "./interpolation";
import { isInRenderedContainer } from "./render-containers";
import { type ValueSource, ReplayInstance } from "./replay-instance";

const PARENT_SLOT = 0;

export function timeToTick(time: number): number {
	return Math.floor(time * TICKS_PER_SECOND + 1e-6);
}

export class Playhead implements ValueSource {
	readonly instances: ReplayInstance[];
	/** The DataModel, which also references the player's camera, character and caption. */
	readonly root: ReplayInstance;
	time = 0;
	// The changes in chronological order, as one typed array for each field.
	private readonly ticks: Int32Array;
	private readonly instanceIndexes: Int32Array;
	private readonly slots: Uint8Array;
	private readonly valueIndexes: Int32Array;
	/** The index of the previous change to the same slot of the same instance, or -1. */
	private readonly previousChanges: Int32Array;
	/** The number of changes that are applied. */
	private appliedCount = 0;
	private interpolatedInstances: ReplayInstance[] = [];

	constructor(
		private readonly replay: Replay,
		readonly recording: ClientRecording,
	) {
		this.instances = recording.initialSnapshots.map((snapshotIndex, index) => {
			const [schemaIndex, ...values] = replay.snapshots[snapshotIndex];
			return new ReplayInstance(index, replay.schemas[schemaIndex], values, this);
		});
		this.root = this.instances[0];
		this.root.isRendered = true;

		const changeCount = recording.frames.reduce((sum, frame) => sum + (frame.length - 1) / 3, 0);
		[this.ticks, this.instanceIndexes, this.valueIndexes, this.previousChanges] = [0, 1, 2, 3].map(
			() => new Int32Array(changeCount),
		);
		this.slots = new Uint8Array(changeCount);
		let changeIndex = 0;
		for (const frame of recording.frames) {
			for (let offset = 1; offset < frame.length; offset += 3, changeIndex++) {
				this.ticks[changeIndex] = frame[0];
				this.instanceIndexes[changeIndex] = frame[offset];
				this.slots[changeIndex] = frame[offset + 1];
				this.valueIndexes[changeIndex] = frame[offset + 2];
			}
		}
	}

	getSlotValue(instance: ReplayInstance, slot: number, time?: number): RecordedValue {
		let changeIndex = instance.lastChangeIndexes[slot];
		if (time !== undefined) {
			const tick = timeToTick(time);
			while (changeIndex >= 0 && this.ticks[changeIndex] > tick) changeIndex = this.previousChanges[changeIndex];
		} else if (instance.interpolatedValues?.[slot] !== undefined) {
			return instance.interpolatedValues[slot];
		}
		return this.replay.values[changeIndex < 0 ? instance.initialSnapshot[slot] : this.valueIndexes[changeIndex]];
	}

	/** Returns the instances whose appearance changed. */
	seekTo(time: number): Set<ReplayInstance> {
		const { ticks, instanceIndexes, slots, previousChanges, instances } = this;
		const tick = timeToTick(time);
		const changedInstances = new Set(this.interpolatedInstances);
		const reparentedInstances = new Set<ReplayInstance>();
		for (const instance of this.interpolatedInstances) instance.interpolatedValues = undefined;

		const setLatestChange = (changeIndex: number, latestChangeIndex: number): void => {
			const instance = instances[instanceIndexes[changeIndex]];
			instance.lastChangeIndexes[slots[changeIndex]] = latestChangeIndex;
			(slots[changeIndex] === PARENT_SLOT ? reparentedInstances : changedInstances).add(instance);
		};
		for (; this.appliedCount < ticks.length && ticks[this.appliedCount] <= tick; this.appliedCount++) {
			previousChanges[this.appliedCount] =
				instances[instanceIndexes[this.appliedCount]].lastChangeIndexes[slots[this.appliedCount]];
			setLatestChange(this.appliedCount, this.appliedCount);
		}
		while (this.appliedCount > 0 && ticks[this.appliedCount - 1] > tick)
			setLatestChange(--this.appliedCount, previousChanges[this.appliedCount]);

		this.time = time;
		this.updateHierarchy(reparentedInstances, changedInstances);
		this.interpolatedInstances = this.interpolateToNextTick(tick, time * TICKS_PER_SECOND - tick);
		for (const instance of this.interpolatedInstances) changedInstances.add(instance);
		return changedInstances;
	}

	private updateHierarchy(reparentedInstances: Set<ReplayInstance>, changedInstances: Set<ReplayInstance>): void {
		for (const instance of reparentedInstances) {
			const parent = instance.getReference("Parent");
			if (parent === instance.parent) {
				reparentedInstances.delete(instance);
				continue;
			}
			// A part's appearance depends on its mesh, and a GUI's on its labels.
			if (instance.parent !== undefined) changedInstances.add(instance.parent);
			instance.parent?.children.delete(instance);
			instance.parent = parent;
			parent?.children.add(instance);
		}
		for (const instance of reparentedInstances) {
			let [topAncestor, hasReparentedAncestor] = [instance, false];
			for (; topAncestor.parent !== undefined; topAncestor = topAncestor.parent)
				hasReparentedAncestor ||= reparentedInstances.has(topAncestor.parent);
			if (hasReparentedAncestor) continue;
			for (const descendant of instance.collectSubtree()) {
				descendant.isRendered = topAncestor === this.root && isInRenderedContainer(descendant);
				changedInstances.add(descendant);
			}
		}
	}

	/** Interpolates only the slots that change at both this tick and the next. All others change instantly. */
	private interpolateToNextTick(tick: number, fraction: number): ReplayInstance[] {
		const interpolatedInstances: ReplayInstance[] = [];
		if (fraction < 1e-3) return interpolatedInstances;
		for (let changeIndex = this.appliedCount; this.ticks[changeIndex] === tick + 1; changeIndex++) {
			const [instance, slot] = [this.instances[this.instanceIndexes[changeIndex]], this.slots[changeIndex]];
			if (this.ticks[instance.lastChangeIndexes[slot]] !== tick) continue;
			const nextValue = this.replay.values[this.valueIndexes[changeIndex]];
			const value = interpolateValue(
				instance.schema.properties[slot],
				this.getSlotValue(instance, slot),
				nextValue,
				fraction,
			);
			if (value === undefined) continue;
			(instance.interpolatedValues ??= [])[slot] = value;
			interpolatedInstances.push(instance);
		}
		return interpolatedInstances;
	}
}
