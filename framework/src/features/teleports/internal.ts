// The exports of teleports for other features and for the adapters. Import its values only on the server.
export { getArrival, readProvidedValue } from "./server/arrivals";
export { checkPlayers, checkSendOptions } from "./server/options";
export { registerDataProvider } from "./server/data-providers";
export type { ProvidedData, TeleportDataProvider } from "./server/data-providers";
export { teleportFailed, isTeleporting, sendPlayers } from "./server/send";
export { keepOriginsAcrossRestarts } from "./server/purchased-servers";
export { MAX_BATCH_SIZE } from "./server/batches";
export { createReservedServer, parseAccessCode, readRoutingOptions } from "./server/routing";
export type { Destination, ReservedServer, SendOptions, TeleportOutcome, TeleportRefusal } from "./types";
