// Matches the properties that scripts changed on either of two machines.
import { TrackedProperty, readTrackedProperty } from "../tracing/tracked-property";
import type { Node } from "../../simulator/object-model";
import type { ChangeRecord, ChangeLog } from "../tracing/change-log";
import { findCounterpart } from "./counterparts";
import { compareValues, TIME_TOLERANCE_SECONDS } from "./values";

/** One property of one instance on both machines. The reference is the machine that played from the start. */
export interface PropertyPair {
	key: string;
	property: TrackedProperty;
	referenceNode: Node;
	candidateNode: Node;
	referenceRecord?: ChangeRecord;
	candidateRecord?: ChangeRecord;
	similarity: ReturnType<typeof compareValues>;
}

/** A pair is compared for this long after its last change, even if its values are equal. */
const SETTLE_SECONDS = 4 * TIME_TOLERANCE_SECONDS;

function getComparableValue(node: Node, property: TrackedProperty, record: ChangeRecord | undefined): unknown {
	return property.kind === "children" ? (record?.value ?? 0) : readTrackedProperty(node, property);
}

export class ChangeMatcher {
	/** The change count at which each record was found equal. It is not compared again until the count increases. */
	private readonly settledChangeCounts = setmetatable(new Map<ChangeRecord, number>(), { __mode: "k" });

	constructor(
		readonly referenceLog: ChangeLog,
		readonly candidateLog: ChangeLog,
	) {}

	/** Returns every pair that is not already known to be equal. */
	findUnsettledPairs(): Map<string, PropertyPair> {
		const pairsByKey = new Map<string, PropertyPair>();
		for (const [changeLog, oppositeLog] of [
			[this.referenceLog, this.candidateLog],
			[this.candidateLog, this.referenceLog],
		]) {
			for (const [, records] of changeLog.records) {
				let counterpart: Node | undefined;
				for (const [, record] of records) {
					if (this.settledChangeCounts.get(record) === record.changeCount || !record.node.isInGame) continue;
					counterpart ??= findCounterpart(record.node, oppositeLog.world);
					if (counterpart === undefined) break;
					if (changeLog === this.referenceLog)
						this.addPair(record.node, counterpart, record.property, pairsByKey);
					else this.addPair(counterpart, record.node, record.property, pairsByKey);
				}
			}
		}
		return pairsByKey;
	}

	private addPair(
		referenceNode: Node,
		candidateNode: Node,
		property: TrackedProperty,
		pairsByKey: Map<string, PropertyPair>,
	): void {
		const key = `${referenceNode.id} ${property.key}`;
		if (pairsByKey.has(key)) return;
		const { time } = this.referenceLog.world.context;
		const referenceRecord = this.referenceLog.findRecord(referenceNode, property.key);
		const candidateRecord = this.candidateLog.findRecord(candidateNode, property.key);
		const similarity = compareValues(
			getComparableValue(referenceNode, property, referenceRecord),
			getComparableValue(candidateNode, property, candidateRecord),
			referenceRecord,
			candidateRecord,
			time,
		);
		pairsByKey.set(key, {
			key,
			property,
			referenceNode,
			candidateNode,
			referenceRecord,
			candidateRecord,
			similarity,
		});
		const changedAt = math.max(referenceRecord?.changedAt ?? 0, candidateRecord?.changedAt ?? 0);
		if (similarity === "different" || similarity === "uncertain" || time - changedAt < SETTLE_SECONDS) return;
		if (referenceRecord !== undefined) this.settledChangeCounts.set(referenceRecord, referenceRecord.changeCount);
		if (candidateRecord !== undefined) this.settledChangeCounts.set(candidateRecord, candidateRecord.changeCount);
	}
}
