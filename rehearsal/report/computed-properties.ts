// Values that the replay records although they are not stored properties. The DataModel holds the player's view: the
// camera, the character, the caption and a timeline's screen overlays.
import { getVoxels } from "../simulator/classes/geometry/terrain";
import type { Node } from "../simulator/object-model";
import { toFiniteNumber } from "./safe-json";

function findEnabledGui({ world }: Node, name: string): Node | undefined {
	const gui = world.localPlayer!.findChildOfClass("PlayerGui")?.findChild(name);
	return gui?.readProperty("Enabled") === true ? gui : undefined;
}

function readCaption(dataModel: Node): string | undefined {
	return findEnabledGui(dataModel, "ShowrunnerCaptions")
		?.findChild("Area")
		?.findChild("Caption")
		?.readProperty<string>("Text");
}

/** Returns the color as "#rrggbbaa". All panels of an overlay have the same color. */
function readOverlayColor(dataModel: Node, name: string): string | undefined {
	const panel = findEnabledGui(dataModel, name)?.findChildOfClass("Frame");
	if (panel === undefined) return undefined;
	const opacity = 1 - math.clamp(toFiniteNumber(panel.readProperty<number>("BackgroundTransparency")), 0, 1);
	return "#%s%02x".format(panel.readProperty<Color3>("BackgroundColor3").ToHex(), math.round(opacity * 255));
}

/** Returns undefined for terrain in a format that the simulator cannot read. */
function tryReadVoxels(terrain: Node): unknown {
	const [succeeded, voxels] = pcall(getVoxels, terrain);
	return succeeded ? voxels : undefined;
}

export const COMPUTED_PROPERTIES: Record<string, ((node: Node) => unknown) | undefined> = {
	Camera: ({ world }) => world.getService("Workspace").readProperty("CurrentCamera"),
	Character: ({ world }) => world.localPlayer!.readProperty("Character"),
	Caption: readCaption,
	Cover: (dataModel) => readOverlayColor(dataModel, "ShowrunnerCover"),
	Letterbox: (dataModel) => readOverlayColor(dataModel, "ShowrunnerLetterbox"),
	Vignette: (dataModel) => readOverlayColor(dataModel, "ShowrunnerVignette"),
	Voxels: tryReadVoxels,
};
