// Defines the selectable characters, and delays spawning until Play is pressed. The selection persists across
// teleports.
import { Characters, Entry } from "@rbxts/showrunner";

import { getRole } from "../role";

Characters.define("Fan", { walkSpeed: 16, jumpHeight: 7 });
Characters.define("Sprinter", { walkSpeed: 24, jumpHeight: 5 });
Characters.define("Jumper", { walkSpeed: 14, jumpHeight: 16 });

// The start screen's UI is in client/ui/start-screen.tsx.
Entry.start({ screen: false, skip: () => getRole() !== "Hub" });
