// A plot for each player, and two building tools. The contents of the plot's container are saved.
import { ServerStorage } from "@rbxts/services";
import { PersonalPlace, Places } from "@rbxts/showrunner";

import { handleRequest } from "../../shared/remotes";

const BLOCK_SIZE_STUDS = 4;
const MAX_BLOCK_COUNT = 100;
/** The distance from the plot's center to the center of its outermost blocks. */
const MAX_OFFSET_STUDS = 7 * BLOCK_SIZE_STUDS;

Places.configure({
	plot: { template: ServerStorage.WaitForChild("PlotTemplate") as Folder, origin: new CFrame(0, 1, 300) },
	allowRequests: true,
});

function findOwnPlot(player: Player): PersonalPlace | undefined {
	const place = Places.getCurrent(player);
	return place?.ownerId === player.UserId ? place : undefined;
}

function getBlocks({ container }: PersonalPlace): Part[] {
	return container.GetChildren().filter((child): child is Part => child.Name === "Block");
}

function snapToGrid(studs: number): number {
	return math.clamp(math.round(studs / BLOCK_SIZE_STUDS) * BLOCK_SIZE_STUDS, -MAX_OFFSET_STUDS, MAX_OFFSET_STUDS);
}

// The block is placed in front of the player, on top of any existing blocks.
handleRequest("PlaceBlock", (player) => {
	const [plot, character] = [findOwnPlot(player), player.Character];
	if (plot === undefined || character === undefined) return;
	const blocks = getBlocks(plot);
	if (blocks.size() >= MAX_BLOCK_COUNT) return;

	const localPosition = plot.origin.PointToObjectSpace(
		character.GetPivot().mul(new Vector3(0, 0, -1.5 * BLOCK_SIZE_STUDS)),
	);
	let blockCFrame = plot.origin.mul(
		new CFrame(snapToGrid(localPosition.X), BLOCK_SIZE_STUDS / 2, snapToGrid(localPosition.Z)),
	);
	while (blocks.some(({ Position }) => Position.sub(blockCFrame.Position).Magnitude < 1))
		blockCFrame = blockCFrame.mul(new CFrame(0, BLOCK_SIZE_STUDS, 0));

	const block = new Instance("Part");
	block.Name = "Block";
	block.Anchored = true;
	block.Size = Vector3.one.mul(BLOCK_SIZE_STUDS);
	block.CFrame = blockCFrame;
	block.Color = Color3.fromHSV((blocks.size() % 8) / 8, 0.6, 1);
	block.Material = Enum.Material.SmoothPlastic;
	block.Parent = plot.container;
});

handleRequest("RemoveBlock", (player) => {
	const plot = findOwnPlot(player);
	if (plot !== undefined) getBlocks(plot).pop()?.Destroy();
});
