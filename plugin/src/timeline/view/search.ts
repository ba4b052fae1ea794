// Word search in names, ignoring case and accents.
import { foldText } from "../../../../framework/src/core/parsing/text-folding";

export interface SearchText {
	normalized: string;
	words: readonly string[];
	digits: string;
}

/** Preprocesses a string that is compared many times. */
export function toSearchText(text: string): SearchText {
	const normalized = foldText(text);
	return { normalized, words: normalized.split(" "), digits: normalized.gsub("%D", "")[0] };
}

function containsAllWords({ normalized }: SearchText, { words }: SearchText): boolean {
	return words.every((word) => normalized.find(word, 1, true)[0] !== undefined);
}

/** "Old Door" is similar to "Door", but "Lamp1" is not similar to "Lamp12". */
export function areNamesSimilar(a: SearchText, b: SearchText): boolean {
	return (
		(a.digits === b.digits || a.digits === "" || b.digits === "") &&
		(containsAllWords(a, b) || containsAllWords(b, a))
	);
}

/** Returns whether every word of `query` is a substring of `text`. */
export function matchesQuery(text: string, query: string): boolean {
	return query === "" || containsAllWords(toSearchText(text), toSearchText(query));
}
