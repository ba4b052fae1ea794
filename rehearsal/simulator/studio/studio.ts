// A place that is open in Studio's edit mode, in the scenario API. The place's own scripts do not run.
import "./serialization";

import { ResourceCounts, collectProfile, countResources, prepareScript, ProfileResult } from "../api/machine";
import { checkOptions } from "../api/options";
import { NO_MODELS, PublishedPlace } from "../api/place";
import { createSeededRandom } from "../datatypes/random";
import { createVector2 } from "../datatypes/vectors";
import { throwError } from "../host/errors";
import { pack, withPackedRest } from "../host/varargs";
import { clickButton, fireInput, getVisibleTexts } from "../input/buttons";
import { instantiateTemplates, readModel } from "../instances/place-file";
import { toInstance, toInstances } from "../instances/proxy";
import { createNode } from "../instances/tree";
import type { Node, UniverseContext, World } from "../object-model";
import { FRAME_SECONDS } from "../runtime/settings";
import { SimulatedWorld } from "../runtime/world";
import { createEditorState } from "./editor";
import { createHistory } from "./history";
import { addStudioGlobals, createPluginState, createWidgetMouseState, startPlugin, stopPlugin } from "./plugins";
import { savePlace } from "./saving";
import { StudioControls } from "./studio-controls";
import { chooseEditSwitches, EditSwitches, getEditSwitches } from "./switches";
import { TeamCreateSession } from "./team-create";
import { setTheme, ThemeName } from "./theme";
import { setFocus, Widget } from "./widget";
import { createButtonFinder, createTextBoxFinder, scrollToMatch } from "./widget-search";

/** What Studio needs from the universe. */
export interface StudioHost {
	readonly context: UniverseContext;
	readonly seed: number;
	findFile(path: string): string;
	advance(seconds: number): void;
}

export interface StudioOptions {
	/** Model files to load as plugins. */
	plugins: string[];
	theme: ThemeName;
	/** Runs the plugins as they run during a playtest. */
	playtest: boolean;
	/** Whether undo covers voxels and material colors, which Roblox does not document. */
	recordsTerrain: boolean;
	/** Opens the place in Team Create, where RunService:IsServer() is false. */
	teamCreate: boolean;
	userId: number;
	switches: Partial<EditSwitches>;
}

/** The simulated time between two user inputs, during which plugins can update. */
const INPUT_DELAY_SECONDS = 0.25;
const UNFOCUSED_FRAME_SECONDS = 1 / 14;
const SIMULATION_EVENTS = ["PreAnimation", "PreSimulation", "PostSimulation"];
const OPTION_TYPES = {
	plugins: "table",
	theme: "string",
	playtest: "boolean",
	recordsTerrain: "boolean",
	teamCreate: "boolean",
	userId: "number",
	switches: "table",
} as const;

export class Studio extends StudioControls {
	readonly game: DataModel;
	readonly world: World;
	/** The widgets of all plugins. */
	widgets: Instance[] = [];
	/** Runs Luau as the command bar does. Like a collaborator's edits, its changes create no undo step. */
	readonly run = withPackedRest((studio: Studio, args) => prepareScript(studio.world, args)()) as (
		this: Studio,
		source: string,
		...args: unknown[]
	) => void;
	private readonly teamCreateSession?: TeamCreateSession;
	private frameIntervalSeconds = FRAME_SECONDS;
	private readonly widgetByNode = new Map<Node, Widget>();

	constructor(
		private readonly universe: StudioHost,
		private readonly place: PublishedPlace,
		options?: Partial<StudioOptions>,
		hasAdverseSwitches = false,
		/** The Studio whose Team Create session this one joins. */
		host?: Studio,
	) {
		super();
		const {
			plugins = [],
			theme = "Dark",
			playtest = false,
			recordsTerrain = true,
			teamCreate = false,
			userId = 1,
			switches = {},
		} = checkOptions(options, OPTION_TYPES, "openStudio");
		const { context } = universe;
		// The side is "client" so that the render events fire, which plugins use for animation.
		const world = new SimulatedWorld(context, {
			side: "client",
			label: "studio",
			isStudio: true,
			isEditor: true,
			defersSignals: context.switches.signals === "deferred",
			clockError: 0,
		});
		this.world = world;
		this.game = toInstance<DataModel>(world.root);
		world.isLoaded = true;
		world.root.values.set("PlaceId", place.id).set("JobId", "");
		world.getState(createEditorState).isPlaytest = playtest;
		world.getState(createEditorState).recordsTerrain = recordsTerrain;
		world.getState(createEditorState).isTeamCreate = teamCreate;
		world.isSimulating = playtest;
		world.getState(createEditorState).userId = userId;
		chooseEditSwitches(world, switches, hasAdverseSwitches ? createSeededRandom(universe.seed) : undefined);
		if (host === undefined) {
			instantiateTemplates(world, place.services);
			instantiateTemplates(world, place.getModels().templates, world.getService("ServerScriptService"));
		}
		if (teamCreate) this.teamCreateSession = host?.teamCreateSession ?? new TeamCreateSession();
		this.teamCreateSession?.join(world);
		const workspace = world.getService("Workspace");
		(workspace.findChildOfClass("Terrain") ?? createNode(world, "Terrain", "Terrain", workspace)).isParentLocked =
			true;
		workspace.values.set(
			"CurrentCamera",
			workspace.findChildOfClass("Camera") ?? createNode(world, "Camera", "Camera", workspace),
		);
		addStudioGlobals(world);
		this.setTheme(theme);

		const runFrame = (): void => {
			if (world.scheduler.isStopped) return;
			// In edit mode these events report a delta of 0.
			if (getEditSwitches(world).frameEvents === "all")
				for (const eventName of SIMULATION_EVENTS) world.getService("RunService").fireEvent(eventName, pack(0));
			world.runFrame();
			context.timers.add(context.time + this.frameIntervalSeconds, runFrame);
		};
		runFrame();
		for (const file of plugins) this.loadPlugin(file);
	}

	/** Starts a plugin and opens its widgets. */
	loadPlugin(file: string): void {
		const pluginNode = startPlugin(
			this.world,
			file.match("([^/\\]*)$")[0] as string,
			readModel(this.universe.findFile(file)),
		);
		this.plugins.push(pluginNode);
		this.waitForPlugins();
		for (const widget of pluginNode.getState(createPluginState).widgets) widget.writeProperty("Enabled", true);
		this.waitForPlugins();
	}

	unloadPlugins(): void {
		for (const pluginNode of this.plugins) stopPlugin(pluginNode);
		this.plugins = [];
		this.waitForPlugins();
	}

	/** Clicks the visible button labeled `text`, in the list entry that shows `nearbyText`. */
	click(text: string, nearbyText?: string): void {
		clickButton(this.findControl(createButtonFinder(text), `button that says "${text}"`, nearbyText));
		this.waitForPlugins();
	}

	/** Moves the mouse onto a button. The widget reports `x` and `y` as the mouse position. */
	hover(text: string, nearbyText?: string, x = 0, y = 0): void {
		const button = this.findControl(createButtonFinder(text), `button that says "${text}"`, nearbyText);
		button.findAncestor((ancestor) => ancestor.isA("PluginGui"))!.getState(createWidgetMouseState).position =
			createVector2(x, y);
		fireInput(button, "MouseEnter", pack(x, y));
	}

	/** Types `text` into the TextBox whose name or placeholder is `boxLabel`, and presses Enter. */
	enter(boxLabel: string, text: string, nearbyText?: string): void {
		const node = this.findControl(createTextBoxFinder(boxLabel), `text box called "${boxLabel}"`, nearbyText);
		if (!toInstance<TextBox>(node).IsFocused()) setFocus(node, undefined);
		if (node.readProperty<boolean>("TextEditable")) {
			setFocus(node, node);
			this.world.scheduler.runDeferred();
			node.writeProperty("Text", text);
			this.world.scheduler.runDeferred();
			setFocus(node, undefined, true);
		}
		this.waitForPlugins();
	}

	clickToolbar(text: string): void {
		const isMatchingButton = (node: Node): boolean => node.isA("PluginToolbarButton") && node.name === text;
		const button = this.plugins
			.mapFiltered((pluginNode) => pluginNode.getDescendants().find(isMatchingButton))
			.shift();
		fireInput(button ?? throwError(`No toolbar has a button "${text}".`), "Click");
		this.waitForPlugins();
	}

	/** Returns all text that the widgets currently show. */
	texts(): string[] {
		this.waitForPlugins();
		const texts: string[] = [];
		for (const widget of this.widgets) for (const text of getVisibleTexts(widget)) texts.push(text);
		return texts;
	}

	/** Like Ctrl+Z, it does nothing if the undo stack is empty. */
	undo(): void {
		const history = this.world.getState(createHistory);
		if (!history.undoStack.isEmpty()) history.undo();
		this.waitForPlugins();
	}

	redo(): void {
		const history = this.world.getState(createHistory);
		if (!history.redoStack.isEmpty()) history.redo();
		this.waitForPlugins();
	}

	/** Returns the names of the undoable steps, oldest first. */
	undoSteps(): string[] {
		return this.world.getState(createHistory).undoStack.map(({ name }) => name);
	}

	setTheme(name: ThemeName): void {
		if (name !== "Light" && name !== "Dark") throwError(`theme: expected "Light" or "Dark", got "${name}".`);
		setTheme(this.world, name);
		this.world.scheduler.runDeferred();
	}

	resize(width: number, height: number): void {
		for (const node of this.getWidgetNodes()) this.getWidget(node).resize(width, height);
	}

	/** Returns the mouse and keyboard controls of the widget whose title or name is `title`. */
	widget(title: string): Widget {
		const nodes = this.getWidgetNodes();
		const found = nodes.find((node) => node.name === title || node.readProperty("Title") === title);
		const names = nodes.map(({ name }) => name).join(", ");
		return this.getWidget(found ?? throwError(`There is no widget "${title}". Available widgets: ${names}.`));
	}

	/** An unfocused Studio window renders at a low frame rate. */
	setFocused(isFocused: boolean): void {
		this.frameIntervalSeconds = isFocused ? FRAME_SECONDS : UNFOCUSED_FRAME_SECONDS;
	}

	/** Opens a collaborator's Studio on this Team Create session. */
	invite(options?: Partial<StudioOptions>): Studio {
		const { isTeamCreate, userId } = this.world.getState(createEditorState);
		if (!isTeamCreate) throwError("Only a place in Team Create has collaborators. Open it with teamCreate = true.");
		const inviteeOptions = {
			userId: userId + 1,
			switches: getEditSwitches(this.world),
			...options,
			teamCreate: true,
		};
		return new Studio(this.universe, this.place, inviteeOptions, false, this);
	}

	/** Saves and publishes the place, so that later servers and Studios start from its current state. */
	save(): void {
		this.place.services = savePlace(this.world);
		this.place.getModels = () => NO_MODELS;
	}

	close(): void {
		this.unloadPlugins();
		this.crash();
	}

	/** Stops Studio without notifying plugins. */
	crash(): void {
		this.world.scheduler.isStopped = true;
		this.teamCreateSession?.leave(this.world);
	}

	profile(): ProfileResult {
		return collectProfile(this.world);
	}

	census(): ResourceCounts {
		return countResources(this.world);
	}

	protected waitForPlugins(seconds = INPUT_DELAY_SECONDS): void {
		this.world.scheduler.runDeferred();
		this.universe.advance(seconds);
		this.widgets = toInstances(this.getWidgetNodes());
	}

	private getWidget(node: Node): Widget {
		if (!this.widgetByNode.has(node))
			this.widgetByNode.set(node, new Widget(node, (seconds) => this.waitForPlugins(seconds)));
		return this.widgetByNode.get(node)!;
	}

	private getWidgetNodes(): Node[] {
		return this.world.getService("PluginGuiService").children;
	}

	private findControl(
		findCandidates: (root: Node) => Node[],
		description: string,
		nearbyText: string | undefined,
	): Node {
		this.waitForPlugins();
		for (const widget of this.getWidgetNodes()) {
			const found = scrollToMatch(widget, findCandidates, nearbyText);
			if (found.size() > 1 && nearbyText === undefined)
				throwError(`There is more than one ${description}. Pass a nearby text, such as the scene's name.`);
			if (!found.isEmpty()) return found[0];
		}
		const location = nearbyText === undefined ? "" : ` for "${nearbyText}"`;
		return throwError(
			`There is no visible ${description}${location}. Visible text: ${this.texts().join(" | ").sub(1, 600)}`,
		);
	}
}
