// Implements Server, a game server in the scenario API.
import { createDefaultChannels } from "../cloud/chat";
import { getCloud } from "../cloud/cloud";
import { createFleet } from "../cloud/fleet";
import type { PurchasedServers } from "../cloud/purchased-servers";
import { scheduleRestart } from "../cloud/restart";
import { Enums } from "../datatypes/enums";
import { generateGuid } from "../datatypes/random";
import { throwError } from "../host/errors";
import { withPackedRest } from "../host/varargs";
import { instantiateTemplates } from "../instances/place-file";
import { toInstance } from "../instances/proxy";
import { createNode } from "../instances/tree";
import { getReplicator } from "../network/replicator";
import { enableServerAuthority, selectsServerAuthority } from "../network/server-authority";
import type { UniverseContext, World } from "../object-model";
import { addPlayerScripts } from "../players/player-scripts";
import type { ClientFrameScheduler } from "../players/frame-scheduler";
import { FRAMES_PER_SECOND } from "../runtime/settings";
import { SimulatedWorld } from "../runtime/world";
import { shutDownWorld } from "./shutdown";
import { checkJoinOptions, JoinOptions } from "./join-options";
import { ResourceCounts, collectProfile, countResources, prepareScript, ProfileResult } from "./machine";
import { checkNonNegative } from "./options";
import type { ModelSet, PublishedPlace } from "./place";
import { applyExperienceProperties } from "./placeholder-controls";
import { PlayerHandle } from "./player";
import type { SimulatedPlayer } from "./types";
import type { Server, ServerAllocation, ServerOptions } from "./types";

const GAME_ID = 1;
const EPSILON_SECONDS = 1e-6;

function getSavedWorkspaceProperty(place: PublishedPlace, name: string): unknown {
	return place.services.find((service) => service.classInfo.name === "Workspace")?.savedProperties.get(name);
}

export class ServerHandle implements Server {
	readonly game: DataModel;
	readonly placeId: number;
	readonly jobId: string;
	readonly privateServerId: string;
	readonly players: SimulatedPlayer[] = [];
	readonly models: string[];
	readonly world: World;
	clientFrameSchedulers: ClientFrameScheduler[] = [];
	readonly run = withPackedRest((server: ServerHandle, args) =>
		prepareScript(server.assertRunning().world, args)(),
	) as (this: Server, source: string, ...args: unknown[]) => void;
	readonly runCommand = withPackedRest((server: ServerHandle, args) =>
		prepareScript(server.assertRunning().world, args, true)(),
	) as Server["run"];
	state: "running" | "closing" | "stopped" = "running";
	private nextFrameAt = 0;
	private readonly frameIntervalSeconds: number;
	private readonly replicator: ReturnType<typeof getReplicator>;

	constructor(
		context: UniverseContext,
		readonly place: PublishedPlace,
		readonly number: number,
		models: ModelSet,
		{
			studio = false,
			clockError = 0,
			jobId,
			privateServerId = "",
			matchmakingType = "Default",
			frameRate = FRAMES_PER_SECOND,
		}: Partial<ServerOptions & ServerAllocation>,
	) {
		const { signals, streaming, soundFiltering } = context.switches;
		const isAuthoritative = selectsServerAuthority(context.switches, place.services);
		const defersSignals =
			isAuthoritative ||
			(signals === "place"
				? getSavedWorkspaceProperty(place, "SignalBehavior") === Enums.SignalBehavior.Deferred
				: signals === "deferred");
		const world = new SimulatedWorld(context, {
			side: "server",
			label: `server ${number}`,
			isStudio: studio,
			studioAccess: context.switches.studio,
			defersSignals,
			clockError,
		});
		const isPublished = world.studioAccess !== "unpublished";
		this.world = world;
		this.frameIntervalSeconds = 1 / frameRate - EPSILON_SECONDS;
		this.replicator = getReplicator(world);
		this.models = [...models.files];
		this.game = toInstance<DataModel>(world.root);
		this.placeId = place.id;
		this.jobId = studio ? "" : (jobId ?? generateGuid(world.random));
		// Whatever a teleport specifies, the id is empty in a local test, and never in Team Test.
		const studioServerId = world.studioAccess === "team-test" ? generateGuid(world.random) : "";
		this.privateServerId = studio ? studioServerId : privateServerId;
		world.root.values
			.set("PlaceId", isPublished ? place.id : 0)
			.set("GameId", isPublished ? GAME_ID : 0)
			.set("JobId", this.jobId)
			.set("PrivateServerId", this.privateServerId)
			.set("PrivateServerOwnerId", this.getPurchasedServers().getOwnerId(this.privateServerId))
			.set("CreatorId", isPublished ? place.creatorId : 0)
			.set("CreatorType", Enums.CreatorType.User)
			.set("MatchmakingType", Enums.MatchmakingType[matchmakingType]);
		applyExperienceProperties(world);

		instantiateTemplates(world, place.services);
		instantiateTemplates(world, models.templates, world.getService("ServerScriptService"));
		world.getService("Players").values.set("MaxPlayers", place.maxPlayers);
		if (streaming !== "place") world.getService("Workspace").values.set("StreamingEnabled", streaming === "on");
		if (isAuthoritative) enableServerAuthority(world);
		// A place that was saved without SoundService uses the documented default.
		if (soundFiltering !== "place" || !place.services.some(({ classInfo }) => classInfo.name === "SoundService"))
			world.getService("SoundService").values.set("RespectFilteringEnabled", soundFiltering !== "off");
		if (!place.services.some(({ classInfo }) => classInfo.name === "TextChatService"))
			world.getService("TextChatService").values.set("ChatVersion", Enums.ChatVersion.TextChatService);
		this.addMissingDefaults();
		getCloud(world).serverCount++;
	}

	start(): void {
		const { world } = this;
		world.scheduler.reorderDeferred((scriptStarts) => world.shuffleIfEnabled(scriptStarts));
		// In a solo playtest the player can be present before the first script runs.
		if (!world.isStudio || world.context.switches.studioPlayer === "joins") world.scheduler.runDeferred();
	}

	join(userId: number, options?: Partial<JoinOptions>): SimulatedPlayer {
		const { players, place } = this.assertRunning();
		if (!typeIs(userId, "number")) throwError("join expects a user id. Call it with a colon: server:join(101).");
		if (players.some((player) => player.userId === userId)) throwError(`User ${userId} is already on this server.`);
		if (players.size() >= place.maxPlayers)
			throwError(`The server is full at ${place.maxPlayers} players. Raise maxPlayers in addPlace.`);
		const player = new PlayerHandle(userId, checkJoinOptions(options));
		this.getPurchasedServers().recordJoin(this.privateServerId, userId);
		player.enterServer(this, options?.joinData);
		return player;
	}

	setAllowedUsers(userIds: number[]): void {
		if (!this.getPurchasedServers().has(this.privateServerId))
			throwError("setAllowedUsers requires a server that was started with privateServerOwnerId.");
		if (!typeIs(userIds, "table")) throwError(`setAllowedUsers expects an array of user ids, got ${userIds}.`);
		this.getPurchasedServers().setAllowedUsers(this.privateServerId, userIds);
	}

	shutdown(): void {
		this.close(Enums.CloseReason.DeveloperShutdown);
	}

	restart(noticeSeconds = 0): void {
		if (this.assertRunning().world.isStudio) throwError("A playtest in Studio cannot be restarted. Use shutdown.");
		scheduleRestart(this, checkNonNegative(noticeSeconds, "The restart notice"));
	}

	close(reason: Enum.CloseReason, disconnectPlayer = (player: SimulatedPlayer): void => player.leave()): void {
		if (this.state !== "running") return;
		this.state = "closing";
		const disconnectPlayers = (): void => [...this.players].forEach((player) => disconnectPlayer(player));
		shutDownWorld(this.world, { reason, disconnectPlayers, stopServer: () => this.crash() });
	}

	crash(): void {
		if (this.state === "stopped") return;
		getCloud(this.world).serverCount--;
		this.state = "stopped";
		this.world.scheduler.isStopped = true;
		for (const player of [...this.players]) player.disconnect();
	}

	stall(seconds: number): void {
		this.nextFrameAt = this.world.context.time + checkNonNegative(seconds, "The stall duration");
	}

	census(): ResourceCounts {
		return countResources(this.world);
	}

	profile(): ProfileResult {
		return collectProfile(this.world);
	}

	runFrame(): void {
		const { world, replicator } = this;
		if (world.context.time >= this.nextFrameAt) {
			this.nextFrameAt = world.context.time + this.frameIntervalSeconds;
			for (const link of replicator.links) link.toServerChannel.deliverDuePackets();
			world.runFrame();
			replicator.flush();
		}
		for (const frameScheduler of this.clientFrameSchedulers) frameScheduler.runDueFrames();
	}

	private getPurchasedServers(): PurchasedServers {
		return getCloud(this.world).getState(createFleet).purchasedServers;
	}

	private assertRunning(): this {
		return this.state === "running" ? this : throwError(`Server ${this.number} has shut down.`);
	}

	/** Creates the instances that the engine adds to a place that was saved without them. */
	private addMissingDefaults(): void {
		const { world } = this;
		const [workspace, starterPlayer] = [world.getService("Workspace"), world.getService("StarterPlayer")];
		for (const [className, parent] of [
			["Terrain", workspace],
			["Camera", workspace],
			["StarterPlayerScripts", starterPlayer],
			["StarterCharacterScripts", starterPlayer],
		] as const) {
			const node =
				parent.children.find((child) => child.classInfo.name === className) ??
				createNode(world, className, className, parent);
			node.isParentLocked = className !== "Camera";
		}
		workspace.values.set("CurrentCamera", workspace.findChildOfClass("Camera"));
		createDefaultChannels(world);
		addPlayerScripts(world);
	}
}
