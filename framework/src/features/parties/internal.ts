// The exports of parties for other features and for the adapters. Import its values only on the server.
export { isPlayer, isUserId, resolveUserId } from "./arguments";
export { partyRemote } from "./remotes";
export type { PartyRequest } from "./remotes";
export { startClaimingTickets } from "./server/claims";
export { runAtomically } from "./server/event-queue";
export { ensurePartiesStarted, isAwaitingParty } from "./server/player-lifecycle";
export { handlePartyRequest } from "./server/requests";
export { MAX_PARTY_SIZE, applySettings, settings } from "./server/settings";
export { partiesByUserId, createRejection } from "./server/state";
export { isVisibleTo } from "./server/views";
