--!strict
-- ReplicatedStorage.Showrunner. Written by `npm run api` from the TypeScript types: do not edit it by hand.

export type AnimateConfig = {
	AnimationId: AssetId,
	EndTime: number?,
	FadeInTime: number?,
	FadeOutTime: number?,
	Looped: boolean?,
	OnEnd: ((cue: AnimateCue) -> ())?,
	OnStart: ((cue: AnimateCue) -> ())?,
	Rig: Instance,
	Speed: number?,
	StartTime: number?,
	SyncToAudio: SyncToAudio?,
}

export type AnimateCue = {
	AnimationId: AssetId,
	AnimationTrack: AnimationTrack?,
	EndTime: number?,
	FadeInTime: number?,
	FadeOutTime: number?,
	Looped: boolean?,
	OnEnd: any,
	OnStart: ((cue: AnimateCue) -> ())?,
	Rig: Instance,
	Speed: number?,
	StartTime: number?,
	SyncToAudio: SyncToAudio?,
}

export type AssetId = number | string

export type AudioConfig = {
	Captions: CaptionsConfig?,
	OnEnd: ((cue: AudioCue) -> ())?,
	OnStart: ((cue: AudioCue) -> ())?,
	SoundId: AssetId,
	StartTime: number?,
	SyncToAudio: SyncToAudio?,
	Volume: number?,
}

export type AudioCue = {
	Captions: CaptionsConfig?,
	CurrentSoundIntensityRatio: number,
	LoudestPlayback: number,
	OnEnd: ((cue: AudioCue) -> ())?,
	OnStart: ((cue: AudioCue) -> ())?,
	Sound: Sound?,
	SoundId: AssetId,
	StartTime: number?,
	SyncToAudio: any,
	Volume: number?,
}

export type CameraConfig = {
	EndTime: number?,
	Keyframes: { CameraKeyframe },
	LockControls: boolean?,
	OnEnd: ((cue: CameraConfig) -> ())?,
	OnStart: ((cue: CameraConfig) -> ())?,
	StartTime: number?,
	SyncToAudio: SyncToAudio?,
}

export type CameraKeyframe = {
	CFrame: Attachment | BasePart | CFrame | Camera,
	Cut: boolean?,
	EasingDirection: EnumItem?,
	EasingStyle: EnumItem?,
	FieldOfView: number?,
	Time: number,
}

export type CaptionsConfig = { CaptionString: string, OnChange: ((text: string?) -> ())?, Visible: boolean? }

export type CharacterDefinition = {
	canChoose: ((player: Player) -> boolean)?,
	health: number?,
	jumpHeight: number?,
	jumpPower: number?,
	look: HumanoidDescription?,
	tools: { Tool }?,
	walkSpeed: number?,
}

export type CharacterListing = {
	health: number?,
	isDefault: boolean,
	isRestricted: boolean,
	jumpHeight: number?,
	jumpPower: number?,
	name: string,
	toolNames: { string },
	walkSpeed: number?,
}

export type CharacterRefusal = "Left" | "NotAllowed" | "Superseded" | "UnknownCharacter"

export type CharacterSettings = { apply: "NextSpawn" | "Now" | nil, default: string?, save: boolean? }

export type ConsoleCue = { confirm: boolean?, data: any, label: string?, name: string }

export type ConsoleOptions = { announcements: boolean?, cues: { any }?, title: string? }

export type ControlRefusal = "BadScene" | "Malformed" | "NoScene" | "NotPermitted" | "TooFast" | "Unavailable"

export type ControlRequest = { action: "load" | "pause" | "resume" | "seek", scene: string?, time: number? }

export type EntryOptions = {
	buttonText: string?,
	everyServer: boolean?,
	screen: ScreenGui | false | nil,
	skip: ((player: Player) -> boolean)?,
	title: string?,
}

export type EntryRefusal = "AlreadyEntered" | "Left"

export type FoundMatch =
	{ data: any, id: string, map: string?, queue: string, ratingType: string?, seats: { MatchSeat } }

export type HideAudienceConfig = {
	EndTime: number?,
	Except: { Player }?,
	KeepSelf: boolean?,
	StartTime: number?,
	SyncToAudio: SyncToAudio?,
}

export type Hiding = { destroy: (self: any) -> (), update: (self: any, viewers: Viewers?) -> () }

export type HouseFault = { count: number, text: string }

export type HouseOutcome =
	{
		answers: number,
		clients: number,
		cueErrors: { HouseFault },
		failingAssets: { HouseFault },
		isSampled: boolean,
		ok: true,
		players: number,
		scenes: { HouseScene },
		servers: number,
		silentServers: number,
		soundInStep: number?,
		soundLoaded: number?,
		takenAt: number,
		message: nil,
		reason: nil,
	}
	| {
		message: string?,
		ok: false,
		reason: HouseRefusal,
		answers: nil,
		clients: nil,
		cueErrors: nil,
		failingAssets: nil,
		isSampled: nil,
		players: nil,
		scenes: nil,
		servers: nil,
		silentServers: nil,
		soundInStep: nil,
		soundLoaded: nil,
		takenAt: nil,
	}

export type HouseRefusal = "MessagingUnavailable" | "StoreUnavailable" | "TimedOut"

export type HouseScene = { name: string?, players: number, servers: number }

export type IntervalConfig = {
	EndTime: number?,
	Frequency: number,
	OnEnd: ((cue: IntervalCue) -> ())?,
	OnInterval: ((cue: IntervalCue) -> ())?,
	OnStart: ((cue: IntervalCue) -> ())?,
	StartTime: number?,
	SyncToAudio: SyncToAudio?,
}

export type IntervalCue = {
	EndTime: number?,
	Frequency: number,
	Iteration: number,
	OnEnd: any,
	OnInterval: ((cue: IntervalCue) -> ())?,
	OnStart: ((cue: IntervalCue) -> ())?,
	StartTime: number?,
	SyncToAudio: SyncToAudio?,
}

export type JoinOutcome =
	{ message: string?, ok: false, reason: MatchJoinRefusal, ticket: nil }
	| { ok: true, ticket: MatchTicket, message: nil, reason: nil }

export type LobbyRefusal =
	"AlreadyTeleporting"
	| "Failed"
	| "Flooded"
	| "GameEnded"
	| "GameFull"
	| "GameNotFound"
	| "Left"
	| "NotInAPlace"
	| "ReserveFailed"
	| "Stalled"
	| "Unauthorized"
	| "Unavailable"

export type Match = {
	data: any,
	finish: (
		self: any,
		options: MatchFinishOptions?
	) -> { message: string?, ok: false, reason: "AlreadyFinished" | "AlreadyRecorded" | "BacklogFull" | "Pending" }
		| { ok: true, message: nil, reason: nil },
	getPlayers: (self: any) -> { Player },
	getSeat: (self: any, player: Player) -> MatchSeat?,
	getSeats: (self: any) -> { MatchSeat },
	getState: (self: any) -> MatchState,
	getTeams: (self: any) -> { { Player } },
	id: string,
	isJoinable: (self: any) -> boolean,
	map: string?,
	onNoShow: {
		Connect: (self: any, handler: (MatchSeat) -> ()) -> SignalConnection,
		Once: (self: any, handler: (MatchSeat) -> ()) -> SignalConnection,
		Wait: (self: any) -> ...any,
	},
	onPlayerArrived: {
		Connect: (self: any, handler: (Player, MatchSeat) -> ()) -> SignalConnection,
		Once: (self: any, handler: (Player, MatchSeat) -> ()) -> SignalConnection,
		Wait: (self: any) -> ...any,
	},
	onPlayerLeft: {
		Connect: (self: any, handler: (Player, MatchSeat) -> ()) -> SignalConnection,
		Once: (self: any, handler: (Player, MatchSeat) -> ()) -> SignalConnection,
		Wait: (self: any) -> ...any,
	},
	queue: string,
	ratingType: string?,
	removePlayer: (
		self: any,
		player: Player
	) -> { message: string?, ok: false, reason: "NotInMatch" } | { ok: true, message: nil, reason: nil },
	requeue: (self: any, players: { Player }?) -> { Player },
	returnToHub: (self: any, players: { Player }?) -> { Player },
	setJoinable: (self: any, isJoinable: boolean) -> (),
	start: (
		self: any,
		options: { joinable: boolean? }?
	) -> { message: string?, ok: false, reason: "AlreadyFinished" | "AlreadyStarted" }
		| { ok: true, message: nil, reason: nil },
	waitForPlayers: (self: any) -> { Player },
}

export type MatchCancelRefusal = "AlreadyMatched" | "NotQueued"

export type MatchFinishOptions = { placements: { number }?, teams: { { any } }? }

export type MatchJoinOptions = {
	data: any,
	describePlayer: ((player: Player) -> PlayerDetails?)?,
	language: string?,
	map: string?,
	priority: number?,
	region: string?,
	role: string?,
	skill: number?,
}

export type MatchJoinRefusal =
	"AlreadyQueued"
	| "Cancelled"
	| "DataTooLarge"
	| "InMatch"
	| "NotHere"
	| "NotLeader"
	| "PartyTooLarge"
	| "RatingUnavailable"
	| "RolesDoNotFit"
	| "SkillGapTooWide"
	| "UnknownMap"
	| "UnknownRole"

export type MatchLookup =
	{ match: Match, ok: true, message: nil, reason: nil }
	| { message: string?, ok: false, reason: "AlreadyFinished" | "NotAMatch" | "Unavailable", match: nil }

export type MatchMember =
	{ data: any, language: string?, region: string?, role: string?, skill: number, userId: number }

export type MatchQueueOptions = {
	arrivalTimeout: number?,
	backfill: boolean?,
	clientsMayJoin: ((player: Player) -> boolean) | boolean | nil,
	countdown: number?,
	describePlayer: ((player: Player) -> PlayerDetails?)?,
	maps: { [string]: number }?,
	matchData: any,
	maxPartySkillGap: number?,
	maxPlayers: number?,
	minPlayers: number?,
	placeId: number?,
	preferences: Preferences?,
	ratingType: string?,
	readyCheck: number?,
	rejoinTime: number?,
	roles: { [string]: number }?,
	rule: ((members: { MatchMember }) -> boolean)?,
	shards: number?,
	skillWindow: SkillWindow?,
	splitParties: boolean?,
	teams: { count: number, size: number }?,
	timeout: number?,
}

export type MatchQueueStatus = {
	estimatedWait: number?,
	isReady: boolean?,
	map: string?,
	queue: string,
	queuedAt: number,
	readyBy: number?,
	size: number,
	startsAt: number?,
	state: "Matched" | "ReadyCheck" | "Searching",
}

export type MatchResult = { matchId: string, placements: { number }, ratingType: string?, teams: { { any } } }

export type MatchSeat = {
	data: any,
	group: string,
	language: string?,
	region: string?,
	role: string?,
	skill: number,
	team: number,
	userId: number,
}

export type MatchState = "Finished" | "Started" | "Waiting"

export type MatchTicket = {
	id: string,
	matchId: string?,
	outcome: "Cancelled"
		| "Declined"
		| "Left"
		| "Matched"
		| "NotReady"
		| "PartyChanged"
		| "TeleportFailed"
		| "TimedOut"
		| nil,
	players: { Player },
	queue: string,
	queuedAt: number,
}

export type MessageThread = {
	id: string,
	send: (self: any, data: any) -> PublishOutcome,
	subscribe: (
		self: any,
		handler: (
			message: {
				data: any,
				id: string,
				sentAt: number,
				server: { jobId: string, placeId: number },
				threadId: string,
				topic: string,
			}
		) -> ()
	) -> () -> (),
}

export type MusicCommand = "pause" | "previous" | "request" | "resume" | "seek" | "skip" | "song" | "voteskip"

export type MusicOutcome =
	{ message: string?, ok: false, reason: MusicRefusal, skipped: nil, track: nil }
	| { ok: true, skipped: boolean?, track: Track?, message: nil, reason: nil }

export type MusicRefusal =
	"AlreadyQueued"
	| "AlreadyVoted"
	| "Blacklisted"
	| "Disabled"
	| "Left"
	| "Malformed"
	| "NoPrevious"
	| "NotAudio"
	| "NotFound"
	| "NotPermitted"
	| "NotPlaying"
	| "OutOfRange"
	| "QueueFull"
	| "Synced"
	| "TooFast"
	| "TooLong"
	| "TooManyRequests"
	| "TrackChanged"
	| "Unavailable"
	| "UnknownLength"
	| "Unplayable"

export type PadLeaveReason =
	"Button"
	| "Closed"
	| "Died"
	| "Disconnected"
	| "Full"
	| "NotAllowed"
	| "NotLeader"
	| "PartyLeft"
	| "PartyTooLarge"
	| "Teleported"
	| "WalkedOff"

export type PadPhase = "Closed" | "Counting" | "Departing" | "Empty" | "Waiting"

export type PadRefusal = "Closed" | "Full" | "NotAllowed" | "NotLeader" | "PartyTooLarge"

export type PadStatus = { departsAt: number?, phase: PadPhase, players: { Player } }

export type PadsOptions = { canJoin: ((player: Player, pad: BasePart) -> boolean)?, showsPanel: boolean? }

export type Party = {
	accept: (self: any, player: Player) -> PartyOutcome,
	add: (self: any, player: Player, rank: string?) -> PartyOutcome,
	addRank: (self: any, rank: string) -> PartyOutcome,
	blacklist: (self: any, who: PlayerOrId) -> PartyOutcome,
	can: (self: any, who: PlayerOrId, permission: PartyPermission) -> boolean,
	clearBlacklist: (self: any) -> PartyOutcome,
	createdAt: number,
	decline: (self: any, player: Player) -> PartyOutcome,
	disband: (self: any) -> PartyOutcome,
	getBlacklist: (self: any) -> { number },
	getInvited: (self: any) -> { Player },
	getLeader: (self: any) -> Player?,
	getLeaderId: (self: any) -> number,
	getMaxSize: (self: any) -> number,
	getMember: (self: any, who: PlayerOrId) -> PartyMember?,
	getMembers: (self: any) -> { PartyMember },
	getName: (self: any) -> string,
	getPlayers: (self: any) -> { Player },
	getRanks: (self: any) -> { string },
	has: (self: any, who: PlayerOrId) -> boolean,
	id: string,
	invite: (self: any, player: Player | string, from: Player?) -> PartyOutcome,
	isDisbanded: (self: any) -> boolean,
	isInviteOnly: (self: any) -> boolean,
	isLeader: (self: any, who: PlayerOrId) -> boolean,
	isTravelling: (self: any) -> boolean,
	join: (self: any, player: Player) -> PartyOutcome,
	kick: (self: any, who: PlayerOrId, by: Player?) -> PartyOutcome,
	remove: (self: any, who: PlayerOrId) -> PartyOutcome,
	removeRank: (self: any, rank: string) -> PartyOutcome,
	revoke: (self: any, player: Player) -> PartyOutcome,
	setInviteOnly: (self: any, isInviteOnly: boolean) -> PartyOutcome,
	setLeader: (self: any, who: PlayerOrId) -> PartyOutcome,
	setMaxSize: (self: any, maxSize: number) -> PartyOutcome,
	setName: (self: any, name: string, author: Player?) -> PartyOutcome,
	setPermission: (self: any, who: PlayerOrId, permission: PartyPermission, isGranted: boolean) -> PartyOutcome,
	setRank: (self: any, who: PlayerOrId, rank: string) -> PartyOutcome,
	teleport: (
		self: any,
		options: SendOptions?
	) -> { message: string?, ok: false, reason: PartyRefusal, outcomes: nil }
		| { ok: true, outcomes: { [Player]: TeleportOutcome }, message: nil, reason: nil },
	unblacklist: (self: any, who: PlayerOrId) -> PartyOutcome,
}

export type PartyClientState = { invites: { PartyInviteView }, isReady: boolean, party: PartyView? }

export type PartyEndReason = "Disbanded" | "Empty" | "Travelled"

export type PartyInviteEndReason = "Accepted" | "Cancelled" | "Declined" | "Expired" | "Revoked"

export type PartyInviteView = { expiresAt: number, fromUserId: number?, party: PartySummary }

export type PartyLeaveReason = "Blacklisted" | "Disconnected" | "Kicked" | "Left" | "LeftBehind" | "Lost"

export type PartyMember = {
	canInvite: boolean,
	canKick: boolean,
	name: string,
	player: Player?,
	rank: string,
	userId: number,
}

export type PartyOptions = { isInviteOnly: boolean?, maxSize: number?, ranks: { string }? }

export type PartyOutcome =
	{ message: string?, ok: false, reason: PartyRefusal }
	| { ok: true, message: nil, reason: nil }

export type PartyPermission = "CanInvite" | "CanKick"

export type PartyRefusal =
	"AlreadyInParty"
	| "AlreadyInvited"
	| "BadName"
	| "BadSize"
	| "BlacklistFull"
	| "Blacklisted"
	| "Disbanded"
	| "FilterFailed"
	| "Full"
	| "IsLeader"
	| "NoRobloxParty"
	| "NoSuchParty"
	| "NoSuchPlayer"
	| "NoSuchRank"
	| "NotAMember"
	| "NotBlacklisted"
	| "NotInParty"
	| "NotInvited"
	| "NotPermitted"
	| "RankExists"
	| "RankIsDefault"
	| "TooManyRanks"
	| "TooSoon"
	| "Travelling"

export type PartyRequestOutcome =
	{
		message: string?,
		ok: false,
		reason: "AlreadyInParty"
			| "AlreadyInvited"
			| "BadName"
			| "BadSize"
			| "BlacklistFull"
			| "Blacklisted"
			| "Disbanded"
			| "FilterFailed"
			| "Full"
			| "IsLeader"
			| "Malformed"
			| "NoRobloxParty"
			| "NoSuchParty"
			| "NoSuchPlayer"
			| "NoSuchRank"
			| "NotAMember"
			| "NotBlacklisted"
			| "NotInParty"
			| "NotInvited"
			| "NotPermitted"
			| "RankExists"
			| "RankIsDefault"
			| "TooFast"
			| "TooManyRanks"
			| "TooSoon"
			| "Travelling"
			| "Unavailable",
	}
	| { ok: true, message: nil, reason: nil }

export type PartySettings = {
	adoptRobloxParties: boolean?,
	arrivalTime: number?,
	inviteTime: number?,
	isInviteOnly: boolean?,
	largestSize: number?,
	maxSize: number?,
	ranks: { string }?,
	ticketTime: number?,
}

export type PartySummary = {
	id: string,
	isInviteOnly: boolean,
	leaderId: number,
	maxSize: number,
	name: string,
	size: number,
}

export type PartyView = {
	blacklist: { number }?,
	id: string,
	invited: { number },
	isInviteOnly: boolean,
	isTravelling: boolean,
	leaderId: number,
	maxSize: number,
	members: { { canInvite: boolean, canKick: boolean, isHere: boolean, name: string, rank: string, userId: number } },
	name: string,
	ranks: { string },
	size: number,
}

export type Permissions = {
	allow: ((player: Player) -> boolean)?,
	groups: { { GroupID: number, MinimumRankID: number } }?,
	placeIDs: { number }?,
	userIDs: { number }?,
}

export type PersonalPlace = { container: Instance, origin: CFrame, ownerId: number }

export type PlaceAccess = "Everyone" | "Friends" | "Nobody"

export type PlaceRequest = {
	access: "Everyone" | "Friends" | "Nobody" | nil,
	action: "returnToLobby" | "save" | "setAccess" | "visit",
	ownerId: number?,
}

export type PlacesOptions = {
	allowRequests: boolean?,
	defaultAccess: "Everyone" | "Friends" | "Nobody" | nil,
	lobbyPlaceId: number?,
	placeName: ((owner: Player) -> string)?,
	plot: PlotOptions?,
	templatePlaceId: number?,
}

export type PlayerDetails = {
	data: any,
	language: string?,
	priority: number?,
	region: string?,
	role: string?,
	skill: number?,
}

export type PlayerOrId = Player | number

export type Playlist = {
	current: (self: any) -> Track?,
	destroy: (self: any) -> (),
	getStatus: (self: any) -> PlaylistStatus,
	name: string,
	onTrackChanged: {
		Connect: (self: any, handler: (Track?) -> ()) -> SignalConnection,
		Once: (self: any, handler: (Track?) -> ()) -> SignalConnection,
		Wait: (self: any) -> ...any,
	},
	pause: (self: any) -> TransportOutcome,
	play: (self: any) -> (),
	previous: (self: any) -> TransportOutcome,
	request: (self: any, player: Player, query: AssetId) -> SongRequestOutcome,
	resume: (self: any) -> TransportOutcome,
	seek: (self: any, seconds: number) -> TransportOutcome,
	setBlacklisted: (self: any, id: AssetId, isBlacklisted: boolean) -> (),
	setRepeatMode: (self: any, mode: RepeatMode) -> (),
	setShuffle: (self: any, isOn: boolean) -> (),
	setTracks: (self: any, tracks: TrackSource) -> (),
	setVolume: (self: any, volume: number) -> (),
	skip: (self: any) -> TransportOutcome,
	stop: (self: any) -> (),
	voteSkip: (self: any, player: Player) -> VoteOutcome,
}

export type PlaylistOptions = {
	blacklist: { any }?,
	commands: any,
	crossfade: number?,
	emitter: Attachment | BasePart | nil,
	fallbackLength: number?,
	gap: number?,
	loadTimeout: number?,
	name: string?,
	permissions: Permissions?,
	repeatMode: "All" | "Off" | "One" | nil,
	requests: SongRequestOptions | boolean | nil,
	shuffle: boolean?,
	synced: boolean?,
	tracks: any,
	underScenes: number?,
	volume: number?,
	voteSkip: number?,
}

export type PlaylistState = "Paused" | "Playing" | "Stopped" | "Waiting"

export type PlaylistStatus = {
	position: number,
	progress: number,
	state: PlaylistState,
	track: Track?,
	upNext: { Track },
	votes: number,
	votesNeeded: number?,
}

export type PlaylistView = {
	current: (self: any) -> Track?,
	getStatus: (self: any) -> PlaylistStatus,
	name: string,
	onChanged: {
		Connect: (self: any, handler: () -> ()) -> SignalConnection,
		Once: (self: any, handler: () -> ()) -> SignalConnection,
		Wait: (self: any) -> ...any,
	},
	onTrackChanged: {
		Connect: (self: any, handler: (Track?) -> ()) -> SignalConnection,
		Once: (self: any, handler: (Track?) -> ()) -> SignalConnection,
		Wait: (self: any) -> ...any,
	},
	pause: (self: any) -> MusicOutcome,
	previous: (self: any) -> MusicOutcome,
	request: (self: any, query: AssetId) -> MusicOutcome,
	resume: (self: any) -> MusicOutcome,
	seek: (self: any, seconds: number) -> MusicOutcome,
	setAudible: (self: any, isAudible: boolean) -> (),
	skip: (self: any) -> MusicOutcome,
	voteSkip: (self: any) -> MusicOutcome,
}

export type PlotOptions = {
	catalog: Instance?,
	origin: CFrame?,
	placeId: number?,
	spacing: number?,
	spawn: CFrame?,
	template: Folder | Model | nil,
}

export type Preferences = {
	language: number?,
	region: number?,
	score: ((own: { MatchMember }, others: { MatchMember }, waited: number) -> number?)?,
}

export type PublishOptions = { to: string? }

export type PublishOutcome =
	{ id: string, ok: true, message: nil, reason: nil }
	| { message: string?, ok: false, reason: PublishRefusal, id: nil }

export type PublishRefusal = "BacklogFull" | "NotUtf8" | "TooLarge"

export type QueueOptions = {
	concurrency: number?,
	jitter: number?,
	limit: (() -> number) | number | nil,
	maxBacklog: number?,
	maxRetries: number?,
	maxRetryDelay: number?,
	name: string?,
	onDrained: ((
		outcomes: {
			{ message: string?, ok: false, reason: RequestRefusal, value: nil }
			| { ok: true, value: any, message: nil, reason: nil }
		}
	) -> ())?,
	onError: "fail" | "retry" | "warn" | nil,
	per: number?,
	retryDelay: number?,
	timeout: number?,
}

export type Rating = { mu: number, sigma: number }

export type RebalanceOutcome =
	{ message: string?, ok: false, reason: "NoTeams", moved: nil }
	| { moved: { Player }, ok: true, message: nil, reason: nil }

export type RecordRefusal = "AlreadyRecorded" | "BacklogFull" | "Pending"

export type RejoinRefusal = "AlreadyQueued" | "InMatch" | "NoMatch" | "NotHere" | "TeleportFailed" | "Unavailable"

export type RepeatMode = "All" | "Off" | "One"

export type RepliesOptions = { maxReplies: number?, timeout: number?, to: string? }

export type RequestOptions = { delay: number?, maxRetries: number?, priority: number? }

export type RequestQueue = {
	add: (self: any, work: () -> ...any, options: RequestOptions?) -> any,
	call: (
		self: any,
		work: () -> ...any,
		options: RequestOptions?
	) -> { message: string?, ok: false, reason: RequestRefusal, value: nil }
		| { ok: true, value: any, message: nil, reason: nil },
	flush: (self: any) -> (),
	size: (self: any) -> number,
}

export type RequestRefusal = "BacklogFull" | "Cancelled" | "Failed" | "TimedOut"

export type ReturnReason = "MatchOver" | "NoSeat" | "Requeued" | "Unavailable"

export type SaveOutcome =
	{ bytes: number?, ok: true, skipped: { string }?, message: nil, reason: nil }
	| { message: string?, ok: false, reason: SaveRefusal, bytes: nil, skipped: nil }

export type SaveRefusal = "Locked" | "NotInAPlace" | "NotOwner" | "PlotMissing" | "SaveFailed" | "TooLarge"

export type SceneStatus = {
	length: number,
	scene: string,
	state: "Finished" | "Loading" | "Paused" | "Playing",
	time: number,
}

export type ScheduleConfig = {
	OnStart: ((cue: ScheduleConfig) -> ())?,
	Skippable: boolean?,
	StartTimes: { number }?,
	SyncToAudio: SyncTimesToAudio?,
}

export type Schema = {
	OnEndScene: (() -> ())?,
	OnRun: (() -> ())?,
	OnSetup: ((timePosition: NumberValue) -> ())?,
	Preload: { Animations: { any }?, Sounds: { any }? }?,
	animate: (self: any, config: AnimateConfig) -> AnimateCue,
	audio: (self: any, config: AudioConfig) -> AudioCue,
	camera: (self: any, config: CameraConfig) -> CameraConfig,
	inform: (self: any, item: any, cleanup: any) -> (),
	interval: (self: any, config: IntervalConfig) -> IntervalCue,
	onEvent: (self: any, name: string, handler: (data: any, time: number) -> ()) -> (),
	schedule: (self: any, config: ScheduleConfig) -> ScheduleConfig,
	tween: (
		self: any,
		config: {
			OnEnd: ((cue: any) -> ())?,
			OnHeartbeat: ((cue: any, alpha: number) -> ())?,
			OnStart: ((cue: any) -> ())?,
			StartTimes: { number }?,
			SyncToAudio: SyncTimesToAudio?,
			Tween: { Info: TweenInfo?, Object: Instance, Properties: any },
		}
	) -> {
		OnEnd: ((cue: any) -> ())?,
		OnHeartbeat: ((cue: any, alpha: number) -> ())?,
		OnStart: ((cue: any) -> ())?,
		StartTimes: { number }?,
		SyncToAudio: SyncTimesToAudio?,
		Tween: { Info: TweenInfo?, Object: Instance, Properties: any },
	},
	video: (self: any, config: VideoConfig) -> VideoCue,
}

export type SendOptions = { accessCode: string?, data: any, jobId: string?, placeId: number?, reserve: boolean? }

export type ShowCommand = {
	action: "announce" | "cue" | "hold" | "release" | "resume" | "seek" | "start" | "stop" | "switch",
	author: Player?,
	data: any,
	name: string?,
	scene: string?,
	text: string?,
	time: number?,
}

export type ShowOutcome =
	{ at: number, ok: true, message: nil, reason: nil }
	| { message: string?, ok: false, reason: ShowRefusal, at: nil }

export type ShowRefusal =
	"BadScene"
	| "FilterFailed"
	| "Malformed"
	| "NoSchedule"
	| "NotPermitted"
	| "NotPlaying"
	| "StoreUnavailable"
	| "TooFast"
	| "TooLarge"
	| "Unavailable"

export type ShowSchedule = {
	between: string?,
	countdownOnly: boolean?,
	every: number?,
	preloadTime: number?,
	scenes: { string },
	startsAt: DateTime | number | string | nil,
}

export type ShowStatus = {
	countdown: number?,
	elapsed: number?,
	isHeld: boolean,
	length: number?,
	phase: "Over" | "Playing" | "Waiting",
	restartsIn: number?,
}

export type SignalConnection = { Connected: boolean, Disconnect: (self: any) -> () }

export type SkillWindow = { growth: number, max: number?, mutual: boolean?, start: number }

export type SongRequestOptions = { listedOnly: boolean?, maxLength: number?, perPlayer: number? }

export type SongRequestOutcome =
	{ message: string?, ok: false, reason: SongRequestRefusal, track: nil }
	| { ok: true, track: Track, message: nil, reason: nil }

export type SongRequestRefusal =
	"AlreadyQueued"
	| "Blacklisted"
	| "NotAudio"
	| "NotFound"
	| "QueueFull"
	| "Synced"
	| "TooFast"
	| "TooLong"
	| "TooManyRequests"
	| "Unavailable"
	| "UnknownLength"
	| "Unplayable"

export type StoreRefusal = "BacklogFull" | "Cancelled" | "Failed" | "TimedOut" | "UnknownFormat"

export type SubscribeOptions = { directOnly: boolean? }

export type SyncTimesToAudio = { Audio: AudioCue, StartAtAudioTimes: { number } }

export type SyncToAudio = { Audio: AudioCue, EndAtAudioTime: number?, StartAtAudioTime: number? }

export type TeamsOptions = {
	friends: boolean?,
	movesOthers: boolean?,
	ratingType: string?,
	skillOf: ((player: Player) -> number)?,
	teams: { Team }?,
}

export type TeleportArrival = { data: any, isLocal: boolean, sourcePlaceId: number }

export type TeleportOutcome =
	{ isLocal: boolean, ok: true, message: nil, reason: nil }
	| { message: string?, ok: false, reason: TeleportRefusal, isLocal: nil }

export type TeleportRefusal =
	"AlreadyTeleporting"
	| "Failed"
	| "Flooded"
	| "GameEnded"
	| "GameFull"
	| "GameNotFound"
	| "Left"
	| "ReserveFailed"
	| "Stalled"
	| "Unauthorized"

export type TicketOutcome =
	"Cancelled"
	| "Declined"
	| "Left"
	| "Matched"
	| "NotReady"
	| "PartyChanged"
	| "TeleportFailed"
	| "TimedOut"

export type TouchHandler = (player: Player, hit: BasePart) -> ()

export type TouchOptions = { cooldown: number?, once: boolean? }

export type Track = { id: number?, length: number, requestedBy: number?, soundId: string, title: string }

export type TrackOptions = { id: AssetId, length: number?, title: string?, volume: number? }

export type TrackSource = any

export type TransportOutcome =
	{ message: string?, ok: false, reason: TransportRefusal }
	| { ok: true, message: nil, reason: nil }

export type TransportRefusal = "NoPrevious" | "NotPlaying" | "OutOfRange" | "Synced"

export type VideoConfig = {
	Adornee: BasePart | GuiBase2d,
	Captions: CaptionsConfig?,
	EndTime: number?,
	Face: EnumItem?,
	Looped: boolean?,
	OnEnd: ((cue: VideoCue) -> ())?,
	OnStart: ((cue: VideoCue) -> ())?,
	StartTime: number?,
	SurfaceGuiProperties: {
		Active: boolean?,
		Adornee: BasePart?,
		AlwaysOnTop: boolean?,
		Archivable: boolean?,
		AutoLocalize: boolean?,
		Brightness: number?,
		CanvasSize: Vector2?,
		Capabilities: SecurityCapabilities?,
		ClipsDescendants: boolean?,
		Enabled: boolean?,
		Face: EnumItem?,
		LightInfluence: number?,
		Localize: boolean?,
		MaxDistance: number?,
		Name: string?,
		Parent: Instance?,
		PixelsPerStud: number?,
		ResetOnSpawn: boolean?,
		RootLocalizationTable: LocalizationTable?,
		Sandboxed: boolean?,
		SelectionBehaviorDown: EnumItem?,
		SelectionBehaviorLeft: EnumItem?,
		SelectionBehaviorRight: EnumItem?,
		SelectionBehaviorUp: EnumItem?,
		SelectionGroup: boolean?,
		SizingMode: EnumItem?,
		ToolPunchThroughDistance: number?,
		ZIndexBehavior: EnumItem?,
		ZOffset: number?,
	}?,
	SyncToAudio: SyncToAudio?,
	TimeLength: number?,
	VideoId: AssetId,
	Volume: number?,
}

export type VideoCue = {
	Adornee: BasePart | GuiBase2d,
	Captions: CaptionsConfig?,
	EndTime: number?,
	Face: EnumItem?,
	Looped: boolean?,
	OnEnd: any,
	OnStart: ((cue: VideoCue) -> ())?,
	StartTime: number?,
	SurfaceGui: SurfaceGui?,
	SurfaceGuiProperties: {
		Active: boolean?,
		Adornee: BasePart?,
		AlwaysOnTop: boolean?,
		Archivable: boolean?,
		AutoLocalize: boolean?,
		Brightness: number?,
		CanvasSize: Vector2?,
		Capabilities: SecurityCapabilities?,
		ClipsDescendants: boolean?,
		Enabled: boolean?,
		Face: EnumItem?,
		LightInfluence: number?,
		Localize: boolean?,
		MaxDistance: number?,
		Name: string?,
		Parent: Instance?,
		PixelsPerStud: number?,
		ResetOnSpawn: boolean?,
		RootLocalizationTable: LocalizationTable?,
		Sandboxed: boolean?,
		SelectionBehaviorDown: EnumItem?,
		SelectionBehaviorLeft: EnumItem?,
		SelectionBehaviorRight: EnumItem?,
		SelectionBehaviorUp: EnumItem?,
		SelectionGroup: boolean?,
		SizingMode: EnumItem?,
		ToolPunchThroughDistance: number?,
		ZIndexBehavior: EnumItem?,
		ZOffset: number?,
	}?,
	SyncToAudio: SyncToAudio?,
	TimeLength: number?,
	VideoFrame: VideoFrame?,
	VideoId: AssetId,
	Volume: number?,
}

export type Viewers = { except: { Player }?, from: ((viewer: Player) -> boolean) | { Player } | nil }

export type VisitRefusal =
	"AlreadyTeleporting"
	| "AlreadyThere"
	| "AlreadyVisiting"
	| "BeingCreated"
	| "CreateFailed"
	| "Failed"
	| "Flooded"
	| "GameEnded"
	| "GameFull"
	| "GameNotFound"
	| "Left"
	| "Locked"
	| "NoPlace"
	| "NotAllowed"
	| "NotInStudio"
	| "ReserveFailed"
	| "Stalled"
	| "TooFast"
	| "Unauthorized"
	| "Unavailable"
	| "Unreadable"

export type VoteOutcome =
	{ message: string?, ok: false, reason: VoteRefusal, skipped: nil }
	| { ok: true, skipped: boolean, message: nil, reason: nil }

export type VoteRefusal = "AlreadyVoted" | "Disabled" | "Left" | "NotPlaying" | "TrackChanged"

export type Showrunner = {
	Characters: {
		configure: (options: CharacterSettings) -> (),
		define: (name: string, definition: CharacterDefinition?) -> (),
		getSelected: (player: Player) -> string?,
		list: () -> { CharacterListing },
		onApplied: {
			Connect: (self: any, handler: (Player, string, Model) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Player, string, Model) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onSelected: {
			Connect: (self: any, handler: (Player, string) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Player, string) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		request: (
			name: string
		) -> {
			message: string?,
			ok: false,
			reason: "Left" | "Malformed" | "NotAllowed" | "Superseded" | "TooFast" | "Unavailable" | "UnknownCharacter",
		} | { ok: true, message: nil, reason: nil },
		select: (
			player: Player,
			name: string,
			options: { apply: "NextSpawn" | "Now" | nil }?
		) -> { message: string?, ok: false, reason: CharacterRefusal } | { ok: true, message: nil, reason: nil },
	},
	Compat: any,
	Entry: {
		admit: (
			player: Player
		) -> { message: string?, ok: false, reason: EntryRefusal } | { ok: true, message: nil, reason: nil },
		isWaiting: (player: Player) -> boolean,
		onEntered: {
			Connect: (self: any, handler: (Player) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Player) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		requestPlay: (
		) -> { message: string?, ok: false, reason: "AlreadyEntered" | "Left" | "Malformed" | "TooFast" | "Unavailable" }
			| { ok: true, message: nil, reason: nil },
		start: (options: EntryOptions?) -> (),
	},
	Matchmaking: {
		cancel: (
			player: Player
		) -> { message: string?, ok: false, reason: MatchCancelRefusal } | { ok: true, message: nil, reason: nil },
		defineQueue: (name: string, options: MatchQueueOptions) -> (),
		getHeldMatch: (
			player: Player?
		) -> { heldUntil: number, map: string?, matchId: string, ok: true, queue: string, message: nil, reason: nil }
			| {
				message: string?,
				ok: false,
				reason: "Malformed" | "NoMatch" | "TooFast" | "Unavailable",
				heldUntil: nil,
				map: nil,
				matchId: nil,
				queue: nil,
			},
		getMatch: () -> MatchLookup,
		getMatchOf: (player: Player) -> Match?,
		getQueueInfo: (
			queueName: string
		) -> { estimatedWait: number?, ok: true, size: number, message: nil, reason: nil } | {
			message: string?,
			ok: false,
			reason: "Malformed" | "TooFast" | "Unavailable" | "UnknownQueue",
			estimatedWait: nil,
			size: nil,
		},
		getReturnReason: (player: Player?) -> "MatchOver" | "NoSeat" | "Requeued" | "Unavailable" | nil,
		getStatus: (player: Player?) -> MatchQueueStatus?,
		getTicket: (player: Player) -> MatchTicket?,
		hostMatch: (play: (match: Match) -> ()) -> () -> (),
		join: (queueName: string, who: Player | { Player }, options: MatchJoinOptions?) -> JoinOutcome,
		onMatchFound: {
			Connect: (self: any, handler: (MatchTicket, FoundMatch) -> ()) -> SignalConnection,
			Once: (self: any, handler: (MatchTicket, FoundMatch) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onQueued: {
			Connect: (self: any, handler: (MatchTicket) -> ()) -> SignalConnection,
			Once: (self: any, handler: (MatchTicket) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onReadyCheck: {
			Connect: (self: any, handler: (MatchTicket, number) -> ()) -> SignalConnection,
			Once: (self: any, handler: (MatchTicket, number) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onRequeued: {
			Connect: (self: any, handler: (MatchTicket) -> ()) -> SignalConnection,
			Once: (self: any, handler: (MatchTicket) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onReturned: {
			Connect: (self: any, handler: (Player, ReturnReason) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Player, ReturnReason) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onStatusChanged: {
			Connect: (
				self: any,
				handler: (
					MatchQueueStatus?,
					"Cancelled"
						| "Declined"
						| "Left"
						| "Matched"
						| "NotReady"
						| "PartyChanged"
						| "TeleportFailed"
						| "TimedOut"
						| nil
				) -> ()
			) -> SignalConnection,
			Once: (
				self: any,
				handler: (
					MatchQueueStatus?,
					"Cancelled"
						| "Declined"
						| "Left"
						| "Matched"
						| "NotReady"
						| "PartyChanged"
						| "TeleportFailed"
						| "TimedOut"
						| nil
				) -> ()
			) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onTicketEnded: {
			Connect: (self: any, handler: (MatchTicket, TicketOutcome) -> ()) -> SignalConnection,
			Once: (self: any, handler: (MatchTicket, TicketOutcome) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		rejoin: (
			player: Player
		) -> { message: string?, ok: false, reason: RejoinRefusal } | { ok: true, message: nil, reason: nil },
		requestCancel: (
		) -> {
			message: string?,
			ok: false,
			reason: "AlreadyMatched" | "Malformed" | "NotQueued" | "TooFast" | "Unavailable",
		} | { ok: true, message: nil, reason: nil },
		requestJoin: (
			queueName: string,
			options: { map: string?, role: string? }?
		) -> {
			message: string?,
			ok: false,
			reason: "AlreadyQueued"
				| "Cancelled"
				| "DataTooLarge"
				| "InMatch"
				| "Malformed"
				| "NotAllowed"
				| "NotHere"
				| "NotLeader"
				| "PartyTooLarge"
				| "RatingUnavailable"
				| "RolesDoNotFit"
				| "SkillGapTooWide"
				| "TooFast"
				| "Unavailable"
				| "UnknownMap"
				| "UnknownQueue"
				| "UnknownRole",
		}
			| { ok: true, message: nil, reason: nil },
		requestReady: (
			isReady: boolean?
		) -> { message: string?, ok: false, reason: "Malformed" | "NoReadyCheck" | "TooFast" | "Unavailable" }
			| { ok: true, message: nil, reason: nil },
		requestRejoin: (
		) -> {
			message: string?,
			ok: false,
			reason: "AlreadyQueued"
				| "InMatch"
				| "Malformed"
				| "NoMatch"
				| "NotHere"
				| "TeleportFailed"
				| "TooFast"
				| "Unavailable",
		}
			| { ok: true, message: nil, reason: nil },
		setReady: (
			player: Player,
			isReady: boolean?
		) -> { message: string?, ok: false, reason: "NoReadyCheck" } | { ok: true, message: nil, reason: nil },
	},
	Messaging: {
		getThread: (topic: string, threadId: string) -> MessageThread,
		publish: (topic: string, data: any, options: PublishOptions?) -> PublishOutcome,
		reply: (
			message: {
				data: any,
				id: string,
				sentAt: number,
				server: { jobId: string, placeId: number },
				threadId: string,
				topic: string,
			},
			data: any
		) -> PublishOutcome,
		request: (
			topic: string,
			data: any,
			options: RepliesOptions?
		) -> { message: string?, ok: false, reason: "BacklogFull" | "NotUtf8" | "TimedOut" | "TooLarge", replies: nil }
			| {
				ok: true,
				replies: {
					{
						data: any,
						id: string,
						sentAt: number,
						server: { jobId: string, placeId: number },
						threadId: string,
						topic: string,
					}
				},
				message: nil,
				reason: nil,
			},
		subscribe: (
			topic: string,
			handler: (
				message: {
					data: any,
					id: string,
					sentAt: number,
					server: { jobId: string, placeId: number },
					threadId: string,
					topic: string,
				}
			) -> (),
			options: SubscribeOptions?
		) -> () -> (),
	},
	Music: {
		createPlaylist: (options: PlaylistOptions?) -> Playlist,
		getVolume: () -> number,
		isMuted: () -> boolean,
		onVolumeChanged: {
			Connect: (self: any, handler: (number, boolean) -> ()) -> SignalConnection,
			Once: (self: any, handler: (number, boolean) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		setMuted: (isMuted: boolean) -> (),
		setVolume: (volume: number) -> (),
		watch: (name: string?) -> PlaylistView,
	},
	Pads: {
		getPadOf: (player: Player) -> BasePart?,
		getPlayerFromPart: (part: Instance?) -> Player?,
		getStatus: (pad: BasePart) -> PadStatus?,
		leave: (
			player: Player?
		) -> { message: string?, ok: false, reason: "Malformed" | "NotOnPad" | "TooFast" | "Unavailable" }
			| { ok: true, message: nil, reason: nil },
		onDeparted: {
			Connect: (self: any, handler: (BasePart, { [Player]: TeleportOutcome }) -> ()) -> SignalConnection,
			Once: (self: any, handler: (BasePart, { [Player]: TeleportOutcome }) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onJoined: {
			Connect: (self: any, handler: (Player, BasePart) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Player, BasePart) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onLeft: {
			Connect: (self: any, handler: (Player, BasePart, PadLeaveReason) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Player, BasePart, PadLeaveReason) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onRefused: {
			Connect: (self: any, handler: (Player, BasePart, PadRefusal) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Player, BasePart, PadRefusal) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onTouch: (part: BasePart, handler: TouchHandler, options: TouchOptions?) -> () -> (),
		start: (options: PadsOptions?) -> (),
	},
	Parties: {
		Client: {
			accept: (partyId: string) -> PartyRequestOutcome,
			blacklist: (who: PlayerOrId) -> PartyRequestOutcome,
			clearBlacklist: () -> PartyRequestOutcome,
			create: () -> PartyRequestOutcome,
			decline: (partyId: string) -> PartyRequestOutcome,
			disband: () -> PartyRequestOutcome,
			getState: () -> PartyClientState,
			invite: (who: Player | number | string) -> PartyRequestOutcome,
			join: (partyId: string) -> PartyRequestOutcome,
			kick: (who: PlayerOrId) -> PartyRequestOutcome,
			leave: () -> PartyRequestOutcome,
			listOpen: (
			) -> {
				message: string?,
				ok: false,
				reason: "AlreadyInParty"
					| "AlreadyInvited"
					| "BadName"
					| "BadSize"
					| "BlacklistFull"
					| "Blacklisted"
					| "Disbanded"
					| "FilterFailed"
					| "Full"
					| "IsLeader"
					| "Malformed"
					| "NoRobloxParty"
					| "NoSuchParty"
					| "NoSuchPlayer"
					| "NoSuchRank"
					| "NotAMember"
					| "NotBlacklisted"
					| "NotInParty"
					| "NotInvited"
					| "NotPermitted"
					| "RankExists"
					| "RankIsDefault"
					| "TooFast"
					| "TooManyRanks"
					| "TooSoon"
					| "Travelling"
					| "Unavailable",
				parties: nil,
			}
				| { ok: true, parties: { PartySummary }, message: nil, reason: nil },
			onChanged: {
				Connect: (self: any, handler: (PartyClientState) -> ()) -> SignalConnection,
				Once: (self: any, handler: (PartyClientState) -> ()) -> SignalConnection,
				Wait: (self: any) -> ...any,
			},
			onInvited: {
				Connect: (self: any, handler: (PartyInviteView) -> ()) -> SignalConnection,
				Once: (self: any, handler: (PartyInviteView) -> ()) -> SignalConnection,
				Wait: (self: any) -> ...any,
			},
			revoke: (who: PlayerOrId) -> PartyRequestOutcome,
			setInviteOnly: (isInviteOnly: boolean) -> PartyRequestOutcome,
			setLeader: (who: PlayerOrId) -> PartyRequestOutcome,
			setMaxSize: (maxSize: number) -> PartyRequestOutcome,
			setName: (name: string) -> PartyRequestOutcome,
			setPermission: (who: PlayerOrId, permission: PartyPermission, isGranted: boolean) -> PartyRequestOutcome,
			setRank: (who: PlayerOrId, rank: string) -> PartyRequestOutcome,
			unblacklist: (who: PlayerOrId) -> PartyRequestOutcome,
		},
		adopt: (
			player: Player
		) -> { message: string?, ok: false, reason: PartyRefusal, party: nil }
			| { ok: true, party: Party, message: nil, reason: nil },
		create: (
			leader: Player,
			options: PartyOptions?
		) -> { message: string?, ok: false, reason: PartyRefusal, party: nil }
			| { ok: true, party: Party, message: nil, reason: nil },
		getAll: () -> { Party },
		getById: (id: string) -> Party?,
		getPartyOf: (who: PlayerOrId) -> Party?,
		onArrived: {
			Connect: (self: any, handler: (Party) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Party) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onChanged: {
			Connect: (self: any, handler: (Party) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Party) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onCreated: {
			Connect: (self: any, handler: (Party) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Party) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onDisbanded: {
			Connect: (self: any, handler: (Party, PartyEndReason) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Party, PartyEndReason) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onInviteEnded: {
			Connect: (self: any, handler: (Party, Player, PartyInviteEndReason) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Party, Player, PartyInviteEndReason) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onInvited: {
			Connect: (self: any, handler: (Party, Player, Player?) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Party, Player, Player?) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onLeaderChanged: {
			Connect: (self: any, handler: (Party, PartyMember, number) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Party, PartyMember, number) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onMemberArrived: {
			Connect: (self: any, handler: (Party, PartyMember) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Party, PartyMember) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onMemberJoined: {
			Connect: (self: any, handler: (Party, PartyMember) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Party, PartyMember) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onMemberLeft: {
			Connect: (self: any, handler: (Party, PartyMember, PartyLeaveReason) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Party, PartyMember, PartyLeaveReason) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onPermissionChanged: {
			Connect: (self: any, handler: (Party, PartyMember, PartyPermission, boolean) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Party, PartyMember, PartyPermission, boolean) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onPlayerReady: {
			Connect: (self: any, handler: (Player) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Player) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onRankChanged: {
			Connect: (self: any, handler: (Party, PartyMember, string) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Party, PartyMember, string) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onRenamed: {
			Connect: (self: any, handler: (Party, string, string) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Party, string, string) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		start: (options: PartySettings?) -> (),
	},
	Places: {
		configure: (options: PlacesOptions) -> (),
		getAccess: (
			ownerId: number
		) -> { access: PlaceAccess, ok: true, message: nil, reason: nil }
			| { message: string?, ok: false, reason: "Unavailable", access: nil },
		getCurrent: (player: Player) -> PersonalPlace?,
		getServerOwner: (
		) -> { message: string?, ok: false, reason: "NotAPersonalPlace" | "Unavailable", ownerId: nil }
			| { ok: true, ownerId: number, message: nil, reason: nil },
		onEntered: {
			Connect: (self: any, handler: (Player, PersonalPlace) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Player, PersonalPlace) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onLeft: {
			Connect: (self: any, handler: (Player, PersonalPlace) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Player, PersonalPlace) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onLoaded: {
			Connect: (self: any, handler: (PersonalPlace) -> ()) -> SignalConnection,
			Once: (self: any, handler: (PersonalPlace) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		request: (
			request: PlaceRequest
		) -> {
			message: string?,
			ok: false,
			reason: "AlreadyTeleporting"
				| "AlreadyThere"
				| "AlreadyVisiting"
				| "BeingCreated"
				| "CreateFailed"
				| "Failed"
				| "Flooded"
				| "GameEnded"
				| "GameFull"
				| "GameNotFound"
				| "Left"
				| "Locked"
				| "Malformed"
				| "NoPlace"
				| "NotAllowed"
				| "NotInAPlace"
				| "NotInStudio"
				| "NotOwner"
				| "NotPermitted"
				| "PlotMissing"
				| "ReserveFailed"
				| "SaveFailed"
				| "Stalled"
				| "TooFast"
				| "TooLarge"
				| "Unauthorized"
				| "Unavailable"
				| "Unreadable",
		}
			| { ok: true, message: nil, reason: nil },
		returnToLobby: (
			player: Player
		) -> { message: string?, ok: false, reason: LobbyRefusal } | { ok: true, message: nil, reason: nil },
		save: (player: Player) -> SaveOutcome,
		setAccess: (
			owner: Player,
			access: PlaceAccess
		) -> { message: string?, ok: false, reason: "Left" | "TooFast" | "Unavailable" }
			| { ok: true, message: nil, reason: nil },
		visit: (
			player: Player,
			ownerId: number?
		) -> { message: string?, ok: false, reason: VisitRefusal } | { ok: true, message: nil, reason: nil },
	},
	Ratings: {
		get: (
			player: Player | number,
			ratingType: string?
		) -> { games: number, ok: true, rating: Rating, message: nil, reason: nil }
			| { message: string?, ok: false, reason: StoreRefusal, games: nil, rating: nil },
		initial: () -> Rating,
		onChanged: {
			Connect: (self: any, handler: (number, Rating, string) -> ()) -> SignalConnection,
			Once: (self: any, handler: (number, Rating, string) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		ordinal: (rating: Rating) -> number,
		rate: (teams: { { Rating } }, placements: { number }) -> { { Rating } },
		record: (
			result: MatchResult
		) -> { message: string?, ok: false, reason: RecordRefusal } | { ok: true, message: nil, reason: nil },
	},
	Requests: { createQueue: (options: QueueOptions?) -> RequestQueue },
	Sequencer: {
		createSchema: () -> Schema,
		getCurrentSceneEnvironment: () -> any,
		getCurrentServerEnvironmentFromClient: () -> any,
		getStatus: () -> SceneStatus?,
		isLoadingScene: () -> boolean,
		loadScene: (sceneName: string, startTime: number?) -> (),
		onCueStarted: RBXScriptSignal,
		onOrchestrationFinished: RBXScriptSignal,
		onSceneEndingWarningForClient: RBXScriptSignal,
		onSceneEndingWarningForServer: RBXScriptSignal,
		onSceneLoadedForClient: RBXScriptSignal,
		onSceneStartedForClient: RBXScriptSignal,
		onSceneStartedForServer: RBXScriptSignal,
		pause: () -> (),
		requestControl: (
			request: ControlRequest
		) -> { message: string?, ok: false, reason: ControlRefusal } | { ok: true, message: nil, reason: nil },
		resume: () -> (),
		seek: (time: number) -> (),
		setInlineMode: (isInline: boolean) -> (),
		setSceneWarningTime: (seconds: number) -> (),
		setSeekBarEnabled: (isEnabled: boolean) -> (),
		setSeekingPermissions: (permissions: Permissions) -> (),
		unloadScene: () -> (),
	},
	Show: {
		cancel: () -> (),
		direct: (command: ShowCommand) -> ShowOutcome,
		disableConsole: () -> (),
		enableConsole: (options: ConsoleOptions?) -> (),
		enableDirection: (directors: Permissions?, channel: string?) -> (),
		getHouse: () -> HouseOutcome,
		getStatus: () -> ShowStatus?,
		onCue: {
			Connect: (self: any, handler: (string, any) -> ()) -> SignalConnection,
			Once: (self: any, handler: (string, any) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		schedule: (schedule: ShowSchedule) -> (),
	},
	Teams: {
		getGroup: (player: Player) -> { Player },
		onAssigned: {
			Connect: (self: any, handler: (Player, Team, Team?) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Player, Team, Team?) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		rebalance: () -> RebalanceOutcome,
		start: (options: TeamsOptions?) -> (),
		stop: () -> (),
	},
	Teleports: {
		getArrival: (player: Player) -> TeleportArrival?,
		isTeleporting: (player: Player) -> boolean,
		onArrived: {
			Connect: (self: any, handler: (Player, any) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Player, any) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		onFailed: {
			Connect: (self: any, handler: (Player, TeleportRefusal, string?) -> ()) -> SignalConnection,
			Once: (self: any, handler: (Player, TeleportRefusal, string?) -> ()) -> SignalConnection,
			Wait: (self: any) -> ...any,
		},
		reserve: (
			placeId: number?
		) -> { accessCode: string, ok: true, privateServerId: string, message: nil, reason: nil }
			| { message: string?, ok: false, reason: "ReserveFailed", accessCode: nil, privateServerId: nil },
		send: (players: Player | { Player }, options: SendOptions?) -> { [Player]: TeleportOutcome },
	},
	Visibility: {
		hide: (player: Player, viewers: Viewers?) -> Hiding,
		hideAudience: (schema: Schema, config: HideAudienceConfig?) -> (),
		isHidden: (player: Player, viewer: Player) -> boolean,
		show: (player: Player) -> (),
	},
}

local RunService = game:GetService("RunService")

if RunService:IsRunning() and not RunService:IsServer() then
	-- Features load on first use, which must never wait. A client that was there when the installer moved this module may
	-- get it in pieces. If none has come for 30 s, the rest was removed.
	local size, most, grewAt = script:GetAttribute("Descendants"), 0, os.clock()
	while type(size) == "number" and os.clock() - grewAt < 30 do
		local count = #script:GetDescendants() - (if script:FindFirstChild("StartClient") then 1 else 0)
		if count >= size then
			break
		elseif count > most then
			most, grewAt = count, os.clock()
		end
		task.wait()
	end

	-- The copy that runs first runs the game, and that must not be an Actor's.
	local starter, askedAt = script:FindFirstChild("StartClient"), os.clock()
	while starter and not starter:GetAttribute("HasStarted") and os.clock() - askedAt < 1 do
		task.wait()
	end
end

-- The framework is compiled as a roblox-ts package, which only that runtime can load.
local runtime = (require :: any)(script:WaitForChild("include"):WaitForChild("RuntimeLib"))

return runtime.import(script, script, "framework") :: Showrunner
