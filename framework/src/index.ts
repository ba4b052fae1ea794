// Showrunner's public API. Each feature's index.ts defines its part, and runs when one of its members is first used.
import { Compat as ADAPTERS } from "./compat";
import { API_MANIFEST } from "./api-manifest";
import { SCENE_SIGNALS } from "./features/sequencer/events";
import { exposeFeature, exposeAdapters, startFramework } from "./start";

export type { AssetId } from "./core/asset-id";
export type { Outcome } from "./core/outcome";
export type { Permissions } from "./net/permissions";
export type * from "./features/requests";
export type { ReadonlySignal, SignalConnection } from "./core/signal";
export type { ControlRefusal, ControlRequest } from "./features/sequencer/remotes";
export type * from "./features/sequencer/types";
export type * from "./features/show";
export type * from "./features/messaging";
export type * from "./features/teleports";
export type * from "./features/parties";
export type * from "./features/ratings";
export type * from "./features/teams";
export type * from "./features/matchmaking";
export type * from "./features/pads";
export type * from "./features/music";
export type * from "./features/characters";
export type * from "./features/places";

export const Characters: typeof import("./features/characters/selection").Characters = exposeFeature(
	"Characters",
	API_MANIFEST.Characters,
	() => import("./features/characters/selection").expect().Characters,
);
/** Adapters with the APIs of the modules that Showrunner replaces. */
export const Compat: typeof ADAPTERS = exposeAdapters(ADAPTERS);
export const Entry: typeof import("./features/characters/entry").Entry = exposeFeature(
	"Entry",
	API_MANIFEST.Entry,
	() => import("./features/characters/entry").expect().Entry,
);
export const Matchmaking: typeof import("./features/matchmaking").Matchmaking = exposeFeature(
	"Matchmaking",
	API_MANIFEST.Matchmaking,
	() => import("./features/matchmaking").expect().Matchmaking,
);
export const Messaging: typeof import("./features/messaging").Messaging = exposeFeature(
	"Messaging",
	API_MANIFEST.Messaging,
	() => import("./features/messaging").expect().Messaging,
);
export const Music: typeof import("./features/music").Music = exposeFeature(
	"Music",
	API_MANIFEST.Music,
	() => import("./features/music").expect().Music,
);
export const Pads: typeof import("./features/pads").Pads = exposeFeature(
	"Pads",
	API_MANIFEST.Pads,
	() => import("./features/pads").expect().Pads,
);
export const Parties: typeof import("./features/parties").Parties = exposeFeature(
	"Parties",
	API_MANIFEST.Parties,
	() => import("./features/parties").expect().Parties,
);
export const Places: typeof import("./features/places").Places = exposeFeature(
	"Places",
	API_MANIFEST.Places,
	() => import("./features/places").expect().Places,
);
export const Ratings: typeof import("./features/ratings").Ratings = exposeFeature(
	"Ratings",
	API_MANIFEST.Ratings,
	() => import("./features/ratings").expect().Ratings,
);
export const Requests: typeof import("./features/requests").Requests = exposeFeature(
	"Requests",
	API_MANIFEST.Requests,
	() => import("./features/requests").expect().Requests,
);
export const Sequencer: typeof import("./features/sequencer").Sequencer = exposeFeature(
	"Sequencer",
	API_MANIFEST.Sequencer,
	() => import("./features/sequencer").expect().Sequencer,
	SCENE_SIGNALS,
);
export const Show: typeof import("./features/show").Show = exposeFeature(
	"Show",
	API_MANIFEST.Show,
	() => import("./features/show").expect().Show,
);
export const Teams: typeof import("./features/teams").Teams = exposeFeature(
	"Teams",
	API_MANIFEST.Teams,
	() => import("./features/teams").expect().Teams,
);
export const Teleports: typeof import("./features/teleports").Teleports = exposeFeature(
	"Teleports",
	API_MANIFEST.Teleports,
	() => import("./features/teleports").expect().Teleports,
);
export const Visibility: typeof import("./features/characters/visibility").Visibility = exposeFeature(
	"Visibility",
	API_MANIFEST.Visibility,
	() => import("./features/characters/visibility").expect().Visibility,
);

startFramework();
