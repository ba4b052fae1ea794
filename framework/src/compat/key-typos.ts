// The original modules ignore unknown keys, so an adapter must not throw for one.
import { warnOnce } from "../core/logger";
import { fuzzyMatch } from "../core/parsing";

/** Warns about each of `keys` that is a likely typo of one of `knownKeys`. */
export function warnAboutKeyTypos(owner: string, keys: readonly defined[], knownKeys: readonly string[]): void {
	if (keys.every((key) => knownKeys.includes(key as string))) return;
	for (const { actual, suggestion } of fuzzyMatch().findTypos(keys, knownKeys))
		warnOnce(`${owner} ignores "${actual}". Did you mean "${suggestion}"?`);
}
