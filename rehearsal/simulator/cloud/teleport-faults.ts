// The faults that player:failTeleports can inject into a teleport.

export const TELEPORT_FAULTS = [
	"Stall",
	"Held",
	"Failure",
	"GameNotFound",
	"GameEnded",
	"GameFull",
	"Unauthorized",
	"Flooded",
] as const;

export type TeleportFault = (typeof TELEPORT_FAULTS)[number];
