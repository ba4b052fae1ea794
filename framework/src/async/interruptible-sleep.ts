import { Condition } from "./condition";

/** A sleep that another thread can end early. An interrupt while no thread sleeps ends the next sleep at once. */
export class InterruptibleSleep {
	private isInterrupted = false;
	private readonly interrupted = new Condition();

	sleep(seconds: number): void {
		this.interrupted.waitUntil(seconds, () => this.isInterrupted);
		this.isInterrupted = false;
	}

	interrupt(): void {
		this.isInterrupted = true;
		this.interrupted.notifyAll();
	}
}
