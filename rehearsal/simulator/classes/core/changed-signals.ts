// The other properties whose changed signals fire with a GUI or Decal property's, in the order recorded in Studio.
import { registerBehaviour } from "../../instances/behaviour";
import { createContentProperty } from "../../instances/property-types";

registerBehaviour("GuiObject", {
	properties: {
		BackgroundColor3: { derivedProperties: ["BackgroundColor", "BackgroundColor3"] },
		BorderColor3: { derivedProperties: ["BorderColor", "BorderColor3"] },
	},
});

for (const className of ["TextLabel", "TextButton", "TextBox"] as const) {
	registerBehaviour(className, {
		properties: {
			Text: { derivedProperties: ["ContentText"] },
			TextColor3: { derivedProperties: ["TextColor", "TextColor3"] },
			TextSize: { derivedProperties: ["FontSize"] },
			TextScaled: {
				set: (node, isScaled: boolean) => {
					node.writeProperty("TextScaled", isScaled);
					if (isScaled) node.writeProperty("TextWrapped", true);
				},
			},
		},
	});
}

// All four properties hold the same image.
registerBehaviour("Decal", {
	properties: {
		Texture: { derivedProperties: ["TextureContent", "Texture", "ColorMap", "ColorMapContent"] },
		TextureContent: createContentProperty("Texture"),
		ColorMap: {
			get: (node) => node.readProperty("Texture"),
			set: (node, assetUri) => node.writeProperty("Texture", assetUri),
		},
	},
});
