// A plugin's user interface outside its widgets: actions, menus and file prompts.
import { checkType } from "../datatypes/define";
import { throwError } from "../host/errors";
import { pack } from "../host/varargs";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance, checkNodeArgument, toOptionalInstance } from "../instances/proxy";
import { createNode } from "../instances/tree";
import type { Node, World } from "../object-model";
import { FRAME_SECONDS } from "../runtime/settings";
import { requireEditor } from "./editor";

const MAX_FILE_BYTES = 100 * 2 ** 20;

interface PromptState {
	/** The open menu, and the function that makes its ShowAsync return. */
	menu?: { node: Node; resolve: (action?: Node) => void };
	/** The file that the user will select at the next prompt. */
	file?: { name: string; bytes: string };
}

export function createPromptState(): PromptState {
	return {};
}

function createMenuEntries(): Node[] {
	return [];
}

function createFileState(): { bytes: string } {
	return { bytes: "" };
}

function createPluginMouse(pluginNode: Node): Node {
	return createNode(pluginNode.world, "PluginMouse");
}

function createAction(world: World, id: string, text: string, parent?: Node): Node {
	const action = createNode(world, "PluginAction", checkType(id, "string", "CreatePluginAction"), parent);
	action.values.set("ActionId", id).set("Text", checkType(text, "string", "CreatePluginAction"));
	return action;
}

/** Returns the actions of `menu`, including those of its submenus. */
export function getMenuActions(menu: Node, output: Node[] = []): Node[] {
	for (const entry of menu.getState(createMenuEntries)) {
		if (entry.isA("PluginMenu")) getMenuActions(entry, output);
		else output.push(entry);
	}
	return output;
}

function showMenu(node: Node): Instance | undefined {
	const prompts = node.world.getState(createPromptState);
	prompts.menu?.resolve();
	return node.world.scheduler.suspend((wake) => {
		const resolve = (action?: Node): void => {
			prompts.menu = undefined;
			action?.fireEvent("Triggered");
			wake(pack(toOptionalInstance(action)));
		};
		prompts.menu = { node, resolve };
	}) as Instance | undefined;
}

/** Returns nil if the prompt is cancelled, or if the file is too large or does not match `extensions`. */
function promptFile(service: Node, extensions?: unknown[]): Instance | undefined {
	requireEditor(service, "PromptImportFileAsync");
	const prompts = service.world.getState(createPromptState);
	const { file } = prompts;
	prompts.file = undefined;
	service.world.scheduler.sleep(FRAME_SECONDS);
	if (file === undefined || file.bytes.size() > MAX_FILE_BYTES) return undefined;
	const [extension = ""] = file.name.lower().match("%.([^.]*)$");
	if (extensions !== undefined && !(extensions as defined[]).includes(extension)) return undefined;
	const node = createNode(service.world, "File", file.name);
	node.values.set("Size", file.bytes.size());
	node.getState(createFileState).bytes = file.bytes;
	return toInstance(node);
}

registerBehaviour("Plugin", {
	methods: {
		CreatePluginAction: (pluginNode, id, text, statusTip, _icon, allowsBinding) => {
			if (pluginNode.children.some((child) => child.isA("PluginAction") && child.readProperty("ActionId") === id))
				throwError(`Cannot create more than one PluginAction with id "${id}"`);
			const action = createAction(pluginNode.world, id, text, pluginNode);
			action.values.set("StatusTip", statusTip).set("AllowBinding", allowsBinding ?? true);
			return toInstance(action);
		},
		CreatePluginMenu: (pluginNode, id, title) => {
			const menu = createNode(pluginNode.world, "PluginMenu", id);
			menu.values.set("Title", title ?? "");
			return toInstance(menu);
		},
		GetMouse: (pluginNode) => toInstance(pluginNode.getState(createPluginMouse)),
	},
});

registerBehaviour("PluginAction", { events: ["Triggered"] });

registerBehaviour("PluginMenu", {
	methods: {
		AddAction: (node, action) => {
			node.getState(createMenuEntries).push(checkNodeArgument(action, "PluginAction"));
		},
		AddMenu: (node, menu) => {
			node.getState(createMenuEntries).push(checkNodeArgument(menu, "PluginMenu"));
		},
		AddNewAction: (node, id, text) => {
			const action = createAction(node.world, id, text);
			node.getState(createMenuEntries).push(action);
			return toInstance(action);
		},
		AddSeparator: () => {},
		Clear: (node) => node.getState(createMenuEntries).clear(),
		ShowAsync: showMenu,
	},
});

registerBehaviour("StudioService", {
	methods: {
		GetUserId: (node) => requireEditor(node, "GetUserId").userId,
		PromptImportFile: promptFile,
		PromptImportFileAsync: promptFile,
	},
});

registerBehaviour("File", { methods: { GetBinaryContents: (node) => node.getState(createFileState).bytes } });
