// Converts a Moon Animator camera to keys. A timeline's camera cannot follow a part, so AttachToPart and LookAtPart are
// baked.
import { KeyframeCurve } from "../../../../framework/src/timeline/player/curve";
import { findActiveKey, MoonKey } from "./moon-keys";
import { rejectTrack } from "./warnings";

const MAX_BAKED_FRAME_COUNT = 36_000;

/** Returns an object's CFrame at a frame. */
type CFrameSampler = (frame: number) => CFrame;

function createSampler(keys: readonly MoonKey[]): CFrameSampler {
	const curve = new KeyframeCurve(
		keys.map(({ frame, value, ease }) => ({ time: frame, value: value as CFrame, ease })),
	);
	return (frame) => curve.getValue(frame) as CFrame;
}

type GetCFrameKeys = (object: Instance) => MoonKey[];

/** Samples the part from its own keys, or from those of the nearest ancestor that has keys. */
function createPartSampler(
	part: BasePart,
	getCFrameKeys: GetCFrameKeys,
	animatedInstance: Instance = part,
): CFrameSampler {
	const keys = getCFrameKeys(animatedInstance);
	if (keys.isEmpty())
		return animatedInstance.Parent === undefined
			? () => part.CFrame
			: createPartSampler(part, getCFrameKeys, animatedInstance.Parent);
	const sampleCFrame = createSampler(keys);
	const offset = animatedInstance.IsA("Model")
		? animatedInstance.GetPivot().ToObjectSpace(part.CFrame)
		: CFrame.identity;
	return (frame) => sampleCFrame(frame).mul(offset);
}

/**
 * Adds keys at frame 0 and at `lastFrame`, because a timeline controls the camera only between its first and last key.
 */
export function extendToFullLength(keys: readonly MoonKey[], lastFrame: number): MoonKey[] {
	const [firstKey, lastKey] = [keys[0], keys[keys.size() - 1]];
	const extendedKeys = firstKey.frame > 0 ? [{ frame: 0, value: firstKey.value }, ...keys] : [...keys];
	extendedKeys[extendedKeys.size() - 1] = { ...lastKey, ease: undefined };
	if (lastFrame > lastKey.frame) extendedKeys.push({ frame: lastFrame, value: lastKey.value });
	return extendedKeys;
}

export function bakeCamera(
	cameraKeys: readonly MoonKey[],
	attachKeys: readonly MoonKey[],
	lookAtKeys: readonly MoonKey[],
	lastFrame: number,
	getCFrameKeys: GetCFrameKeys,
): MoonKey[] {
	if (lastFrame > MAX_BAKED_FRAME_COUNT)
		rejectTrack(`it follows a part for more than ${MAX_BAKED_FRAME_COUNT} frames`);
	const findKeyedPart = (keys: readonly MoonKey[], frame: number): BasePart | undefined => {
		const part = findActiveKey(keys, frame)?.value;
		return typeIs(part, "Instance") && part.IsA("BasePart") ? part : undefined;
	};
	const samplers = new Map<BasePart, CFrameSampler>();
	const getPartSampler = (part: BasePart): CFrameSampler =>
		samplers.set(part, samplers.get(part) ?? createPartSampler(part, getCFrameKeys)).get(part)!;
	const sampleCameraPath = cameraKeys.isEmpty() ? undefined : createSampler(cameraKeys);
	const cutFrames = new Set([...attachKeys, ...lookAtKeys].map(({ frame }) => frame));
	cameraKeys.forEach(
		({ ease }, index) =>
			ease?.style === "Hold" && cameraKeys[index + 1] !== undefined && cutFrames.add(cameraKeys[index + 1].frame),
	);

	const bakedKeys: MoonKey[] = [];
	for (const frame of $range(0, lastFrame)) {
		const [attachPart, lookAtPart] = [findKeyedPart(attachKeys, frame), findKeyedPart(lookAtKeys, frame)];
		let value =
			(attachPart && getPartSampler(attachPart)(frame)) ??
			sampleCameraPath?.(frame) ??
			(bakedKeys[bakedKeys.size() - 1]?.value as CFrame | undefined);
		if (value === undefined) continue;
		const lookAtPosition = lookAtPart && getPartSampler(lookAtPart)(frame).Position;
		if (lookAtPosition !== undefined && lookAtPosition !== value.Position)
			value = CFrame.lookAt(value.Position, lookAtPosition);
		// While the camera is stationary, only the first and the last key are needed.
		if (
			bakedKeys[bakedKeys.size() - 1]?.value === value &&
			bakedKeys[bakedKeys.size() - 2]?.value === value &&
			!cutFrames.has(frame)
		)
			bakedKeys.pop();
		bakedKeys.push({ frame, value, ease: cutFrames.has(frame + 1) ? { style: "Hold" } : undefined });
	}
	return bakedKeys;
}
