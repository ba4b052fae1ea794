// The demo's RemoteEvents. None takes an argument, so there is no client data to validate.
import { ReplicatedStorage } from "@rbxts/services";

type RequestName = "ResetStar" | "ToggleHidden" | "PlaceBlock" | "RemoveBlock";

const COOLDOWN_SECONDS = 0.2;

function getRemote(requestName: RequestName): RemoteEvent {
	return ReplicatedStorage.WaitForChild("Remotes").WaitForChild(requestName) as RemoteEvent;
}

/** Client. Sends a request to the server. */
export function sendRequest(requestName: RequestName): void {
	getRemote(requestName).FireServer();
}

/** Server. Calls `handler` for each request, except one within COOLDOWN_SECONDS of the player's previous request. */
export function handleRequest(requestName: RequestName, handler: (player: Player) => void): void {
	const playersOnCooldown = new Set<Player>();
	getRemote(requestName).OnServerEvent.Connect((player) => {
		if (playersOnCooldown.has(player) || player.Parent === undefined) return;
		playersOnCooldown.add(player);
		task.delay(COOLDOWN_SECONDS, () => playersOnCooldown.delete(player));
		handler(player);
	});
}
