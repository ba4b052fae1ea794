// Plays background music while no show is running. Clients need no script for it.
import { Music } from "@rbxts/showrunner";

import { ELECTRONIC_MUSIC, FANTASY_MUSIC, ORGAN_MUSIC } from "../../shared/assets";
import { observeRole } from "../role";

// The server does not load a track whose `length` is given. This playlist plays the first minute of each.
const playlist = Music.createPlaylist({
	tracks: [
		{ id: ELECTRONIC_MUSIC, title: "Upbeat Electronica", length: 60 },
		{ id: FANTASY_MUSIC, title: "Grandiose Fantasy", length: 60 },
		{ id: ORGAN_MUSIC, title: "Creepy Organ", length: 60 },
	],
	crossfade: 2,
	volume: 0.5,
	voteSkip: 0.5,
});

observeRole((role) => (role === "Show" ? playlist.stop() : playlist.play()));
