// What other features and the adapters may import from Ratings. Only server code may import its values.
export { checkRating, checkRatingType, checkResult, checkUserId } from "./validation";
export { ratingChanged } from "./server/result-applier";
export { NEW_PLAYER_RECORD, getPlayerKey, getRatingStores } from "./server/stores";
export type { PlayerRecord } from "./server/stores";
