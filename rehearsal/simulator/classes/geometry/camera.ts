// Camera: its field of view and its projections.
import { createCFrame } from "../../datatypes/cframe";
import { toFloat32 } from "../../datatypes/define";
import { createRay } from "../../datatypes/geometry";
import { createVector3 } from "../../datatypes/vectors";
import { registerBehaviour } from "../../instances/behaviour";
import type { Node, PropertyBehaviour } from "../../object-model";
import { getCFrame } from "./parts";
import { DESKTOP_SCREEN_SIZE } from "./workspace";

const clampFieldOfView = (degrees: number): number => math.clamp(degrees, 1, 120);

/** Returns half the height of the view frustum at a depth of one stud. */
function getHalfViewHeight(camera: Node): number {
	return math.tan(math.rad(camera.readProperty<number>("FieldOfView") / 2));
}

function projectToViewport(camera: Node, point: Vector3): LuaTuple<[Vector3, boolean]> {
	const viewportSize = camera.readProperty<Vector2>("ViewportSize");
	const { X, Y, Z } = getCFrame(camera).PointToObjectSpace(point);
	const scale = viewportSize.Y / 2 / (getHalfViewHeight(camera) * -Z);
	const viewportPoint = createVector3(viewportSize.X / 2 + X * scale, viewportSize.Y / 2 - Y * scale, -Z);
	return $tuple(
		viewportPoint,
		Z < 0 &&
			viewportPoint.X >= 0 &&
			viewportPoint.X <= viewportSize.X &&
			viewportPoint.Y >= 0 &&
			viewportPoint.Y <= viewportSize.Y,
	);
}

function createViewportRay(camera: Node, x: number, y: number, depth = 0): Ray {
	const viewportSize = camera.readProperty<Vector2>("ViewportSize");
	const scale = (2 * getHalfViewHeight(camera)) / viewportSize.Y;
	const direction = getCFrame(camera).VectorToWorldSpace(
		createVector3((x - viewportSize.X / 2) * scale, (viewportSize.Y / 2 - y) * scale, -1),
	);
	return createRay(getCFrame(camera).Position.add(direction.mul(depth)), direction.Unit);
}

/** Creates a field of view that spans `getSpan(viewportSize)` pixels, where FieldOfView spans the viewport's height. */
function createFieldOfViewProperty(getSpan: (viewportSize: Vector2) => number): PropertyBehaviour {
	const getRatio = (camera: Node): number => {
		const viewportSize = camera.readProperty<Vector2>("ViewportSize");
		return getSpan(viewportSize) / viewportSize.Y;
	};
	const toDegrees = (halfSpan: number): number => toFloat32(math.deg(2 * math.atan(halfSpan)));
	return {
		get: (camera) => toDegrees(getHalfViewHeight(camera) * getRatio(camera)),
		set: (camera, degrees: number) =>
			camera.writeProperty(
				"FieldOfView",
				clampFieldOfView(toDegrees(math.tan(math.rad(degrees / 2)) / getRatio(camera))),
			),
	};
}

registerBehaviour("Camera", {
	properties: {
		ViewportSize: { default: DESKTOP_SCREEN_SIZE },
		NearPlaneZ: { default: -0.1 },
		Focus: { default: createCFrame() },
		CFrame: { derivedProperties: ["CoordinateFrame"] },
		FieldOfView: { constrain: clampFieldOfView, derivedProperties: ["DiagonalFieldOfView", "MaxAxisFieldOfView"] },
		DiagonalFieldOfView: createFieldOfViewProperty(({ Magnitude }) => Magnitude),
		MaxAxisFieldOfView: createFieldOfViewProperty(({ X, Y }) => math.max(X, Y)),
	},
	methods: {
		GetRenderCFrame: getCFrame,
		GetPartsObscuringTarget: () => [],
		WorldToViewportPoint: projectToViewport,
		WorldToScreenPoint: projectToViewport,
		ViewportPointToRay: createViewportRay,
		ScreenPointToRay: createViewportRay,
	},
	aliases: { CoordinateFrame: "CFrame", focus: "Focus" },
});
