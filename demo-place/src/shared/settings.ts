// The demo's configuration. It has no place id, because this one place hosts the hub, the shows and the plots.

/** The scenes of a show, in playback order. */
export const SCENES = ["Opening", "Contest", "Finale"];

/** The headline show plays on all servers simultaneously, every 15 minutes from this Unix time. */
export const HEADLINE_SCHEDULE = { scenes: SCENES, startsAt: 1767226200, every: 900 };
export const HEADLINE_CHANNEL = "headline";

/** The users who get the console, in addition to the place's owner and every player in Studio. */
export const STAFF_USER_IDS: number[] = [];

export const QUEUE_NAME = "Show";
export const RATING_TYPE = "spotlight";

export const NOTICES = [
	"No need to wait: press Join a show",
	"Invite friends: a party stays on one team",
	"Step on the blue pad for a private show",
	"The green pad leads to a plot of your own",
	"There is a star on the fountain",
];
