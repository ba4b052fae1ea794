// Every character move by the framework goes through here: unseat, move, and anchor until the client has the floor.
import { Players, ReplicatedStorage, Workspace } from "@rbxts/services";

import { startOnClients } from "../../client-features";
import { spawnDetached } from "../../../core/spawn-detached";
import { isPlayerPresent } from "../../presence";
import {
	findFloor,
	getFloorReferenceName,
	PLACEMENT_REMOTE,
	PendingPlacement,
	pendingPlacementField,
	getPivotForRoot,
	MAX_HOLD_SECONDS,
	pivotCharacter,
	getRootPart,
} from "../pending-placement";
import { ReplicationFocus } from "./replication-focus";

/** For a client that has never responded. If it is only slow to start, it then anchors its character itself. */
const UNRESPONSIVE_HOLD_SECONDS = 2;
const POLL_INTERVAL_SECONDS = 0.25;
/** An anchored character that is farther than this from its placement was moved by the game. */
const MAX_DISPLACEMENT_STUDS = 8;
/** A device with little memory may not stream in a floor that is farther than this below its character. */
const FAR_FLOOR_STUDS = 32;

interface CharacterHold {
	readonly player: Player;
	readonly character: Model;
	startedAt: number;
	/** The `os.clock` time before which the hold does not end, even if the client has acknowledged. */
	minReleaseTime?: number;
	isAcknowledged?: boolean;
	/** The root part, if the framework anchored it. */
	anchoredRoot?: BasePart;
	placement?: PendingPlacement;
	floor?: ObjectValue;
	replicationFoci: ReplicationFocus[];
	removalConnection?: RBXScriptConnection;
}

const holds = new Map<Model, CharacterHold>();
const responsivePlayers = new Set<Player>();
let isStarted = false;
let lastId = 0;

/** Creates the remote, and starts the client side of placements. */
export function startCharacterPlacement(): void {
	if (isStarted) return;
	isStarted = true;
	const remote = new Instance("RemoteEvent");
	remote.Name = PLACEMENT_REMOTE;
	remote.Archivable = false;
	spawnDetached(() => {
		// No rate limit is needed: a call costs two lookups, and can end only the caller's own hold.
		remote.OnServerEvent.Connect((player, id) => {
			if (isPlayerPresent(player)) responsivePlayers.add(player);
			const hold = player.Character && holds.get(player.Character);
			if (hold?.placement === undefined || hold.placement.id !== id) return;
			hold.isAcknowledged = true;
			if (os.clock() >= (hold.minReleaseTime ?? 0)) releaseCharacter(hold.character);
		});
		Players.PlayerRemoving.Connect((player) => responsivePlayers.delete(player));
	});
	remote.Parent = ReplicatedStorage;
	startOnClients("CharacterPlacement");
}

/** Returns whether the player's client is known to run the framework. */
export function isClientResponsive(player: Player): boolean {
	return responsivePlayers.has(player);
}

/** Requests streaming around `point` for `player`. It neither yields nor throws. */
export function requestStreaming(player: Player, point: Vector3): void {
	if (Workspace.StreamingEnabled)
		spawnDetached(() => pcall(() => player.RequestStreamAroundAsync(point, MAX_HOLD_SECONDS)));
}

function unanchorRoot(hold: CharacterHold): void {
	if (hold.anchoredRoot !== undefined) hold.anchoredRoot.Anchored = false;
	hold.anchoredRoot = undefined;
}

/** Ends a character's hold, if it has one. */
export function releaseCharacter(character: Model): void {
	const hold = holds.get(character);
	if (hold === undefined) return;
	holds.delete(character);
	unanchorRoot(hold);
	hold.floor?.Destroy();
	for (const focus of hold.replicationFoci) focus.destroy();
	hold.removalConnection?.Disconnect();
	if (pendingPlacementField.read(hold.player)?.id === hold.placement?.id)
		pendingPlacementField.write(hold.player, undefined);
}

function publishPlacement(hold: CharacterHold, point: Vector3, isHeld: boolean, loadId?: number): void {
	const floor = findFloor(point);
	const id = ++lastId;
	hold.isAcknowledged = false;
	for (const focus of hold.replicationFoci) focus.destroy();
	hold.replicationFoci = [];
	if (Workspace.StreamingEnabled) {
		// Until the client's move replicates, streaming would use the old position and remove the new floor.
		if (!isHeld) hold.replicationFoci.push(new ReplicationFocus(hold.player, point));
		if (floor !== undefined && floor.Distance > FAR_FLOOR_STUDS)
			hold.replicationFoci.push(new ReplicationFocus(hold.player, floor.Position));
	}
	hold.floor?.Destroy();
	hold.floor = floor && new Instance("ObjectValue");
	if (hold.floor !== undefined) {
		hold.floor.Name = getFloorReferenceName(id);
		hold.floor.Value = floor!.Instance;
		hold.floor.Parent = hold.player;
	}
	hold.placement = { id, position: [point.X, point.Y, point.Z], floorDistance: floor?.Distance, isHeld, loadId };
	pendingPlacementField.write(hold.player, hold.placement);
	requestStreaming(hold.player, point);
}

function monitorHold(hold: CharacterHold): void {
	const { player, character } = hold;
	// Otherwise the client would apply the placement to its next character.
	hold.removalConnection = player.CharacterRemoving.Connect(
		(removedCharacter) => removedCharacter === character && releaseCharacter(character),
	);
	for (task.wait(POLL_INTERVAL_SECONDS); holds.get(character) === hold; task.wait(POLL_INTERVAL_SECONDS)) {
		const elapsedSeconds = os.clock() - hold.startedAt;
		if (elapsedSeconds >= MAX_HOLD_SECONDS || player.Character !== character || !isPlayerPresent(player))
			return releaseCharacter(character);
		if (hold.isAcknowledged === true && os.clock() >= (hold.minReleaseTime ?? 0))
			return releaseCharacter(character);
		if (elapsedSeconds >= UNRESPONSIVE_HOLD_SECONDS && !responsivePlayers.has(player)) unanchorRoot(hold);
		const { placement, anchoredRoot, floor } = hold;
		if (placement === undefined) continue;
		const placementPosition = new Vector3(placement.position[0], placement.position[1], placement.position[2]);
		const point = anchoredRoot?.Position ?? placementPosition;
		const isFloorGone = floor !== undefined && floor.Value?.IsDescendantOf(Workspace) !== true;
		if (isFloorGone || point.sub(placementPosition).Magnitude > MAX_DISPLACEMENT_STUDS)
			publishPlacement(hold, point, placement.isHeld, placement.loadId);
	}
}

function openHold(player: Player, character: Model): CharacterHold {
	startCharacterPlacement();
	const existing = holds.get(character);
	const hold: CharacterHold = existing ?? { player, character, startedAt: 0, replicationFoci: [] };
	hold.startedAt = os.clock();
	holds.set(character, hold);
	if (existing === undefined) spawnDetached(() => monitorHold(hold));
	return hold;
}

/** Anchors a character that is about to be moved, such as one that has just spawned. */
export function freezeCharacter(player: Player, character: Model): void {
	const [hold, root] = [openHold(player, character), getRootPart(character)];
	// If the game anchored the root part, the game must unanchor it.
	if (root === undefined || root.Anchored) return;
	root.Anchored = true;
	hold.anchoredRoot = root;
}

/** Anchors a character until its client has the floor below it, and the environment of `loadId`. */
export function holdUntilFloorReady(player: Player, character: Model, loadId?: number, minSeconds = 0): void {
	const root = getRootPart(character);
	if (root === undefined) return releaseCharacter(character);
	freezeCharacter(player, character);
	const hold = holds.get(character)!;
	hold.minReleaseTime = os.clock() + minSeconds;
	publishPlacement(hold, root.Position, true, loadId ?? hold.placement?.loadId);
}

/** Publishes the floor at `point` to a client that moves its character there itself. */
export function publishClientPlacement(player: Player, character: Model, point: Vector3, loadId: number): void {
	const hold = openHold(player, character);
	unanchorRoot(hold);
	publishPlacement(hold, point, false, loadId);
}

/** Moves a player's character so that its root part has `rootCFrame`. `isFloorNew`: clients may not have the floor yet, even without streaming. */
export function moveCharacter(character: Model, rootCFrame: CFrame, isFloorNew = false): void {
	pivotCharacter(character, getPivotForRoot(character, rootCFrame));
	const player = Players.GetPlayerFromCharacter(character);
	if (player !== undefined && (isFloorNew || Workspace.StreamingEnabled || holds.has(character)))
		holdUntilFloorReady(player, character);
}
