// Records which properties scripts changed on one machine, and why. Unchanged state is equal everywhere, and is not compared.
import { TrackedProperty, readTrackedProperty } from "./tracked-property";
import type { Node, World, WorldObserver } from "../../simulator/object-model";
import { ChangeCause, isSynchronousCallback } from "./cause";
import type { MachineTracer } from "./machine-tracer";

export interface ChangeRecord {
	node: Node;
	property: TrackedProperty;
	/** Undefined if the framework or the server made the last change. */
	cause?: ChangeCause;
	/** Whether the scene has ever changed the property. */
	isChangedByScene: boolean;
	/** The value before the scene's first change. */
	originalValue?: unknown;
	/** For children: the count relative to the count before any script ran. */
	value: unknown;
	previousValue: unknown;
	changeCount: number;
	changedAt: number;
	/** The time between the last two changes. */
	changeIntervalSeconds: number;
	tracedAt: number;
	/** When a synchronous cue callback first changed the property. */
	firstCallbackAt?: number;
	/** For children: the child that was added or removed last. */
	lastChild?: Node;
}

/** The cause of a property that changes on every frame is traced only at this interval. */
const RETRACE_INTERVAL_SECONDS = 0.25;
const FRAME_TIME_FACTOR = 1.2;
/** How long the records of an instance outside the DataModel are kept. */
const DETACHED_TTL_SECONDS = 30;

export class ChangeLog implements WorldObserver {
	readonly world: World;
	/** By node id, then by the tracked property's key. */
	readonly records = new Map<number, Map<string, ChangeRecord>>();
	/** The instances that the scene created and parented. */
	readonly createdInstances = setmetatable(new Map<Node, ChangeCause>(), { __mode: "k" });
	readonly listeners: Array<(record: ChangeRecord) => void> = [];

	/** A client receives its server's log, to attribute replicated changes to the player's own instances. */
	constructor(
		readonly tracer: MachineTracer,
		private readonly serverLog?: ChangeLog,
	) {
		this.world = tracer.world;
		this.world.observers.push(this);
		tracer.trackPlayedListeners.push((animator, name) =>
			this.recordChange(
				animator,
				{ kind: "animation", name, key: `animation ${name}` },
				tracer.getCurrentCause(),
			),
		);
	}

	findRecord(node: Node, key: string): ChangeRecord | undefined {
		return this.records.get(node.id)?.get(key);
	}

	propertyChanged(node: Node, name: string, previous: unknown): void {
		if (name === "Name") {
			if (node.parent === undefined) return;
			const cause = this.tracer.getCurrentCause();
			this.recordChildChange(node.parent, node, previous as string, -1, cause);
			this.recordChildChange(node.parent, node, node.name, 1, cause);
			return;
		}
		const { time } = this.world.context;
		const existingRecord = this.findRecord(node, name);
		const isChangingEveryFrame =
			existingRecord !== undefined &&
			time - existingRecord.changedAt < FRAME_TIME_FACTOR * this.world.deltaSeconds &&
			time > existingRecord.changedAt;
		if (isChangingEveryFrame && time - existingRecord.tracedAt < RETRACE_INTERVAL_SECONDS)
			return this.updateValue(existingRecord, readTrackedProperty(node, existingRecord.property));
		const cause = this.tracer.getChangeCause(node, name) ?? this.findServerCause(node, name);
		if (cause === undefined && existingRecord === undefined) return;
		this.recordChange(node, existingRecord?.property ?? { kind: "property", name, key: name }, cause, previous);
	}

	attributeChanged(node: Node, name: string, previous: unknown): void {
		this.recordChange(
			node,
			{ kind: "attribute", name, key: `attribute ${name}` },
			this.tracer.getCurrentCause(),
			previous,
		);
	}

	parentChanged(node: Node, previous: Node | undefined): void {
		const cause = this.tracer.getCurrentCause() ?? this.tracer.debrisCauses.get(node);
		if (cause?.isFromScene === true && previous === undefined && node.originId === undefined)
			this.createdInstances.set(node, cause);
		if (previous !== undefined) this.recordChildChange(previous, node, node.name, -1, cause);
		if (node.parent !== undefined) this.recordChildChange(node.parent, node, node.name, 1, cause);
	}

	/** Deletes the records of destroyed and long-removed instances. */
	pruneRecords(): void {
		const { time } = this.world.context;
		for (const [id, nodeRecords] of this.records) {
			const [, { node, changedAt }] = next(nodeRecords);
			if (node.isDestroyed || (!node.isInGame && time - changedAt > DETACHED_TTL_SECONDS))
				this.records.delete(id);
		}
	}

	private recordChildChange(
		parent: Node,
		child: Node,
		name: string,
		countDelta: number,
		localCause: ChangeCause | undefined,
	): void {
		const className = child.classInfo.name;
		const key = `${className} named ${name}`;
		const cause = localCause ?? this.findServerCause(parent, key);
		// Streaming in and out is not a script's change.
		if (cause === undefined && child.originId !== undefined) return;
		const childCount = ((this.findRecord(parent, key)?.value as number | undefined) ?? 0) + countDelta;
		this.recordChange(parent, { kind: "children", name, className, key }, cause, 0, childCount, child);
	}

	/** Considers only the player's own instances, because all others replicate identically to every client. */
	private findServerCause(node: Node, key: string): ChangeCause | undefined {
		const cause =
			node.originId === undefined ? undefined : this.serverLog?.records.get(node.originId)?.get(key)?.cause;
		if (cause?.isFromScene !== true || !this.tracer.isEngineRunning()) return undefined;
		const player = this.world.localPlayer!;
		const isWithin = (container: Node | undefined): boolean =>
			container !== undefined && (node === container || node.isDescendantOf(container));
		const belongsToPlayer =
			isWithin(player.readProperty("Character")) ||
			isWithin(player.findChild("PlayerGui")) ||
			isWithin(player.findChild("Backpack"));
		return belongsToPlayer ? { ...cause, isFromServer: true } : undefined;
	}

	private recordChange(
		node: Node,
		property: TrackedProperty,
		cause: ChangeCause | undefined,
		originalValue?: unknown,
		childCount?: number,
		child?: Node,
	): void {
		let record = this.findRecord(node, property.key);
		if (record === undefined) {
			if (cause === undefined) return;
			const noTime = -math.huge;
			const initialHistory = {
				value: originalValue,
				previousValue: originalValue,
				changeCount: 0,
				changedAt: noTime,
				changeIntervalSeconds: 0,
				tracedAt: noTime,
			};
			record = { node, property, isChangedByScene: false, ...initialHistory };
			if (!this.records.has(node.id)) this.records.set(node.id, new Map());
			this.records.get(node.id)!.set(property.key, record);
		}
		record.cause = cause;
		record.lastChild = child;
		if (!record.isChangedByScene) record.originalValue = record.value;
		record.isChangedByScene ||= cause?.isFromScene === true;
		record.tracedAt = this.world.context.time;
		if (isSynchronousCallback(cause)) record.firstCallbackAt ??= record.tracedAt;
		this.updateValue(record, childCount ?? readTrackedProperty(node, property));
		for (const listener of this.listeners) listener(record);
	}

	private updateValue(record: ChangeRecord, value: unknown): void {
		const { time } = this.world.context;
		// Several changes in one frame count as one step.
		if (time > record.changedAt) {
			record.previousValue = record.value;
			record.changeIntervalSeconds = time - record.changedAt;
			record.changedAt = time;
		}
		record.value = value;
		record.changeCount++;
	}
}
