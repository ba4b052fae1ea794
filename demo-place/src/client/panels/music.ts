// The "Music" panel: the current track, a mute button and a vote to skip.
import { Music } from "@rbxts/showrunner";

import type { State } from "../store";
import { createRequestHandler } from "../toasts";
import type { RowSpec } from "../ui/row";

export function getMusicRows({ serverStatus: { music }, isMuted }: State): RowSpec[] {
	if (music?.track === undefined) return [{ key: "Playing", title: "No music is playing" }];
	const { track, upNext, votes, votesNeeded } = music;
	return [
		{
			key: "Playing",
			title: track.title,
			detail: isMuted ? "Now playing, muted for you" : "Now playing",
			buttons: [{ name: "Mute", text: isMuted ? "Unmute" : "Mute", onPress: () => Music.setMuted(!isMuted) }],
		},
		{
			key: "Next",
			title: `Next: ${upNext[0]?.title ?? "nothing"}`,
			detail: `${votes} of ${votesNeeded} votes`,
			buttons: [{ text: "Vote to skip", onPress: createRequestHandler(() => Music.watch().voteSkip()) }],
		},
	];
}
