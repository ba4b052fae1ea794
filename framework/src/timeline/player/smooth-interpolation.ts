// The "Smooth" ease: each component of the value follows a monotone cubic spline, which never overshoots a key.
import type { KeyValue, PropertyKey } from "../types";

interface ComponentCodec {
	toComponents: (value: never) => number[];
	fromComponents: (components: readonly number[]) => KeyValue;
	/** A rotation has several representations. Returns the one nearest to `neighbor`, which gives the shortest path. */
	alignWith?: (neighbor: number[], components: number[]) => number[];
}

function toPositionAndQuaternion(cframe: CFrame): number[] {
	const [axis, angle] = cframe.ToAxisAngle();
	const { X, Y, Z } = axis.mul(math.sin(angle / 2));
	return [cframe.X, cframe.Y, cframe.Z, X, Y, Z, math.cos(angle / 2)];
}

const CODECS_BY_TYPE: Partial<Record<string, ComponentCodec>> = {
	number: { toComponents: (value: number) => [value], fromComponents: (components) => components[0] },
	Vector2: { toComponents: ({ X, Y }: Vector2) => [X, Y], fromComponents: ([x, y]) => new Vector2(x, y) },
	Vector3: { toComponents: ({ X, Y, Z }: Vector3) => [X, Y, Z], fromComponents: ([x, y, z]) => new Vector3(x, y, z) },
	Color3: {
		toComponents: ({ R, G, B }: Color3) => [R, G, B],
		fromComponents: ([red, green, blue]) => new Color3(red, green, blue),
	},
	CFrame: {
		toComponents: toPositionAndQuaternion,
		fromComponents: ([x, y, z, i, j, k, w]) => {
			const length = math.sqrt(i * i + j * j + k * k + w * w);
			return new CFrame(x, y, z, i / length, j / length, k / length, w / length);
		},
		alignWith: (neighbor, components) => {
			let dotProduct = 0;
			for (const index of $range(3, 6)) dotProduct += components[index] * neighbor[index];
			return dotProduct >= 0
				? components
				: components.map((component, index) => (index < 3 ? component : -component));
		},
	},
};

/** CFrames without roll are interpolated by pitch and yaw, because the shortest rotation would tilt the horizon. */
const LEVEL_CFRAME_CODEC: ComponentCodec = {
	toComponents: (cframe: CFrame) => {
		const [pitch, yaw] = cframe.ToOrientation();
		return [cframe.X, cframe.Y, cframe.Z, pitch, yaw];
	},
	fromComponents: ([x, y, z, pitch, yaw]) => CFrame.fromOrientation(pitch, yaw, 0).add(new Vector3(x, y, z)),
	alignWith: (neighbor, [x, y, z, pitch, yaw]) => {
		const turns = math.round((yaw - neighbor[4]) / (2 * math.pi));
		return [x, y, z, pitch, yaw - turns * 2 * math.pi];
	},
};

function isLevel(key: PropertyKey | undefined): boolean {
	const cframe = key?.value;
	return (
		cframe === undefined ||
		(typeIs(cframe, "CFrame") && math.abs(cframe.XVector.Y) < 1e-3 && cframe.YVector.Y > 0.01)
	);
}

/** Returns the weighted harmonic mean of the two slopes at a key, or 0 if the direction reverses there. */
function computeKeySlope(
	incomingSlope: number,
	outgoingSlope: number,
	secondsBefore: number,
	secondsAfter: number,
): number {
	if (incomingSlope * outgoingSlope <= 0) return 0;
	const [incomingWeight, outgoingWeight] = [2 * secondsAfter + secondsBefore, secondsAfter + 2 * secondsBefore];
	return (incomingWeight + outgoingWeight) / (incomingWeight / incomingSlope + outgoingWeight / outgoingSlope);
}

/** Returns whether the segment between two keys has a slope that an adjacent smooth segment can match. */
function isContinuousSegment(fromKey: PropertyKey | undefined, toKey: PropertyKey | undefined): boolean {
	if (fromKey === undefined || toKey === undefined || fromKey.release === true || toKey.time <= fromKey.time)
		return false;
	return fromKey.ease === undefined || fromKey.ease.style === "Linear" || fromKey.ease.style === "Smooth";
}

/** Returns the interpolator from the key at `index` to the next one, or nil for a type without components. */
export function createSmoothInterpolator(
	keys: readonly PropertyKey[],
	index: number,
): ((progress: number) => KeyValue) | undefined {
	const [previousKey, fromKey, toKey, nextKey] = [keys[index - 1], keys[index], keys[index + 1], keys[index + 2]];
	const isAllLevel = isLevel(previousKey) && isLevel(fromKey) && isLevel(toKey) && isLevel(nextKey);
	const codec = isAllLevel ? LEVEL_CFRAME_CODEC : CODECS_BY_TYPE[typeOf(fromKey.value)];
	if (codec === undefined) return undefined;
	const alignWith = codec.alignWith ?? ((_: number[], components: number[]): number[] => components);
	const duration = toKey.time - fromKey.time;
	const startComponents = codec.toComponents(fromKey.value as never);
	const endComponents = alignWith(startComponents, codec.toComponents(toKey.value as never));
	const previousComponents = isContinuousSegment(previousKey, fromKey)
		? alignWith(startComponents, codec.toComponents(previousKey.value as never))
		: undefined;
	const nextComponents = isContinuousSegment(toKey, nextKey)
		? alignWith(endComponents, codec.toComponents(nextKey.value as never))
		: undefined;
	const startTangents = startComponents.map((component, componentIndex) => {
		if (previousComponents === undefined) return 0;
		const neighborDuration = fromKey.time - previousKey.time;
		return (
			duration *
			computeKeySlope(
				(component - previousComponents[componentIndex]) / neighborDuration,
				(endComponents[componentIndex] - component) / duration,
				neighborDuration,
				duration,
			)
		);
	});
	const endTangents = endComponents.map((component, componentIndex) => {
		if (nextComponents === undefined) return 0;
		const neighborDuration = nextKey.time - toKey.time;
		return (
			duration *
			computeKeySlope(
				(component - startComponents[componentIndex]) / duration,
				(nextComponents[componentIndex] - component) / neighborDuration,
				duration,
				neighborDuration,
			)
		);
	});
	const components = table.clone(startComponents);
	return (progress) => {
		const [valueWeight, startTangentWeight, endTangentWeight] = [
			progress * progress * (3 - 2 * progress),
			progress * (1 - progress) ** 2,
			progress * progress * (progress - 1),
		];
		for (const componentIndex of $range(0, startComponents.size() - 1))
			components[componentIndex] =
				startComponents[componentIndex] +
				(endComponents[componentIndex] - startComponents[componentIndex]) * valueWeight +
				startTangents[componentIndex] * startTangentWeight +
				endTangents[componentIndex] * endTangentWeight;
		return codec.fromComponents(components);
	};
}
