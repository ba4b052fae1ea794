// Creates the properties that are views of a CFrame, such as Position, Orientation and Axis.
import { cframeLibrary, fromAngles } from "../../datatypes/cframe";
import { createVector3 } from "../../datatypes/vectors";
import type { Node, PropertyBehaviour } from "../../object-model";

export type CFrameGetter = (node: Node) => CFrame;
export type CFrameSetter = (node: Node, cframe: CFrame) => void;

export function createPositionProperty(getter: CFrameGetter, setter: CFrameSetter): PropertyBehaviour {
	return {
		get: (node) => getter(node).Position,
		set: (node, position: Vector3) => setter(node, getter(node).Rotation.add(position)),
	};
}

export function createAnglesProperty(
	getter: CFrameGetter,
	setter: CFrameSetter,
	order: "XYZ" | "YXZ",
): PropertyBehaviour {
	const toRoundedDegrees = (radians: number): number => math.round(math.deg(radians) * 1000) / 1000;
	return {
		get: (node) => {
			const [x, y, z] = order === "XYZ" ? getter(node).ToEulerAnglesXYZ() : getter(node).ToEulerAnglesYXZ();
			return createVector3(toRoundedDegrees(x), toRoundedDegrees(y), toRoundedDegrees(z));
		},
		set: (node, { X, Y, Z }: Vector3) =>
			setter(node, fromAngles(math.rad(X), math.rad(Y), math.rad(Z), order).add(getter(node).Position)),
	};
}

export function createAxisProperties(
	getter: CFrameGetter,
	setter: CFrameSetter,
): [primary: PropertyBehaviour, secondary: PropertyBehaviour] {
	const setAxes = (node: Node, right: Vector3, up: Vector3): void => {
		// If the two axes are parallel, an arbitrary secondary axis is used.
		const secondaryAxis = right.Cross(up).Magnitude > 1e-6 ? up : createVector3(right.Y, right.Z, -right.X);
		setter(node, cframeLibrary.fromMatrix(getter(node).Position, right, secondaryAxis).Orthonormalize());
	};
	return [
		{
			get: (node) => getter(node).RightVector,
			set: (node, axis: Vector3) => setAxes(node, axis, getter(node).UpVector),
		},
		{
			get: (node) => getter(node).UpVector,
			set: (node, axis: Vector3) => setAxes(node, getter(node).RightVector, axis),
		},
	];
}
