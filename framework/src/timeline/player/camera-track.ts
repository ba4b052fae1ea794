// Plays a timeline's camera tracks.
import { GuiService } from "@rbxts/services";

import { lazyImport } from "../../core/lazy";
import type { PropertyKey, PropertyTrack } from "../types";
import type { CameraClaim } from "./camera-controller";
import { KeyframeCurve } from "./curve";
import { findKeyIndex } from "./key-search";

export const DEFAULT_FIELD_OF_VIEW = 70;
/** Allows for the rounding of stored key times. */
const TIME_TOLERANCE_SECONDS = 1e-5;

const cameraController = lazyImport(() => import("./camera-controller"));

export interface CameraView {
	cframe: CFrame;
	fieldOfView: number;
}

/**
 * Returns whether the timeline controls the camera from the key at `index` on. A last key does if it is reached by a
 * cut.
 */
export function controlsCamera(keys: readonly PropertyKey[], index: number): boolean {
	if (index < 0 || keys[index].release === true) return false;
	if (index < keys.size() - 1 || index === 0 || keys[index].ease?.style === "Hold") return true;
	const previousKey = keys[index - 1];
	return previousKey.release === true || previousKey.ease?.style === "Hold";
}

/** Of the curves that control the camera at `time`, returns the index of the one with the latest key, or -1. */
export function findActiveCurveIndex(curves: readonly KeyframeCurve[], time: number): number {
	let [activeIndex, latestKeyTime] = [-1, -math.huge];
	for (const curveIndex of $range(0, curves.size() - 1)) {
		const { keys } = curves[curveIndex];
		const keyIndex = findKeyIndex(keys, time);
		// The last key is visible at exactly its own time, as when the playhead is on it.
		const isOnKey =
			keyIndex >= 0 && keys[keyIndex].release !== true && time - keys[keyIndex].time < TIME_TOLERANCE_SECONDS;
		if ((isOnKey || controlsCamera(keys, keyIndex)) && keys[keyIndex].time > latestKeyTime)
			[activeIndex, latestKeyTime] = [curveIndex, keys[keyIndex].time];
	}
	return activeIndex;
}

export class CameraTrackPlayer implements CameraClaim {
	locksControls = true;
	readonly isLowPriority = true;
	private readonly cframeCurves: KeyframeCurve[];
	private readonly fieldOfViewCurve?: KeyframeCurve;
	private hasClaim = false;

	constructor(
		private readonly cframeTracks: readonly PropertyTrack[],
		fieldOfViewTrack: PropertyTrack | undefined,
	) {
		this.cframeCurves = cframeTracks.map(({ keys }) => new KeyframeCurve(keys));
		this.fieldOfViewCurve = fieldOfViewTrack && new KeyframeCurve(fieldOfViewTrack.keys);
	}

	/** Returns nil while the player controls the camera. With `isReducedMotion`, the view cuts from key to key. */
	getView(time: number, isReducedMotion = false): CameraView | undefined {
		const trackIndex = findActiveCurveIndex(this.cframeCurves, time);
		if (trackIndex < 0) return undefined;
		const curve = this.cframeCurves[trackIndex];
		const sampleTime = isReducedMotion ? curve.keys[findKeyIndex(curve.keys, time)].time : time;
		const fieldOfView =
			(this.fieldOfViewCurve?.getValue(sampleTime) as number | undefined) ?? DEFAULT_FIELD_OF_VIEW;
		this.locksControls = this.cframeTracks[trackIndex].keepsControls !== true;
		return { cframe: curve.getValue(sampleTime) as CFrame, fieldOfView: math.clamp(fieldOfView, 1, 120) };
	}

	step(time: number): void {
		if (findActiveCurveIndex(this.cframeCurves, time) < 0) return this.stop();
		const { cframe, fieldOfView } = this.getView(time, GuiService.ReducedMotionEnabled)!;
		if (!this.hasClaim) cameraController().claimCamera(this);
		this.hasClaim = true;
		cameraController().aimCamera(this, cframe, fieldOfView);
	}

	stop(): void {
		if (this.hasClaim) cameraController().releaseCamera(this);
		this.hasClaim = false;
	}
}
