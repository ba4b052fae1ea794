// Confetti is drawn in a ScreenGui, so it requires no asset and is visible from any camera angle.
import { GuiService, Players, TweenService } from "@rbxts/services";

import { CUE_DISPLAY_ORDER } from "./ui/theme";

const PIECE_COUNT = 70;
const MAX_FALL_SECONDS = 4;
const GOLD_COLORS = ["ffd54a", "ffb300", "fff3c4"];
const MIXED_COLORS = ["ff5c8a", "ffd54a", "4ade80", "4cc9f0", "b388ff"];

const random = new Random();

function addPiece(screenGui: ScreenGui, hexColor: string): void {
	const [xScale, yScale] = [random.NextNumber(), random.NextNumber()];
	const isMotionReduced = GuiService.ReducedMotionEnabled;
	const piece = new Instance("Frame");
	piece.Size = UDim2.fromOffset(8, 14);
	piece.Position = UDim2.fromScale(xScale, isMotionReduced ? yScale : yScale / 2 - 0.55);
	piece.Rotation = random.NextNumber(0, 180);
	piece.BackgroundColor3 = Color3.fromHex(hexColor);
	piece.BorderSizePixel = 0;
	piece.Parent = screenGui;
	const fallGoal = {
		Position: UDim2.fromScale(xScale + random.NextNumber(-0.1, 0.1), 1.05),
		Rotation: random.NextNumber(-540, 540),
	};
	const tweenInfo = new TweenInfo(random.NextNumber(MAX_FALL_SECONDS / 2, MAX_FALL_SECONDS), Enum.EasingStyle.Linear);
	TweenService.Create(piece, tweenInfo, isMotionReduced ? { BackgroundTransparency: 1 } : fallGoal).Play();
}

export function showConfetti(isGold: boolean): void {
	const colors = isGold ? GOLD_COLORS : MIXED_COLORS;
	const screenGui = new Instance("ScreenGui");
	screenGui.Name = "Confetti";
	screenGui.ResetOnSpawn = false;
	screenGui.ScreenInsets = Enum.ScreenInsets.None;
	screenGui.DisplayOrder = CUE_DISPLAY_ORDER - 1;
	for (const index of $range(1, PIECE_COUNT)) addPiece(screenGui, colors[index % colors.size()]);
	screenGui.Parent = Players.LocalPlayer.WaitForChild("PlayerGui");
	task.delay(MAX_FALL_SECONDS, () => screenGui.Destroy());
}
