// TweenService:SmoothDamp, a critically damped spring.
import { cframeLibrary } from "../datatypes/cframe";
import { getTypeName } from "../datatypes/define";
import { createVector2, createVector3 } from "../datatypes/vectors";
import { throwError } from "../host/errors";

interface Spring {
	smoothSeconds: number;
	maxSpeed: number;
	deltaSeconds: number;
}

/** Returns the new value and the new velocity. Each array holds the components of one vector. */
function dampComponents(current: number[], target: number[], velocity: number[], spring: Spring): [number[], number[]] {
	const { smoothSeconds, maxSpeed, deltaSeconds } = spring;
	const restState: [number[], number[]] = [target, target.map(() => 0)];
	if (smoothSeconds <= 0) return restState;
	const frequency = 2 / smoothSeconds;
	const x = frequency * deltaSeconds;
	// A polynomial approximation of exp(-x).
	const decay = 1 / (1 + x + 0.48 * x ** 2 + 0.235 * x ** 3);
	const distance = math.sqrt(current.reduce((sum, value, index) => sum + (value - target[index]) ** 2, 0));
	const scale = distance > maxSpeed * smoothSeconds ? (maxSpeed * smoothSeconds) / distance : 1;
	const [newValue, newVelocity] = [[] as number[], [] as number[]];
	let overshoot = 0;
	current.forEach((value, index) => {
		const offset = (value - target[index]) * scale;
		const impulse = (velocity[index] + frequency * offset) * deltaSeconds;
		newValue.push(value - offset + (offset + impulse) * decay);
		newVelocity.push((velocity[index] - frequency * impulse) * decay);
		overshoot += (target[index] - value) * (newValue[index] - target[index]);
	});
	return overshoot > 0 ? restState : [newValue, newVelocity];
}

const getComponents = ({ X, Y, Z }: Vector3): number[] => [X, Y, Z];
const toVector3 = ([x, y, z]: number[]): Vector3 => createVector3(x, y, z);

function getRotationVector(cframe: CFrame): number[] {
	const [axis, angle] = cframe.ToAxisAngle();
	return getComponents(axis.mul(angle));
}

function toRotation(components: number[]): CFrame {
	const rotationVector = toVector3(components);
	return cframeLibrary.fromAxisAngle(rotationVector, rotationVector.Magnitude);
}

/** The rotation is damped as a rotation vector relative to `target`. */
function dampCFrame(current: CFrame, target: CFrame, velocity: CFrame, spring: Spring): [unknown, unknown] {
	const [from, to, speed] = [current, target, velocity].map((cframe) => getComponents(cframe.Position));
	const [position, linearVelocity] = dampComponents(from, to, speed, spring);
	const offset = getRotationVector(current.mul(target.Inverse()));
	const [rotation, angularVelocity] = dampComponents(offset, [0, 0, 0], getRotationVector(velocity), spring);
	return [
		toRotation(rotation).mul(target.Rotation).add(toVector3(position)),
		toRotation(angularVelocity).add(toVector3(linearVelocity)),
	];
}

/** By type name: how a value is split into components, and built from them. */
const CODECS: Record<string, [split: Callback, build: (components: number[]) => unknown] | undefined> = {
	number: [(value: number) => [value], ([value]) => value],
	Vector2: [({ X, Y }: Vector2) => [X, Y], ([x, y]) => createVector2(x, y)],
	Vector3: [getComponents, toVector3],
};

/** Returns the new value and the new velocity. */
export function applySmoothDamp(
	current: unknown,
	target: unknown,
	velocity: unknown,
	spring: Spring,
): [unknown, unknown] {
	const typeName = getTypeName(current);
	const codec = CODECS[typeName];
	if (codec === undefined && typeName !== "CFrame")
		throwError(
			`Unsupported type (${typeName}) for argument #1 in TweenService.SmoothDamp. SmoothDamp supports number, Vector2, Vector3, and CFrame.`,
		);
	for (const valueType of [getTypeName(target), getTypeName(velocity)])
		if (valueType !== typeName)
			throwError(`Unable to cast ${valueType} to ${typeName === "number" ? "float" : typeName}`);
	if (codec === undefined) return dampCFrame(current as CFrame, target as CFrame, velocity as CFrame, spring);
	const [split, build] = codec;
	const [value, newVelocity] = dampComponents(split(current), split(target), split(velocity), spring);
	return [build(value), build(newVelocity)];
}
