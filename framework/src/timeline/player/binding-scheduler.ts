//!native
//!optimize 2
// Writes animated properties for a given time. Bindings with a constant value wait in a heap, and cost no frame time.
import { MinHeap } from "../../core/min-heap";
import type { PropertyBinding } from "./property-binding";

export class BindingScheduler {
	readonly bindings: PropertyBinding[] = [];
	private readonly activeBindings: PropertyBinding[] = [];
	private inactiveQueue = new MinHeap<PropertyBinding>();
	/** Rewinding to before this time may change the value of an inactive binding. */
	private minSafeRewindTime = -math.huge;
	private appliedTime?: number;
	/** The index in `activeBindings` of the binding that is being written. */
	private currentIndex = 0;

	constructor(private readonly onError: (binding: PropertyBinding, errorMessage: unknown) => void) {}

	add(binding: PropertyBinding): void {
		this.bindings.push(binding);
		this.activate(binding);
	}

	/** Forces a write of `binding` at the next `apply`, even if its value has not changed. */
	invalidate(binding: PropertyBinding): void {
		binding.appliedValue = undefined;
		this.activate(binding);
	}

	/** `time` may be earlier or later than in the previous call. */
	apply(time: number): void {
		if (time === this.appliedTime) return;
		if (time < this.minSafeRewindTime) this.rewind(time);
		const { inactiveQueue, activeBindings } = this;
		while (inactiveQueue.minKey <= time) {
			const dueTime = inactiveQueue.minKey;
			const binding = inactiveQueue.pop();
			if (binding.activationTime !== dueTime) continue;
			binding.activationTime = undefined;
			this.activate(binding);
		}
		this.appliedTime = time;
		this.currentIndex = 0;
		// One pcall for all bindings is cheaper than one each.
		while (this.currentIndex < activeBindings.size()) {
			const [succeeded, errorMessage] = pcall(writeRemaining, this, time);
			if (succeeded) break;
			const binding = activeBindings.unorderedRemove(this.currentIndex)!;
			binding.hasFailed = true;
			this.onError(binding, errorMessage);
		}
	}

	writeRemaining(time: number): void {
		const { activeBindings } = this;
		let { currentIndex: index } = this;
		for (let binding = activeBindings[index]; binding !== undefined; binding = activeBindings[index]) {
			const { curve } = binding;
			const value = curve.getValue(time);
			if (value !== binding.appliedValue) {
				binding.appliedValue = value;
				binding.write(value);
				if (binding.dependents !== undefined) writeDependents(binding);
			}
			if (curve.interpolate !== undefined) this.currentIndex = ++index;
			else this.deactivate(activeBindings.unorderedRemove(index)!);
		}
	}

	private activate(binding: PropertyBinding): void {
		this.appliedTime = undefined;
		if (binding.isActive || binding.hasFailed) return;
		binding.isActive = true;
		this.activeBindings.push(binding);
	}

	private deactivate(binding: PropertyBinding): void {
		const { segmentStart, segmentEnd: activationTime } = binding.curve;
		binding.isActive = false;
		if (segmentStart > this.minSafeRewindTime) this.minSafeRewindTime = segmentStart;
		if (activationTime === binding.activationTime) return;
		binding.activationTime = activationTime;
		if (activationTime < math.huge) this.inactiveQueue.push(activationTime, binding);
	}

	private rewind(time: number): void {
		this.minSafeRewindTime = -math.huge;
		// Each rewind leaves stale entries in the heap, so it is rebuilt when they dominate.
		if (this.inactiveQueue.size() > 4 * this.bindings.size()) {
			this.inactiveQueue = new MinHeap();
			for (const binding of this.bindings) {
				binding.activationTime = undefined;
				this.activate(binding);
			}
		}
		for (const binding of this.bindings) {
			if (binding.isActive) continue;
			const { segmentStart } = binding.curve;
			if (segmentStart > time) this.activate(binding);
			else if (segmentStart > this.minSafeRewindTime) this.minSafeRewindTime = segmentStart;
		}
	}
}

/** A dependent without an `appliedValue` is skipped, because it is written later in this step. */
function writeDependents({ dependents }: PropertyBinding): void {
	for (const dependent of dependents!) {
		if (dependent.appliedValue === undefined || dependent.hasFailed) continue;
		dependent.write(dependent.appliedValue);
		if (dependent.dependents !== undefined) writeDependents(dependent);
	}
}

// A module-level function, so that pcall allocates no closure on each frame.
function writeRemaining(scheduler: BindingScheduler, time: number): void {
	scheduler.writeRemaining(time);
}
