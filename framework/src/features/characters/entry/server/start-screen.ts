// Creates the start screen, and replicates it to clients as a template.
import { ReplicatedStorage } from "@rbxts/services";

import { startOnClients } from "../../../../net/client-features";
import { getReplicatedDescendants } from "../../../../net/replication-wait";
import { PLAY_BUTTON_NAME, DESCENDANT_COUNT_ATTRIBUTE, TEMPLATE_NAME } from "../shared";

function addTextElement<T extends TextLabel | TextButton>(
	element: T,
	text: string,
	yScale: number,
	size: UDim2,
	parent: Frame,
): T {
	element.AnchorPoint = new Vector2(0.5, 0.5);
	element.Position = UDim2.fromScale(0.5, yScale);
	element.Size = size;
	element.FontFace = new Font("rbxasset://fonts/families/BuilderSans.json", Enum.FontWeight.Bold);
	element.Text = text;
	element.TextColor3 = new Color3(1, 1, 1);
	element.TextSize = 32;
	element.TextWrapped = true;
	element.Parent = parent;
	return element;
}

export function createDefaultScreen(title: string, buttonText: string): ScreenGui {
	const screen = new Instance("ScreenGui");
	// Covers a phone's cutouts. The title and the button are centered, clear of them.
	screen.ScreenInsets = Enum.ScreenInsets.None;
	screen.DisplayOrder = 100;
	const backdrop = new Instance("Frame");
	backdrop.Size = UDim2.fromScale(1, 1);
	backdrop.BackgroundColor3 = Color3.fromRGB(18, 18, 26);
	backdrop.BorderSizePixel = 0;
	backdrop.Parent = screen;

	addTextElement(new Instance("TextLabel"), title, 0.35, new UDim2(0.8, 0, 0, 110), backdrop).BackgroundTransparency =
		1;
	const button = addTextElement(new Instance("TextButton"), buttonText, 0.65, UDim2.fromOffset(240, 64), backdrop);
	button.Name = PLAY_BUTTON_NAME;
	button.BackgroundColor3 = Color3.fromRGB(0, 110, 220);
	new Instance("UICorner").Parent = button;
	return screen;
}

export function replicateScreen(template: ScreenGui): void {
	template.Name = TEMPLATE_NAME;
	template.ResetOnSpawn = false;
	template.Enabled = true;
	template.Archivable = false;
	template.SetAttribute(DESCENDANT_COUNT_ATTRIBUTE, getReplicatedDescendants(template).size());
	template.Parent = ReplicatedStorage;
	startOnClients("Entry");
}
