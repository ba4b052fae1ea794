// The UI's state. `store-sync.ts` keeps it synchronized with the framework, and components only read it.
import Rodux from "@rbxts/rodux";
import type {
	CharacterListing,
	MatchQueueStatus,
	PartyClientState,
	PlaylistStatus,
	ShowStatus,
} from "@rbxts/showrunner";

import type { ServerRole } from "../shared/attributes";

export type PanelName = "Party" | "Music" | "Me";

/** The local player's state, as replicated by the server. */
export interface Profile {
	isWaiting: boolean;
	isHidden: boolean;
	hasStar: boolean;
	isOnPlot: boolean;
	character?: string;
	rating?: number;
	team?: string;
}

/** The server's time-dependent state, polled once a second. */
export interface ServerStatus {
	now: number;
	role: ServerRole;
	characters: CharacterListing[];
	scores: Array<{ team: string; score?: number }>;
	show?: ShowStatus;
	music?: PlaylistStatus;
	scene?: string;
	result?: string;
}

export interface State {
	party: PartyClientState;
	otherPlayers: Player[];
	usesGamepad: boolean;
	isMuted: boolean;
	profile: Profile;
	serverStatus: ServerStatus;
	queueStatus?: MatchQueueStatus;
	/** The Unix time until which a running show reserves this player's seat. */
	seatHeldUntil?: number;
	openPanel?: PanelName;
	toast?: { text: string };
}

type Action = { [Key in keyof State]-?: { type: "Changed"; key: Key; value: State[Key] } }[keyof State];

const INITIAL_STATE: State = {
	party: { isReady: false, invites: [] },
	otherPlayers: [],
	usesGamepad: false,
	isMuted: false,
	profile: { isWaiting: false, isHidden: false, hasStar: false, isOnPlot: false },
	serverStatus: { now: 0, role: "Foyer", characters: [], scores: [] },
};

const reducer = Rodux.createReducer<State, Action>(INITIAL_STATE, {
	Changed: (state, { key, value }) => {
		// Assigned rather than spread, because a spread cannot clear a field.
		const newState: Partial<Record<keyof State, unknown>> = { ...state };
		newState[key] = value;
		return newState as State;
	},
});

export const store = new Rodux.Store<State, Action>(reducer);

export function setStateField<Key extends keyof State>(key: Key, value: State[Key]): void {
	store.dispatch({ type: "Changed", key, value } as Action);
}
