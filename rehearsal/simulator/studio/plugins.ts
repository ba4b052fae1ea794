// Plugin startup and shutdown, and plugin toolbars, widgets and settings.
import { checkType, defineDatatype, getTypeName } from "../datatypes/define";
import { createVector2 } from "../datatypes/vectors";
import { throwError } from "../host/errors";
import { decodeJson, encodeJson } from "../host/json";
import { registerBehaviour } from "../instances/behaviour";
import { instantiateTemplates } from "../instances/place-file";
import { toInstance } from "../instances/proxy";
import { createNode, destroyNode } from "../instances/tree";
import type { InstanceTemplate, Node, World } from "../object-model";
import { FRAME_SECONDS } from "../runtime/settings";
import { createWorldGlobals } from "../runtime/globals";
import { createThreadOwner, ThreadOwner } from "../runtime/scheduler";
import { loadScript } from "../runtime/scripts";

interface WidgetInfo {
	InitialEnabled: boolean;
	FloatingXSize: number;
	FloatingYSize: number;
}

const wrapWidgetInfo = defineDatatype<DockWidgetPluginGuiInfo>("DockWidgetPluginGuiInfo", {});

export function createPluginState(): { owner: ThreadOwner; widgets: Node[]; settings: Map<string, string> } {
	return { owner: createThreadOwner(), widgets: [], settings: new Map() };
}

/** Holds the mouse position relative to a widget. */
export function createWidgetMouseState(): { position: Vector2 } {
	return { position: createVector2() };
}

export function addStudioGlobals(world: World): void {
	const globals = world.getState(createWorldGlobals);
	globals.settings = () => table.freeze({ Studio: toInstance(world.getService("Studio")) });
	globals.DockWidgetPluginGuiInfo = {
		new: (_dock: unknown, isEnabled = false, _overrides = false, width = 0, height = 0) =>
			wrapWidgetInfo({ InitialEnabled: isEnabled, FloatingXSize: width, FloatingYSize: height }),
	};
}

/** Runs each Script in `model`. Only those scripts get the global `plugin`; their modules do not. */
export function startPlugin(world: World, name: string, model: InstanceTemplate[]): Node {
	const pluginNode = createNode(world, "Plugin", name);
	instantiateTemplates(world, model, pluginNode);
	for (const node of pluginNode.getDescendants().filter((item) => item.isA("BaseScript"))) {
		const body = loadScript(node, { plugin: toInstance(pluginNode) });
		world.scheduler.resume(world.scheduler.createThread(body, pluginNode.getState(createPluginState).owner));
	}
	world.scheduler.runDeferred();
	return pluginNode;
}

/** Destroys the plugin's widgets and buttons, as Studio does. Its modules' connections remain, so that a test can detect leaks. */
export function stopPlugin(pluginNode: Node): void {
	pluginNode.fireEvent("Unloading");
	pluginNode.world.scheduler.runDeferred();
	const { owner, widgets } = pluginNode.getState(createPluginState);
	owner.isStopped = true;
	for (const widget of widgets) destroyNode(widget);
	destroyNode(pluginNode);
}

function createWidget(pluginNode: Node, id: string, info: DockWidgetPluginGuiInfo): Instance {
	const { world } = pluginNode;
	const { widgets } = pluginNode.getState(createPluginState);
	const widgetInfo = checkType(
		info,
		"DockWidgetPluginGuiInfo",
		"CreateDockWidgetPluginGuiAsync",
	) as unknown as WidgetInfo;
	if (widgets.some((widget) => widget.name === id))
		throwError(`Cannot create more than one PluginGui with id "${id}"`);
	world.scheduler.sleep(FRAME_SECONDS);
	const widget = createNode(world, "DockWidgetPluginGui", id, world.getService("PluginGuiService"));
	widget.values
		.set("Enabled", widgetInfo.InitialEnabled)
		.set("AbsoluteSize", createVector2(widgetInfo.FloatingXSize, widgetInfo.FloatingYSize));
	widgets.push(widget);
	return toInstance(widget);
}

function stringifyKeys(value: unknown): unknown {
	if (getTypeName(value) !== "table") return value;
	return new Map([...(value as Map<unknown, unknown>)].map(([key, item]) => [tostring(key), stringifyKeys(item)]));
}

/** Arrays are read back as dictionaries. A key or value that would corrupt Studio's settings file is silently stored as nil. */
function setSetting(pluginNode: Node, key: string, value: unknown): void {
	const json = encodeJson(stringifyKeys(value));
	const wouldCorrupt =
		checkType(key, "string", "SetSetting").find('[."\n\\]')[0] !== undefined ||
		json.find("\\\\", 1, true)[0] !== undefined;
	pluginNode.getState(createPluginState).settings.set(key, wouldCorrupt ? "null" : json);
}

registerBehaviour("Plugin", {
	methods: {
		CreateToolbar: (node, name) => toInstance(createNode(node.world, "PluginToolbar", name, node)),
		CreateDockWidgetPluginGui: createWidget,
		CreateDockWidgetPluginGuiAsync: createWidget,
		GetSetting: (node, key) => decodeJson(node.getState(createPluginState).settings.get(key) ?? "null"),
		SetSetting: setSetting,
	},
	events: ["Unloading"],
});

registerBehaviour("PluginToolbar", {
	methods: {
		CreateButton: (node, id, _tooltip, _icon, text) =>
			toInstance(createNode(node.world, "PluginToolbarButton", text ?? id, node)),
	},
});

registerBehaviour("PluginToolbarButton", { inert: ["SetActive"], events: ["Click"] });
registerBehaviour("PluginGui", {
	methods: { GetRelativeMousePosition: (node) => node.getState(createWidgetMouseState).position },
	hasInertEvents: true,
});
