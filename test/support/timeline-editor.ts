// Drives the timeline editor for one scene with the mouse and the keyboard.
import type { Key } from "../../framework/src/timeline/types";
import { readStoredTracks } from "../../rehearsal/inspection/tracing/stored-tracks";
import { isTextObject, getVisibleNodes } from "../../rehearsal/simulator/input/buttons";
import { toInstance, checkNodeArgument } from "../../rehearsal/simulator/instances/proxy";
import type { Widget } from "../../rehearsal/simulator/studio/widget";
import type { InstanceSpec } from "./place-builder";
import { createFolder, createPart, createSceneItem } from "./scenes";
import { SceneManagerDriver, SceneManagerOptions } from "./studio";
import { StoredTrack, createTimelineFolder } from "./timelines";

/** `findInPreview` finds an object in the preview, and `findInScene` its original. */
const PRELUDE = `local scene = game:GetService("CollectionService"):GetTagged("Edited")[1]
	local function findInPreview(name) return workspace:FindFirstChild(name, true) end
	local function findInScene(name) return scene:FindFirstChild(name, true) end
	local function selectObjects(...) game:GetService("Selection"):Set({ ... }) end`;

/** The lanes' left and right insets in pixels, while the view fits the whole scene. */
const LANE_INSETS = [12, 28];

export interface TimelineSceneOptions {
	length?: number;
	client?: InstanceSpec[];
	server?: InstanceSpec[];
	tracks?: StoredTrack[];
	extraChildren?: InstanceSpec[];
}

export class TimelineEditorDriver extends SceneManagerDriver {
	private readonly sceneLength: number;

	constructor(
		{
			length = 10,
			client = [createPart("Prop")],
			server = [],
			tracks,
			extraChildren = [],
		}: TimelineSceneOptions = {},
		options?: SceneManagerOptions,
	) {
		const environment = [
			createFolder("Client", ...client),
			createFolder("Server", ...server),
			createFolder("PlayerSpawns", createPart("Pad")),
		];
		const timeline = tracks === undefined ? [] : [createTimelineFolder(...tracks)];
		super(
			[
				{
					...createSceneItem("Opening", {
						length,
						environment,
						extraChildren: [...extraChildren, ...timeline],
					}),
					tags: ["Edited"],
				},
			],
			options,
		);
		this.sceneLength = length;
		this.studio.click("Timeline", "Opening");
	}

	getWidget(): Widget {
		return this.studio.widget("Timeline");
	}

	/** Runs Luau in the command bar, and advances until the editor has refreshed. */
	runAndRefresh<T = unknown>(source: string): T {
		const result = this.evaluate<T>(`${PRELUDE}\n${source}`);
		this.universe.advance(0.05);
		return result;
	}

	/** Clicks the GUI object with this name or text. */
	clickOn(name: string): void {
		const { X, Y } = this.findCenter(name);
		this.getWidget().click(X, Y);
	}

	seek(time: number): void {
		this.studio.enter("Playhead", tostring(time));
	}

	/** Seeks to `time`, runs `source` to change and select objects, and clicks Add Key. */
	addKey(time: number, source: string): void {
		this.seek(time);
		this.runAndRefresh(source);
		this.studio.click("Add Key");
	}

	/** Returns a line for each track, such as "Prop.CFrame 0 4". */
	summarizeTracks(): string[] {
		this.universe.advance(0.05);
		const [scene] = this.studio.game.GetService("CollectionService").GetTagged("Edited") as Array<
			Instance | undefined
		>;
		const lines = readStoredTracks(scene && checkNodeArgument(scene)).map((track) => {
			const { target, keys, muted } = track;
			const owner = target === undefined ? "" : `${target.path[target.path.size() - 1] ?? target.root}.`;
			const label = `${owner}${track.kind === "Property" ? track.property : track.kind}${muted === true ? " muted" : ""}`;
			return [label, ...(keys as readonly Key[]).map(({ time }) => "%.4g".format(time))].join(" ");
		});
		return lines.sort();
	}

	/** Returns the serialized data of all tracks and settings. */
	readStoredData(): string {
		return this.runAndRefresh<string>(
			`local texts = {} for _, stringValue in scene.Timeline:GetChildren() do table.insert(texts, stringValue.Value) end return table.concat(texts)`,
		);
	}

	/** Returns the X coordinate of `time`, while the view fits the whole scene. */
	getTimeX(time: number): number {
		const { AbsolutePosition, AbsoluteSize } = this.getWidget().gui.FindFirstChild("Surface", true) as GuiObject;
		return (
			AbsolutePosition.X +
			LANE_INSETS[0] +
			((AbsoluteSize.X - LANE_INSETS[0] - LANE_INSETS[1]) * time) / this.sceneLength
		);
	}

	/** Returns the Y coordinate of the center of the first row with this label, or of the ruler. */
	getRowY(row = "Ruler"): number {
		return this.findCenter(row).Y;
	}

	/** Undoes every undo step. */
	undoAll(): void {
		for (const _ of this.studio.undoSteps()) this.studio.undo();
	}

	/**
	 * Finds the topmost object with this name or text. The editor uses no layout objects, so no layout pass is needed.
	 */
	private findCenter(name: string): { X: number; Y: number } {
		const matchingNodes = getVisibleNodes(checkNodeArgument(this.getWidget().gui)).filter(
			(node) => node.name === name || (isTextObject(node) && node.readProperty("Text") === name),
		);
		const centers = matchingNodes.map((node) => {
			const { AbsolutePosition, AbsoluteSize } = toInstance<GuiObject>(node);
			return AbsolutePosition.add(AbsoluteSize.div(2));
		});
		return centers.sort((a, b) => a.Y < b.Y)[0] ?? error(`The timeline does not show "${name}".`);
	}
}
