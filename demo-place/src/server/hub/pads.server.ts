// The show pad and the gate are parts with the tag ShowrunnerPad, and are configured by their attributes.
import { RunService } from "@rbxts/services";
import { Pads, Places } from "@rbxts/showrunner";

import { getRole } from "../role";
import { attractions } from "./attractions";

const { PlotPad } = attractions;

function visitPlot(player: Player): void {
	// In Studio a player returns to their previous position. On the pad, that would start another visit immediately.
	if (RunService.IsStudio()) player.Character?.PivotTo(PlotPad.Exit.WorldCFrame);
	const outcome = Places.visit(player);
	if (!outcome.ok) warn(`${player.Name} could not go to their plot: ${outcome.reason}`);
}

if (getRole() === "Hub") {
	Pads.start();
	Pads.onTouch(PlotPad, visitPlot, { cooldown: 5 });
}
