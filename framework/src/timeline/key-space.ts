// Converts a track's values between its keys' coordinates and the set's, which differ once the parent Model has moved.
import { applySimilarity, IDENTITY_SIMILARITY, scaleLength, Similarity } from "./similarity";
import type { CurveMapping } from "./player/segment";
import type { KeyValue } from "./types";

/** Returns whether the property is a world-space CFrame, which moves with an ancestor Model. */
export function isWorldCFrame(object: Instance, property: string): boolean {
	return property === "CFrame" && (object.IsA("BasePart") || object.IsA("Model"));
}

export function isJointPose(property: string): boolean {
	return property === "Transform" || property === "C1";
}

/** Returns whether a track on the property follows the movement or the scale of an ancestor Model. */
export function followsModel(object: Instance, property: string): boolean {
	if (object.IsA("Model")) return property === "CFrame" || property === "Scale";
	if (object.IsA("BasePart")) return property === "CFrame" || property === "Size";
	return (
		(object.IsA("Attachment") && property === "CFrame") ||
		(isJointPose(property) && (object.IsA("JointInstance") || object.IsA("Constraint") || object.IsA("Bone")))
	);
}

/** A world-space CFrame is moved and scaled. Any other value is a length or an offset, and is only scaled. */
export function transformValue(similarity: Similarity, value: KeyValue, isWorldSpace: boolean): KeyValue {
	if (similarity === IDENTITY_SIMILARITY) return value;
	return isWorldSpace ? applySimilarity(similarity, value as CFrame) : scaleLength(value, similarity.scale);
}

/** `convert` is the accessor's conversion, which applies to values that are already in the set's coordinates. */
export function createCurveMapping(
	displacement: Similarity,
	isWorldSpace: boolean,
	convert: CurveMapping["convert"],
): CurveMapping {
	const { cframe, scale } = displacement;
	const scaleAndConvert = (value: KeyValue): KeyValue => {
		const scaledValue = scaleLength(value, scale);
		return convert === undefined ? scaledValue : convert(scaledValue as never);
	};
	return {
		convert: scale === 1 ? convert : scaleAndConvert,
		transform: isWorldSpace && displacement !== IDENTITY_SIMILARITY ? cframe : undefined,
	};
}
