// The "Me" panel: the local player's character, visibility and star.
import { Characters } from "@rbxts/showrunner";

import { sendRequest } from "../../shared/remotes";
import type { State } from "../store";
import { createRequestHandler } from "../toasts";
import type { RowSpec } from "../ui/row";

export function getProfileRows({ serverStatus, profile: { character, isHidden, hasStar, rating } }: State): RowSpec[] {
	const characterButtons = serverStatus.characters.map(({ name }) => ({
		text: name,
		isAccented: name === character,
		onPress: createRequestHandler(() => Characters.request(name)),
	}));
	return [
		{
			key: "Character",
			title: "Character",
			detail: rating === undefined ? undefined : `Rating ${rating}`,
			buttons: characterButtons,
		},
		{
			key: "Hidden",
			title: isHidden ? "Nobody can see you" : "Everyone can see you",
			buttons: [
				{ name: "Toggle", text: isHidden ? "Show me" : "Hide me", onPress: () => sendRequest("ToggleHidden") },
			],
		},
		{
			key: "Star",
			title: hasStar ? "You have the star" : "No star yet",
			detail: hasStar ? "It counts once" : "Look on the hub's fountain",
			buttons: hasStar ? [{ text: "Reset", onPress: () => sendRequest("ResetStar") }] : [],
		},
	];
}
