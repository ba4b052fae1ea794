// Schedules a client's frames: at its own frame rate, between the server's frames, and delayed by hitches.
import type { ClientLink } from "../network/client-link";
import { FRAMES_PER_SECOND } from "../runtime/settings";
import { FallDetector } from "./fall-detector";

const EPSILON_SECONDS = 1e-6;
const VARIED_FRAME_RATES = [20, 30, 45, 60, 90, 144, 240];
const HITCH_INTERVAL_SECONDS_RANGE = [1, 6] as const;
const HITCH_DURATION_SECONDS_RANGE = [0.05, 0.4] as const;

export class ClientFrameScheduler {
	private nextFrameAt: number;
	private nextHitchAt = math.huge;
	private isInFrame = false;
	private readonly frameIntervalSeconds: number;
	private readonly fallDetector: FallDetector;

	constructor(
		private readonly link: ClientLink,
		frameRate: number | undefined,
	) {
		const { context, random } = link.client;
		const isVaried = context.switches.frameRates === "varied";
		const defaultFrameRate = isVaried
			? VARIED_FRAME_RATES[random.NextInteger(0, VARIED_FRAME_RATES.size() - 1)]
			: FRAMES_PER_SECOND;
		this.frameIntervalSeconds = 1 / (frameRate ?? defaultFrameRate);
		this.nextFrameAt = context.time + this.frameIntervalSeconds;
		link.client.receivePackets = () => link.toClientChannel.deliverDuePackets();
		this.fallDetector = new FallDetector(link);
		if (context.switches.hitches === "some") this.scheduleNextHitch();
	}

	/** Runs the frames that have become due since the last server frame, each with the clock set back to its own time. */
	runDueFrames(): void {
		const { client } = this.link;
		const { context } = client;
		const now = context.time;
		while (this.nextFrameAt <= now + EPSILON_SECONDS && !client.scheduler.isStopped) {
			if (this.nextFrameAt < now - EPSILON_SECONDS) context.time = this.nextFrameAt;
			this.nextFrameAt = context.time + this.frameIntervalSeconds;
			this.isInFrame = true;
			client.runFrame();
			this.isInFrame = false;
			this.fallDetector.checkFloor();
			if (context.time >= this.nextHitchAt) {
				this.addHitch(
					client.random.NextNumber(HITCH_DURATION_SECONDS_RANGE[0], HITCH_DURATION_SECONDS_RANGE[1]),
				);
				this.scheduleNextHitch();
			}
			context.time = now;
		}
	}

	/** Delays the next frame by `seconds`. During a client frame the clock also advances immediately, as it does during slow work. */
	addHitch(seconds: number): void {
		const { context } = this.link.client;
		this.nextFrameAt = math.max(this.nextFrameAt, context.time) + seconds;
		if (this.isInFrame) context.time += seconds;
	}

	private scheduleNextHitch(): void {
		this.nextHitchAt =
			this.nextFrameAt +
			this.link.client.random.NextNumber(HITCH_INTERVAL_SECONDS_RANGE[0], HITCH_INTERVAL_SECONDS_RANGE[1]);
	}
}
