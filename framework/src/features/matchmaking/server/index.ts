// The server modules that the public API uses.
export { joinWithParty } from "./hub/party-link";
export { readQueueInfo, readWaitingTickets } from "./hub/queue-info";
export { cancelTicket, defineQueue, joinQueue, requireQueue } from "./hub/queues";
export { readyCheckStarted, ticketCreated, ticketEnded, ticketMatched, findTicket, ticketRequeued } from "./hub/ticket";
export { getMatch, findPlayerMatch, addMatchListener } from "./host/hosting";
export { serveClients } from "./serve-clients";
export { parseQueueSettings } from "./settings";
export { setReady } from "./hub/ready-check";
export { findHeldMatch, rejoinMatch } from "./hub/rejoin";
export { playerReturned, watchReturns } from "./hub/returns";
export { readMatch, takeSeats } from "./protocol/match-updates";
