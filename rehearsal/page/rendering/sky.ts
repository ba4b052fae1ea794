// Derives the sky, the daylight and the fog from the client's Lighting.
import { Color, MathUtils, Mesh, ShaderMaterial, SphereGeometry, BackSide, Vector3 } from "three";

import { toColor } from "../replay/conversions";
import type { InstanceIndex } from "../replay/instance-index";
import type { ReplayInstance } from "../replay/replay-instance";
import type { LightingUniforms } from "./part-material";

/** The sine of the sun's elevation, then the colors of the zenith, the horizon and the direct light. */
const SKY_KEYFRAMES: Array<[height: number, zenith: number, horizon: number, light: number]> = [
	[-0.35, 0x03040d, 0x0d1228, 0x6f7fb0],
	[-0.12, 0x0b1236, 0x3b2a55, 0x3a4166],
	[0, 0x27386e, 0xe0785a, 0x000000],
	[0.1, 0x3c62a8, 0xf0b184, 0xffb070],
	[0.4, 0x3f86dc, 0xb9d8f0, 0xfff4e4],
];
const AXIAL_TILT_DEGREES = 23.5;
/** A slight haze provides a depth cue when there is no Atmosphere. */
const MIN_HAZE_DENSITY = 0.0005;

const VERTEX_SHADER = /* glsl */ `
varying vec3 vDirection;
void main() {
	vDirection = position;
	gl_Position = (projectionMatrix * vec4(mat3(viewMatrix) * position, 1.0)).xyww;
}`;

const FRAGMENT_SHADER = /* glsl */ `
uniform vec3 zenith, horizon, sun, fogColor, fog;
uniform float stars, bodies;
varying vec3 vDirection;

void main() {
	vec3 direction = normalize(vDirection);
	vec3 color = mix(horizon, zenith, 1.0 - exp(-5.0 * max(direction.y, 0.0)));
	vec3 cell = floor(direction * 110.0);
	float cellHash = fract(sin(dot(cell, vec3(12.99, 78.23, 37.72))) * 43758.55);
	float star = step(0.975, cellHash) * (1.0 - smoothstep(0.05, 0.3, distance(direction * 110.0, cell + 0.5)));
	color += stars * star * fract(cellHash * 900.0) * smoothstep(0.0, 0.25, direction.y);

	float toSun = max(dot(direction, sun), 0.0);
	float toMoon = dot(direction, sun * vec3(-1.0, -1.0, 1.0));
	vec3 discs = vec3(4.0, 3.2, 2.0) * smoothstep(0.9990, 0.9994, toSun) + vec3(0.8, 0.85, 1.0) * smoothstep(0.9993, 0.9995, toMoon);
	color += bodies * (discs * step(0.0, direction.y) + horizon * 0.5 * pow(toSun, 24.0));
	float fogFactor = max(1.0 - smoothstep(100.0, 1500.0, fog.y), exp(-12.0 * max(direction.y, 0.0)));
	gl_FragColor = vec4(mix(color, fogColor, fog.y < 5000.0 || fog.z > ${MIN_HAZE_DENSITY} ? fogFactor : 0.0), 1.0);
}`;

function getSunDirection(lighting: ReplayInstance): Vector3 {
	const [hours = 14, minutes = 0, seconds = 0] = lighting.getString("TimeOfDay").split(":").map(Number);
	const angle = ((hours + minutes / 60 + seconds / 3600) / 24) * 2 * Math.PI;
	const tilt = MathUtils.degToRad(lighting.getNumber("GeographicLatitude") - AXIAL_TILT_DEGREES);
	return new Vector3(Math.sin(angle) * Math.cos(tilt), -Math.cos(angle) * Math.cos(tilt), Math.sin(tilt));
}

function sampleSkyColor(height: number, column: 1 | 2 | 3): Color {
	const from = SKY_KEYFRAMES.findLast(([low]) => low <= height) ?? SKY_KEYFRAMES[0];
	const to = SKY_KEYFRAMES.find(([high]) => high > height) ?? from;
	return new Color(from[column]).lerp(new Color(to[column]), MathUtils.inverseLerp(from[0], to[0], height));
}

export class SkyRenderer extends Mesh<SphereGeometry, ShaderMaterial> {
	constructor(private readonly lightingUniforms: LightingUniforms) {
		const { zenith, horizon, fogColor, fog } = lightingUniforms;
		const skyUniforms = { sun: { value: new Vector3() }, stars: { value: 0 }, bodies: { value: 1 } };
		const uniforms = { zenith, horizon, fogColor, fog, ...skyUniforms };
		const options = {
			uniforms,
			vertexShader: VERTEX_SHADER,
			fragmentShader: FRAGMENT_SHADER,
			side: BackSide,
			depthWrite: false,
		};
		super(new SphereGeometry(1, 16, 8), new ShaderMaterial(options));
		this.frustumCulled = false;
		// Rendered after the opaque parts, so that the shader runs only for visible pixels.
		this.renderOrder = 1;
	}

	update(instanceIndex: InstanceIndex): void {
		const [lighting, atmosphere, sky] = ["Lighting", "Atmosphere", "Sky"].map((baseClass) =>
			instanceIndex.getFirst(baseClass),
		);
		if (lighting === undefined) return;
		const { ambient, zenith, horizon, sunlight, lightDirection, fog, fogColor } = this.lightingUniforms;
		const sun = getSunDirection(lighting);
		const [indoorAmbient, outdoorAmbient] = [lighting.getArray("Ambient"), lighting.getArray("OutdoorAmbient")];
		ambient.value = toColor(outdoorAmbient.map((channel, index) => Math.max(channel, indoorAmbient[index])));
		zenith.value = sampleSkyColor(sun.y, 1);
		horizon.value = sampleSkyColor(sun.y, 2);
		sunlight.value = sampleSkyColor(sun.y, 3).multiplyScalar(0.4 * Math.max(lighting.getNumber("Brightness"), 0));
		lightDirection.value = sun.y >= 0 ? sun : new Vector3(-sun.x, -sun.y, sun.z);

		// An Atmosphere replaces the fog.
		const isFoggy = atmosphere === undefined && lighting.getNumber("FogEnd") < 5000;
		const hazeDensity = MIN_HAZE_DENSITY + 0.02 * (atmosphere?.getNumber("Density") ?? 0) ** 3;
		fog.value.set(
			isFoggy ? lighting.getNumber("FogStart") : 1e6,
			isFoggy ? lighting.getNumber("FogEnd") : 2e6,
			hazeDensity,
		);
		fogColor.value = isFoggy ? toColor(lighting.getArray("FogColor")) : horizon.value.clone();
		if (atmosphere !== undefined) fogColor.value.multiply(toColor(atmosphere.getArray("Color")).addScalar(0.4));

		const { uniforms } = this.material;
		const showsCelestialBodies = sky?.getBoolean("CelestialBodiesShown") ?? true;
		uniforms.sun.value = sun;
		uniforms.bodies.value = Number(showsCelestialBodies);
		uniforms.stars.value =
			showsCelestialBodies && sky?.getNumber("StarCount") !== 0 ? MathUtils.smoothstep(-sun.y, 0, 0.25) : 0;
	}
}
