// Hides a player on request. The character is also hidden on its own client, so that the player sees the effect.
import { Visibility } from "@rbxts/showrunner";

import { IS_HIDDEN_ATTRIBUTE } from "../../shared/attributes";
import { handleRequest } from "../../shared/remotes";

handleRequest("ToggleHidden", (player) => {
	const shouldHide = player.GetAttribute(IS_HIDDEN_ATTRIBUTE) !== true;
	if (shouldHide) Visibility.hide(player, { from: () => true });
	else Visibility.show(player);
	player.SetAttribute(IS_HIDDEN_ATTRIBUTE, shouldHide);
});
