// Plays a timeline's caption tracks.
import { lazyImport } from "../../core/lazy";
import type { CaptionKey, CaptionsTrack, PropertyKey } from "../types";
import { KeyframeCurve } from "./curve";

const captionDisplay = lazyImport(() => import("../../media/captions/display"));

/** Returns a key for each time at which the visible text changes. Overlapping captions are joined with line breaks. */
function createTextKeys(tracks: readonly CaptionsTrack[]): PropertyKey[] {
	const pendingCaptions: Array<CaptionKey & { order: number }> = [];
	const changeTimes = new Set<number>();
	for (const { keys } of tracks) {
		for (const key of keys) {
			pendingCaptions.push({ ...key, order: pendingCaptions.size() });
			changeTimes.add(key.time).add(key.time + key.duration);
		}
	}
	pendingCaptions.sort((a, b) => (a.time !== b.time ? a.time > b.time : a.order > b.order));
	let visibleCaptions: CaptionKey[] = [];
	const textKeys = [...changeTimes].sort().map((time) => {
		while (!pendingCaptions.isEmpty() && pendingCaptions[pendingCaptions.size() - 1].time <= time)
			visibleCaptions.push(pendingCaptions.pop()!);
		// The end of one caption and the start of the next may differ by a rounding error.
		visibleCaptions = visibleCaptions.filter((key) => key.time + key.duration > time + 1e-5 && key.text !== "");
		return { time, value: visibleCaptions.map(({ text }) => text).join("\n") };
	});
	return [{ time: -math.huge, value: "" }, ...textKeys];
}

export class CaptionTrackPlayer {
	private readonly curve: KeyframeCurve;
	private text = "";

	/** `captionParent` defaults to the local player's PlayerGui. */
	constructor(
		tracks: readonly CaptionsTrack[],
		private readonly captionParent?: Instance,
	) {
		this.curve = new KeyframeCurve(createTextKeys(tracks));
	}

	step(time: number): void {
		this.setText(this.curve.getValue(time) as string);
	}

	stop(): void {
		this.setText("");
	}

	private setText(text: string): void {
		if (text === this.text) return;
		this.text = text;
		captionDisplay().showCaption(this, text === "" ? undefined : text, this.captionParent);
	}
}
