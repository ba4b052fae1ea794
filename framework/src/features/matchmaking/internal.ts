// What other features and the adapters may import from matchmaking. Its values run on the server only.
export { defineQueue, readMatch, parseQueueSettings, readWaitingTickets, serveClients, takeSeats } from "./server";
export { findQueue } from "./server/hub/queues";
export { HostedMatch } from "./server/host/hosted-match";
export { getCapacity } from "./server/plan/rules";
export type { Candidate } from "./server/plan/rules";
export { getMatchStore, listMatches } from "./server/protocol/match-stores";
export type { MatchRecord, StoredMatch } from "./server/protocol/records";
export { readAllBatches } from "./server/protocol/stripe-reads";
export { getMatchSummary } from "./server/protocol/summaries";
export type { MatchSummary, SummarySeat } from "./server/protocol/summaries";
export { STORE_CALL_TIMEOUT_SECONDS } from "./server/protocol/requests";
