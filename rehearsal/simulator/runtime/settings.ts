// The clock constants, engine switches and asset settings of a universe.

export const FRAMES_PER_SECOND = 60;
export const FRAME_SECONDS = 1 / FRAMES_PER_SECOND;
/** Every rehearsal starts at 2026-01-01 00:00 UTC. */
export const START_TIMESTAMP = 1_767_225_600;

/** The valid values of each switch; the first is its default. "place" uses the setting in the place file. */
export const SWITCH_VALUES = {
	signals: ["place", "immediate", "deferred"],
	eventDepth: ["80", "10"],
	streaming: ["place", "on", "off"],
	serverAuthority: ["place", "on", "off"],
	serverSounds: ["heard", "silent"],
	remotes: ["in-order", "overtake", "outrun"],
	replication: ["whole", "pieces"],
	streamingSpeed: ["fast", "slow"],
	notReplicated: ["arrives", "withheld"],
	trackLooped: ["server", "asset"],
	animators: ["anywhere", "in-game", "in-workspace"],
	seekDelay: ["none", "varied"],
	soundFiltering: ["place", "on", "off"],
	frameRates: ["60", "varied"],
	hitches: ["none", "some"],
	deviceClocks: ["right", "wrong"],
	playerScripts: ["classic", "input-actions", "input-actions-in-player", "custom"],
	avatars: ["instant", "slow"],
	order: ["natural", "shuffled"],
	chatText: ["escaped", "hidden"],
	partyIds: ["at-join", "late"],
	lookUps: ["fresh", "cached"],
	memoryStore: ["usual", "contrary"],
	ownMessages: ["heard", "unheard"],
	newPlaces: ["ready", "late"],
	playersLeave: ["after", "before"],
	emptyServers: ["linger", "close"],
	stalledTeleports: ["lost", "late"],
	studio: ["unpublished", "no-api-access", "api-access", "team-test"],
	studioPlayer: ["joins", "is-there"],
} as const;

/** Engine behaviours that Roblox leaves undocumented or lets the creator configure. */
export type Switches = { -readonly [K in keyof typeof SWITCH_VALUES]: (typeof SWITCH_VALUES)[K][number] };

export interface Asset {
	length: number;
	loadTime: number;
	fails: boolean;
	/** Whether an animation was authored to loop. */
	looped?: boolean;
	name?: string;
	/** The asset's AssetTypeId. */
	assetType?: number;
}
