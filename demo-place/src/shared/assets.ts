// Every asset that the demo uses. Each id is from Roblox's documentation. The show also runs if none loads.

// From "Play background music".
export const FANTASY_MUSIC = 1848183670;
export const ELECTRONIC_MUSIC = 1837849285;
export const ORGAN_MUSIC = 1843463175;

// From "Event Sequencer".
export const FINALE_MUSIC = 1838673350;
export const DANCE_ANIMATION = 3695333486;

// From "Video frames".
export const BACKDROP_VIDEO = 5608384572;
