// Localization tables and translators. The cloud table is empty, so a translator uses only the place's own tables.
import { checkType } from "../../datatypes/define";
import { throwError, throwNotSimulated } from "../../host/errors";
import { decodeJson, encodeJson } from "../../host/json";
import { registerBehaviour } from "../../instances/behaviour";
import { toInstance, checkNodeArgument } from "../../instances/proxy";
import { createNode } from "../../instances/tree";
import type { Node } from "../../object-model";

interface LocalizationEntry {
	Key: string;
	Source: string;
	Context: string;
	Example: string;
	Values: Map<string, string>;
}

type SavedEntry = { key?: string; source?: string; context?: string; examples?: string; values?: Map<string, string> };

function parseContents(contents: string): LocalizationEntry[] {
	const rows = contents === "" ? [] : (decodeJson(contents) as SavedEntry[]);
	return rows.map(({ key = "", source = "", context = "", examples = "", values = new Map<string, string>() }) => ({
		Key: key,
		Source: source,
		Context: context,
		Example: examples,
		Values: values,
	}));
}

function formatContents(entries: LocalizationEntry[]): string {
	const omitEmpty = (text: string): string | undefined => (text === "" ? undefined : text);
	return encodeJson(
		entries.map(({ Key, Source, Context, Example, Values }): SavedEntry => ({
			key: omitEmpty(Key),
			source: omitEmpty(Source),
			context: omitEmpty(Context),
			examples: omitEmpty(Example),
			values: Values,
		})),
	);
}

function createTableState(tableRoot: Node): { entries: LocalizationEntry[] } {
	return { entries: parseContents((tableRoot.savedProperties.get("Contents") ?? "") as string) };
}

/** An entry is identified by its key, or by its source and context if the key is empty. */
function findEntry(node: Node, key: string, source = "", context = ""): LocalizationEntry | undefined {
	return node
		.getState(createTableState)
		.entries.find(
			(entry) => entry.Key === key && (key !== "" || (entry.Source === source && entry.Context === context)),
		);
}

function setEntryValue(node: Node, Key: string, Source: string, Context: string, locale: string, text: string): void {
	const { entries } = node.getState(createTableState);
	if (findEntry(node, Key, Source, Context) === undefined)
		entries.push({ Key, Source, Context, Example: "", Values: new Map() });
	findEntry(node, Key, Source, Context)!.Values.set(locale, text);
}

function removeEntry(node: Node, key: string, source?: string, context?: string): void {
	const [tableState, removedEntry] = [node.getState(createTableState), findEntry(node, key, source, context)];
	tableState.entries = tableState.entries.filter((entry) => entry !== removedEntry);
}

function createTranslatorState(): { tableRoot?: Node } {
	return {};
}

function createTranslator(tableRoot: Node, locale: string): Instance {
	const translator = createNode(tableRoot.world, "Translator");
	translator.values.set("LocaleId", checkType(locale, "string", "GetTranslator"));
	translator.getState(createTranslatorState).tableRoot = tableRoot;
	return toInstance(translator);
}

function findTranslation(translator: Node, predicate: (entry: LocalizationEntry) => boolean): string | undefined {
	const tableRoot = translator.getState(createTranslatorState).tableRoot!;
	const locale = translator.readProperty<string>("LocaleId");
	for (const node of tableRoot.getDescendants([tableRoot])) {
		const entry = node.isA("LocalizationTable")
			? node.getState(createTableState).entries.find(predicate)
			: undefined;
		if (entry !== undefined)
			return entry.Values.get(locale) ?? entry.Values.get(locale.split("-")[0]) ?? entry.Source;
	}
	return undefined;
}

function formatByKey(translator: Node, key: string, values?: Map<string | number, unknown>): string {
	const text = findTranslation(translator, ({ Key }) => Key === key);
	if (text === undefined && translator.getState(createTranslatorState).tableRoot!.classInfo.isService)
		throwNotSimulated("the translations in the cloud's localization table");
	const formatParameter = (name: string): string =>
		tostring(values?.get(tonumber(name) ?? name) ?? throwError(`No value for {${name}}`));
	return (text ?? throwError("Key not found in localization tables")).gsub("{([%w_]+):?%w*}", formatParameter)[0];
}

const createPlayerTranslator = (service: Node, player: Instance): Instance =>
	createTranslator(service, checkNodeArgument(player, "Player").readProperty("LocaleId"));

registerBehaviour("LocalizationService", {
	methods: {
		GetTranslatorForLocaleAsync: createTranslator,
		GetTranslatorForPlayer: createPlayerTranslator,
		GetTranslatorForPlayerAsync: createPlayerTranslator,
	},
});

registerBehaviour("LocalizationTable", {
	methods: { GetTranslator: createTranslator },
	untypedMethods: {
		GetContents: (node) => formatContents(node.getState(createTableState).entries),
		SetContents: (node, contents: string) => {
			node.getState(createTableState).entries = parseContents(contents);
		},
		GetString: (node, locale: string, key: string) => findEntry(node, key)?.Values.get(locale) ?? "",
		SetEntry: (node, key: string, locale: string, text: string) =>
			setEntryValue(node, key, locale === node.readProperty("SourceLocaleId") ? text : "", "", locale, text),
		SetEntryValue: setEntryValue,
		RemoveEntry: removeEntry,
		RemoveKey: removeEntry,
		GetEntries: (node) =>
			node.getState(createTableState).entries.map((entry) => ({ ...entry, Values: table.clone(entry.Values) })),
		SetEntries: (node, entries: Array<Partial<LocalizationEntry>>) => {
			const defaultEntry = { Key: "", Source: "", Context: "", Example: "", Values: new Map<string, string>() };
			node.getState(createTableState).entries = entries.map((entry) => ({ ...defaultEntry, ...entry }));
		},
	},
});

registerBehaviour("Translator", {
	methods: { Translate: (node, _context, text) => findTranslation(node, ({ Source }) => Source === text) ?? text },
	untypedMethods: { FormatByKey: formatByKey },
});
