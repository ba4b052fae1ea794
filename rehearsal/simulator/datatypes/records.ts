// Datatypes that are plain records of fields.
import { throwError } from "../host/errors";
import { checkType, defineDatatype, getTypeName } from "./define";
import { checkEnumArgument, Enums } from "./enums";
import { createUDim2 } from "./layout";
import { ZERO } from "./vectors";

const wrapPathWaypoint = defineDatatype<PathWaypoint>("PathWaypoint", {
	format: ({ Position, Action, Label }) => `{${Position}}, ${Action.Name}, ${Label}`,
});

export function createPathWaypoint(position = ZERO, action: unknown = "Walk", label = ""): PathWaypoint {
	return wrapPathWaypoint({
		Position: checkType(position, "Vector3", "new"),
		Action: checkEnumArgument("PathWaypointAction", action),
		Label: label,
	});
}

function formatField(value: unknown): string {
	if (getTypeName(value) === "table") return (value as defined[]).map(formatField).join(", ");
	return getTypeName(value) === "EnumItem" ? (value as EnumItem).Name : tostring(value);
}

/** Returns a function that formats a value as `Name{Key=value, ...}`. `keys` is space-separated. */
export function createRecordFormatter(name: string, keys: string): (value: unknown) => string {
	return (value) => {
		const fields = keys.split(" ").map((key) => {
			const text = formatField((value as Record<string, unknown>)[key]);
			return `${key}=${key === "FilterDescendantsInstances" ? `{${text}}` : text}`;
		});
		return `${name}{${fields.join(", ")}}`;
	};
}

/** Defines a datatype whose fields are assignable. Each field's type is that of its value in `getDefaults()`. */
function defineMutableRecord(
	name: string,
	getDefaults: () => Record<string, unknown>,
	format?: (value: unknown) => string,
): (fields?: object) => unknown {
	const wrapValue = defineDatatype(name, {
		format,
		convertAssigned: (key, value) => {
			const defaultValue = getDefaults()[key] ?? throwError(`${key} is not a valid member of ${name}`);
			if (getTypeName(defaultValue) === "EnumItem")
				return checkEnumArgument(tostring((defaultValue as EnumItem).EnumType), value);
			return checkType(value, getTypeName(defaultValue) as keyof CheckableTypes, key);
		},
	});
	return (fields) => wrapValue({ ...getDefaults(), ...fields });
}

const createCatalogSearchParams = defineMutableRecord(
	"CatalogSearchParams",
	() => ({
		SearchKeyword: "",
		MinPrice: 0,
		MaxPrice: 2 ** 31 - 1,
		SortType: Enums.CatalogSortType.Relevance,
		SortAggregation: Enums.CatalogSortAggregation.AllTime,
		CategoryFilter: Enums.CatalogCategoryFilter.None,
		SalesTypeFilter: Enums.SalesTypeFilter.All,
		BundleTypes: [],
		AssetTypes: [],
		IncludeOffSale: false,
		CreatorName: "",
		CreatorType: Enums.CreatorTypeFilter.All,
		CreatorId: 0,
		Limit: 30,
	}),
	createRecordFormatter(
		"CatalogSearchParams",
		"SearchKeyword CategoryFilter SortType SortAggregation SalesTypeFilter CreatorName Limit CreatorType BundleTypes AssetTypes IncludeOffSale",
	),
);

const createControlPoint = defineMutableRecord("Path2DControlPoint", () => ({
	Position: createUDim2(),
	LeftTangent: createUDim2(),
	RightTangent: createUDim2(),
}));

export const recordLibraries = {
	PathWaypoint: { new: createPathWaypoint },
	CatalogSearchParams: { new: () => createCatalogSearchParams() },
	Path2DControlPoint: {
		new: (Position?: UDim2, LeftTangent?: UDim2, RightTangent?: UDim2) =>
			createControlPoint({ Position, LeftTangent, RightTangent }),
	},
};
