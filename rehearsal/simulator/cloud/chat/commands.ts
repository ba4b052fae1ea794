// Matches chat messages against TextChatCommands. Roblox's default commands consume a message, but have no effect.
import { pack } from "../../host/varargs";
import { toInstance } from "../../instances/proxy";
import { createNode } from "../../instances/tree";
import type { Node } from "../../object-model";
import { getReadableText } from "./messages";

const DEFAULT_FOLDER_NAME = "TextChatCommands";
/** Each command's name, and its secondary alias. Its primary alias is its name in lowercase. */
const DEFAULT_COMMANDS = [
	["Clear", "/cls"],
	["Console", ""],
	["Emote", "/e"],
	["Help", "/?"],
	["Mute", "/m"],
	["Team", "/t"],
	["Unmute", "/um"],
	["Version", "/v"],
	["Whisper", "/w"],
] as const;
/** Applies to the match modes Exact and WholeWord. */
const MIN_ALIAS_BYTES = 2;

/** Adds the default commands to their folder, which is created when a script or a message first needs it. */
export function addDefaultCommands(folder: Node): Node {
	for (const [name, secondaryAlias] of DEFAULT_COMMANDS) {
		const command = createNode(folder.world, "TextChatCommand", `RBX${name}Command`, folder);
		command.values.set("PrimaryAlias", `/${name.lower()}`).set("SecondaryAlias", secondaryAlias);
	}
	return folder;
}

/** Creates the default commands on the machine that sends `text`, if `text` could match one. */
export function prepareDefaultCommands({ world }: Node, text: string): void {
	if (text.sub(1, 1) === "/") world.getService("TextChatService").findChildForScript(DEFAULT_FOLDER_NAME);
}

function isMatch(text: string, alias: string, modeName: string): boolean {
	if (modeName === "StartsWith") return alias !== "" && `${text} `.sub(1, alias.size() + 1) === `${alias} `;
	if (alias.size() < MIN_ALIAS_BYTES) return false;
	if (modeName === "Exact") return text === alias;
	return ` ${text} `.find(`%s${alias.gsub("%p", "%%%0")[0]}[%s%p]`)[0] !== undefined;
}

function findMatchingAlias(command: Node, text: string): string | undefined {
	const modeName = command.readProperty<EnumItem>("MatchMode").Name;
	return ["PrimaryAlias", "SecondaryAlias"]
		.map((name) => command.readProperty<string>(name))
		.find((alias) => isMatch(text.lower(), alias.lower(), modeName));
}

/** Fires the commands that match a message from `source`, on the machine of `source`. Returns whether one consumes the message. */
export function triggerCommands(source: Node, text: string): boolean {
	const { world, parent: channel } = source;
	const matches = world
		.getService("TextChatService")
		.getDescendants()
		.mapFiltered((command) => {
			if (!command.isA("TextChatCommand") || !command.readProperty<boolean>("Enabled")) return undefined;
			if ((command.findAncestor((node) => node.isA("TextChannel")) ?? channel) !== channel) return undefined;
			const alias = findMatchingAlias(command, text);
			return alias === undefined
				? undefined
				: { command, alias, isConsuming: !command.readProperty<boolean>("DeliverMessage") };
		});
	const isConsumed = matches.some(({ isConsuming }) => isConsuming);
	for (const { command, alias, isConsuming } of matches)
		if (isConsuming === isConsumed)
			command.fireEvent("Triggered", pack(toInstance(source), isConsumed ? getReadableText(world, text) : alias));
	return isConsumed;
}
