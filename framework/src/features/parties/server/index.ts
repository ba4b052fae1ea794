// The server functions that the public API loads lazily.
export { adoptRobloxParty, syncRobloxParty } from "./adoption";
export { createParty } from "./create-party";
export { ensurePartiesStarted, onPlayerReady } from "./player-lifecycle";
export { serveClients } from "./serve-clients";
export { applySettings } from "./settings";
export { partiesById, partiesByUserId, readyPlayers } from "./state";
