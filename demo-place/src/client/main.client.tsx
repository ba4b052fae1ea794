// Mounts the UI, and renders it again whenever the store changes.
import Roact from "@rbxts/roact";
import { Players } from "@rbxts/services";

import { restoreSelection, startGamepad } from "./gamepad";
import { startLiveCues } from "./live-cues";
import { startStoreSync } from "./store-sync";
import { store } from "./store";
import { App } from "./ui/app";
import { StartBackground } from "./ui/start-screen";

startStoreSync();
startLiveCues();

const playerGui = Players.LocalPlayer.WaitForChild("PlayerGui");
const tree = Roact.mount(<App state={store.getState()} />, playerGui, "Demo");
const backgroundTree = Roact.mount(<StartBackground state={store.getState()} />, playerGui, "DemoBackground");
const screenGui = playerGui.WaitForChild("Demo");

store.changed.connect((state) => {
	Roact.update(tree, <App state={state} />);
	Roact.update(backgroundTree, <StartBackground state={state} />);
	restoreSelection(screenGui);
});
startGamepad(screenGui);
