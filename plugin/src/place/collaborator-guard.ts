// Studio's undo and redo restore whole values, whoever wrote them last. In Team Create this puts back what a
// collaborator has done since the step: their work in a scene that it added, and their length, lighting or terrain.
import type { Trove } from "@rbxts/trove";

import { findEnvironmentFolder, LENGTH_ATTRIBUTE, listScenes } from "../../../framework/src/scene/layout";

const ChangeHistoryService = game.GetService("ChangeHistoryService");

/** A collaborator's edit may still be replicating when a step is undone. */
const REPLICATION_TIMEOUT_SECONDS = 1;

/** The values of attributes by name, and of instances by instance. */
type Snapshot = ReadonlyMap<string | Instance, unknown>;

/** A scene's length, or its saved lighting or terrain. */
interface SharedValue {
	readonly isScene: boolean;
	/** The state at the start of this frame, and so before an undo in it. */
	settledSnapshot: Snapshot;
	settledParent?: Instance;
}

interface Step {
	readonly name: string;
	/** `before` is nil for a folder that the step created. */
	readonly changes: ReadonlyMap<Instance, { before?: Snapshot; after: Snapshot }>;
	/** The content of each scene that the step added. */
	readonly addedScenes: ReadonlyMap<Instance, Snapshot>;
}

function areSnapshotsEqual(a: Snapshot, b: Snapshot): boolean {
	return a.size() === b.size() && [...a].every(([key, value]) => b.get(key) === value);
}

function readValue(holder: Instance, isScene: boolean): Snapshot {
	const snapshot = new Map<string | Instance, unknown>();
	if (isScene) return snapshot.set(LENGTH_ATTRIBUTE, holder.GetAttribute(LENGTH_ATTRIBUTE));
	for (const [name, value] of holder.GetAttributes()) snapshot.set(name, value);
	for (const child of holder.GetChildren()) snapshot.set(child, true);
	return snapshot;
}

function restoreValue(holder: Instance, { isScene, settledSnapshot, settledParent }: SharedValue): void {
	for (const [key] of new Map([...readValue(holder, isScene), ...settledSnapshot])) {
		if (typeIs(key, "string")) holder.SetAttribute(key, settledSnapshot.get(key) as AttributeValue | undefined);
		else key.Parent = settledSnapshot.has(key) ? holder : undefined;
	}
	if (!isScene) holder.Parent = settledParent;
}

function readValues(): Map<Instance, { isScene: boolean; snapshot: Snapshot }> {
	const values = new Map<Instance, { isScene: boolean; snapshot: Snapshot }>();
	for (const scene of listScenes()) {
		const folders = (["Lighting", "Terrain"] as const).mapFiltered((name) => findEnvironmentFolder(scene, name));
		for (const holder of [scene, ...folders])
			values.set(holder, { isScene: holder === scene, snapshot: readValue(holder, holder === scene) });
	}
	return values;
}

function readSceneContent(scene: Instance): Snapshot {
	const snapshot = new Map<string | Instance, unknown>([...scene.GetAttributes()]);
	for (const instance of [scene, ...scene.GetDescendants()]) {
		const source = instance.IsA("ModuleScript") ? instance.Source : "";
		const placement = instance.IsA("BasePart") ? `${instance.CFrame} ${instance.Size}` : "";
		snapshot.set(instance, `${instance.Name} ${instance.GetAttributes().size()} ${source}${placement}`);
	}
	return snapshot;
}

export class CollaboratorGuard {
	private readonly undoStack: Step[] = [];
	private readonly redoStack: Step[] = [];
	private readonly valuesByHolder = new Map<Instance, SharedValue>();

	constructor(private readonly trove: Trove) {
		trove.connect(ChangeHistoryService.OnUndo, (name) => this.onReplayed(name, true));
		trove.connect(ChangeHistoryService.OnRedo, (name) => this.onReplayed(name, false));
	}

	/** Call it before the edit, and call its result after the recording is committed. */
	beginStep(name: string): () => void {
		const valuesBefore = readValues();
		return () => {
			const changes = new Map<Instance, { before?: Snapshot; after: Snapshot }>();
			const addedScenes = new Map<Instance, Snapshot>();
			const valuesAfter = readValues();
			for (const [holder, { isScene }] of valuesAfter)
				if (isScene && !valuesBefore.has(holder)) addedScenes.set(holder, readSceneContent(holder));
			for (const [holder, { isScene, snapshot: after }] of valuesAfter) {
				const before = valuesBefore.get(holder)?.snapshot;
				if (before !== undefined && areSnapshotsEqual(before, after)) continue;
				if (addedScenes.isEmpty() || before !== undefined) changes.set(holder, { before, after });
				this.watchValue(holder, isScene);
			}
			if (changes.isEmpty() && addedScenes.isEmpty()) return;
			this.redoStack.clear();
			this.undoStack.push({ name, changes, addedScenes });
		};
	}

	private watchValue(holder: Instance, isScene: boolean): void {
		if (this.valuesByHolder.has(holder)) return;
		const value: SharedValue = {
			isScene,
			settledSnapshot: readValue(holder, isScene),
			settledParent: holder.Parent,
		};
		this.valuesByHolder.set(holder, value);
		let isPending = false;
		const onChange = (): void => {
			if (isPending) return;
			isPending = true;
			task.delay(0, () => {
				isPending = false;
				value.settledSnapshot = readValue(holder, isScene);
				value.settledParent = holder.Parent;
			});
		};
		for (const signal of [holder.AttributeChanged, holder.ChildAdded, holder.ChildRemoved, holder.AncestryChanged])
			this.trove.connect(signal as RBXScriptSignal, onChange);
	}

	private onReplayed(name: string, isUndo: boolean): void {
		const [sourceStack, targetStack] = isUndo ? [this.undoStack, this.redoStack] : [this.redoStack, this.undoStack];
		const step = sourceStack[sourceStack.size() - 1] as Step | undefined;
		if (step?.name !== name) return;
		targetStack.push(sourceStack.pop()!);
		for (const [holder, { before, after }] of step.changes) {
			const [value, expected] = [this.valuesByHolder.get(holder)!, isUndo ? after : before];
			const isUnedited =
				expected === undefined
					? value.settledParent === undefined
					: areSnapshotsEqual(value.settledSnapshot, expected);
			if (isUnedited) continue;
			restoreValue(holder, value);
			warn(`Showrunner: "${name}" left ${holder.GetFullName()} as it is, because it has been edited since.`);
		}
		if (isUndo) for (const [scene, content] of step.addedScenes) this.keepEditedScene(scene, content);
	}

	private keepEditedScene(scene: Instance, content: Snapshot): void {
		// The parent is nil if a collaborator had deleted the scene.
		const parent = this.valuesByHolder.get(scene)!.settledParent;
		const restoreIfEdited = (): void => {
			if (parent === undefined || scene.Parent !== undefined) return;
			if (areSnapshotsEqual(readSceneContent(scene), content)) return;
			scene.Parent = parent;
			warn(`Showrunner: undo did not remove the scene "${scene.Name}", because it has been edited since.`);
		};
		restoreIfEdited();
		if (scene.Parent === undefined) task.delay(REPLICATION_TIMEOUT_SECONDS, restoreIfEdited);
	}
}
