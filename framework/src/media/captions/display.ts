// The ScreenGui that shows all captions. It exists only while a caption is visible.
import { Players, Workspace } from "@rbxts/services";

const MIN_TEXT_SIZE = 16;
const MAX_TEXT_SIZE = 40;
/** The text size, as a fraction of the screen's shorter side. */
const TEXT_SCALE = 0.032;

const visibleCaptions: Array<{ owner: object; text: string }> = [];
let captionGui: { gui: ScreenGui; label: TextLabel } | undefined;

function createCaptionGui(): NonNullable<typeof captionGui> {
	const gui = new Instance("ScreenGui");
	gui.Name = "ShowrunnerCaptions";
	gui.ResetOnSpawn = false;
	gui.DisplayOrder = 90;

	// Avoids the hotbar at the bottom, and a phone's thumbstick and jump button at the sides.
	const area = new Instance("Frame");
	area.Name = "Area";
	area.AnchorPoint = new Vector2(0.5, 1);
	area.Position = new UDim2(0.5, 0, 0.97, -72);
	area.Size = UDim2.fromScale(0.7, 0.5);
	area.BackgroundTransparency = 1;
	area.Parent = gui;

	const label = new Instance("TextLabel");
	label.Name = "Caption";
	label.AnchorPoint = new Vector2(0.5, 1);
	label.Position = UDim2.fromScale(0.5, 1);
	label.AutomaticSize = Enum.AutomaticSize.XY;
	label.BackgroundColor3 = new Color3();
	label.BackgroundTransparency = 0.25;
	label.BorderSizePixel = 0;
	label.FontFace = new Font("rbxasset://fonts/families/BuilderSans.json", Enum.FontWeight.Medium);
	label.TextColor3 = new Color3(1, 1, 1);
	label.TextWrapped = true;
	label.RichText = false;
	label.Parent = area;

	const padding = new Instance("UIPadding");
	padding.PaddingLeft = padding.PaddingRight = new UDim(0, 12);
	padding.PaddingTop = padding.PaddingBottom = new UDim(0, 6);
	padding.Parent = label;
	new Instance("UICorner").Parent = label;
	return { gui, label };
}

/**
 * Shows the caption of `owner` below earlier captions, or removes it if `text` is nil. `parent` defaults to PlayerGui.
 */
export function showCaption(owner: object, text: string | undefined, parent?: Instance): void {
	const index = visibleCaptions.findIndex((caption) => caption.owner === owner);
	if (text !== undefined) visibleCaptions[index < 0 ? visibleCaptions.size() : index] = { owner, text };
	else if (index >= 0) visibleCaptions.remove(index);

	if (visibleCaptions.isEmpty()) {
		captionGui?.gui.Destroy();
		captionGui = undefined;
		return;
	}
	// A game may have emptied PlayerGui.
	if (captionGui?.gui.Parent === undefined) captionGui = createCaptionGui();
	const viewportSize = Workspace.CurrentCamera?.ViewportSize ?? Vector2.zero;
	const textSize = math.round(math.min(viewportSize.X, viewportSize.Y) * TEXT_SCALE);
	captionGui.label.TextSize = math.clamp(textSize, MIN_TEXT_SIZE, MAX_TEXT_SIZE);
	captionGui.label.Text = visibleCaptions.map((caption) => caption.text).join("\n");
	captionGui.gui.Parent = parent ?? Players.LocalPlayer.FindFirstChildOfClass("PlayerGui");
}
