// What other features and the adapters may import from messaging. These functions work only on the server.
export { splitIntoFragments } from "./server/packets";
export { isMessagingOffline, publishPacket } from "./server/service";
export { retainSubscription } from "./server/subscriptions";
