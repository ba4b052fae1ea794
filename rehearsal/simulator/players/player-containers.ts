// Fills a player's Backpack, PlayerGui and script containers from their starter containers.
import { cloneNode, createNode, destroyNode, setParent } from "../instances/tree";
import type { Node } from "../object-model";

function copyChildren(source: Node | undefined, destination: Node, predicate = (_: Node): boolean => true): void {
	for (const copy of (source?.children ?? []).filter(predicate).mapFiltered(cloneNode)) setParent(copy, destination);
}

/** Copies the children of a starter script container. Unlike tools and GUIs, they need not be Archivable. */
export function copyStarterScripts(source: Node | undefined, destination: Node): void {
	for (const child of table.clone(source?.children ?? [])) {
		const isArchivable = child.readProperty<boolean>("Archivable");
		if (!isArchivable) child.values.set("Archivable", true);
		const copy = cloneNode(child)!;
		if (!isArchivable) child.values.set("Archivable", false);
		setParent(copy, destination);
	}
}

export function resetBackpack(player: Node): void {
	const previousBackpack = player.findChildOfClass("Backpack");
	if (previousBackpack !== undefined) destroyNode(previousBackpack);
	const backpack = createNode(player.world, "Backpack", "Backpack", player);
	copyChildren(player.world.getService("StarterPack"), backpack);
	copyChildren(player.findChildOfClass("StarterGear"), backpack);
}

function resetsOnSpawn(item: Node): boolean {
	if (item.world.getService("StarterGui").readProperty("ResetPlayerGuiOnSpawn") === false) return false;
	return !item.isA("LayerCollector") || item.readProperty<boolean>("ResetOnSpawn");
}

/** Destroys the children of `gui` that reset on respawn and satisfy `predicate`. */
export function clearGui(gui: Node, predicate = (_: Node): boolean => true): void {
	for (const item of gui.children.filter((child) => resetsOnSpawn(child) && predicate(child))) destroyNode(item);
}

function createPlayerGuiState(): { isPopulated: boolean } {
	return { isPopulated: false };
}

export function resetGui(player: Node): void {
	const gui = player.findChildOfClass("PlayerGui");
	if (gui === undefined) return;
	const state = gui.getState(createPlayerGuiState);
	const isFirstSpawn = !state.isPopulated;
	state.isPopulated = true;
	if (!isFirstSpawn) clearGui(gui);
	copyChildren(player.world.getService("StarterGui"), gui, (item) => isFirstSpawn || resetsOnSpawn(item));
}
