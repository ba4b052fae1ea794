// Records every change to the place as one undo step, or rolls it back.
import { HttpService, RunService, Workspace } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { removeErrorCode } from "../../../framework/src/core/error-code";
import type { Outcome } from "../../../framework/src/core/outcome";
import { CollaboratorGuard } from "./collaborator-guard";
import { isTeamCreate } from "./team-create";
import { differsFromSnapshot, restoreTerrainSnapshot, takeTerrainSnapshot, TerrainSnapshot } from "./terrain-snapshot";

const ChangeHistoryService = game.GetService("ChangeHistoryService");

/** An attribute of Terrain. Each terrain step sets a new id, which identifies the current step after undo or redo. */
const STEP_ID_ATTRIBUTE = "SceneManagerStep";
const MAX_TERRAIN_STEP_COUNT = 10;

interface TerrainState {
	stepId: unknown;
	snapshot: TerrainSnapshot;
}

/** Roblox does not guarantee that a recording includes voxels and material colors, so each step stores snapshots. */
interface TerrainStep {
	name: string;
	before: TerrainState;
	after: TerrainState;
}

function captureTerrainState(): TerrainState {
	return { stepId: Workspace.Terrain.GetAttribute(STEP_ID_ATTRIBUTE), snapshot: takeTerrainSnapshot() };
}

export type ChangeOutcome = Outcome<"Playtest" | "RecordingUnavailable" | "Failed">;

const FAILURE_MESSAGES = {
	Playtest: "Stop the playtest first.",
	RecordingUnavailable:
		"Studio would not record an undo step, because another edit or a playtest is in progress. Try again.",
	Failed: "The action failed:",
};

export function formatChangeFailure({ reason, message }: ChangeOutcome & { ok: false }): string {
	return `Nothing was changed. ${FAILURE_MESSAGES[reason]}${message === undefined ? "" : ` ${message}`}`;
}

export class UndoHistory {
	private readonly undoStack: TerrainStep[] = [];
	private readonly redoStack: TerrainStep[] = [];
	private readonly trove = new Trove();
	private readonly collaboratorGuard = new CollaboratorGuard(this.trove);

	constructor() {
		this.trove.connect(ChangeHistoryService.OnUndo, (undoName) =>
			this.syncTerrain(undoName, this.undoStack, this.redoStack, "before"),
		);
		this.trove.connect(ChangeHistoryService.OnRedo, (undoName) =>
			this.syncTerrain(undoName, this.redoStack, this.undoStack, "after"),
		);
	}

	/** Runs `edit`, which must not yield, as one undo step. If it throws, its changes are rolled back. */
	recordChange(undoName: string, edit: () => void, changesTerrain = false): ChangeOutcome {
		if (RunService.IsRunning()) return { ok: false, reason: "Playtest" };
		const recordingId = ChangeHistoryService.TryBeginRecording(undoName, undoName);
		if (recordingId === undefined) return { ok: false, reason: "RecordingUnavailable" };

		const commitGuard = isTeamCreate() ? this.collaboratorGuard.beginStep(undoName) : undefined;
		const terrainStep: Partial<TerrainStep> = { name: undoName };
		const [succeeded, errorMessage] = pcall(() => {
			if (changesTerrain) terrainStep.before = captureTerrainState();
			edit();
			if (!changesTerrain) return;
			Workspace.Terrain.SetAttribute(STEP_ID_ATTRIBUTE, HttpService.GenerateGUID(false));
			terrainStep.after = captureTerrainState();
		});
		if (!succeeded) {
			if (terrainStep.before !== undefined) pcall(restoreTerrainSnapshot, terrainStep.before.snapshot);
			ChangeHistoryService.FinishRecording(recordingId, Enum.FinishRecordingOperation.Cancel);
			return { ok: false, reason: "Failed", message: removeErrorCode(errorMessage) };
		}
		ChangeHistoryService.FinishRecording(recordingId, Enum.FinishRecordingOperation.Commit);
		commitGuard?.();
		if (changesTerrain) {
			this.redoStack.clear();
			if (this.undoStack.push(terrainStep as TerrainStep) > MAX_TERRAIN_STEP_COUNT) this.undoStack.shift();
		}
		return { ok: true };
	}

	stop(): void {
		this.trove.clean();
	}

	private syncTerrain(
		undoName: string,
		sourceStack: TerrainStep[],
		targetStack: TerrainStep[],
		stateKey: "before" | "after",
	): void {
		const step = sourceStack[sourceStack.size() - 1] as TerrainStep | undefined;
		if (step?.name !== undoName) return;
		const { stepId, snapshot } = step[stateKey];
		const isCurrentStep = (): boolean => Workspace.Terrain.GetAttribute(STEP_ID_ATTRIBUTE) === stepId;
		if (!isCurrentStep()) return;
		targetStack.push(sourceStack.pop()!);
		if (!differsFromSnapshot(snapshot)) return;
		if (isTeamCreate() && differsFromSnapshot(step[stateKey === "before" ? "after" : "before"].snapshot))
			warn(`Showrunner: the terrain was not restored for "${undoName}", because it has been edited since.`);
		else if (isCurrentStep()) restoreTerrainSnapshot(snapshot);
	}
}
