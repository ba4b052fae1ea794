// The kinds of instance state that the inspection tracks, and how each is read.
import { createLoadedTracks } from "../../simulator/classes/media/animation";
import type { Node } from "../../simulator/object-model";
import { toInstance } from "../../simulator/instances/proxy";

export interface TrackedProperty {
	/** "children" is the number of children with one class and name. "animation" is one asset on an Animator. */
	kind: "property" | "attribute" | "children" | "animation";
	name: string;
	className?: string;
	/** Unique among the tracked properties of one instance. */
	key: string;
}

/** The value of a playing sound, video or animation. A stopped one has the value false. */
export class ActivePlayback {
	constructor(
		readonly position: number,
		readonly isLooped: boolean,
	) {}
}

function readAnimation(animator: Node, assetUrl: string): ActivePlayback | false {
	const track = animator
		.getState(createLoadedTracks)
		.map((node) => toInstance<AnimationTrack>(node))
		.find((loadedTrack) => loadedTrack.IsPlaying && loadedTrack.Animation?.AnimationId === assetUrl);
	return track === undefined ? false : new ActivePlayback(track.TimePosition, track.Looped);
}

export function readTrackedProperty(node: Node, { kind, name, className }: TrackedProperty): unknown {
	if (kind === "attribute") return node.attributes?.get(name);
	if (kind === "animation") return readAnimation(node, name);
	if (kind === "children")
		return node.children.filter((child) => child.name === name && child.classInfo.name === className).size();
	if (name === "TimeOfDay") return toInstance<Lighting>(node).ClockTime;
	if (name !== "Playing" || !(node.isA("Sound") || node.isA("VideoFrame"))) return node.readProperty(name);
	const media = toInstance<Sound>(node);
	return media.Playing ? new ActivePlayback(media.TimePosition, media.Looped) : false;
}

/** Returns the name by which a creator knows the property. */
export function getDisplayName({ kind, name }: TrackedProperty): string {
	if (kind === "property") return name === "TimeOfDay" ? "ClockTime" : name;
	return kind === "children" ? "Parent" : `${kind} ${name}`;
}
