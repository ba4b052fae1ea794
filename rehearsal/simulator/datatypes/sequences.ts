import { throwError } from "../host/errors";
import { checkType, compareByFields, defineDatatype, toFloat32, getTypeName } from "./define";

const MAX_KEYPOINT_COUNT = 20;
const MAX_KEYPOINT_VALUE = 1e22;

/** Unlike other datatypes, these are formatted with six digits and a space after each number. */
function formatSpaced(...values: number[]): string {
	return values.map((value) => "%g ".format(value)).join("");
}

function checkFloat(value: unknown): number {
	return toFloat32(tonumber(value) ?? checkType(value, "number", "new"));
}

const wrapNumberRange = defineDatatype<NumberRange>("NumberRange", {
	equals: compareByFields("Min", "Max"),
	format: ({ Min, Max }) => formatSpaced(Min, Max),
});

export function createNumberRange(min: number, max = min): NumberRange {
	const [Min, Max] = [checkFloat(min), checkFloat(max)];
	return Min > Max ? throwError("NumberRange: invalid range") : wrapNumberRange({ Min, Max });
}

const wrapNumberKeypoint = defineDatatype<NumberSequenceKeypoint>("NumberSequenceKeypoint", {
	equals: compareByFields("Time", "Value", "Envelope"),
	format: ({ Time, Value, Envelope }) => formatSpaced(Time, Value, Envelope),
});

export function createNumberKeypoint(time: number, value: number, envelope = 0): NumberSequenceKeypoint {
	return wrapNumberKeypoint({
		Time: checkFloat(time),
		Value: math.clamp(checkFloat(value), -MAX_KEYPOINT_VALUE, MAX_KEYPOINT_VALUE),
		Envelope: checkFloat(envelope),
	});
}

const wrapColorKeypoint = defineDatatype<ColorSequenceKeypoint>("ColorSequenceKeypoint", {
	equals: compareByFields("Time", "Value"),
	format: ({ Time, Value }) => formatSpaced(Time, Value.R, Value.G, Value.B, 0),
});

export function createColorKeypoint(time: number, color: Color3): ColorSequenceKeypoint {
	return wrapColorKeypoint({
		Time: checkFloat(time),
		Value: checkType(color, "Color3", "new"),
	});
}

function defineSequence<T>(
	name: "NumberSequence" | "ColorSequence",
	createKeypoint: Callback,
): (first: unknown, last?: unknown) => T {
	type Keypoint = { Time: number };
	const wrapValue = defineDatatype<Keypoint[]>(name, {
		getters: { Keypoints: (keypoints) => table.create(keypoints.size(), 0).map((_, index) => keypoints[index]) },
		equals: (a, b) =>
			a.size() === b.size() &&
			(a as unknown as NumberSequence).Keypoints.every((point, index) => point === b[index]),
		format: (keypoints) => (keypoints as unknown as NumberSequence).Keypoints.map(tostring).join(""),
	});
	return (first, last = first) => {
		const keypoints =
			getTypeName(first) === "table"
				? [...(first as Keypoint[])]
				: ([createKeypoint(0, first), createKeypoint(1, last)] as Keypoint[]);
		if (keypoints.size() < 2) throwError(`${name}: requires at least 2 keypoints`);
		if (keypoints.size() > MAX_KEYPOINT_COUNT) throwError(`${name}.new(): table is too long.`);
		keypoints.forEach((point, index) => {
			checkType(point, `${name}Keypoint`, "new");
			if (index > 0 && point.Time < keypoints[index - 1].Time)
				throwError(`${name}: all keypoints must be ordered by time`);
		});
		if (math.abs(keypoints[0].Time) > 1e-4) throwError(`${name} must start at time=0.0`);
		if (math.abs(keypoints[keypoints.size() - 1].Time - 1) > 1e-4) throwError(`${name} must end at time=1.0`);
		return wrapValue(keypoints) as T;
	};
}

export const createNumberSequence = defineSequence<NumberSequence>("NumberSequence", createNumberKeypoint);
export const createColorSequence = defineSequence<ColorSequence>("ColorSequence", createColorKeypoint);

export const sequenceLibraries = {
	NumberRange: { new: createNumberRange },
	NumberSequence: { new: createNumberSequence },
	NumberSequenceKeypoint: { new: createNumberKeypoint },
	ColorSequence: { new: createColorSequence },
	ColorSequenceKeypoint: { new: createColorKeypoint },
};
