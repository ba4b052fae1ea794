// The server and player interfaces of the scenario API. They refer to each other, and the cloud services use both, so they are
// declared below the classes that implement them: ServerHandle in server.ts and PlayerHandle in player.ts.
import type { TeleportFault } from "../cloud/teleport-faults";
import type { World } from "../object-model";
import type { ClientFrameScheduler } from "../players/frame-scheduler";
import type { JoinOptions, MatchmakingTypeName } from "./join-options";
import type { ResourceCounts, ProfileResult } from "./machine";
import type { PublishedPlace } from "./place";

export interface ServerOptions {
	/** Simulates Play in Studio. The `studio` switch determines whether the place is published. */
	studio: boolean;
	/** How far the server's clock is ahead of the true time, in seconds. */
	clockError: number;
	/** Model files that replace the place's own. */
	models: string[];
	/** Shuts the server down after its last player has left, like a server that a teleport started. */
	closesWhenEmpty: boolean;
	/** Starts a private server that this user has purchased. */
	privateServerOwnerId: number;
}

/** The settings that a teleport or the universe assigns before the server starts. */
export interface ServerAllocation {
	jobId: string;
	privateServerId: string;
	matchmakingType: MatchmakingTypeName;
	frameRate: number;
}

export interface Server {
	readonly game: DataModel;
	readonly placeId: number;
	readonly jobId: string;
	/** Empty unless it is a reserved, purchased or Team Test server. */
	readonly privateServerId: string;
	/** The players who are currently on the server. */
	readonly players: SimulatedPlayer[];
	/** The model files that the server started with. */
	readonly models: string[];
	readonly world: World;
	/** One per client. The array is copied on write, because a client can disconnect during its own frame. */
	clientFrameSchedulers: ClientFrameScheduler[];
	readonly run: (this: Server, source: string, ...args: unknown[]) => void;
	/** Runs `source` as Studio's command bar does, with a separate module cache. */
	readonly runCommand: Server["run"];
	state: "running" | "closing" | "stopped";
	readonly place: PublishedPlace;
	readonly number: number;
	/** Runs the place's scripts until they first yield. */
	start(): void;
	join(userId: number, options?: Partial<JoinOptions>): SimulatedPlayer;
	/** Sets who besides its owner may teleport to this purchased server. The default is every user who has joined it. */
	setAllowedUsers(userIds: number[]): void;
	/** Shuts the server down gracefully: see shutdown.ts. */
	shutdown(): void;
	/** Simulates "Restart Servers": after `noticeSeconds`, a replacement starts, this server closes, and its players move. */
	restart(noticeSeconds?: number): void;
	close(reason: Enum.CloseReason, disconnectPlayer?: (player: SimulatedPlayer) => void): void;
	/** Stops the server immediately, without running any handler. */
	crash(): void;
	/** Freezes the server's scripts for `seconds`. Its clients and the clock keep running. */
	stall(seconds: number): void;
	census(): ResourceCounts;
	profile(): ProfileResult;
	/** Runs one server frame, then the frames of each client. */
	runFrame(): void;
}

export interface SimulatedPlayer {
	/** The DataModel of the player's client. */
	game?: DataModel;
	/** The player's current server, or nil during a teleport. */
	server?: Server;
	/** The Player instance on that server. */
	instance?: Player;
	readonly name: string;
	/** True while the player is between two servers. */
	isInTransit: boolean;
	/** The faults to inject into the player's next teleports, in order. */
	teleportFaults: TeleportFault[];
	transitSeconds?: number;
	party?: { id: string; joinOrder: number };
	readonly run: (this: SimulatedPlayer, source: string, ...args: unknown[]) => void;
	/** Runs `source` as Studio's command bar does, with a separate module cache. */
	readonly runCommand: SimulatedPlayer["run"];
	readonly userId: number;
	readonly options: Partial<JoinOptions>;
	/** Joins `server`. `joinData` becomes the result of GetJoinData there. */
	enterServer(server: Server, joinData?: object, arrival?: { data: unknown }): void;
	/** Leaves the experience. During a teleport, it cancels the arrival. */
	leave(): void;
	/** Closes the connection without firing any event on the server. */
	disconnect(): void;
	/** Sends `text` as a chat message. */
	say(text: string): void;
	/** Returns all visible text on the player's screen, in tree order. */
	read(): string[];
	/** Clicks the visible button labeled `text`. `nearbyText` selects among several buttons with that label. */
	press(text: string, nearbyText?: string): void;
	/** Types `text` into the visible TextBox called `name`, and presses Enter. */
	fill(name: string, text: string): void;
	/** Returns whether pressing a movement key would move the player's character. */
	canMove(): boolean;
	/** Freezes the position of the client's sounds and videos for `seconds`. They still report that they are playing. */
	stallSounds(seconds: number): void;
	/** Delays the client's next frame by `seconds`. Called from a client script during a frame, it simulates slow work. */
	hitch(seconds: number): void;
	/** Makes the player's next teleports fail after the call has returned. Each teleport consumes one entry of `faults`. */
	failTeleports(faults: TeleportFault[]): void;
	/** Sets how long later teleports keep the player between two servers. The default is 1 to 3 seconds. */
	setTravelTime(seconds: number): void;
	/** Puts the player in a Roblox party. An empty `partyId` removes them from their party. */
	setPartyId(partyId: string): void;
	census(): ResourceCounts;
	profile(): ProfileResult;
	/** Returns the number of changes and messages that the client has received and sent. */
	traffic(): { received: number; sent: number };
}
