// Text filtering. It masks the words from universe:setFilteredWords and, as Roblox does, long sequences of digits.
import { requireSide } from "../classes/core/data-model";
import { getPlayers } from "../classes/players/players";
import { checkType } from "../datatypes/define";
import { throwError } from "../host/errors";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance } from "../instances/proxy";
import { createNode } from "../instances/tree";
import type { Node } from "../object-model";
import { callCloud, getCloud } from "./cloud";

const FILTER_UNAVAILABLE_MESSAGE = "The text filter is unavailable";

export function createFilteredWords(): Set<string> {
	return new Set();
}

function createFilterResultState(): { text: string } {
	return { text: "" };
}

function readResult(node: Node): string {
	return callCloud(node.world, "web", FILTER_UNAVAILABLE_MESSAGE, () => node.getState(createFilterResultState).text);
}

registerBehaviour("TextService", {
	methods: {
		FilterStringAsync: ({ world }, text, userId) => {
			requireSide(world, "server", "FilterStringAsync");
			checkType(text, "string", "text");
			if (!getPlayers(world).some((player) => player.readProperty("UserId") === userId))
				throwError("FilterStringAsync: the sender must be connected to this server");
			const words = getCloud(world).getState(createFilteredWords);
			const maskWord = (word: string): string =>
				words.has(word.lower()) || word.find("%d%d%d%d%d")[0] !== undefined ? "#".rep(word.size()) : word;
			const result = createNode(world, "TextFilterResult");
			result.getState(createFilterResultState).text = callCloud(
				world,
				"web",
				FILTER_UNAVAILABLE_MESSAGE,
				() => text.gsub("%w+", maskWord)[0],
			);
			return toInstance(result);
		},
	},
});

registerBehaviour("TextFilterResult", {
	methods: {
		GetNonChatStringForBroadcastAsync: readResult,
		GetNonChatStringForUserAsync: readResult,
		GetChatForUserAsync: () => "",
	},
});
