// The scenario API for user actions in Studio outside plugin widgets.
/// <reference types="@rbxts/types/plugin" />
import { checkType } from "../datatypes/define";
import { fromLune } from "../datatypes/from-lune";
import { throwError } from "../host/errors";
import { fireInput } from "../input/buttons";
import { toInstance, checkNodeArgument } from "../instances/proxy";
import { cloneNode, setParent } from "../instances/tree";
import { createPromptState, getMenuActions } from "./actions";
import type { Node, World } from "../object-model";
import { AudibleSound, getRenderedCFrame, listAudibleSounds } from "./media";

export abstract class StudioControls {
	abstract readonly world: World;
	protected plugins: Node[] = [];

	/** Returns the labels of the plugins' actions, which a user can bind to keys. */
	actions(): string[] {
		return this.getActionNodes().map((action) => action.readProperty<string>("Text"));
	}

	trigger(name: string): void {
		const action = this.getActionNodes().find(
			(node) => node.readProperty("ActionId") === name || node.readProperty("Text") === name,
		);
		fireInput(
			action ?? throwError(`There is no action "${name}". Available actions: ${this.actions().join(", ")}.`),
			"Triggered",
		);
		this.waitForPlugins();
	}

	/** Returns the labels in the open PluginMenu. */
	menu(): string[] {
		const { menu } = this.world.getState(createPromptState);
		return menu === undefined ? [] : getMenuActions(menu.node).map((action) => action.readProperty<string>("Text"));
	}

	/** Selects the entry labeled `text` in the open menu. Without `text`, dismisses the menu. */
	choose(text?: string): void {
		const { node, resolve } = this.world.getState(createPromptState).menu ?? throwError("No menu is open.");
		const action = getMenuActions(node).find((entry) => entry.readProperty("Text") === text);
		if (action === undefined && text !== undefined)
			throwError(`The menu has no "${text}": ${this.menu().join(", ")}.`);
		resolve(action);
		this.waitForPlugins();
	}

	/** Sets the file to select at the next file prompt. Without a file, the prompt is cancelled. */
	offerFile(name: string, bytes: string): void {
		const file = { name: checkType(name, "string", "offerFile"), bytes: checkType(bytes, "string", "offerFile") };
		this.world.getState(createPromptState).file = file;
	}

	select(items: Instance[]): void {
		toInstance<Selection>(this.world.getService("Selection")).Set(items);
		this.waitForPlugins();
	}

	/** Simulates Ctrl+D. Unlike Clone, it copies a non-Archivable instance, and the copy is Archivable. */
	duplicate(item: Instance): Instance {
		const original = checkNodeArgument(item);
		const isArchivable = original.readProperty("Archivable");
		original.values.set("Archivable", true);
		const copy = cloneNode(original)!;
		original.values.set("Archivable", isArchivable);
		setParent(copy, original.parent);
		this.select([toInstance(copy)]);
		return toInstance(copy);
	}

	/** Moves the viewport camera to `cframe`. */
	moveCamera(cframe: CFrame): void {
		const camera = this.world.getService("Workspace").readProperty<Node>("CurrentCamera");
		const target = checkType(fromLune(cframe), "CFrame", "moveCamera");
		const transform = target.mul(camera.readProperty<CFrame>("CFrame").Inverse());
		camera.writeProperty("Focus", transform.mul(camera.readProperty<CFrame>("Focus")));
		camera.writeProperty("CFrame", target);
		this.waitForPlugins();
	}

	audible(): AudibleSound[] {
		return listAudibleSounds(this.world);
	}

	/** Returns where the viewport renders `part`, according to its joints. */
	drawnAt(part: Instance): CFrame {
		return getRenderedCFrame(checkNodeArgument(part, "BasePart"));
	}

	protected abstract waitForPlugins(): void;

	private getActionNodes(): Node[] {
		const actions: Node[] = [];
		for (const pluginNode of this.plugins)
			for (const node of pluginNode.children) if (node.isA("PluginAction")) actions.push(node);
		return actions;
	}
}
