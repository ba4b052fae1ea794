// The character definitions, and the listings of them that are replicated to clients.
import { HttpService, ReplicatedStorage } from "@rbxts/services";
import { t } from "@rbxts/t";

import { formatValue, throwInvalidArgument, throwUsageError } from "../../../../core/errors";
import { logError } from "../../../../core/logger";
import { checkOptions, OptionRules } from "../../../../core/options";
import { formatSuggestion, findName } from "../../../../core/parsing";
import { LISTINGS_VALUE_NAME, MAX_NAME_BYTES } from "../shared";
import type { CharacterDefinition, CharacterListing } from "../types";

const NON_NEGATIVE_RULE = [t.numberMin(0), "a number, 0 or more"] as const;
const DEFINITION_RULES: OptionRules<CharacterDefinition> = {
	health: [t.numberPositive, "a number above 0"],
	walkSpeed: NON_NEGATIVE_RULE,
	jumpHeight: NON_NEGATIVE_RULE,
	jumpPower: NON_NEGATIVE_RULE,
	tools: [t.array(t.instanceIsA("Tool")), "an array of Tools, such as { ServerStorage.Sword }"],
	look: [t.instanceIsA("HumanoidDescription"), "a HumanoidDescription"],
	canChoose: [t.callback, "a function that takes a Player"],
};

const definitions = new Map<string, CharacterDefinition>();
const characterNames: string[] = [];
let configuredDefaultName: string | undefined;
let listingsValue: StringValue | undefined;

export function findDefinition(name: string): CharacterDefinition | undefined {
	return definitions.get(name);
}

/** Returns the defined name that `inputName` matches, ignoring differences of spelling, or else `inputName` itself. */
export function resolveCharacterName(inputName: string): string {
	return (typeIs(inputName, "string") ? findName(inputName, characterNames) : undefined) ?? inputName;
}

/** Returns the configured default, or else the first character without a `canChoose` callback. */
export function getDefaultName(): string | undefined {
	return configuredDefaultName ?? characterNames.find((name) => definitions.get(name)!.canChoose === undefined);
}

function publishListings(): void {
	const defaultCharacterName = getDefaultName();
	// JSON cannot encode infinity, and games use math.huge for an invulnerable character.
	const clampToFinite = (value?: number): number | undefined =>
		value === undefined ? undefined : math.min(value, 1e38);
	const listings = characterNames.map((name): CharacterListing => {
		const { health, walkSpeed, jumpHeight, jumpPower, tools = [], canChoose } = definitions.get(name)!;
		return {
			name,
			health: clampToFinite(health),
			walkSpeed: clampToFinite(walkSpeed),
			jumpHeight: clampToFinite(jumpHeight),
			jumpPower: clampToFinite(jumpPower),
			toolNames: tools.map((tool) => tool.Name),
			isDefault: name === defaultCharacterName,
			isRestricted: canChoose !== undefined,
		};
	});
	listingsValue ??= new Instance("StringValue");
	listingsValue.Name = LISTINGS_VALUE_NAME;
	listingsValue.Archivable = false;
	listingsValue.Value = HttpService.JSONEncode(listings);
	listingsValue.Parent = ReplicatedStorage;
}

export function addDefinition(name: unknown, input: CharacterDefinition | undefined): void {
	if (!typeIs(name, "string") || name === "" || name.size() > MAX_NAME_BYTES || utf8.len(name)[0] === undefined)
		throwInvalidArgument("The name for Characters.define", `a string of 1 to ${MAX_NAME_BYTES} bytes`, name);
	const callName = `Characters.define("${name}")`;
	if (definitions.has(name))
		throwUsageError("InvalidState", `${callName} was called twice. Use a unique name for each character.`);
	const definition = checkOptions(input, DEFINITION_RULES, callName);
	if (definition.jumpHeight !== undefined && definition.jumpPower !== undefined)
		throwUsageError(
			"InvalidArgument",
			`${callName} has both jumpHeight and jumpPower, but a Humanoid uses one. Remove one of them.`,
		);
	const unarchivableTool = definition.tools?.find((tool) => !tool.Archivable);
	if (unarchivableTool !== undefined)
		throwUsageError(
			"InvalidArgument",
			`${callName} cannot clone ${formatValue(unarchivableTool)}. Set its Archivable property to true.`,
		);
	definitions.set(name, { ...definition, tools: [...(definition.tools ?? [])] });
	characterNames.push(name);
	publishListings();
}

export function setDefaultName(name: string): void {
	const definition = definitions.get(name);
	if (definition === undefined)
		throwUsageError(
			"NotFound",
			`The default character ${formatValue(name)} is not defined.${formatSuggestion(name, characterNames)} Call Characters.define for it first.`,
		);
	if (definition.canChoose !== undefined)
		throwUsageError(
			"InvalidArgument",
			`The default character "${name}" has a canChoose callback. Use one that is open to everyone.`,
		);
	configuredDefaultName = name;
	publishListings();
}

/** Yields if the `canChoose` callback does. Returns false if the callback throws. */
export function canPlayerChoose(player: Player, name: string): boolean {
	const { canChoose } = definitions.get(name)!;
	if (canChoose === undefined) return true;
	const [succeeded, callbackResult] = pcall(() => !!canChoose(player));
	if (!succeeded)
		logError(
			`The canChoose callback of character "${name}" threw an error, so ${player.Name} is rejected: ${callbackResult}`,
		);
	return succeeded && callbackResult;
}
