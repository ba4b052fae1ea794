// The remotes and data that the server and a director's console exchange.
import { t } from "@rbxts/t";

import { Remote } from "../../net/remotes";
import { isCueName } from "./commands";
import type { House, HouseRefusal } from "./audience-stats/types";
import type { CueDelivery } from "./cues";
import type { ShowRefusal } from "./remotes";
import type { Direction, Schedule } from "./running-order";

/** The cue's name and data stay on the server. */
export interface CueButton {
	label: string;
	confirm: boolean;
}

/** Everything that the console displays, except audience statistics. It is sent to each director when it changes. */
export interface ConsoleState {
	title: string;
	schedule: Schedule;
	directions: readonly Direction[];
	/** The scenes that are not in the running order. */
	otherSceneNames: string[];
	cues: CueButton[];
	hasAnnouncements: boolean;
	cueDelivery: CueDelivery;
	restartAt?: number;
	isStudio: boolean;
}

/** Takes a cue button's label. It has its own rate limit, so that a burst of cues cannot cause a hold to be rejected. */
export const cueRemote = new Remote<string, ShowRefusal, { at: number }>("ShowConsoleCue", isCueName, {
	perSecond: 1,
	burst: 5,
});

export const audienceStatsRemote = new Remote<undefined, HouseRefusal | "NotPermitted", House>(
	"ShowConsoleHouse",
	t.none,
	{
		perSecond: 0.2,
		burst: 2,
	},
);
