// The state of a world that is open in Studio, and the members that only plugins may call.
/// <reference types="@rbxts/types/plugin" />
import { throwError } from "../host/errors";
import { registerBehaviour } from "../instances/behaviour";
import type { Node, World } from "../object-model";
import { checkNodeArgument, toInstances } from "../instances/proxy";

export interface EditorState {
	/** Studio starts every plugin again inside a playtest. */
	isPlaytest: boolean;
	/** Roblox does not document whether a history recording captures voxels and material colors. */
	recordsTerrain: boolean;
	isTeamCreate: boolean;
	userId: number;
	selection: Node[];
}

export function createEditorState(): EditorState {
	return { isPlaytest: false, recordsTerrain: true, isTeamCreate: false, userId: 1, selection: [] };
}

/** Returns the editor state for a plugin-only member. Throws if `world` is a running game. */
export function requireEditor({ world }: { world: World }, memberName: string): EditorState {
	if (!world.isEditor) throwError(`The current thread cannot call '${memberName}' (lacking capability Plugin)`);
	return world.getState(createEditorState);
}

function changeSelection(service: Node, memberName: string, transform: (selected: Node[]) => Node[]): void {
	const editor = requireEditor(service, memberName);
	const [previousSelection, newSelection] = [editor.selection, transform(editor.selection)];
	editor.selection = newSelection;
	if (
		newSelection.size() !== previousSelection.size() ||
		newSelection.some((node) => !previousSelection.includes(node))
	)
		service.fireEvent("SelectionChanged");
}

const toNodes = (items: Instance[]): Node[] => items.map((item) => checkNodeArgument(item));

registerBehaviour("Selection", {
	methods: {
		Get: (node) => toInstances(requireEditor(node, "Get").selection.filter(({ isInGame }) => isInGame)),
		Set: (node, items) => changeSelection(node, "Set", () => toNodes(items)),
		Add: (node, items) =>
			changeSelection(node, "Add", (selected) => [
				...selected,
				...toNodes(items).filter((item) => !selected.includes(item)),
			]),
		Remove: (node, items) =>
			changeSelection(node, "Remove", (selected) => selected.filter((item) => !toNodes(items).includes(item))),
	},
	// The type definitions lack this event.
	events: ["SelectionChanged" as never],
});

registerBehaviour("RunService", {
	methods: {
		IsEdit: (node) => !requireEditor(node, "IsEdit").isPlaytest,
		IsRunning: ({ world }) => !world.isEditor || world.getState(createEditorState).isPlaytest,
		// In edit mode Studio is both a client and a server, except in Team Create.
		IsServer: ({ world }) =>
			world.side === "server" || (world.isEditor && !world.getState(createEditorState).isTeamCreate),
	},
});
