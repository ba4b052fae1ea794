// Renders on demand, and never queues frames ahead of the GPU. If frames are slow, as with software rendering, it renders
// drafts while the view changes, and a full-quality frame once the view is idle.

const SLOW_FRAME_MILLISECONDS = 70;
const IDLE_MILLISECONDS = 200;

export interface FrameRenderer {
	draw(isDraft: boolean): void;
	/** Returns whether the GPU is still processing the previous frame. */
	isDrawing(): boolean;
	/** Called with true when the screen is out of date, and with false when it is current again. */
	setBusy(isBusy: boolean): void;
}

export class FrameLoop {
	private isRunning = false;
	private isFrameRequested = false;
	private lastRequestTime = 0;
	private isDraft = false;
	/** When the pending full-quality frame was submitted. */
	private frameStartTime?: number;
	/** A single slow frame may only be compiling shaders or uploading new geometry. */
	private consecutiveSlowFrameCount = 0;

	constructor(private readonly renderer: FrameRenderer) {}

	requestFrame(): void {
		this.isFrameRequested = true;
		this.lastRequestTime = performance.now();
		if (this.isRunning) return;
		this.isRunning = true;
		this.renderer.setBusy(true);
		requestAnimationFrame(() => this.onAnimationFrame());
	}

	private onAnimationFrame(): void {
		if (!this.renderer.isDrawing()) {
			const now = performance.now();
			if (this.frameStartTime !== undefined)
				this.consecutiveSlowFrameCount =
					now - this.frameStartTime > SLOW_FRAME_MILLISECONDS ? this.consecutiveSlowFrameCount + 1 : 0;
			this.frameStartTime = undefined;
			if (this.isFrameRequested) this.draw(this.consecutiveSlowFrameCount >= 2);
			else if (!this.isDraft) this.isRunning = false;
			else if (now - this.lastRequestTime > IDLE_MILLISECONDS) this.draw(false);
		}
		if (this.isRunning) requestAnimationFrame(() => this.onAnimationFrame());
		else this.renderer.setBusy(false);
	}

	private draw(isDraft: boolean): void {
		this.isDraft = isDraft;
		this.frameStartTime = isDraft ? undefined : performance.now();
		this.renderer.draw(isDraft);
		// Reset after drawing, which may itself move the camera and request a frame.
		this.isFrameRequested = false;
	}
}
