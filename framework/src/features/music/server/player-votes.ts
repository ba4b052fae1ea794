// Counts a playlist's skip votes, and its players' reports that a track does not load.
import { Players } from "@rbxts/services";

import { getRequiredVoteCount } from "../snapshot";
import type { VoteOutcome } from "../types";
import { getAudioInfo, markBroken } from "./audio-cache";
import type { PlaylistRunner } from "./playlist-runner";

export class PlayerVotes {
	/** The user ids of the players who could not load each sound. */
	private readonly reporterIdsBySoundId = new Map<string, Set<number>>();

	constructor(
		private readonly runner: PlaylistRunner,
		private readonly skipTrack: () => void,
	) {}

	/** `playbackId` identifies the track that the voter heard, so that a late vote does not count against the next track. */
	castSkipVote(userId: number, playbackId?: number): VoteOutcome {
		const { runner } = this;
		if (runner.settings.voteSkip === undefined) return { ok: false, reason: "Disabled" };
		const currentPlaybackId = runner.getSnapshot().playbackId;
		if (currentPlaybackId === undefined) return { ok: false, reason: "NotPlaying" };
		if ((playbackId ?? currentPlaybackId) !== currentPlaybackId) return { ok: false, reason: "TrackChanged" };
		if (runner.skipVoterIds.has(userId)) return { ok: false, reason: "AlreadyVoted" };
		runner.skipVoterIds.add(userId);
		return { ok: true, skipped: this.evaluateSkipVotes() };
	}

	/** Marks the audio as broken if more than half of the players report it, and the server could not measure it. */
	reportLoadFailure(userId: number, soundId: string): void {
		const scheduledSoundIds = new Set(this.runner.getSnapshot().scheduledTracks.map(({ track }) => track.soundId));
		for (const [otherSoundId] of this.reporterIdsBySoundId)
			if (!scheduledSoundIds.has(otherSoundId)) this.reporterIdsBySoundId.delete(otherSoundId);
		if (!scheduledSoundIds.has(soundId) || getAudioInfo(soundId).length !== undefined) return;
		const reporterIds = (this.reporterIdsBySoundId.get(soundId) ?? new Set<number>()).add(userId);
		this.reporterIdsBySoundId.set(soundId, reporterIds);
		if (reporterIds.size() * 2 <= Players.GetPlayers().size()) return;
		this.reporterIdsBySoundId.delete(soundId);
		markBroken(soundId);
	}

	/** Call it after the player has been removed from Players. */
	removePlayer(userId: number): void {
		for (const [, reporterIds] of this.reporterIdsBySoundId) reporterIds.delete(userId);
		this.runner.getSnapshot();
		if (this.runner.skipVoterIds.isEmpty()) return;
		this.runner.skipVoterIds.delete(userId);
		this.evaluateSkipVotes();
	}

	private evaluateSkipVotes(): boolean {
		const { skipVoterIds, settings } = this.runner;
		const hasEnoughVotes = skipVoterIds.size() >= getRequiredVoteCount(settings.voteSkip!);
		if (hasEnoughVotes) this.skipTrack();
		else this.runner.refresh();
		return hasEnoughVotes;
	}
}
