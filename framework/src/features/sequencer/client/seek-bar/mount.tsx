// Mounts the seek bar. Only a permitted player's client loads this module and its imports.
import Roact from "@rbxts/roact";
import { Players } from "@rbxts/services";

import { isPanelExpanded, onPanelExpandedChanged, setPanelExpanded } from "../../../../ui/expanded-panels";
import { SeekBarController, SeekBarHost } from "./controller";
import { SeekBar } from "./view/seek-bar";

export interface MountedSeekBar {
	setScenes: (scenes: readonly string[]) => void;
	unmount: () => void;
}

export function mountSeekBar(host: SeekBarHost): MountedSeekBar {
	const controller: SeekBarController = new SeekBarController(host, (state) => {
		Roact.update(tree, <SeekBar controller={controller} state={state} />);
		setPanelExpanded("SeekBar", state.isListOpen || (state.notice !== "" && !state.isCollapsed));
	});
	const playerGui = Players.LocalPlayer.WaitForChild("PlayerGui");
	const tree = Roact.mount(
		<SeekBar controller={controller} state={controller.state} />,
		playerGui,
		"ShowrunnerSeekBar",
	);
	const hideIfConsoleExpanded = (): void =>
		controller.updateState({ isHidden: isPanelExpanded("Console"), isListOpen: false });
	const unsubscribe = onPanelExpandedChanged("Console", hideIfConsoleExpanded);
	controller.setCollapsed(false);
	hideIfConsoleExpanded();
	return {
		setScenes: (scenes) => controller.updateState({ scenes }),
		unmount: () => {
			unsubscribe();
			setPanelExpanded("SeekBar", false);
			controller.destroy();
			Roact.unmount(tree);
		},
	};
}
