// The registry of this server's playlists, and the handlers of clients' requests to them.
import { Players } from "@rbxts/services";

import { startOnClients } from "../../../net/client-features";
import { spawnDetached } from "../../../core/spawn-detached";
import { throwInvalidArgument, throwUsageError } from "../../../core/errors";
import { getRuntimeFolder } from "../../../core/folders";
import type { Outcome } from "../../../core/outcome";
import { isPermitted } from "../../../net/permissions";
import { DEFAULT_PLAYLIST_NAME, EMITTER_NAME, FOLDER_NAME } from "../snapshot";
import { MusicAction, ActionResult, controlRemote, MAX_NAME_BYTES, loadFailureRemote } from "../remotes";
import type { MusicRefusal } from "../types";
import { PlayerVotes } from "./player-votes";
import type { PlaylistSettings } from "./settings";
import { SongRequests } from "./song-requests";
import { PlaylistRunner } from "./playlist-runner";
import * as transport from "./transport";

export interface PlaylistEntry {
	name: string;
	runner: PlaylistRunner;
	votes: PlayerVotes;
	requests: SongRequests;
}

export type ActionOutcome = Outcome<MusicRefusal, ActionResult>;

const CONTROLS = {
	skip: transport.skipTrack,
	previous: transport.playPreviousTrack,
	pause: transport.pausePlayback,
	resume: transport.resumePlayback,
};

let entries: readonly PlaylistEntry[] = [];
let isServing = false;

/** In order of creation. */
export function getPlaylistEntries(): readonly PlaylistEntry[] {
	return entries;
}

/** Case-insensitive, as in chat commands. */
function findEntry(name: string): PlaylistEntry | undefined {
	return entries.find((entry) => entry.name.lower() === name.lower());
}

/** Authorizes and executes a player's action. Yields if it must look up a group rank or validate a requested track. */
export function handleAction(
	player: Player,
	{ runner, votes, requests }: PlaylistEntry,
	request: MusicAction,
): ActionOutcome {
	const { permissions, playersMayRequest } = runner.settings;
	if (request.action === "voteskip") return votes.castSkipVote(player.UserId, request.playbackId);
	const isAllowedForEveryone = request.action === "request" && playersMayRequest;
	if (!isAllowedForEveryone && !isPermitted(player, permissions)) return { ok: false, reason: "NotPermitted" };
	if (runner.isClosed || player.Parent === undefined) return { ok: false, reason: "Unavailable" };
	if (request.action === "request") return requests.addRequest(player.UserId, request.query);
	return request.action === "seek"
		? transport.seekPlayback(runner, request.seconds)
		: CONTROLS[request.action](runner);
}

function serveRemotes(): void {
	isServing = true;
	controlRemote.serve((player, { playlist, request }) => {
		const entry = findEntry(playlist);
		return entry === undefined ? { ok: false, reason: "Unavailable" } : handleAction(player, entry, request);
	});
	loadFailureRemote.serve((player, { playlist, soundId }) => {
		findEntry(playlist)?.votes.reportLoadFailure(player.UserId, soundId);
		return { ok: true };
	});
	spawnDetached(() =>
		Players.PlayerRemoving.Connect((player) => {
			for (const { votes, requests } of entries) {
				votes.removePlayer(player.UserId);
				requests.removePlayer(player.UserId);
			}
		}),
	);
}

function resolveName(requestedName: unknown): string {
	if (requestedName === undefined) {
		let name = DEFAULT_PLAYLIST_NAME;
		for (let suffix = 2; findEntry(name) !== undefined; suffix++) name = `${DEFAULT_PLAYLIST_NAME}${suffix}`;
		return name;
	}
	if (
		!typeIs(requestedName, "string") ||
		requestedName.size() > MAX_NAME_BYTES ||
		requestedName.find("^%S+$")[0] === undefined
	)
		throwInvalidArgument(
			"The option name of Music.createPlaylist",
			`one word of at most ${MAX_NAME_BYTES} bytes`,
			requestedName,
		);
	if (findEntry(requestedName) !== undefined)
		throwUsageError(
			"InvalidState",
			`A playlist named "${requestedName}" already exists. Destroy it first, or choose another name.`,
		);
	return requestedName;
}

export function registerPlaylist(requestedName: unknown, settings: PlaylistSettings): PlaylistEntry {
	const snapshotValue = new Instance("StringValue");
	snapshotValue.Name = resolveName(requestedName);
	const runner = new PlaylistRunner(settings, snapshotValue);
	if (settings.emitter !== undefined) {
		const emitterValue = new Instance("ObjectValue");
		emitterValue.Name = EMITTER_NAME;
		emitterValue.Value = settings.emitter;
		emitterValue.Parent = snapshotValue;
	}
	const votes = new PlayerVotes(runner, () => transport.skipTrack(runner));
	const entry: PlaylistEntry = { name: snapshotValue.Name, runner, votes, requests: new SongRequests(runner) };
	entries = [...entries, entry];
	if (!isServing) serveRemotes();
	snapshotValue.Parent = getRuntimeFolder(FOLDER_NAME);
	startOnClients("Music");
	return entry;
}

export function unregisterPlaylist(entry: PlaylistEntry): void {
	entries = entries.filter((other) => other !== entry);
	entry.runner.close();
}
