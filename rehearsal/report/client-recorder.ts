// Records the visible state of one client. It observes each change, and stores the resulting values once per tick.
import { TICKS_PER_SECOND } from "./format";
import type { Node, World, WorldObserver } from "../simulator/object-model";
import { CONTAINER_BASE_CLASS, getClassSchema, PARENT_SLOT, IndexedClassSchema } from "./class-schemas";
import type { ReplayInternTables } from "./intern-tables";
import { COMPUTED_PROPERTIES } from "./computed-properties";
import { quoteString } from "./safe-json";

/** A client that exceeds this rate, after using its burst allowance, is sampled less often. */
export const MAX_CHANGES_PER_SECOND = 1500;
const MAX_BURST_CHANGE_COUNT = 4 * MAX_CHANGES_PER_SECOND;
const REFERENCE_PROPERTIES = new Set(["Attachment0", "Attachment1", "Adornee", "Camera", "CameraSubject", "Character"]);

interface RecordedInstance {
	index: number;
	schema: IndexedClassSchema;
	/** For each slot, the index of the last stored value. */
	valueIndexes: number[];
}

export class ClientRecorder implements WorldObserver {
	wasThrottled = false;
	private readonly startTime: number;
	private readonly renderedServices: Node[];
	private readonly recordedInstances = new Map<Node, RecordedInstance>();
	private readonly initialSnapshots: number[] = [];
	private readonly frames: string[] = [];
	private readonly bursts: string[] = [];
	/** The changes of the current tick. */
	private readonly changes: number[] = [];
	/** In order of first change, so that a seed always produces the same file. */
	private readonly reparentedNodes: Node[] = [];
	private readonly changedNodes: Node[] = [];
	private readonly reparentedNodeSet = new Set<Node>();
	/** A bitmask of the changed slots of each node. */
	private readonly changedSlotMasks = new Map<Node, number>();
	private changeBudget = MAX_BURST_CHANGE_COUNT;

	constructor(
		private readonly client: World,
		private readonly internTables: ReplayInternTables,
	) {
		this.startTime = client.context.time;
		this.renderedServices = [client.getService("Workspace"), client.getService("Lighting")];
		this.getRecordedInstance(client.root);
		for (const service of this.renderedServices) this.parentChanged(service);
		client.observers.push(this);
	}

	propertyChanged(node: Node, name: string): void {
		const slot = this.recordedInstances.get(node)?.schema.slotsByProperty.get(name);
		if (slot === undefined) return;
		const slotMask = this.changedSlotMasks.get(node);
		if (slotMask === undefined) this.changedNodes.push(node);
		this.changedSlotMasks.set(node, bit32.bor(slotMask ?? 0, 2 ** slot));
	}

	parentChanged(node: Node): void {
		if (this.reparentedNodeSet.has(node) || !(this.recordedInstances.has(node) || this.isInRenderedService(node)))
			return;
		this.reparentedNodeSet.add(node);
		this.reparentedNodes.push(node);
	}

	emitted(emitter: Node, count: number): void {
		if (!(count >= 1) || !this.isInRenderedService(emitter)) return;
		this.bursts.push(
			"[%.2f,%d,%d]".format(
				this.client.context.time,
				this.getRecordedInstance(emitter).index,
				math.min(count, 1e6),
			),
		);
		this.internTables.entryCount++;
	}

	/** Stores the changes since the previous tick. The last sample is never throttled. */
	recordTick(tick: number, isLast: boolean): void {
		const { changes, client } = this;
		this.changeBudget = math.min(
			MAX_BURST_CHANGE_COUNT,
			this.changeBudget + MAX_CHANGES_PER_SECOND / TICKS_PER_SECOND,
		);
		if (this.changeBudget > 0 || isLast) this.storeChanges();
		else this.wasThrottled ||= !this.changedNodes.isEmpty() || !this.reparentedNodes.isEmpty();

		// The camera and the captions are never throttled.
		this.storeSlots(client.root);
		const camera = COMPUTED_PROPERTIES.Camera!(client.root) as Node | undefined;
		if (camera !== undefined && this.changedSlotMasks.has(camera)) this.storeSlots(camera);

		if (changes.isEmpty()) return;
		this.frames.push(`[${tick},${changes.join(",")}]`);
		this.internTables.entryCount += changes.size() / 3;
		changes.clear();
	}

	/** Stops observing, and returns the ClientRecording as JSON. It ends now, because the player left between two ticks. */
	finish(): string {
		const { observers, localPlayer, context } = this.client;
		observers.remove(observers.indexOf(this));
		const [snapshots, frames, bursts] = [
			this.initialSnapshots.join(","),
			this.frames.join(","),
			this.bursts.join(","),
		];
		const playerFields = `"userId":${localPlayer!.readProperty<number>("UserId")},"name":${quoteString(localPlayer!.name)}`;
		return `{${playerFields},"startTime":${this.startTime},"endTime":${context.time},"initialSnapshots":[${snapshots}],"frames":[${frames}],"bursts":[${bursts}]}`;
	}

	private storeChanges(): void {
		const [previousChangeCount, previousInstanceCount] = [this.changes.size(), this.initialSnapshots.size()];
		for (const node of this.reparentedNodes) {
			if (this.isInRenderedService(node)) this.storeSubtree(node);
			else if (this.recordedInstances.has(node)) this.storeSlots(node, 2 ** PARENT_SLOT);
		}
		for (const node of this.changedNodes) if (node.isInGame) this.storeSlots(node, this.changedSlotMasks.get(node));
		for (const nodes of [this.reparentedNodes, this.changedNodes]) nodes.clear();
		this.reparentedNodeSet.clear();
		this.changedSlotMasks.clear();
		// Newly added instances do not count toward the rate limit.
		this.changeBudget -=
			(this.changes.size() - previousChangeCount) / 3 - (this.initialSnapshots.size() - previousInstanceCount);
	}

	private isInRenderedService(node: Node): boolean {
		let service = node;
		while (service.parent?.parent !== undefined) service = service.parent;
		return this.renderedServices.includes(service);
	}

	/** Compares every slot, because an instance that streams back in receives its values without notifying observers. */
	private storeSubtree(node: Node): void {
		if (this.recordedInstances.has(node)) this.storeSlots(node);
		else if (getClassSchema(node.classInfo).baseClass !== CONTAINER_BASE_CLASS) this.getRecordedInstance(node);
		for (const child of node.children) this.storeSubtree(child);
	}

	private storeSlots(node: Node, slotMask = 0xffffffff): void {
		const recordedInstance = this.getRecordedInstance(node);
		for (const slot of $range(0, recordedInstance.valueIndexes.size() - 1))
			if (bit32.extract(slotMask, slot) === 1) this.storeSlot(node, recordedInstance, slot);
	}

	private storeSlot(node: Node, { index, schema, valueIndexes }: RecordedInstance, slot: number): void {
		const valueIndex = this.internTables.internValue(this.readProperty(node, schema.properties[slot]));
		if (valueIndex === valueIndexes[slot]) return;
		valueIndexes[slot] = valueIndex;
		this.changes.push(index, slot, valueIndex);
	}

	private readProperty(node: Node, name: string): unknown {
		if (name === "Name") return node.name;
		if (name === "Parent")
			return this.isInRenderedService(node) ? this.getRecordedInstance(node.parent!).index : undefined;
		const value =
			COMPUTED_PROPERTIES[name] !== undefined ? COMPUTED_PROPERTIES[name](node) : node.readProperty(name);
		return value !== undefined && REFERENCE_PROPERTIES.has(name)
			? this.getRecordedInstance(value as Node).index
			: value;
	}

	private getRecordedInstance(node: Node): RecordedInstance {
		const existingInstance = this.recordedInstances.get(node);
		if (existingInstance !== undefined) return existingInstance;
		const schema = getClassSchema(node.classInfo);
		// An instance index is valid in one recording only, so shared snapshots omit references, which are stored as changes.
		const isReference = (name: string): boolean => name === "Parent" || REFERENCE_PROPERTIES.has(name);
		const valueIndexes = schema.properties.map((name) =>
			this.internTables.internValue(!isReference(name) && this.readProperty(node, name)),
		);
		const recordedInstance = {
			index: this.initialSnapshots.push(this.internTables.internSnapshot(schema, valueIndexes)) - 1,
			schema,
			valueIndexes,
		};
		this.recordedInstances.set(node, recordedInstance);
		schema.properties.forEach((name, slot) => isReference(name) && this.storeSlot(node, recordedInstance, slot));
		return recordedInstance;
	}
}
