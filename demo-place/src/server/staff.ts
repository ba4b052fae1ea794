// The permissions for directing, and the console's configuration. In Studio every player has permission.
import { Permissions, Show } from "@rbxts/showrunner";

import { STAFF_USER_IDS } from "../shared/settings";

function isOwner({ UserId }: Player): boolean {
	return game.CreatorType === Enum.CreatorType.User && game.CreatorId === UserId;
}

const STAFF_PERMISSIONS: Permissions = { placeIDs: [game.PlaceId], userIDs: STAFF_USER_IDS, allow: isOwner };

/** `client/live-cues.tsx` plays these cues. */
const CUES = ["Confetti", { name: "Confetti", label: "Gold confetti", data: { colour: "gold" } }];

/** Lets staff on this server direct every server that uses `channel`. */
export function enableStaffDirection(channel: string, title: string): void {
	Show.enableDirection(STAFF_PERMISSIONS, channel);
	Show.enableConsole({ title, cues: CUES });
}
