// RaycastParams and OverlapParams.
import { throwError } from "../host/errors";
import { checkType, createOptionalGetter, defineDatatype, getTypeName, toComponent, toInt32 } from "./define";
import { checkEnumArgument, Enums } from "./enums";
import { createRecordFormatter } from "./records";

const MAX_TOLERANCE_STUDS = 0.05;

/** Copies the instances of an array and of its nested arrays. */
function flattenInstances(value: unknown, output: Instance[] = []): Instance[] {
	if (getTypeName(value) !== "table") throwError("Invalid value type; expected a table");
	for (const index of $range(0, (value as unknown[]).size() - 1)) {
		const item = (value as unknown[])[index];
		if (getTypeName(item) === "Instance") output.push(item as Instance);
		else if (getTypeName(item) === "table") flattenInstances(item, output);
		else if (item !== undefined)
			throwError("Invalid value type; table must only contain Instances and other tables");
	}
	return output;
}

function checkNumberInRange(value: unknown, key: string, min: number, max: number): number {
	const number = tonumber(value) ?? checkType(value, "number", key);
	return number >= min && number <= max
		? number
		: throwError(`${key} outside bounds: Expected ${min} - ${max}, got ${number}`);
}

const toBoolean = (value: unknown): boolean => value !== undefined && value !== false;
const toOptionalInstances = (value: unknown): unknown => (value === undefined ? undefined : flattenInstances(value));

/** Each field's default, and the function that converts an assigned value. */
type FieldDefinitions = Record<string, [defaultValue: unknown, convert: (value: unknown, key: string) => unknown]>;

const COMMON_FIELDS: FieldDefinitions = {
	BruteForceAllSlow: [false, toBoolean],
	CollisionGroup: [
		"Default",
		(value, key) => (typeIs(value, "number") ? tostring(value) : checkType(value, "string", key)),
	],
	ExcludeInstances: [undefined, toOptionalInstances],
	FilterDescendantsInstances: [table.freeze([]), (value) => flattenInstances(value)],
	FilterType: [Enums.RaycastFilterType.Exclude, (value) => checkEnumArgument("RaycastFilterType", value)],
	IncludeInstances: [undefined, toOptionalInstances],
	RespectCanCollide: [false, toBoolean],
};

function defineQueryParams(name: string, formattedKeys: string, ownFields: FieldDefinitions): () => unknown {
	const fields = { ...COMMON_FIELDS, ...ownFields };
	const defaults: Record<string, unknown> = {};
	for (const [key, [defaultValue]] of pairs(fields)) defaults[key] = defaultValue;
	const wrapValue = defineDatatype<RaycastParams>(name, {
		getters: {
			IncludeInstances: createOptionalGetter("IncludeInstances"),
			ExcludeInstances: createOptionalGetter("ExcludeInstances"),
		},
		methods: {
			AddToFilter: (params: RaycastParams, added: unknown) => {
				if (getTypeName(added) !== "table" && getTypeName(added) !== "Instance")
					throwError("Expected a table or Instance");
				params.FilterDescendantsInstances = [params.FilterDescendantsInstances, added] as Instance[];
			},
		},
		convertAssigned: (key, value) =>
			(fields[key] ?? throwError(`${key} is not a valid member of ${name}`))[1](value, key),
		format: createRecordFormatter(
			name,
			`${formattedKeys} BruteForceAllSlow RespectCanCollide CollisionGroup FilterDescendantsInstances`,
		),
	});
	return () => wrapValue(table.clone(defaults));
}

export const queryParamsLibraries = {
	RaycastParams: {
		new: defineQueryParams("RaycastParams", "IgnoreWater Margin SizeGradient", {
			IgnoreWater: [false, toBoolean],
			Margin: [0, (value, key) => checkNumberInRange(value, key, 0, 2 ** 128)],
			SizeGradient: [0, (value, key) => checkNumberInRange(value, key, -1, 2 ** 128)],
		}),
	},
	OverlapParams: {
		new: defineQueryParams("OverlapParams", "MaxParts Tolerance", {
			MaxParts: [0, (value) => toInt32(toComponent(value))],
			Tolerance: [0, (value, key) => checkNumberInRange(value, key, 0, MAX_TOLERANCE_STUDS)],
		}),
	},
};
