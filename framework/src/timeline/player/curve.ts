// Evaluates a track's keyframes at any time. The segment between two keyframes is cached between calls.
import { areValuesClose } from "../compare-values";
import { isSameEase } from "../eases";
import type { KeyValue, PropertyKey } from "../types";
import { findKeyIndex } from "./key-search";
import { createSegmentInterpolator, CurveMapping, hasSegmentTurns, SegmentInterpolator } from "./segment";

const NO_MAPPING: CurveMapping = {};

/**
 * Removes the `onCurve` keys that still lie on the curve through the other keys. If an edit has moved that curve away
 * from one of them, all the `onCurve` keys of its segment stay.
 */
function getShapingKeys(keys: readonly PropertyKey[], { convert }: CurveMapping): readonly PropertyKey[] {
	if (!keys.some(({ onCurve }) => onCurve === true)) return keys;
	const ordinaryKeys = keys.filter(({ onCurve }) => onCurve !== true);
	if (ordinaryKeys.isEmpty()) return keys;
	const curve = new KeyframeCurve(ordinaryKeys, { convert });
	const shapingKeys: PropertyKey[] = [];
	let segmentKey: PropertyKey | undefined;
	const liesOnCurve = (key: PropertyKey): boolean =>
		isSameEase(key.ease, segmentKey?.ease) &&
		(key.release === true) === (segmentKey?.release === true) &&
		areValuesClose(convert?.(key.value as never) ?? key.value, curve.getValue(key.time), key.cycle) &&
		hasSegmentTurns(ordinaryKeys, key);
	const pendingKeys: PropertyKey[] = [];
	const flushPendingKeys = (): void => {
		if (!pendingKeys.every(liesOnCurve)) for (const key of pendingKeys) shapingKeys.push(key);
		pendingKeys.clear();
	};
	for (const key of keys) {
		if (key.onCurve === true) {
			pendingKeys.push(key);
			continue;
		}
		flushPendingKeys();
		shapingKeys.push(key);
		segmentKey = key;
	}
	flushPendingKeys();
	return shapingKeys;
}

export class KeyframeCurve {
	/** The keys that determine the curve, without the mapping. */
	readonly keys: readonly PropertyKey[];
	/** The cached segment, as the half-open interval from `segmentStart` to `segmentEnd`. */
	segmentStart = math.huge;
	segmentEnd = -math.huge;
	/** Nil if the value is constant in the cached segment. */
	interpolate?: SegmentInterpolator;
	private startValue!: KeyValue;
	private readonly convertedKeys: readonly PropertyKey[];

	/** `keys` must not be empty. The value is constant before the first key and after the last. */
	constructor(
		keys: readonly PropertyKey[],
		private readonly mapping = NO_MAPPING,
	) {
		const { convert } = mapping;
		this.keys = getShapingKeys(keys, mapping);
		this.convertedKeys =
			convert === undefined
				? this.keys
				: this.keys.map((key) => ({ ...key, value: convert(key.value as never) }));
	}

	getValue(time: number): KeyValue {
		if (time < this.segmentStart || time >= this.segmentEnd) this.selectSegment(time);
		const { interpolate, segmentStart } = this;
		return interpolate === undefined || time === segmentStart
			? this.startValue
			: interpolate((time - segmentStart) / (this.segmentEnd - segmentStart));
	}

	private selectSegment(time: number): void {
		const { keys, convertedKeys, mapping } = this;
		const index = findKeyIndex(keys, time);
		this.segmentStart = index < 0 ? -math.huge : keys[index].time;
		this.segmentEnd = keys[index + 1]?.time ?? math.huge;
		const { value, cycle } = convertedKeys[math.max(0, index)];
		if (mapping.transform !== undefined) this.startValue = mapping.transform.mul(value as CFrame);
		else this.startValue = cycle !== undefined && typeIs(value, "number") ? value % cycle : value;
		this.interpolate =
			index < 0 || this.segmentEnd === math.huge
				? undefined
				: createSegmentInterpolator(keys, convertedKeys, index, mapping);
	}
}
