// Enums from the engine reference and the reflection database. Each item is a singleton, so it works as a table key.
import { getMapOrEmpty } from "../host/collections";
import { throwError } from "../host/errors";
import { database } from "../host/lune";
import { engineReference } from "../instances/engine-reference";
import { defineDatatype, getTypeName } from "./define";

const ENUM_ITEMS_KEY = {};
const ENUM_NAME_KEY = {};
/** Former item names that the engine still accepts. */
const LEGACY_ITEM_NAMES: Record<string, Record<string, string> | undefined> = {
	RaycastFilterType: { Blacklist: "Exclude", Whitelist: "Include" },
	Font: { GothamSemibold: "GothamMedium" },
};
/** Items that Studio has, but that the reference does not document. */
const UNDOCUMENTED_ITEMS: Record<string, Record<string, number> | undefined> = {
	EasingStyle: { Bezier: 11, Spring: 12 },
};
const enumByName = new Map<string, Enum>();

function getEnumItems(enumType: Enum): EnumItem[] {
	return rawget(enumType, ENUM_ITEMS_KEY) as EnumItem[];
}

const wrapEnumItem = defineDatatype<EnumItem>("EnumItem", {
	methods: { IsA: (item: EnumItem, name: string) => tostring(item.EnumType) === name },
	format: (item) => `Enum.${item.EnumType}.${item.Name}`,
});

const wrapEnum = defineDatatype<Enum>("Enum", {
	methods: {
		GetEnumItems: (enumType: Enum) => [...getEnumItems(enumType)],
		FromName: (enumType: Enum, name: string) => getEnumItems(enumType).find((item) => item.Name === name),
		FromValue: (enumType: Enum, value: number) => getEnumItems(enumType).find((item) => item.Value === value),
	},
	format: (enumType) => rawget(enumType, ENUM_NAME_KEY) as string,
});

function createEnum(name: string): Enum | undefined {
	const [currentItems, databaseItems] = [engineReference.enums.get(name), database.GetEnum(name)?.Items];
	if (currentItems === undefined && databaseItems === undefined) return undefined;
	const fields = new Map<unknown, unknown>();
	const items: EnumItem[] = [];
	const addItem = (itemName: string, value: number): EnumItem => {
		const item = wrapEnumItem({ Name: itemName, Value: value, EnumType: fields });
		items.push(item);
		return item;
	};
	for (const [itemName, value] of getMapOrEmpty(currentItems)) fields.set(itemName, addItem(itemName, value));
	for (const [itemName, value] of pairs(UNDOCUMENTED_ITEMS[name] ?? {}))
		fields.set(itemName, addItem(itemName, value));
	// The database is older. Its name for an item that was renamed since refers to the same item.
	for (const [itemName, value] of getMapOrEmpty(databaseItems))
		if (!fields.has(itemName))
			fields.set(itemName, items.find((item) => item.Value === value) ?? addItem(itemName, value));
	items.sort((a, b) => (a.Value === b.Value ? a.Name < b.Name : a.Value < b.Value));
	for (const [legacyName, currentName] of pairs(LEGACY_ITEM_NAMES[name] ?? {}))
		fields.set(legacyName, fields.get(currentName));
	fields.set(ENUM_ITEMS_KEY, items).set(ENUM_NAME_KEY, name);
	enumByName.set(name, wrapEnum(fields));
	return enumByName.get(name);
}

export function findEnum(name: string): Enum | undefined {
	return enumByName.get(name) ?? createEnum(name);
}

/** Converts an EnumItem, a name or a number to an item of `enumName`. Returns nil if there is no such item. */
export function toEnumItem(enumName: string, value: unknown): EnumItem | undefined {
	const enumType = findEnum(enumName);
	if (enumType === undefined) return undefined;
	if (getTypeName(value) === "EnumItem")
		return (value as EnumItem).EnumType === enumType ? (value as EnumItem) : undefined;
	return getEnumItems(enumType).find((item) => item.Name === value || item.Value === value);
}

/** Like `toEnumItem`, but throws the engine's error if `value` is invalid. */
export function checkEnumArgument<T extends EnumItem>(enumName: string, value: unknown): T {
	return (
		(toEnumItem(enumName, value) as T | undefined) ??
		throwError(`Unable to cast ${getTypeName(value)} to Enum.${enumName}`)
	);
}

const enumGetters = setmetatable(
	{},
	{
		__index: (_, name) => {
			const enumType = findEnum(name as string);
			return enumType && (() => enumType);
		},
	},
);

const Enums = defineDatatype<typeof Enum>("Enums", {
	getters: enumGetters,
	methods: {
		GetEnums: () =>
			[...engineReference.enums]
				.map(([name]) => name)
				.sort()
				.mapFiltered(findEnum),
	},
})({});

export { Enums };
