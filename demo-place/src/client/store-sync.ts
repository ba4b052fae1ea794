// Copies the framework's state, and the server's attributes, into the store.
import { Players, Teams, Workspace } from "@rbxts/services";
import { Characters, Entry, Matchmaking, Music, Parties, Sequencer, Show } from "@rbxts/showrunner";

import {
	HAS_STAR_ATTRIBUTE,
	IS_HIDDEN_ATTRIBUTE,
	RATING_ATTRIBUTE,
	RESULT_ATTRIBUTE,
	ROLE_ATTRIBUTE,
	ServerRole,
	SCORE_ATTRIBUTE,
} from "../shared/attributes";
import { setStateField } from "./store";
import { formatReason, showToast } from "./toasts";

const player = Players.LocalPlayer;

function syncProfile(): void {
	setStateField("profile", {
		isWaiting: Entry.isWaiting(player),
		isHidden: player.GetAttribute(IS_HIDDEN_ATTRIBUTE) === true,
		hasStar: player.GetAttribute(HAS_STAR_ATTRIBUTE) === true,
		isOnPlot: player.GetAttribute("PlaceOwnerId") !== undefined,
		character: Characters.getSelected(player),
		rating: player.GetAttribute(RATING_ATTRIBUTE) as number | undefined,
		team: player.Team?.Name,
	});
}

function syncServerStatus(): void {
	setStateField("serverStatus", {
		now: Workspace.GetServerTimeNow(),
		role: (Workspace.GetAttribute(ROLE_ATTRIBUTE) as ServerRole | undefined) ?? "Foyer",
		characters: Characters.list(),
		scores: Teams.GetTeams().map((team) => ({
			team: team.Name,
			score: team.GetAttribute(SCORE_ATTRIBUTE) as number,
		})),
		show: Show.getStatus(),
		music: Music.watch().getStatus(),
		scene: Sequencer.getStatus()?.scene,
		result: Workspace.GetAttribute(RESULT_ATTRIBUTE) as string | undefined,
	});
}

function syncOtherPlayers(leavingPlayer?: Player): void {
	const otherPlayers = Players.GetPlayers().filter((other) => other !== player && other !== leavingPlayer);
	setStateField("otherPlayers", otherPlayers);
}

export function startStoreSync(): void {
	Parties.Client.onChanged.Connect((party) => setStateField("party", party));

	Matchmaking.onStatusChanged.Connect((status, outcome) => {
		setStateField("queueStatus", status);
		if (outcome !== undefined && outcome !== "Matched") showToast(`Left the queue: ${formatReason(outcome)}`);
	});

	task.spawn(() => {
		const heldMatch = Matchmaking.getHeldMatch();
		if (heldMatch.ok) setStateField("seatHeldUntil", heldMatch.heldUntil);
	});

	Music.watch().onChanged.Connect(syncServerStatus);
	Music.onVolumeChanged.Connect((_, isMuted) => setStateField("isMuted", isMuted));

	Players.PlayerAdded.Connect(() => syncOtherPlayers());
	Players.PlayerRemoving.Connect((leavingPlayer) => syncOtherPlayers(leavingPlayer));
	syncOtherPlayers();

	player.AttributeChanged.Connect((name) => {
		syncProfile();
		if (name === HAS_STAR_ATTRIBUTE && player.GetAttribute(HAS_STAR_ATTRIBUTE) === true)
			showToast("You found the star!");
	});
	player.GetPropertyChangedSignal("Team").Connect(syncProfile);
	syncProfile();

	task.spawn(() => {
		while (true) {
			syncServerStatus();
			// Waits until the next whole second, so that a countdown skips no value.
			task.wait(1 - (Workspace.GetServerTimeNow() % 1));
		}
	});
}
