// The countdown to the headline show, and the gate that opens for it. All hubs share one schedule and one direction
// channel, so when staff start the show, all gates open in the same second.
import { Show } from "@rbxts/showrunner";

import { HEADLINE_SCHEDULE, HEADLINE_CHANNEL } from "../../shared/settings";
import { getRole, observeRole } from "../role";
import { enableStaffDirection } from "../staff";
import { attractions } from "./attractions";

/** The gate closes this long before the show ends, so that no player arrives after the end. */
const CLOSE_BEFORE_END_SECONDS = 45;

const { Gate, Portal } = attractions;

observeRole((role) => {
	if (role !== "Hub") return;
	Show.schedule({ ...HEADLINE_SCHEDULE, countdownOnly: true });
	enableStaffDirection(HEADLINE_CHANNEL, "Headline show");
});

while (true) {
	const { elapsed, length } = Show.getStatus() ?? {};
	const isOpen = getRole() === "Hub" && elapsed !== undefined && length! - elapsed > CLOSE_BEFORE_END_SECONDS;
	Gate.SetAttribute("Enabled", isOpen);
	Portal.Material = isOpen ? Enum.Material.Neon : Enum.Material.Slate;
	task.wait(0.25);
}
