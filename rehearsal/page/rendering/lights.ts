// Selects the lights that are nearest to the camera relative to their range.
import { MathUtils, type Vector3 } from "three";

import { getFaceNormal, getWorldMatrix, hasWorldPosition, getWorldPosition, toColor } from "../replay/conversions";
import type { ReplayInstance } from "../replay/replay-instance";
import { MAX_LIGHT_COUNT, type LightingUniforms } from "./part-material";

const OMNIDIRECTIONAL_CONE = -1;

export function updateLightUniforms(
	lights: ReplayInstance[],
	cameraPosition: Vector3,
	uniforms: LightingUniforms,
): void {
	const nearestLights = lights
		.filter(
			(light) =>
				hasWorldPosition(light.parent) && light.getNumber("Brightness") > 0 && light.getNumber("Range") > 0,
		)
		.map((light) => ({ light, position: getWorldPosition(light.parent!), range: light.getNumber("Range") }))
		.sort(
			(a, b) => a.position.distanceTo(cameraPosition) / a.range - b.position.distanceTo(cameraPosition) / b.range,
		)
		.slice(0, MAX_LIGHT_COUNT);

	uniforms.lightCount.value = nearestLights.length;
	nearestLights.forEach(({ light, position, range }, index) => {
		const direction = getFaceNormal(light.getString("Face")).transformDirection(getWorldMatrix(light.parent!));
		const halfAngle = MathUtils.degToRad(Math.max(light.getNumber("Angle"), 1) / 2);
		const coneCosine = light.schema.className === "PointLight" ? OMNIDIRECTIONAL_CONE : Math.cos(halfAngle);
		const { r, g, b } = toColor(light.getArray("Color")).multiplyScalar(light.getNumber("Brightness"));
		uniforms.lightPositions.value[index].set(position.x, position.y, position.z, range);
		uniforms.lightCones.value[index].set(direction.x, direction.y, direction.z, coneCosine);
		uniforms.lightColors.value[index].set(r, g, b, 0);
	});
}
