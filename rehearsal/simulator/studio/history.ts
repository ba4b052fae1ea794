// ChangeHistoryService. Only changes made to the place during a recording can be undone.
import { checkEnumArgument } from "../datatypes/enums";
import { throwError } from "../host/errors";
import { pack } from "../host/varargs";
import { writeAttribute } from "../instances/attributes";
import { registerBehaviour } from "../instances/behaviour";
import { hasTag, setTag } from "../instances/tags";
import { renameNode, setParent } from "../instances/tree";
import type { Node, WorldObserver, World } from "../object-model";
import { createEditorState, requireEditor } from "./editor";

interface HistoryChange {
	undo: () => void;
	redo: () => void;
}

interface HistoryStep {
	name: string;
	displayName?: string;
	changes: HistoryChange[];
}

function writeValue(node: Node, name: string, value: unknown): void {
	if (name === "Name") renameNode(node, value as string);
	// Voxels and material colors are stored like properties, but have no value until they first change.
	else if (value === undefined && !node.classInfo.properties.has(name)) node.values.delete(name);
	else node.writeProperty(name, value);
}

export class History implements WorldObserver {
	readonly undoStack: HistoryStep[] = [];
	readonly redoStack: HistoryStep[] = [];
	recording?: HistoryStep & { id: string };
	private recordingCount = 0;

	constructor(private readonly world: World) {
		world.observers.push(this);
	}

	propertyChanged(node: Node, name: string, previous: unknown): void {
		if (this.recording === undefined) return;
		const isVoxelData = node.isA("Terrain") && name !== "Name" && !node.classInfo.properties.has(name);
		if (isVoxelData && !this.world.getState(createEditorState).recordsTerrain) return;
		this.recordChange(node, previous, name === "Name" ? node.name : node.readProperty(name), (value) =>
			writeValue(node, name, value),
		);
	}

	attributeChanged(node: Node, name: string, previous: unknown): void {
		this.recordChange(node, previous, node.attributes!.get(name), (value) => writeAttribute(node, name, value));
	}

	tagChanged(node: Node, tag: string): void {
		this.recordChange(node, !hasTag(node, tag), hasTag(node, tag), (isTagged) => setTag(node, tag, isTagged));
	}

	parentChanged(node: Node, previous: Node | undefined): void {
		if (node.classInfo.isService) return;
		this.recordChange(node.isInGame ? node : previous, previous, node.parent, (parent) => {
			if (node.isParentLocked) this.world.log("warning", `Undo cannot restore ${node.name}: it was destroyed.`);
			else setParent(node, parent);
		});
	}

	beginRecording(name: string, displayName?: string): string | undefined {
		if (this.recording !== undefined || this.world.getState(createEditorState).isPlaytest) return undefined;
		this.recording = { id: `recording-${++this.recordingCount}`, name, displayName, changes: [] };
		this.world.getService("ChangeHistoryService").fireEvent("OnRecordingStarted", pack(name, displayName));
		return `recording-${this.recordingCount}`;
	}

	finishRecording(id: string, operation: EnumItem): void {
		const step = this.recording ?? throwError("FinishRecording: no recording is in progress");
		if (operation.Name !== "Cancel" && id !== step.id)
			throwError("FinishRecording: the identifier is not that of the recording");
		this.recording = undefined;
		const lastStep = this.undoStack[this.undoStack.size() - 1] as HistoryStep | undefined;
		if (operation.Name === "Cancel") this.revertStep(step);
		else if (!step.changes.isEmpty()) {
			this.redoStack.clear();
			if (operation.Name === "Append" && lastStep !== undefined)
				for (const change of step.changes) lastStep.changes.push(change);
			else this.undoStack.push(step);
		}
		this.world
			.getService("ChangeHistoryService")
			.fireEvent("OnRecordingFinished", pack(step.name, step.displayName, step.id, operation));
	}

	undo(): void {
		const step = this.undoStack.pop() ?? throwError("Attempt to undo with nothing to undo");
		this.revertStep(step);
		this.redoStack.push(step);
		this.world.getService("ChangeHistoryService").fireEvent("OnUndo", pack(step.displayName ?? step.name));
	}

	redo(): void {
		const step = this.redoStack.pop() ?? throwError("Attempt to redo with nothing to redo");
		for (const { redo } of [...step.changes]) redo();
		this.undoStack.push(step);
		this.world.getService("ChangeHistoryService").fireEvent("OnRedo", pack(step.displayName ?? step.name));
	}

	private revertStep({ changes }: HistoryStep): void {
		for (const index of $range(changes.size() - 1, 0, -1)) changes[index].undo();
	}

	/** Records the change only if `anchorNode` is part of the saved place. */
	private recordChange<T>(anchorNode: Node | undefined, oldValue: T, newValue: T, write: (value: T) => void): void {
		if (this.recording === undefined || anchorNode?.isInGame !== true) return;
		if (
			anchorNode.findAncestor(
				({ classInfo }) => classInfo.name === "PluginGuiService" || classInfo.name === "CoreGui",
			) !== undefined
		)
			return;
		if (anchorNode.findAncestor((ancestor) => !ancestor.readProperty<boolean>("Archivable")) !== undefined) return;
		this.recording.changes.push({ undo: () => write(oldValue), redo: () => write(newValue) });
	}
}

export function createHistory(world: World): History {
	return new History(world);
}

function requireHistory(node: Node, memberName: string): History {
	requireEditor(node, memberName);
	return node.world.getState(createHistory);
}

function describeLastStep(steps: HistoryStep[]): LuaTuple<[boolean, string]> {
	return $tuple(!steps.isEmpty(), (steps[steps.size() - 1] as HistoryStep | undefined)?.name ?? "");
}

registerBehaviour("ChangeHistoryService", {
	methods: {
		TryBeginRecording: (node, name, displayName) =>
			requireHistory(node, "TryBeginRecording").beginRecording(name, displayName),
		FinishRecording: (node, id, operation) =>
			requireHistory(node, "FinishRecording").finishRecording(
				id,
				checkEnumArgument("FinishRecordingOperation", operation),
			),
		IsRecordingInProgress: (node, id) => {
			const { recording } = requireHistory(node, "IsRecordingInProgress");
			return recording !== undefined && (id === undefined || id === recording.id);
		},
		Undo: (node) => requireHistory(node, "Undo").undo(),
		Redo: (node) => requireHistory(node, "Redo").redo(),
		GetCanUndo: (node) => describeLastStep(requireHistory(node, "GetCanUndo").undoStack),
		GetCanRedo: (node) => describeLastStep(requireHistory(node, "GetCanRedo").redoStack),
	},
	events: ["OnRecordingStarted", "OnRecordingFinished", "OnUndo", "OnRedo"],
});
