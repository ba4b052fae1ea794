// The hub's interactive parts. They are moved to ServerStorage while this server is not a hub.
import { ServerStorage, Workspace } from "@rbxts/services";

import { observeRole } from "../role";

const hub = Workspace.WaitForChild("Hub");

export const attractions = hub.WaitForChild("Attractions") as Folder & {
	Gate: Part;
	Portal: Part;
	PlotPad: Part & { Exit: Attachment };
	Star: Part;
};

observeRole((role) => (attractions.Parent = role === "Hub" ? hub : ServerStorage));
