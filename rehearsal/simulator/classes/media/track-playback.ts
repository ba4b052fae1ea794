// The position, weight and events of an AnimationTrack. A track with a registered clip, and any track in edit mode,
// advances in steps. Every other track follows the clock, and has no per-frame cost.
import { toFloat32 } from "../../datatypes/define";
import { ClipInput, poseRig } from "../../media/clips/blend-poses";
import type { Clip } from "../../media/clips/clip";
import { ClipSpan, fireClipEvents } from "../../media/clips/clip-events";
import { Playhead } from "../../media/playhead";
import type { Node, World } from "../../object-model";

/** The fade-out of a track that plays to its end, as recorded in Studio. */
const END_FADE_SECONDS = 0.3;
const EPSILON_SECONDS = 1e-9;

interface WeightFade {
	from: number;
	to: number;
	startTime: number;
	seconds: number;
}

export interface TrackState {
	playhead: Playhead;
	animator?: Node;
	assetUri: string;
	clip?: Clip;
	length: number;
	speed: number;
	fade: WeightFade;
	isPlaying: boolean;
	/** True from Play until the end of the fade-out. */
	isActive: boolean;
	isOverLimit: boolean;
	/** The sum of all steps, which is the clock of the fade. Nil if the track follows the world's clock. */
	steppedSeconds?: number;
	/** Called when the track stops, before Stopped fires. */
	onStopped?: (node: Node) => void;
}

/** The tracks that are loaded on an Animator. */
export function createLoadedTracks(): Node[] {
	return [];
}

export function createTrackState(node: Node): TrackState {
	return {
		playhead: new Playhead(
			node.world,
			() => finishTrack(node),
			() => node.fireEvent("DidLoop"),
		),
		assetUri: "",
		length: 0,
		speed: 1,
		fade: { from: 0, to: 1, startTime: math.huge, seconds: 0 },
		isPlaying: false,
		isActive: false,
		isOverLimit: false,
	};
}

/** Returns the time since the start of the track's fade. */
function getFadeSeconds(node: Node): number {
	const { steppedSeconds, fade } = node.getState(createTrackState);
	return (steppedSeconds ?? node.world.context.time) - fade.startTime;
}

/** Even a fade of 0 seconds takes effect only in the next frame. */
export function getWeight(node: Node): number {
	const { from, to, seconds } = node.getState(createTrackState).fade;
	const elapsedSeconds = getFadeSeconds(node);
	if (elapsedSeconds <= 0) return from;
	return elapsedSeconds >= seconds ? to : from + ((to - from) * elapsedSeconds) / seconds;
}

/** A track whose weight reaches 0 stops, if it is playing, and ends. */
function endFadeOut(node: Node): void {
	const track = node.getState(createTrackState);
	const { fade } = track;
	if (track.isPlaying) markStopped(node);
	if (track.fade !== fade) return;
	track.isActive = false;
	node.fireEvent("Ended");
}

export function startFade(node: Node, weight: number, seconds: number): void {
	const track = node.getState(createTrackState);
	const startTime = track.steppedSeconds ?? node.world.context.time;
	const fade = { from: getWeight(node), to: math.max(weight, 0), startTime, seconds };
	track.fade = fade;
	if (fade.to > 0 || track.steppedSeconds !== undefined) return;
	node.world.scheduler.runAfter(seconds, () => {
		if (track.fade === fade && track.isActive) endFadeOut(node);
	});
}

function isAtEnd(node: Node): boolean {
	const { isPlaying, playhead, speed, length } = node.getState(createTrackState);
	if (!isPlaying || length === 0 || node.readProperty<boolean>("Looped")) return false;
	return speed < 0 ? playhead.getPosition() <= 0 : playhead.getPosition() >= length;
}

export function updateMotion(node: Node, position?: number): void {
	const { playhead, isPlaying, speed, length, steppedSeconds } = node.getState(createTrackState);
	const rate = isPlaying && steppedSeconds === undefined ? speed : 0;
	playhead.setMotion({ rate, length, isLooped: node.readProperty<boolean>("Looped") }, position);
	// A track at its end finishes even at a speed of 0.
	if (speed === 0 && steppedSeconds === undefined && isAtEnd(node))
		node.world.scheduler.runAfter(0, () => isAtEnd(node) && finishTrack(node));
}

/** A looped track wraps `position`, and any other clamps it. */
export function seekTrack(node: Node, position: number): void {
	const { length } = node.getState(createTrackState);
	const isLooped = node.readProperty<boolean>("Looped");
	updateMotion(node, isLooped ? toFloat32(position % length) : math.clamp(position, 0, length));
}

/** The Animators that have an active track with a clip. */
function createPosingAnimators(world: World): Set<Node> {
	const animators = new Set<Node>();
	world.frameCallbacks.push(() => {
		if (animators.isEmpty()) return;
		for (const animator of [...animators])
			if (!stepAnimator(animator, world.deltaSeconds)) animators.delete(animator);
	});
	return animators;
}

/** Without `position`, the track continues from where it is. */
export function startTrack(node: Node, position?: number): void {
	const track = node.getState(createTrackState);
	track.isPlaying = track.isActive = true;
	updateMotion(node, position);
	if (track.clip !== undefined && node.world.isSimulating)
		node.world.getState(createPosingAnimators).add(track.animator!);
}

function markStopped(node: Node): void {
	const track = node.getState(createTrackState);
	track.isPlaying = false;
	updateMotion(node);
	track.onStopped?.(node);
	node.fireEvent("Stopped");
}

export function stopTrack(node: Node, fadeSeconds: number): void {
	if (!node.getState(createTrackState).isPlaying) return;
	startFade(node, 0, fadeSeconds);
	markStopped(node);
}

/** DidLoop also fires at the end of a track that does not loop. */
function finishTrack(node: Node): void {
	stopTrack(node, END_FADE_SECONDS);
	node.fireEvent("DidLoop");
}

/** Positions are in single precision, which decides whether a step lands on a keyframe or passes it. */
function advancePosition(node: Node, seconds: number): void {
	const { playhead, speed, length, clip } = node.getState(createTrackState);
	const from = playhead.getPosition();
	const to = toFloat32(from + toFloat32(seconds * speed));
	const [startPosition, endPosition] = speed < 0 ? [length, 0] : [0, length];
	const reachesEnd = speed < 0 ? to <= 0 : to >= length;
	const isLooping = reachesEnd && speed !== 0 && node.readProperty<boolean>("Looped");
	const spans: ClipSpan[] = [
		{ from, to: reachesEnd ? endPosition : math.clamp(to, 0, length), isClosed: reachesEnd },
	];
	if (isLooping) spans.push({ from: startPosition, to: to === 0 ? length : toFloat32(to % length), isClosed: false });
	playhead.seek(spans[spans.size() - 1].to);
	if (clip !== undefined) fireClipEvents(node, clip, spans);
	if (isLooping) node.fireEvent("DidLoop");
	else if (isAtEnd(node)) finishTrack(node);
}

function stepTrack(node: Node, seconds: number): void {
	const track = node.getState(createTrackState);
	track.steppedSeconds! += seconds;
	if (track.fade.to === 0 && getFadeSeconds(node) >= track.fade.seconds - EPSILON_SECONDS) endFadeOut(node);
	else if (track.isPlaying && track.length > 0) advancePosition(node, seconds);
}

function getSteppedTracks(animator: Node): Node[] {
	return animator.getState(createLoadedTracks).filter((node) => {
		const { isActive, steppedSeconds } = node.getState(createTrackState);
		return isActive && steppedSeconds !== undefined;
	});
}

/** Advances the stepped tracks by `seconds`, and poses the rig from their clips. Returns whether any is still active. */
export function stepAnimator(animator: Node, seconds: number): boolean {
	for (const node of getSteppedTracks(animator)) stepTrack(node, seconds);
	const inputs = getSteppedTracks(animator).mapFiltered((node): ClipInput | undefined => {
		const { clip, playhead } = node.getState(createTrackState);
		const priorityName = node.readProperty<EnumItem>("Priority").Name;
		return clip && { clip, position: playhead.getPosition(), weight: getWeight(node), priorityName };
	});
	poseRig(animator, inputs);
	return !inputs.isEmpty();
}
