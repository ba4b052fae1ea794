// Renders the table from which a plot learns which properties of a class the engine saves.
import type { EngineReference, MemberReference } from "./reference.ts";

export const PLOT_PROPERTIES_FILE = "framework/src/features/places/server/plots/engine-properties.ts";

function isSaved(className: string, { tags = [], read, datatype }: MemberReference): boolean {
	if (tags.includes("NotSaved") || tags.includes("NotScriptable")) return false;
	// These have no effect, or are aliases. Reading them would slow the save of each part by half.
	if (className === "BasePart" && tags.includes("Deprecated")) return false;
	// For a Content, the reference does not distinguish a restricted write from a restricted read.
	return read === undefined || (read === "plugin" && datatype === "Content");
}

/** Returns the creatable classes and their superclasses. */
function getClassNames({ classes }: EngineReference): string[] {
	const classNames = new Set<string>();
	for (const [name, { tags }] of Object.entries(classes)) {
		if (tags.includes("NotCreatable") || tags.includes("Service")) continue;
		for (let current: string | undefined = name; current !== undefined; current = classes[current].superclass)
			classNames.add(current);
	}
	return [...classNames].sort();
}

export function renderPlotProperties(reference: EngineReference): string {
	const entries = getClassNames(reference).flatMap((className) => {
		const properties = Object.entries(reference.classes[className].members).filter(
			([, { kind, tags }]) => kind === "property" && !tags?.includes("ReadOnly"),
		);
		const [saved, unsaved] = [true, false].map((expected) =>
			properties.flatMap(([name, member]) => (isSaved(className, member) === expected ? [name] : [])).join(" "),
		);
		return properties.length === 0 ? [] : [`${className}: ${JSON.stringify([saved, unsaved])},`];
	});
	return `// Written by \`npm run engine-reference\`. ${reference.source}

		/** By declaring class: the properties that a place file saves, and the other ones that are not read-only. */
		// prettier-ignore
		export const ENGINE_PROPERTIES: Record<string, [saved: string, unsaved: string]> = {\n\t${entries.join("\n\t")}\n};`;
}
