// Moves the handle by mouse, touch, keyboard or gamepad. Input is connected only while the track is in use.
import { UserInputService } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { onFrame, getServerTime } from "../../../../core/clock";
import type { SeekBarController } from "./controller";

const KEY_STEP_SECONDS = 5;
const STEP_SECONDS_BY_KEY = new Map<Enum.KeyCode, number>([
	[Enum.KeyCode.DPadLeft, -KEY_STEP_SECONDS],
	[Enum.KeyCode.DPadRight, KEY_STEP_SECONDS],
	[Enum.KeyCode.Left, -KEY_STEP_SECONDS],
	[Enum.KeyCode.Right, KEY_STEP_SECONDS],
]);
const THUMBSTICK_DEAD_ZONE = 0.25;
/** The time in which a fully tilted thumbstick moves the handle across the whole scene. */
const FULL_SWEEP_SECONDS = 5;

/** Follows the mouse button or touch that was pressed on the track. Returns a function that ends the drag. */
export function startPointerScrub(
	controller: SeekBarController,
	track: GuiObject,
	initialInput: InputObject,
): () => void {
	const isTouch = initialInput.UserInputType === Enum.UserInputType.Touch;
	const moveTo = ({ Position }: InputObject): void =>
		controller.scrubTo(
			((Position.X - track.AbsolutePosition.X) / math.max(1, track.AbsoluteSize.X)) * controller.getSceneLength(),
		);
	// A touch keeps one InputObject for its lifetime, which distinguishes it from a touch on the thumbstick.
	const isSamePointer = (input: InputObject, mouseType: Enum.UserInputType): boolean =>
		isTouch ? input === initialInput : input.UserInputType === mouseType;

	const trove = new Trove();
	const endDrag = (): void => trove.clean();
	trove.add(
		UserInputService.InputChanged.Connect((input) => {
			if (isSamePointer(input, Enum.UserInputType.MouseMovement)) moveTo(input);
		}),
	);
	trove.add(
		UserInputService.InputEnded.Connect((input) => {
			if (isSamePointer(input, Enum.UserInputType.MouseButton1)) endDrag();
		}),
	);
	trove.add(UserInputService.WindowFocusReleased.Connect(endDrag));
	trove.add(() => controller.endScrub());
	controller.beginScrub();
	moveTo(initialInput);
	return endDrag;
}

/**
 * Moves the handle by arrow keys, D-pad and thumbstick while the track is selected. Returns a function that stops it.
 */
export function startDirectionalScrub(controller: SeekBarController): () => void {
	let tilt = 0;
	let stopFrameUpdates: (() => void) | undefined;

	function setTilt(horizontalTilt: number): void {
		tilt = horizontalTilt;
		if (tilt === 0 && stopFrameUpdates !== undefined) {
			stopFrameUpdates();
			stopFrameUpdates = undefined;
			controller.endScrub();
		} else if (tilt !== 0 && stopFrameUpdates === undefined) {
			let previousTime = getServerTime();
			controller.beginScrub();
			stopFrameUpdates = onFrame((now) => {
				// The tilt is cubed, so that a slight tilt is precise enough to find a beat.
				controller.scrubTo(
					controller.getDisplayedTime() +
						(tilt ** 3 * (now - previousTime) * controller.getSceneLength()) / FULL_SWEEP_SECONDS,
				);
				previousTime = now;
			});
		}
	}

	const trove = new Trove();
	trove.add(
		UserInputService.InputBegan.Connect(({ KeyCode }) => {
			const stepSeconds = STEP_SECONDS_BY_KEY.get(KeyCode);
			if (stepSeconds === undefined || tilt !== 0) return;
			controller.beginScrub();
			controller.scrubTo(controller.getDisplayedTime() + stepSeconds);
			controller.endScrub();
		}),
	);
	trove.add(
		UserInputService.InputChanged.Connect(({ KeyCode, Position: { X, Y } }) => {
			// A mostly vertical tilt moves the GUI selection, so its horizontal component is ignored.
			if (KeyCode === Enum.KeyCode.Thumbstick1)
				setTilt(math.abs(X) > math.max(THUMBSTICK_DEAD_ZONE, math.abs(Y)) ? X : 0);
		}),
	);
	trove.add(
		UserInputService.InputEnded.Connect(({ KeyCode }) => {
			if (KeyCode === Enum.KeyCode.Thumbstick1) setTilt(0);
		}),
	);
	trove.add(UserInputService.GamepadDisconnected.Connect(() => setTilt(0)));
	trove.add(() => setTilt(0));
	return () => trove.clean();
}
