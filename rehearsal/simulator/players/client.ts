// Starts a player's client.
import { createPlayerState } from "../classes/players/players";
import { startDescendantScripts } from "../classes/core/scripts";
import { copyStoredValue } from "../cloud/stored-values";
import { Enums } from "../datatypes/enums";
import { pack } from "../host/varargs";
import { toInstance } from "../instances/proxy";
import { createNode } from "../instances/tree";
import { ClientLink } from "../network/client-link";
import { getReplicator, getUplink } from "../network/replicator";
import type { Node, World } from "../object-model";
import { SimulatedWorld } from "../runtime/world";
import { copyStarterScripts } from "./player-containers";
import { addClassicModule } from "./player-scripts";
import { replicateOwnCharacter } from "./character-ownership";

export interface ClientOptions {
	latency: number;
	clockError?: number;
	seekDelay?: number;
	streamingRadius?: number;
	onKicked: () => void;
}

const MAX_SEEK_DELAY_SECONDS = 0.15;
const MAX_DEVICE_CLOCK_ERROR_SECONDS = 12 * 3600;

function configureDevice({ device, random, context }: World, seekDelay: number | undefined): void {
	const { switches } = context;
	device.seekDelay =
		seekDelay ?? (switches.seekDelay === "varied" ? random.NextNumber(0, MAX_SEEK_DELAY_SECONDS) : 0);
	if (switches.deviceClocks === "wrong")
		device.clockError = random.NextNumber(-MAX_DEVICE_CLOCK_ERROR_SECONDS, MAX_DEVICE_CLOCK_ERROR_SECONDS);
}

function finishLoading(client: World): void {
	const player = client.localPlayer!;
	client.isLoaded = true;
	client.root.fireEvent("Loaded");
	const playerScripts = player.findChildOfClass("PlayerScripts")!;
	// StarterCharacterScripts is a subclass of StarterPlayerScripts, so the class must match exactly.
	const starterScripts = client
		.getService("StarterPlayer")
		.children.find(({ classInfo }) => classInfo.name === "StarterPlayerScripts");
	copyStarterScripts(starterScripts, playerScripts);
	addClassicModule(playerScripts);
	startDescendantScripts(client.root);
	const { teleportArrival } = getUplink(client).link!.player.getState(createPlayerState);
	if (teleportArrival !== undefined)
		client
			.getService("TeleportService")
			.fireEvent("LocalPlayerArrivedFromTeleport", pack(undefined, copyStoredValue(teleportArrival.data)));
	client.getService("Workspace").fireEvent("PersistentLoaded", pack(toInstance(player)));
}

/** Call it before PlayerAdded fires on the server, so that messages that scripts send immediately are not lost. */
export function connectClient(player: Node, options: ClientOptions): ClientLink {
	const { latency, clockError = 0, onKicked } = options;
	const server = player.world;
	const client = new SimulatedWorld(server.context, {
		side: "client",
		label: `client ${player.readProperty("UserId")}`,
		isStudio: server.isStudio,
		defersSignals: server.defersSignals,
		clockError: server.clockError + clockError,
	});
	configureDevice(client, options.seekDelay);
	for (const name of ["PlaceId", "GameId", "JobId", "CreatorId", "CreatorType"])
		client.root.values.set(name, server.root.readProperty(name));
	for (const name of ["RobloxLocaleId", "SystemLocaleId"])
		client.getService("LocalizationService").values.set(name, player.readProperty("LocaleId"));

	const workspace = client.getService("Workspace");
	const camera = createNode(client, "Camera", "Camera", workspace);
	camera.values.set("CameraType", Enums.CameraType.Custom);
	workspace.values.set("CurrentCamera", camera);

	const link = new ClientLink(player, client, latency, options.streamingRadius);
	const localPlayer = createNode(client, "Player", player.name, client.getService("Players"));
	localPlayer.values.set("UserId", player.readProperty("UserId"));
	localPlayer.getState(createPlayerState).disconnect = onKicked;
	client.localPlayer = localPlayer;
	link.replicaStore.registerReplica(player.id, localPlayer);
	createNode(client, "PlayerScripts", "PlayerScripts", localPlayer);
	getUplink(client).link = link;
	replicateOwnCharacter(link);

	// Earlier changes of this frame are already part of the place that the client will receive, so they are flushed first.
	const replicator = getReplicator(server);
	replicator.flush();
	replicator.links = [...replicator.links, link];
	return link;
}

export function loadClient(link: ClientLink, loadTime: number, onLoaded: () => void): void {
	link.sendPlace(loadTime, () => {
		finishLoading(link.client);
		onLoaded();
	});
}
