// The remote and the instance names that the server and client sides of Entry share.
import { t } from "@rbxts/t";

import { Remote } from "../../../net/remotes";
import { ReplicatedField } from "../../../net/replicated-field";

/** Why a player was not admitted. */
export type EntryRefusal =
	/** The player was admitted earlier. */
	| "AlreadyEntered"
	/** The player is no longer on the server. */
	| "Left";

export const entryRemote = new Remote<undefined, EntryRefusal>("Enter", t.none, { perSecond: 1, burst: 3 });

export { WAITING_ATTRIBUTE } from "../../../net/presence";
/** What clients read instead of the public attribute, which server authority may not replicate. */
export const waitingField = new ReplicatedField<boolean>("ShowrunnerAwaitingEntry");
export const TEMPLATE_NAME = "ShowrunnerStartScreen";
export const PLAY_BUTTON_NAME = "Play";
/** An attribute of the template: the number of descendants that a client must wait for. */
export const DESCENDANT_COUNT_ATTRIBUTE = "ShowrunnerSize";

export function findPlayButton(screen: Instance): GuiButton | undefined {
	return screen
		.GetDescendants()
		.find(
			(descendant): descendant is GuiButton =>
				descendant.Name === PLAY_BUTTON_NAME && descendant.IsA("GuiButton"),
		);
}
