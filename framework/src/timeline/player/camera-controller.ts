// Gives control of the player's camera to the latest claim, and restores the camera when the last claim is released.
import { Players, RunService, Workspace } from "@rbxts/services";

import { setControlsLocked } from "./movement-lock";

export interface CameraClaim {
	readonly locksControls: boolean;
	/** If true, every other claim takes precedence, even an earlier one. */
	readonly isLowPriority?: boolean;
}

interface SavedCameraState {
	camera: Camera;
	cameraType: Enum.CameraType;
	cframe: CFrame;
	focus: CFrame;
	fieldOfView: number;
}

/** The engine renders the most detail near the camera's Focus. */
const FOCUS_OFFSET = new CFrame(0, 0, -20);

/** In ascending priority. The last claim controls the camera. */
const claims: CameraClaim[] = [];
let savedState: SavedCameraState | undefined;

/** Returns nil in Studio's edit mode, where Team Create has a LocalPlayer too. */
function findLocalPlayer(): Player | undefined {
	return RunService.IsRunning() ? Players.LocalPlayer : undefined;
}

function isPlayerDead(): boolean {
	const humanoid = findLocalPlayer()?.Character?.FindFirstChildOfClass("Humanoid");
	return humanoid !== undefined && humanoid.Health <= 0;
}

function restoreCamera(): void {
	setControlsLocked(false);
	if (savedState === undefined) return;
	const { camera, cameraType, cframe, focus, fieldOfView } = savedState;
	savedState = undefined;
	camera.CFrame = cframe;
	camera.Focus = focus;
	camera.FieldOfView = fieldOfView;
	if (camera.CameraType === Enum.CameraType.Scriptable) camera.CameraType = cameraType;
}

export function claimCamera(claim: CameraClaim): void {
	if (claim.isLowPriority === true) claims.unshift(claim);
	else claims.push(claim);
}

export function releaseCamera(claim: CameraClaim): void {
	const index = claims.indexOf(claim);
	if (index >= 0) claims.remove(index);
	if (claims.isEmpty()) restoreCamera();
}

/** Call it on every frame. It has no effect if another claim takes precedence, or between a death and the respawn. */
export function aimCamera(claim: CameraClaim, cframe: CFrame, fieldOfView: number): void {
	if (claim !== claims[claims.size() - 1]) return;
	const camera = Workspace.CurrentCamera;
	if (camera === undefined || isPlayerDead()) return restoreCamera();
	if (savedState?.camera !== camera) {
		restoreCamera();
		const { CameraType: cameraType, CFrame: savedCFrame, Focus: focus, FieldOfView: savedFieldOfView } = camera;
		savedState = { camera, cameraType, cframe: savedCFrame, focus, fieldOfView: savedFieldOfView };
	}
	if (camera.CameraType !== Enum.CameraType.Scriptable) {
		// The engine sets CameraType when a character spawns, and that value becomes the one to restore.
		savedState.cameraType = camera.CameraType;
		camera.CameraType = Enum.CameraType.Scriptable;
	}
	camera.CFrame = cframe;
	camera.Focus = cframe.mul(FOCUS_OFFSET);
	camera.FieldOfView = fieldOfView;
	setControlsLocked(claim.locksControls && findLocalPlayer() !== undefined);
}
