// Streams the area around a point to a player whose character, on the server, is elsewhere.
import { Workspace } from "@rbxts/services";

import { isPlayerPresent } from "../../presence";

export class ReplicationFocus {
	private readonly part = new Instance("Part");

	constructor(
		private readonly player: Player,
		point: Vector3,
	) {
		const { part } = this;
		part.Name = "ShowrunnerFocus";
		part.Anchored = true;
		part.Archivable = part.CanCollide = part.CanQuery = part.CanTouch = false;
		part.Transparency = 1;
		part.Position = point;
		part.Parent = Workspace.Terrain;
		player.AddReplicationFocus(part);
	}

	destroy(): void {
		if (isPlayerPresent(this.player)) this.player.RemoveReplicationFocus(this.part);
		this.part.Destroy();
	}
}
