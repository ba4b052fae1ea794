import { Players } from "@rbxts/services";

/** Calls `callback` for every current and future player. In Studio a player can join before any script runs. */
export function forEachPlayer(callback: (player: Player) => void): void {
	Players.PlayerAdded.Connect(callback);
	for (const player of Players.GetPlayers()) task.spawn(callback, player);
}

/** Sets a leaderstats value, which Roblox displays in the player list. */
export function setLeaderstat(player: Player, name: string, value: number): void {
	const leaderstats = player.FindFirstChild("leaderstats") ?? new Instance("Folder");
	const stat = (leaderstats.FindFirstChild(name) as IntValue | undefined) ?? new Instance("IntValue");
	leaderstats.Name = "leaderstats";
	stat.Name = name;
	stat.Value = value;
	stat.Parent = leaderstats;
	leaderstats.Parent = player;
}
