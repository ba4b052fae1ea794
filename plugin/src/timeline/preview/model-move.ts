// Detects the move of a Model in which every part is overridden, so that no reference part reveals it.
import { isApproximatelyEqual } from "../../../../framework/src/scene/approximate-equality";

/** Returns the transform by which all parts of `model` have moved from `previousCFrames`, or nil if there is none. */
export function findModelMove(model: Model, previousCFrames: ReadonlyMap<Instance, CFrame>): CFrame | undefined {
	let transform: CFrame | undefined;
	for (const part of model.GetDescendants()) {
		if (!part.IsA("BasePart")) continue;
		const previousCFrame = previousCFrames.get(part);
		if (previousCFrame === undefined) return undefined;
		transform ??= part.CFrame.mul(previousCFrame.Inverse());
		if (!isApproximatelyEqual(transform.mul(previousCFrame), part.CFrame)) return undefined;
	}
	return transform;
}
