// Screen overlays that a timeline animates as virtual properties of the camera: a full cover, a letterbox and a
// vignette.
import { Players, RunService } from "@rbxts/services";

const LAYERS = ["Vignette", "Letterbox", "Cover"] as const;
type OverlayLayer = (typeof LAYERS)[number];

/** Fractions of the screen's size. */
const LETTERBOX_HEIGHT_SCALE = 0.12;
const VIGNETTE_WIDTH_SCALE = 0.3;

/** `rotation` is the direction from the edge to the screen's center, in degrees. */
const VIGNETTE_EDGES: ReadonlyArray<[rotation: number, corner: Vector2]> = [
	[0, new Vector2(0, 0)],
	[90, new Vector2(0, 0)],
	[180, new Vector2(1, 0)],
	[270, new Vector2(0, 1)],
];

const propertyValues = new Map<string, number | Color3>();
const guisByLayer = new Map<OverlayLayer, ScreenGui>();

function addPanel(gui: ScreenGui, corner: Vector2, width: number, height: number): Frame {
	const panel = new Instance("Frame");
	panel.AnchorPoint = corner;
	panel.Position = UDim2.fromScale(corner.X, corner.Y);
	panel.Size = UDim2.fromScale(width, height);
	panel.BorderSizePixel = 0;
	panel.Parent = gui;
	return panel;
}

function createLayer(layer: OverlayLayer): ScreenGui {
	const gui = new Instance("ScreenGui");
	gui.Name = `Showrunner${layer}`;
	// Covers the top bar and a phone's cutouts.
	gui.ScreenInsets = Enum.ScreenInsets.None;
	gui.ResetOnSpawn = false;
	// Below the captions.
	gui.DisplayOrder = 80 + LAYERS.indexOf(layer);
	if (layer === "Cover") addPanel(gui, Vector2.zero, 1, 1);
	if (layer === "Letterbox") for (const y of [0, 1]) addPanel(gui, new Vector2(0, y), 1, LETTERBOX_HEIGHT_SCALE);
	for (const [rotation, corner] of layer === "Vignette" ? VIGNETTE_EDGES : []) {
		const isSide = rotation % 180 === 0;
		const gradient = new Instance("UIGradient");
		gradient.Rotation = rotation;
		gradient.Transparency = new NumberSequence(0, 1);
		gradient.Parent = addPanel(gui, corner, isSide ? VIGNETTE_WIDTH_SCALE : 1, isSide ? 1 : VIGNETTE_WIDTH_SCALE);
	}
	return gui;
}

function readProperty(property: string): number | Color3 {
	return propertyValues.get(property) ?? (property.sub(-5) === "Color" ? new Color3() : 1);
}

/** A layer's ScreenGui exists only while the layer is visible. */
function renderLayer(layer: OverlayLayer): void {
	const transparency = readProperty(`${layer}Transparency`) as number;
	if (transparency >= 1) {
		guisByLayer.get(layer)?.Destroy();
		guisByLayer.delete(layer);
		return;
	}
	// A game may have emptied PlayerGui.
	if (guisByLayer.get(layer)?.Parent === undefined) guisByLayer.set(layer, createLayer(layer));
	const gui = guisByLayer.get(layer)!;
	gui.Parent ??= RunService.IsRunning()
		? Players.LocalPlayer.FindFirstChildOfClass("PlayerGui")
		: game.GetService("CoreGui" as "StarterGui");
	for (const panel of gui.GetChildren() as Frame[]) {
		panel.BackgroundColor3 = readProperty(`${layer}Color`) as Color3;
		panel.BackgroundTransparency = transparency;
	}
}

/** Returns the accessor for a layer's Color or Transparency, such as "CoverColor", or nil for any other name. */
export function createOverlayAccessor(
	property: string,
): { read: () => unknown; write: (value: never) => void } | undefined {
	const layer = LAYERS.find((name) => property === `${name}Color` || property === `${name}Transparency`);
	if (layer === undefined) return undefined;
	return {
		read: () => readProperty(property),
		write: (value: number | Color3) => {
			propertyValues.set(property, value);
			renderLayer(layer);
		},
	};
}
