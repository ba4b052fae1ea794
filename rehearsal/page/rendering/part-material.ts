// The shader for parts. They are lit by the sky, the sun and the nearest lights, which end at their Range as in Roblox.
import { Color, type IUniform, Matrix4, ShaderMaterial, type Texture, Vector3, Vector4 } from "three";

import { PARTS_PER_ROW } from "./part-batch";

export const MAX_LIGHT_COUNT = 24;
export const SURFACE_TYPES = { smooth: 0, rough: 1, shiny: 2, neon: 3 };

const createLightVectors = (): Vector4[] => Array.from({ length: MAX_LIGHT_COUNT }, () => new Vector4());

function createUniform<T>(value: T): IUniform<T> {
	return { value };
}

/** The uniforms that all materials of one view share. */
export class LightingUniforms {
	readonly ambient = createUniform(new Color());
	readonly zenith = createUniform(new Color());
	readonly horizon = createUniform(new Color());
	readonly sunlight = createUniform(new Color());
	/** Toward the sun by day, and toward the moon by night. */
	readonly lightDirection = createUniform(new Vector3(0, 1, 0));
	readonly fogColor = createUniform(new Color());
	/** The fog's start distance, its end distance, and the haze density. */
	readonly fog = createUniform(new Vector3());
	readonly shadowMap = createUniform<Texture | null>(null);
	readonly shadowMatrix = createUniform(new Matrix4());
	readonly lightCount = createUniform(0);
	/** The position and the range. */
	readonly lightPositions = createUniform(createLightVectors());
	/** The direction, and the cosine of half the angle. */
	readonly lightCones = createUniform(createLightVectors());
	readonly lightColors = createUniform(createLightVectors());
}

const VERTEX_SHADER = /* glsl */ `
uniform highp sampler2D partData;
uniform int bundleSize;
attribute float indexInBundle;
varying vec3 vWorldPosition, vNormal, vLocalPosition;
flat varying vec4 vColor;
flat varying float vSurfaceType;

void main() {
	int partIndex = gl_InstanceID * bundleSize + int(indexInBundle);
	ivec2 coordinates = ivec2(partIndex % ${PARTS_PER_ROW} * 4, partIndex / ${PARTS_PER_ROW});
	vec4 xColumn = texelFetch(partData, coordinates, 0), yColumn = texelFetch(partData, coordinates + ivec2(1, 0), 0);
	vec4 zColumn = texelFetch(partData, coordinates + ivec2(2, 0), 0), origin = texelFetch(partData, coordinates + ivec2(3, 0), 0);
	mat3 axes = mat3(xColumn.xyz, yColumn.xyz, zColumn.xyz);
	vec3 squaredScale = max(vec3(dot(axes[0], axes[0]), dot(axes[1], axes[1]), dot(axes[2], axes[2])), 1e-8);
	vWorldPosition = axes * position + origin.xyz;
	vNormal = normalize(axes * (normal / squaredScale));
	vLocalPosition = position * sqrt(squaredScale);
	vSurfaceType = floor(origin.w / 2.0);
	vColor = vec4(xColumn.w, yColumn.w, zColumn.w, origin.w - 2.0 * vSurfaceType);
	gl_Position = projectionMatrix * viewMatrix * vec4(vWorldPosition, 1.0);
}`;

const FRAGMENT_SHADER = /* glsl */ `
uniform vec3 ambient, zenith, horizon, sunlight, lightDirection, fogColor, fog;
uniform vec4 lightPositions[${MAX_LIGHT_COUNT}], lightCones[${MAX_LIGHT_COUNT}], lightColors[${MAX_LIGHT_COUNT}];
uniform int lightCount;
uniform highp sampler2DShadow shadowMap;
uniform mat4 shadowMatrix;
varying vec3 vWorldPosition, vNormal, vLocalPosition;
flat varying vec4 vColor;
flat varying float vSurfaceType;

float sampleNoise(vec3 coordinates) {
	return fract(sin(dot(floor(coordinates + 0.37), vec3(12.99, 78.23, 37.72))) * 43758.55) - 0.5;
}

float getSunVisibility(vec3 normal) {
	vec3 coordinates = (shadowMatrix * vec4(vWorldPosition + normal * 0.5, 1.0)).xyz * 0.5 + 0.5;
	float edge = smoothstep(0.4, 0.5, max(abs(coordinates.x - 0.5), abs(coordinates.y - 0.5)));
	return mix(texture(shadowMap, vec3(coordinates.xy, coordinates.z - 0.0002)), 1.0, edge);
}

void main() {
	vec3 normal = normalize(vNormal);
	float depth = distance(cameraPosition, vWorldPosition);
	vec3 viewDirection = (cameraPosition - vWorldPosition) / max(depth, 1e-4);
	vec3 color = vColor.rgb * 2.6;

	if (vSurfaceType != ${SURFACE_TYPES.neon}.0) {
		float gloss = vSurfaceType == ${SURFACE_TYPES.shiny}.0 ? 0.5 : vSurfaceType == ${SURFACE_TYPES.smooth}.0 ? 0.06 : 0.0;
		vec3 reflection = reflect(-viewDirection, normal);
		vec3 sun = sunlight * getSunVisibility(normal);
		vec3 light = (ambient + 0.15 * (zenith + horizon)) * (0.8 + 0.25 * normal.y + 0.08 * normal.z);
		light += sun * max(dot(normal, lightDirection), 0.0);
		vec3 specular = sun * pow(max(dot(reflection, lightDirection), 0.0), 40.0);
		for (int index = 0; index < lightCount; index++) {
			vec3 toLight = lightPositions[index].xyz - vWorldPosition;
			float attenuation = 1.0 - length(toLight) / lightPositions[index].w;
			if (attenuation <= 0.0) continue;
			toLight = normalize(toLight + 1e-5);
			vec4 cone = lightCones[index];
			float inCone = smoothstep(cone.w, mix(cone.w, 1.0, 0.4), dot(-toLight, cone.xyz));
			vec3 radiance = lightColors[index].rgb * attenuation * attenuation * (cone.w < -0.5 ? 1.0 : inCone);
			light += radiance * clamp(dot(normal, toLight) * 0.85 + 0.15, 0.0, 1.0);
			specular += radiance * pow(max(dot(reflection, toLight), 0.0), 40.0);
		}
		vec3 fresnel = horizon * pow(clamp(1.0 - dot(normal, viewDirection), 0.0, 1.0), 3.0);
		float roughness = vSurfaceType == ${SURFACE_TYPES.rough}.0 ? 0.16 * exp(-depth / 90.0) : 0.0;
		color = vColor.rgb * light * (1.0 + roughness * sampleNoise(vLocalPosition * 1.5)) + gloss * (0.6 * specular + fresnel);
	}

	float fogFactor = max(clamp((depth - fog.x) / max(fog.y - fog.x, 0.01), 0.0, 1.0), 1.0 - exp(-depth * fog.z));
	// Mixed in gamma space, because a little haze would otherwise wash out dark colors.
	color = mix(sqrt(clamp(color, 0.0, 16.0)), sqrt(fogColor), fogFactor);
	gl_FragColor = vec4(color * color, vColor.a);
}`;

/** Each batch sets these before it is drawn. */
function createBatchUniforms(): Record<string, IUniform> {
	return { partData: createUniform(null), bundleSize: createUniform(1) };
}

export function createPartMaterial(lightingUniforms: LightingUniforms, isTransparent: boolean): ShaderMaterial {
	return new ShaderMaterial({
		uniforms: { ...lightingUniforms, ...createBatchUniforms() },
		vertexShader: VERTEX_SHADER,
		fragmentShader: FRAGMENT_SHADER,
		transparent: isTransparent,
		depthWrite: !isTransparent,
	});
}

/** Returns a depth-only material for the shadow map. */
export function createShadowMaterial(): ShaderMaterial {
	return new ShaderMaterial({
		uniforms: createBatchUniforms(),
		vertexShader: VERTEX_SHADER,
		fragmentShader: "void main() {}",
		colorWrite: false,
	});
}
