// Writes docs/api.md from the public face and its doc comments.
import ts from "typescript";

import { isOptional, getPublicMembers, type PublicApi } from "./public-api.ts";

const INTRODUCTION = `# The API

\`npm run api\` writes this page from the source. Each heading links to the page that explains the feature, with its options
and the objects that it returns.

- A feature is a table of functions, called with a dot. The objects that it returns have methods, called with a colon.
- Misuse throws, with the cause and the fix. A refusal that can be expected is an outcome: \`{ ok = true, ... }\` or
  \`{ ok = false, reason = "NotPermitted" }\`, sometimes with a \`message\`.
- A reason means the same in every feature. \`NotPermitted\`: the caller lacks the right. \`NotAllowed\`: the game's or an
  owner's rule said no. \`Left\`: the player is gone. Any request from a client can be \`TooFast\`, \`Malformed\` or \`Unavailable\`.
- Names that start with \`on\` are signals: use \`:Connect\`, \`:Once\` or \`:Wait\`. Only \`Pads.onTouch\` is a function.
- \`start\` sets a feature to work on everyone who is here or joins. \`configure\` and \`define...\` give it settings and names.
- A client's \`request...\` asks the server, and yields for its answer. Parties have so many that they stand in
  \`Parties.Client\`. \`Show.direct\` and \`Pads.leave\` have one name on both sides.
- Names are camelCase. The keys of cues, a schema's hooks and the rules of permission keep EventSequencer's spelling.
- A feature that a game never calls makes no remote and spends no quota.
- The model exports its types to Luau, as in \`Showrunner.Schema\`. The npm package exports them to TypeScript.
`;

const SIDE = /^(Server|Client|Both sides)\. \S/;
const PAGES: Record<string, string | undefined> = { Entry: "entry-and-visibility", Visibility: "entry-and-visibility" };
const COMPAT =
	"## Compat\n\nAdapters with the APIs of the modules that Showrunner replaces: see [moving from them](migrating/README.md).\n";

export function referencePage({ checker, values }: PublicApi): string {
	function rows(prefix: string, type: ts.Type): string[] {
		return getPublicMembers(checker, type).flatMap((member) => {
			const memberType = checker.getTypeOfSymbol(member);
			const [signature] = memberType.getCallSignatures();
			const isSignal = memberType.getProperty("Connect") !== undefined;
			if (signature === undefined && !isSignal) return rows(`${prefix}${member.name}.`, memberType);
			const parameters = signature?.parameters.map(
				(parameter) => parameter.name + (isOptional(parameter) ? "?" : ""),
			);
			const comment = ts.displayPartsToString(member.getDocumentationComment(checker)).replace(/\s+/g, " ");
			if (!SIDE.test(comment))
				throw new Error(
					`Begin the doc comment of ${prefix}${member.name} with "Server.", "Client." or "Both sides."`,
				);
			return [
				`- \`${prefix}${member.name}${parameters === undefined ? "" : `(${parameters.join(", ")})`}\`: ${comment}`,
			];
		});
	}
	const sections = values
		.filter(([name]) => name !== "Compat")
		.map(
			([name, type]) => `## [${name}](${PAGES[name] ?? name.toLowerCase()}.md)\n\n${rows("", type).join("\n")}\n`,
		);
	return [INTRODUCTION, ...sections, COMPAT].join("\n");
}
