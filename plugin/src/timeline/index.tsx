// The timeline editor's widget and its PluginActions. At most one timeline is open.
import Roact from "@rbxts/roact";
import { RunService } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { removeErrorCode } from "../../../framework/src/core/error-code";
import { listScenes } from "../../../framework/src/scene/layout";
import type { UndoHistory } from "../place/history";
import { isTeamCreate } from "../place/team-create";
import { attachRestPoses } from "./attach-rest-poses";
import { COMMANDS, runCommand } from "./commands";
import { syncStudioSelection } from "./commands/add-keys";
import { App } from "./components/app";
import { Editor } from "./editor";
import { MIN_WIDGET_SIZE } from "./state/store";
import { createTeamSession, TeamSession } from "./team-session";

const Selection = game.GetService("Selection") as Selection & { SelectionChanged: RBXScriptSignal };

const TITLE = "Timeline";
const FLOATING_SIZE = new Vector2(1200, 380);

interface EditorSession {
	editor: Editor;
	trove: Trove;
	tree?: Roact.Tree;
}

export class TimelineWindow {
	/** Created on first use, so that Studio does not restore an empty widget at its next start. */
	private widget?: DockWidgetPluginGui;
	private session?: EditorSession;
	/** It outlives each editor, as Studio's undo history does. */
	private team?: TeamSession;
	private lastScene?: Instance;
	private isCreatingWidget = false;
	private isStopped = false;
	private readonly trove = new Trove();

	constructor(
		private readonly pluginInstance: Plugin,
		private readonly history: UndoHistory,
	) {
		const addAction = (name: string, text: string, tooltip: string, run: () => void): void => {
			const action = pluginInstance.CreatePluginAction(
				`ShowrunnerTimeline${name}`,
				`${TITLE}: ${text}`,
				tooltip,
				"",
				true,
			);
			this.trove.connect(action.Triggered, run);
		};
		addAction("Open", "Open", "Open the timeline of the selected scene, or the last one.", () =>
			this.openSelectedScene(),
		);
		for (const [name, { text, tooltip }] of pairs(COMMANDS))
			addAction(name, text, tooltip, () => this.session && runCommand(this.session.editor, name));
	}

	isOpen(): boolean {
		return this.session !== undefined;
	}

	/** Yields on the first call. Returns an error message if the timeline did not open. */
	open(scene: Instance): string | undefined {
		if (!RunService.IsEdit() || RunService.IsRunning()) return "Stop the playtest first.";
		if (this.session?.editor.scene === scene) return undefined;
		this.lastScene = scene;
		if (this.isCreatingWidget) return undefined;
		const [succeeded, errorMessage] = pcall(() => {
			const widget = this.widget ?? this.createWidget();
			if (this.isStopped) return;
			this.endSession();
			this.beginSession(this.lastScene!, widget);
			widget.Enabled = true;
		});
		this.isCreatingWidget = false;
		if (!succeeded) this.close();
		return succeeded ? undefined : `The timeline of "${scene.Name}" did not open: ${removeErrorCode(errorMessage)}`;
	}

	close(): void {
		this.endSession();
		if (this.widget !== undefined) this.widget.Enabled = false;
	}

	stop(): void {
		this.isStopped = true;
		this.trove.clean();
		this.endSession();
		this.team?.targetIds.stop();
	}

	private openSelectedScene(): void {
		const [selectedInstance] = Selection.Get() as Array<Instance | undefined>;
		const scenes = listScenes();
		const scene =
			scenes.find(
				(candidate) => selectedInstance === candidate || selectedInstance?.IsDescendantOf(candidate) === true,
			) ?? scenes.find((candidate) => candidate === this.lastScene);
		const errorMessage = scene === undefined ? "Select a scene in the Explorer first." : this.open(scene);
		if (errorMessage === undefined) return;
		warn(`Showrunner: ${errorMessage}`);
		if (this.session === undefined) this.close();
	}

	private createWidget(): DockWidgetPluginGui {
		const { X, Y } = FLOATING_SIZE;
		const widgetInfo = new DockWidgetPluginGuiInfo(
			Enum.InitialDockState.Bottom,
			true,
			true,
			X,
			Y,
			MIN_WIDGET_SIZE.X,
			MIN_WIDGET_SIZE.Y,
		);
		this.isCreatingWidget = true;
		const widget = this.pluginInstance.CreateDockWidgetPluginGuiAsync("ShowrunnerTimeline", widgetInfo);
		widget.Name = TITLE;
		// The type definitions omit this property.
		(widget as { Title?: string }).Title = TITLE;
		widget.ZIndexBehavior = Enum.ZIndexBehavior.Sibling;
		this.trove.connect(widget.GetPropertyChangedSignal("Enabled"), () => {
			if (!widget.Enabled) this.endSession();
			else if (this.session === undefined) this.openSelectedScene();
		});
		this.widget = widget;
		return widget;
	}

	private beginSession(scene: Instance, widget: PluginGui): void {
		if (isTeamCreate()) this.team ??= createTeamSession();
		attachRestPoses(scene);
		const editor = new Editor(scene, widget, this.history, () => this.close(), this.team);
		const trove = new Trove();
		trove.connect(widget.GetPropertyChangedSignal("AbsoluteSize"), () =>
			editor.dispatch({ type: "Resized", widgetSize: widget.AbsoluteSize }),
		);
		trove.connect(Selection.SelectionChanged, () => syncStudioSelection(editor));
		trove.connect(widget.WindowFocusReleased, () => editor.pointer.cancelPress());
		// The session is assigned first, so that its preview is closed even if mounting throws.
		const session: EditorSession = { editor, trove };
		this.session = session;
		syncStudioSelection(editor);
		session.tree = Roact.mount(<App editor={editor} />, widget, "App");
	}

	private endSession(): void {
		const { session } = this;
		this.session = undefined;
		if (session === undefined) return;
		session.trove.clean();
		if (session.tree !== undefined) Roact.unmount(session.tree);
		session.editor.stop();
	}
}
