// Tracks one mouse button press until its release, even outside the widget.
import { RunService } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

export interface Modifiers {
	shift: boolean;
	/** Ctrl, or Cmd on a Mac. */
	ctrl: boolean;
	alt: boolean;
}

export interface Gesture {
	/** Called on each frame after the mouse has left the press position. */
	onMove?: (point: Vector2) => void;
	onRelease?: (hasMoved: boolean) => void;
	/**
	 * Called after a second click at the same position. The first click's handler is used, because rows may have moved.
	 */
	onDoubleClick?: () => void;
	onCancel?: () => void;
}

/** A press that moves at most this far is still a click. */
const DRAG_THRESHOLD_PIXELS = 3;
const DOUBLE_CLICK_SECONDS = 0.4;

export function getModifiers(input: InputObject): Modifiers {
	return {
		shift: input.IsModifierKeyDown(Enum.ModifierKey.Shift),
		ctrl: input.IsModifierKeyDown(Enum.ModifierKey.Ctrl) || input.IsModifierKeyDown(Enum.ModifierKey.Meta),
		alt: input.IsModifierKeyDown(Enum.ModifierKey.Alt),
	};
}

interface MousePress {
	input: InputObject;
	button: Enum.UserInputType;
	gesture: Gesture;
	startPosition: Vector2;
	hasMoved: boolean;
}

/** A widget receives no mouse events outside its bounds, so the position and the button state are polled. */
export class PointerTracker {
	private readonly pressTrove = new Trove();
	private press?: MousePress;
	private lastClick?: { releasedAt: number; press: MousePress };

	constructor(private readonly widget: PluginGui) {}

	isPressed(): boolean {
		return this.press !== undefined;
	}

	getPosition(): Vector2 {
		return this.widget.GetRelativeMousePosition();
	}

	beginPress(input: InputObject, gesture: Gesture): void {
		this.pressTrove.connect(RunService.Heartbeat, () => this.pollInput());
		this.press = {
			input,
			button: input.UserInputType,
			gesture,
			startPosition: this.getPosition(),
			hasMoved: false,
		};
	}

	/** Handles a release over the widget. InputEnded can also fire when the mouse only leaves an object. */
	handleInputEnded(input: InputObject): void {
		if (input.UserInputType === this.press?.button && input.UserInputState === Enum.UserInputState.End)
			this.releasePress();
	}

	cancelPress(): void {
		this.takePress()?.gesture.onCancel?.();
	}

	private pollInput(): void {
		const state = this.press?.input.UserInputState;
		if (state === Enum.UserInputState.Cancel) this.cancelPress();
		else if (state === Enum.UserInputState.End) this.releasePress();
		else this.updatePosition();
	}

	private updatePosition(): void {
		const { press } = this;
		if (press === undefined) return;
		const point = this.getPosition();
		press.hasMoved ||= point.sub(press.startPosition).Magnitude > DRAG_THRESHOLD_PIXELS;
		if (press.hasMoved) press.gesture.onMove?.(point);
	}

	private releasePress(): void {
		this.updatePosition();
		const press = this.takePress();
		if (press === undefined) return;
		const { gesture, button, startPosition, hasMoved } = press;
		const previousClick = this.lastClick;
		const isSecondClick =
			previousClick?.press.button === button &&
			os.clock() - previousClick.releasedAt < DOUBLE_CLICK_SECONDS &&
			startPosition.sub(previousClick.press.startPosition).Magnitude <= DRAG_THRESHOLD_PIXELS;
		this.lastClick = hasMoved || isSecondClick ? undefined : { releasedAt: os.clock(), press };
		gesture.onRelease?.(hasMoved);
		if (isSecondClick && !hasMoved) previousClick.press.gesture.onDoubleClick?.();
	}

	private takePress(): MousePress | undefined {
		const { press } = this;
		this.press = undefined;
		this.pressTrove.clean();
		return press;
	}
}
