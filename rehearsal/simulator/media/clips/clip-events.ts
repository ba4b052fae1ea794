// Fires the markers and keyframes that a track passes in one step.
import { pack } from "../../host/varargs";
import type { Node } from "../../object-model";
import type { Clip, ClipEvent } from "./clip";

/** The positions that a track passes in one direction. It includes `from`, and `to` only if `isClosed`. */
export interface ClipSpan {
	from: number;
	to: number;
	isClosed: boolean;
}

function findPassedEvents(events: ClipEvent[], spans: ClipSpan[]): ClipEvent[] {
	const passedEvents: ClipEvent[] = [];
	for (const { from, to, isClosed } of spans) {
		const [min, max, lastIndex] = [math.min(from, to), math.max(from, to), events.size() - 1];
		for (const index of $range(0, lastIndex)) {
			const event = events[to < from ? lastIndex - index : index];
			if (event.time >= min && event.time <= max && (isClosed || event.time !== to)) passedEvents.push(event);
		}
	}
	return passedEvents;
}

/** All markers fire before the first keyframe, as recorded in Studio. */
export function fireClipEvents(track: Node, { markers, keyframes }: Clip, spans: ClipSpan[]): void {
	for (const { name, value } of findPassedEvents(markers, spans)) track.fireEvent(`Marker:${name}`, pack(value));
	for (const { name } of findPassedEvents(keyframes, spans)) track.fireEvent("KeyframeReached", pack(name));
}
