// The pad state that the server replicates to a player. It is stored under the Player, because the pad itself may be
// streamed out.
import { Remote } from "../../net/remotes";
import { ReplicatedField } from "../../net/replicated-field";
import type { PadRefusal } from "./types";

/** The player's progress toward a departure, or the reason why they have no seat. */
export type PadPlayerState = PadRefusal | "Seated" | "Departing" | "Failed";

export interface PadPanel {
	state: PadPlayerState;
	title?: string;
	departsAt?: number;
}

/** Nil while the panel is hidden. */
export const padPanelField = new ReplicatedField<PadPanel>("ShowrunnerPadPanel");

export const leaveRemote = new Remote<undefined, "NotOnPad">(
	"LeavePad",
	(value): value is undefined => value === undefined,
	{ perSecond: 2, burst: 5 },
);
