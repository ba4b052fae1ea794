// The client side of a placement: freezes the character until its floor has replicated, then acknowledges to the server.
import { Players, ReplicatedStorage, Workspace } from "@rbxts/services";

import { onFrame } from "../../../core/clock";
import {
	findFloor,
	getFloorReferenceName,
	PLACEMENT_REMOTE,
	PendingPlacement,
	pendingPlacementField,
	getRootPart,
} from "../pending-placement";

/** Streaming may remove a floor that this client received early, so it is watched for this long. */
const FLOOR_WATCH_SECONDS = 1;
/** A character that is farther than this from a client-side placement was moved by the game. */
const MAX_OFFSET_STUDS = 16;
/** A floor that is at most this much lower than the server's is accepted. */
const FLOOR_TOLERANCE_STUDS = 0.5;

const freezeReasons = new Set<string>();
let anchoredRoot: BasePart | undefined;
let readyLoadId = 0;
/** Set while a placement is pending. */
let checkFloor: (() => void) | undefined;

/** Anchors the local character while any `reason` is active. Call it on every frame while `isFrozen` is true. */
export function setCharacterFrozen(reason: string, isFrozen: boolean): void {
	if (isFrozen) freezeReasons.add(reason);
	else if (!freezeReasons.delete(reason)) return;
	const root = freezeReasons.isEmpty() ? undefined : getRootPart(Players.LocalPlayer.Character);
	if (anchoredRoot !== undefined && anchoredRoot !== root) {
		anchoredRoot.Anchored = false;
		anchoredRoot = undefined;
	}
	if (root === undefined || root.Anchored) return;
	root.Anchored = true;
	anchoredRoot = root;
}

/** Call it when the environment of `loadId` is in Workspace and the character has been moved into it. */
export function markEnvironmentReady(loadId: number): void {
	readyLoadId = loadId;
	checkFloor?.();
}

function hasFloor(character: Model, { id, position, isHeld, floorDistance, loadId = 0 }: PendingPlacement): boolean {
	const root = getRootPart(character);
	if (readyLoadId < loadId || root === undefined) return false;
	const point = new Vector3(position[0], position[1], position[2]);
	const horizontalOffset = root.Position.sub(point).mul(new Vector3(1, 0, 1)).Magnitude;
	if (floorDistance === undefined || (!isHeld && horizontalOffset > MAX_OFFSET_STUDS)) return true;
	const floor = (Players.LocalPlayer.FindFirstChild(getFloorReferenceName(id)) as ObjectValue | undefined)?.Value;
	// The Terrain instance always exists, but its cells are streamed.
	if (floor?.IsA("Terrain") === true || (floor === undefined && !isHeld)) return findFloor(point) !== undefined;
	// Without streaming, a floor that replicated and then disappeared was removed by a LocalScript, and is not sent again.
	if (floor !== undefined && (floor.IsDescendantOf(Workspace) || !Workspace.StreamingEnabled)) return true;
	// The server does not know floors in the client's environment. Terrain may still be the previous scene's.
	const localFloor = findFloor(point);
	return (
		localFloor !== undefined &&
		!localFloor.Instance.IsA("Terrain") &&
		localFloor.Distance <= floorDistance + FLOOR_TOLERANCE_STUDS
	);
}

/** Starts acknowledging the server's placements. Yields. */
export function watchPlacements(): void {
	const remote = ReplicatedStorage.WaitForChild(PLACEMENT_REMOTE, math.huge) as RemoteEvent;
	const player = Players.LocalPlayer;
	let stopPolling: (() => void) | undefined;

	const endPlacement = (): void => {
		stopPolling?.();
		stopPolling = checkFloor = undefined;
		setCharacterFrozen("floor", false);
	};
	const readPlacement = (): void => {
		const { Character: character } = player;
		const placement = pendingPlacementField.read(player);
		if (character === undefined || placement === undefined) return endPlacement();
		const acknowledgeAt = os.clock() + (Workspace.StreamingEnabled && !placement.isHeld ? FLOOR_WATCH_SECONDS : 0);
		checkFloor = (): void => {
			const isSafe = hasFloor(character, placement);
			setCharacterFrozen("floor", !isSafe);
			if (!isSafe || os.clock() < acknowledgeAt) return;
			endPlacement();
			remote.FireServer(placement.id);
		};
		stopPolling?.();
		stopPolling = onFrame(checkFloor);
		checkFloor();
	};
	remote.FireServer();
	player.GetPropertyChangedSignal("Character").Connect(readPlacement);
	pendingPlacementField.watch(player, readPlacement);
	readPlacement();
}
