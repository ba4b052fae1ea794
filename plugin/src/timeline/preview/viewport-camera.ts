// Applies the timeline's camera to Studio's viewport. CameraType is unchanged, so the user can move the camera at any
// time.
import { Workspace } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import {
	backUpToAttribute,
	clearAttributeBackups,
	restoreFromAttributes,
} from "../../../../framework/src/timeline/attribute-backup";
import { DEFAULT_FIELD_OF_VIEW, CameraView } from "../../../../framework/src/timeline/player/camera-track";
import { isApproximatelyEqual } from "../../../../framework/src/scene/approximate-equality";

const CAMERA_PLACEMENT_PROPERTIES: Array<"CFrame" | "Focus"> = ["CFrame", "Focus"];
/** Lighting detail is highest near Focus, and Studio orbits around it when the user moves the camera. */
const FOCUS_OFFSET = new CFrame(0, 0, -20);

export class ViewportCamera {
	/** The last CFrame that was applied, while the timeline controls the camera. */
	private lastApplied?: { camera: Camera; cframe: CFrame };
	private readonly originalFieldOfView = Workspace.CurrentCamera?.FieldOfView ?? DEFAULT_FIELD_OF_VIEW;
	private readonly trove = new Trove();

	constructor() {
		// A user changes FieldOfView in order to key it, so that change is also restored on close.
		const signal = Workspace.CurrentCamera?.GetPropertyChangedSignal("FieldOfView");
		if (signal !== undefined) this.trove.connect(signal, () => this.backUpFieldOfView());
	}

	/** Returns true once each time that the user has moved the camera. Their position is then not restored. */
	detectUserMove(): boolean {
		if (this.lastApplied === undefined) return false;
		const { camera, cframe } = this.lastApplied;
		// Roll is ignored, because Studio may remove it.
		const { Position, LookVector } = camera.CFrame;
		if (isApproximatelyEqual(Position, cframe.Position) && isApproximatelyEqual(LookVector, cframe.LookVector))
			return false;
		this.lastApplied = undefined;
		clearAttributeBackups(camera, CAMERA_PLACEMENT_PROPERTIES);
		return true;
	}

	/** A nil CFrame or field of view restores the user's own. */
	applyView({ cframe, fieldOfView }: Partial<CameraView>): void {
		const camera = Workspace.CurrentCamera;
		if (camera === undefined) return;
		camera.FieldOfView = fieldOfView ?? this.originalFieldOfView;
		this.backUpFieldOfView();
		if (cframe === undefined) {
			if (this.lastApplied === undefined) return;
			restoreFromAttributes(camera, CAMERA_PLACEMENT_PROPERTIES);
			this.lastApplied = undefined;
			return;
		}
		for (const property of CAMERA_PLACEMENT_PROPERTIES) backUpToAttribute(camera, property, camera[property]);
		camera.CFrame = cframe;
		camera.Focus = cframe.mul(FOCUS_OFFSET);
		this.lastApplied = { camera, cframe: camera.CFrame };
	}

	close(): void {
		this.detectUserMove();
		this.backUpFieldOfView();
		this.trove.clean();
		if (Workspace.CurrentCamera !== undefined) restoreFromAttributes(Workspace.CurrentCamera);
	}

	private backUpFieldOfView(): void {
		const camera = Workspace.CurrentCamera;
		if (camera !== undefined && camera.FieldOfView !== this.originalFieldOfView)
			backUpToAttribute(camera, "FieldOfView", this.originalFieldOfView);
	}
}
