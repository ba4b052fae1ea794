// GuiService.SelectedObject: the GUI object that the gamepad or the keyboard has selected.
import { registerBehaviour } from "../../instances/behaviour";
import type { Node } from "../../object-model";

function createSelectionState(): { object?: Node } {
	return {};
}

registerBehaviour("GuiService", {
	properties: {
		SelectedObject: {
			onChanged: (node) => {
				const selection = node.getState(createSelectionState);
				const previous = selection.object;
				selection.object = node.readProperty<Node | undefined>("SelectedObject");
				previous?.fireEvent("SelectionLost");
				selection.object?.fireEvent("SelectionGained");
			},
		},
	},
});
