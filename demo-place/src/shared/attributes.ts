// The server replicates the demo's state through attributes, which late joiners also receive.

/** "Foyer" is a reserved server on which no show has started. In Studio the only server takes each role in turn. */
export type ServerRole = "Hub" | "Foyer" | "Show";

/** Attributes of Workspace. */
export const ROLE_ATTRIBUTE = "Role";
export const RESULT_ATTRIBUTE = "Result";

/** An attribute of each Team. */
export const SCORE_ATTRIBUTE = "Score";

/** Attributes of each Player. */
export const IS_HIDDEN_ATTRIBUTE = "IsHidden";
export const HAS_STAR_ATTRIBUTE = "HasStar";
export const RATING_ATTRIBUTE = "Rating";
