// Everything that a rehearsal prints passes through here, so that text from a place cannot control a terminal or a CI runner.
import type { Readable, Writable } from "node:stream";

/** C0, DEL, C1, bidirectional controls and Unicode line separators, except tab and line feed. */
const CONTROL_PATTERN = /(?![\t\n])[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}]/gu;
/** GitHub Actions runs a line that starts with "::". It, Azure Pipelines and TeamCity also run "##NAME[" anywhere in a line. */
const CI_COMMAND_PATTERN = /^[^\S\n]*::|##[a-z]*\[/gim;

function escapeCharacter(character: string): string {
	return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Escapes controls and CI commands in JSON's notation, so that a line of JSON keeps its value. `text` must start a line. */
export function escapeText(text: string): string {
	return text
		.replace(CONTROL_PATTERN, escapeCharacter)
		.replace(CI_COMMAND_PATTERN, (prefix) => prefix.slice(0, -1) + escapeCharacter(prefix.at(-1)!));
}

/** Like `escapeText`, but also escapes line feeds. Use it for a message that quotes a path or an argument. */
export function escapeLine(text: string): string {
	return escapeText(text.replaceAll("\n", escapeCharacter));
}

/** Escapes and writes `text`. Resolves when the write completes or fails, or `signal` aborts. */
export async function writeText(target: Writable, text: string, signal: AbortSignal): Promise<void> {
	const { promise, resolve } = Promise.withResolvers<unknown>();
	target.write(escapeText(text), resolve);
	if (signal.aborted) return;
	signal.addEventListener("abort", resolve);
	await promise;
	signal.removeEventListener("abort", resolve);
}

/** Copies whole lines from `source` to `target`, so that no escape spans two writes. Invalid UTF-8 becomes U+FFFD. */
export async function relayText(source: Readable, target: Writable, signal: AbortSignal): Promise<void> {
	let partialLine = "";
	for await (const chunk of source.setEncoding("utf8") as AsyncIterable<string>) {
		if (signal.aborted) return;
		const linesLength = chunk.lastIndexOf("\n") + 1;
		if (linesLength > 0) await writeText(target, partialLine + chunk.slice(0, linesLength), signal);
		partialLine = (linesLength > 0 ? "" : partialLine) + chunk.slice(linesLength);
	}
	if (partialLine !== "") await writeText(target, partialLine, signal);
}
