// Connects the toolbar button, the widget, the store and the place watcher.
import Roact from "@rbxts/roact";
import { RunService } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { listScenes } from "../../framework/src/scene/layout";
import { Commands } from "./commands";
import { App } from "./components/app";
import { UndoHistory } from "./place/history";
import { PlaceWatcher } from "./place/watcher";
import { createStore } from "./state/store";
import { TimelineWindow } from "./timeline";
import { attachRestPoses } from "./timeline/attach-rest-poses";
import { watchDuplicates } from "./timeline/duplicate-watcher";
import { cleanUpStalePreviews } from "./timeline/preview";

const TITLE = "Scene Manager";
const ICON = "rbxasset://textures/AnimationEditor/button_control_play.png";

export function startSceneManager(pluginInstance: Plugin): void {
	if (RunService.IsEdit()) {
		cleanUpStalePreviews();
		for (const scene of listScenes()) attachRestPoses(scene);
	}
	const button = pluginInstance
		.CreateToolbar("Showrunner")
		.CreateButton("SceneManager", "Load, save and check scenes", ICON, TITLE);
	// The type definitions omit this property and Title below.
	(button as { ClickableWhenViewportHidden?: boolean }).ClickableWhenViewportHidden = true;
	const widgetInfo = new DockWidgetPluginGuiInfo(Enum.InitialDockState.Right, false, false, 320, 600, 260, 240);
	const widget = pluginInstance.CreateDockWidgetPluginGuiAsync("ShowrunnerSceneManager", widgetInfo);
	widget.Name = "SceneManager";
	(widget as { Title?: string }).Title = TITLE;
	widget.ZIndexBehavior = Enum.ZIndexBehavior.Sibling;

	const trove = new Trove();
	if (RunService.IsEdit()) trove.add(watchDuplicates());
	const history = new UndoHistory();
	const timeline = new TimelineWindow(pluginInstance, history);
	let unmountWidget: (() => void) | undefined;

	function mountWidget(): () => void {
		const store = createStore();
		// In a playtest, Workspace contains the runtime's clones, which must not be treated as loaded folders.
		const watcher = RunService.IsEdit() ? new PlaceWatcher(store) : undefined;
		const commands = new Commands(store, history, timeline);
		const tree = Roact.mount(<App store={store} commands={commands} widget={widget} />, widget, "App");
		return () => {
			Roact.unmount(tree);
			commands.stop();
			watcher?.stop();
			store.destruct();
		};
	}

	// A closed widget has no cost: it has no scene connections and no GUI instances.
	function syncWithWidget(): void {
		button.SetActive(widget.Enabled);
		unmountWidget?.();
		unmountWidget = widget.Enabled ? mountWidget() : undefined;
	}

	trove.connect(button.Click, () => (widget.Enabled = !widget.Enabled));
	trove.connect(widget.GetPropertyChangedSignal("Enabled"), syncWithWidget);
	pluginInstance.Unloading.Once(() => {
		trove.clean();
		unmountWidget?.();
		timeline.stop();
		history.stop();
	});
	syncWithWidget();
}
