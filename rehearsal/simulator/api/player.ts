// Implements SimulatedPlayer, a player in the scenario API.
import { createPlayerState } from "../classes/players/players";
import { assignTeam } from "../classes/players/teams";
import { stallMedia } from "../classes/media/sound";
import { joinDefaultChannels, sendChatMessage } from "../cloud/chat";
import { getCloud } from "../cloud/cloud";
import { createFleet } from "../cloud/fleet";
import { toEnumItem } from "../datatypes/enums";
import { throwError } from "../host/errors";
import { TELEPORT_FAULTS, TeleportFault } from "../cloud/teleport-faults";
import { PackedValues, withPackedRest } from "../host/varargs";
import { pressButton, getVisibleNodes, typeInto, getVisibleTexts } from "../input/buttons";
import { toInstance, checkNodeArgument } from "../instances/proxy";
import { createNode, setParent } from "../instances/tree";
import type { ClientLink } from "../network/client-link";
import { getReplicator } from "../network/replicator";
import type { Node } from "../object-model";
import { scheduleSpawn } from "../players/character-loading";
import { connectClient, loadClient } from "../players/client";
import { addInputContexts, canMove } from "../players/player-scripts";
import { ClientFrameScheduler } from "../players/frame-scheduler";
import { FRAME_SECONDS } from "../runtime/settings";
import type { JoinOptions } from "./join-options";
import { ResourceCounts, collectProfile, countResources, prepareScript, ProfileResult } from "./machine";
import { checkNonNegative } from "./options";
import type { Server } from "./types";
import type { SimulatedPlayer } from "./types";

const DEFAULT_LATENCY_SECONDS = 0.05;
/** The time from the server sending the place to the client having loaded it, excluding latency. */
const BASE_LOAD_SECONDS = 3 * FRAME_SECONDS;
const MAX_PARTY_ID_DELAY_SECONDS = 2;

let partyJoinCount = 0;

export class PlayerHandle implements SimulatedPlayer {
	game?: DataModel;
	server?: Server;
	instance?: Player;
	readonly name: string;
	isInTransit = false;
	teleportFaults: TeleportFault[] = [];
	transitSeconds?: number;
	party?: { id: string; joinOrder: number };
	readonly run = withPackedRest((player: PlayerHandle, args) => player.startScript(args)) as (
		this: SimulatedPlayer,
		source: string,
		...args: unknown[]
	) => void;
	readonly runCommand = withPackedRest((player: PlayerHandle, args) =>
		player.startScript(args, true),
	) as SimulatedPlayer["run"];
	private frameScheduler?: ClientFrameScheduler;
	private node?: Node;
	private link?: ClientLink;
	private pendingScripts: Array<() => void> = [];

	constructor(
		readonly userId: number,
		readonly options: Partial<JoinOptions>,
	) {
		this.name = options.name ?? `Player${userId}`;
		this.setPartyId(options.partyId ?? "");
	}

	enterServer(
		server: Server,
		joinData?: object,
		arrival = joinData && { data: (joinData as PlayerJoinInfo).TeleportData as unknown },
	): void {
		const { world } = server;
		const { latency = DEFAULT_LATENCY_SECONDS, loadTime = 0, client = true } = this.options;
		const node = createNode(world, "Player", this.name);
		node.values
			.set("UserId", this.userId)
			.set("DisplayName", this.name)
			.set("LocaleId", this.options.locale ?? "en-us");
		node.values.set("Presence", toEnumItem("PlayerPresence", "Loading"));
		const writePartyId = (): void => node.writeProperty("PartyId", this.party?.id ?? "");
		if (world.context.switches.partyIds === "at-join") writePartyId();
		else world.scheduler.runAfter(world.random.NextNumber(0, MAX_PARTY_ID_DELAY_SECONDS), writePartyId);
		node.getState(createPlayerState).joinData = joinData;
		node.getState(createPlayerState).teleportArrival = arrival;
		node.getState(createPlayerState).country = this.options.country;
		// A kick takes effect after the script that called it has yielded.
		const kickPlayer = (): void => world.scheduler.runAfter(0, () => this.node === node && this.leave());
		node.getState(createPlayerState).disconnect = kickPlayer;
		for (const className of ["PlayerGui", "StarterGear", "Backpack"]) createNode(world, className, className, node);
		addInputContexts(node);
		assignTeam(node);

		this.node = node;
		this.server = server;
		this.instance = toInstance<Player>(node);
		server.players.push(this);
		getCloud(world).adjustUserCount(1);
		if (client) {
			this.link = connectClient(node, { ...this.options, latency, onKicked: kickPlayer });
			this.frameScheduler = new ClientFrameScheduler(this.link, this.options.frameRate);
			this.game = toInstance<DataModel>(this.link.client.root);
			server.clientFrameSchedulers = [...server.clientFrameSchedulers, this.frameScheduler];
		}
		setParent(node, world.getService("Players"));
		world.scheduler.runDeferred();

		const { link } = this;
		if (link !== undefined) {
			joinDefaultChannels(node);
			loadClient(link, loadTime, () => {
				for (const startScript of this.pendingScripts) link.client.scheduler.defer(startScript, startScript);
				this.pendingScripts = [];
			});
		}
		const connectSeconds = client ? 2 * latency + loadTime + BASE_LOAD_SECONDS : FRAME_SECONDS;
		world.scheduler.runAfter(connectSeconds, () => {
			if (node.isInGame) node.writeProperty("Presence", toEnumItem("PlayerPresence", "Connected"));
		});
		scheduleSpawn(node, connectSeconds);
		getCloud(world).getState(createFleet).universe.notifyPlayerJoined(this, server);
	}

	leave(): void {
		const { node, server } = this;
		this.isInTransit = false;
		if (node === undefined) return;
		this.disconnect();
		setParent(node, undefined);
		node.world.scheduler.runDeferred();
		getCloud(node.world).getState(createFleet).onPlayerLeft(server!);
	}

	disconnect(): void {
		const { server, link } = this;
		if (server === undefined) return;
		server.players.remove(server.players.indexOf(this));
		getCloud(server.world).adjustUserCount(-1);
		this.node = this.server = this.link = undefined;
		this.pendingScripts = [];
		if (link === undefined) return;
		server.clientFrameSchedulers = server.clientFrameSchedulers.filter((other) => other !== this.frameScheduler);
		const replicator = getReplicator(link.player.world);
		replicator.links = replicator.links.filter((other) => other !== link);
		link.client.scheduler.isStopped = true;
		link.close();
	}

	say(text: string): void {
		sendChatMessage(
			this.node ?? throwError(`${this.name} cannot send a chat message: the player is not on a server.`),
			text,
		);
	}

	read(): string[] {
		return getVisibleTexts(this.getPlayerGui());
	}

	press(text: string, nearbyText?: string): void {
		pressButton(this.getPlayerGui(), text, nearbyText);
	}

	fill(name: string, text: string): void {
		const textBox = getVisibleNodes(checkNodeArgument(this.getPlayerGui())).find(
			(node) => node.isA("TextBox") && node.name === name,
		);
		typeInto(toInstance(textBox ?? throwError(`${this.name} has no visible TextBox named "${name}".`)), text);
	}

	canMove(): boolean {
		return canMove(this.requireLink().client);
	}

	stallSounds(seconds: number): void {
		stallMedia(this.requireLink().client, checkNonNegative(seconds, "The stall duration"));
	}

	hitch(seconds: number): void {
		this.requireLink();
		this.frameScheduler!.addHitch(checkNonNegative(seconds, "The hitch duration"));
	}

	failTeleports(faults: TeleportFault[]): void {
		for (const fault of faults)
			if (!TELEPORT_FAULTS.includes(fault))
				throwError(`failTeleports: expected one of ${TELEPORT_FAULTS.join(", ")}, got "${fault}".`);
		this.teleportFaults = [...faults];
	}

	setTravelTime(seconds: number): void {
		this.transitSeconds = checkNonNegative(seconds, "The travel time");
	}

	setPartyId(partyId: string): void {
		this.party = partyId === "" ? undefined : { id: partyId, joinOrder: ++partyJoinCount };
		this.node?.writeProperty("PartyId", partyId);
	}

	census(): ResourceCounts {
		return countResources(this.requireLink().client);
	}

	profile(): ProfileResult {
		return collectProfile(this.requireLink().client);
	}

	traffic(): { received: number; sent: number } {
		const { toClientChannel, toServerChannel } = this.requireLink();
		return { received: toClientChannel.sentCount, sent: toServerChannel.sentCount };
	}

	private startScript(args: PackedValues, isCommand = false): void {
		const { client } = this.requireLink();
		const startScript = prepareScript(client, args, isCommand);
		if (client.isLoaded) startScript();
		else this.pendingScripts.push(startScript);
	}

	private getPlayerGui(): Instance {
		const players = toInstance<Players>(this.requireLink().client.getService("Players"));
		return players.LocalPlayer?.FindFirstChild("PlayerGui") ?? throwError(`${this.name} has not loaded yet.`);
	}

	private requireLink(): ClientLink {
		return (
			this.link ??
			throwError(`${this.name} has no client: the player has left, or joined with { client = false }.`)
		);
	}
}
