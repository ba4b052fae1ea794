// Studio's two themes. Roblox does not publish their colors, so this is an approximate subset.
import { createColor3 } from "../datatypes/colors";
import { checkEnumArgument } from "../datatypes/enums";
import { throwNotSimulated } from "../host/errors";
import { registerBehaviour } from "../instances/behaviour";
import { createNode } from "../instances/tree";
import type { World } from "../object-model";

export type ThemeName = "Light" | "Dark";

/** Each value is [light, dark]. A modifier without an entry does not change the color. */
const COLORS: Record<string, [number, number] | undefined> = {
	MainBackground: [0xffffff, 0x2e2e2e],
	Titlebar: [0xe3e3e3, 0x353535],
	Border: [0xb6b6b6, 0x222222],
	Button: [0xffffff, 0x3c3c3c],
	"Button Hover": [0xf2f2f2, 0x424242],
	ButtonBorder: [0xb6b6b6, 0x353535],
	ButtonText: [0x000000, 0xcccccc],
	InputFieldBackground: [0xffffff, 0x252525],
	InputFieldBorder: [0xc8c8c8, 0x1a1a1a],
	Tooltip: [0xffffff, 0x353535],
	MainText: [0x000000, 0xcccccc],
	BrightText: [0x000000, 0xe5e5e5],
	SubText: [0x666666, 0xaaaaaa],
	DimmedText: [0x888888, 0x666666],
	ErrorText: [0xff0000, 0xff4444],
	WarningText: [0xff8000, 0xff8e3c],
	Dropdown: [0xffffff, 0x353535],
	Item: [0xffffff, 0x2e2e2e],
	"Item Hover": [0xf2f2f2, 0x424242],
	"Item Selected": [0x6894d9, 0x0b5aaf],
	CategoryItem: [0xe9e9e9, 0x353535],
	HeaderSection: [0xe3e3e3, 0x353535],
	MainButton: [0xe4eefe, 0x00a2ff],
	DialogMainButton: [0x00a2ff, 0x00a2ff],
	DialogMainButtonText: [0xffffff, 0xffffff],
	ScrollBar: [0xffffff, 0x383838],
	ScrollBarBackground: [0xeeeeee, 0x292929],
	Separator: [0xb6b6b6, 0x222222],
	LinkText: [0x0000ff, 0x35b5ff],
};

export function setTheme(world: World, name: ThemeName): void {
	const settings = world.getService("Studio");
	settings.writeProperty("Theme", createNode(world, "StudioTheme", name));
	settings.fireEvent("ThemeChanged");
}

registerBehaviour("Studio", { events: ["ThemeChanged"] });

registerBehaviour("StudioTheme", {
	methods: {
		GetColor: (node, item, modifier) => {
			const { Name } = checkEnumArgument("StudioStyleGuideColor", item);
			const modifierName = checkEnumArgument("StudioStyleGuideModifier", modifier ?? "Default").Name;
			const colorPair =
				COLORS[`${Name} ${modifierName}`] ?? COLORS[Name] ?? throwNotSimulated(`the theme colour ${Name}`);
			const value = colorPair[node.name === "Dark" ? 1 : 0];
			return createColor3(value.idiv(0x10000) / 255, (value.idiv(0x100) % 0x100) / 255, (value % 0x100) / 255);
		},
	},
});
