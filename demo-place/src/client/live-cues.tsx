// Plays the cues that staff fire from the console, on every client.
import Roact from "@rbxts/roact";
import { Players } from "@rbxts/services";
import { Show } from "@rbxts/showrunner";

import { showConfetti } from "./confetti";
import { Announcement } from "./ui/announcement";

/** An announcement is displayed for the base time, plus a time for each byte of its text. */
const BASE_DISPLAY_SECONDS = 6;
const DISPLAY_SECONDS_PER_BYTE = 0.05;

let announcementTree: Roact.Tree | undefined;

function hideAnnouncement(): void {
	if (announcementTree !== undefined) Roact.unmount(announcementTree);
	announcementTree = undefined;
}

function showAnnouncement(text: string): void {
	hideAnnouncement();
	const tree = Roact.mount(
		<Announcement text={text} />,
		Players.LocalPlayer.WaitForChild("PlayerGui"),
		"Announcement",
	);
	announcementTree = tree;
	task.delay(
		BASE_DISPLAY_SECONDS + DISPLAY_SECONDS_PER_BYTE * text.size(),
		() => announcementTree === tree && hideAnnouncement(),
	);
}

export function startLiveCues(): void {
	Show.onCue.Connect((name, data) => {
		// A director's script can send any value as `data`, so its type is checked.
		const { text, colour } = (typeIs(data, "table") ? data : {}) as Record<string, unknown>;
		if (name === "Confetti") showConfetti(colour === "gold");
		else if (name === "Announcement" && typeIs(text, "string")) showAnnouncement(text);
	});
}
