// Converts recorded property values to three.js types.
import { Color, Matrix4, Quaternion, SRGBColorSpace, Vector3 } from "three";

import type { ReplayInstance } from "./replay-instance";

const UNIT_SCALE = new Vector3(1, 1, 1);
const FACE_NORMALS: Record<string, Vector3 | undefined> = {
	Right: new Vector3(1, 0, 0),
	Left: new Vector3(-1, 0, 0),
	Top: new Vector3(0, 1, 0),
	Bottom: new Vector3(0, -1, 0),
	Back: new Vector3(0, 0, 1),
};

export function toColor([red, green, blue]: number[], target = new Color()): Color {
	return target.setRGB(red / 255, green / 255, blue / 255, SRGBColorSpace);
}

export function readVector3(instance: ReplayInstance, property: string): Vector3 {
	return new Vector3().fromArray(instance.getArray(property));
}

export function getFaceNormal(face: string): Vector3 {
	return FACE_NORMALS[face]?.clone() ?? new Vector3(0, 0, -1);
}

/** Returns whether the instance has a world position, which a light, an emitter or a GUI requires of its parent. */
export function hasWorldPosition(
	instance: ReplayInstance | undefined,
): instance is ReplayInstance & { isPresent: true } {
	return (
		instance?.isRendered === true &&
		(instance.schema.baseClass === "BasePart" || instance.schema.baseClass === "Attachment")
	);
}

/** Returns the world transform of a part, an attachment or a camera. */
export function getWorldMatrix(instance: ReplayInstance, time?: number): Matrix4 {
	const cframe = instance.getArray("CFrame", time);
	const rotation = new Quaternion().fromArray(cframe, 3).normalize();
	const localMatrix = new Matrix4().compose(new Vector3().fromArray(cframe), rotation, UNIT_SCALE);
	const { parent } = instance;
	return instance.schema.baseClass === "Attachment" && hasWorldPosition(parent)
		? localMatrix.premultiply(getWorldMatrix(parent, time))
		: localMatrix;
}

export function getWorldPosition(instance: ReplayInstance): Vector3 {
	return new Vector3().setFromMatrixPosition(getWorldMatrix(instance));
}

export function clamp(value: number, min = 0, max = 1): number {
	return Math.min(Math.max(value, min), max);
}

/** Returns the opacity factor of LocalTransparencyModifier. */
export function getLocalOpacity(instance: ReplayInstance): number {
	return 1 - clamp(instance.getNumber("LocalTransparencyModifier"));
}

export function getOpacity(part: ReplayInstance): number {
	return (1 - clamp(part.getNumber("Transparency"))) * getLocalOpacity(part);
}

/** Samples one channel of a sequence in which each keypoint is a time followed by `channelCount` values. */
export function sampleSequence(keypoints: number[], time: number, channelCount = 1, channel = 0): number {
	const stride = channelCount + 1;
	let offset = 0;
	while (offset + 2 * stride < keypoints.length && keypoints[offset + stride] < time) offset += stride;
	const fraction = clamp((time - keypoints[offset]) / (keypoints[offset + stride] - keypoints[offset] || 1));
	const [from, to] = [keypoints[offset + 1 + channel], keypoints[offset + stride + 1 + channel]];
	return from + (to - from) * fraction;
}

export function sampleColors(keypoints: number[], time: number, target?: Color): Color {
	return toColor(
		[0, 1, 2].map((channel) => sampleSequence(keypoints, time, 3, channel)),
		target,
	);
}
