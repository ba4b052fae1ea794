// Animator and AnimationTrack, and their replication. Only a registered clip has poses, markers and keyframes.
import { toNumberOrDefault } from "../../datatypes/define";
import { throwError, throwNotSimulated } from "../../host/errors";
import { pack } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import { toInstance, findNode, toInstances, toOptionalInstance } from "../../instances/proxy";
import { createNode } from "../../instances/tree";
import { onDownloadSettled, startDownload } from "../../media/downloads";
import { replicateToClients } from "../../network/replicator";
import { stateCapturersByClass, withholdsNotReplicated } from "../../network/snapshots";
import type { Node } from "../../object-model";
import { createClipRegistry } from "./keyframes";
import {
	createLoadedTracks,
	createTrackState,
	getWeight,
	seekTrack,
	startFade,
	startTrack,
	stopTrack,
	updateMotion,
} from "./track-playback";

export { createLoadedTracks };

const MAX_TRACK_COUNT = 256;
const DEFAULT_FADE_SECONDS = 0.1;

/** On a client, the replicas of the server's tracks, by the id of the server's track. */
function createReplicaTracks(): Map<number, Node> {
	return new Map();
}

function applyLoadedAsset(node: Node, length: number, isLooped: boolean): void {
	const track = node.getState(createTrackState);
	track.length = length;
	if (!node.values.has("Looped")) node.writeProperty("Looped", isLooped);
	updateMotion(node, track.isPlaying && track.speed < 0 ? length : undefined);
	node.firePropertyChanged("Length");
}

function loadTrack(animator: Node, assetUri: string, animation = createNode(animator.world, "Animation")): Node {
	const { world } = animator;
	const node = createNode(world, "AnimationTrack", animation.name);
	animation.writeProperty("AnimationId", assetUri);
	const track = node.getState(createTrackState);
	const tracks = animator.getState(createLoadedTracks);
	const clip = world.getState(createClipRegistry).get(assetUri);
	tracks.push(node);
	node.values.set("Animation", animation);
	[track.animator, track.assetUri, track.clip, track.onStopped] = [animator, assetUri, clip, replicateTrack];
	if (clip !== undefined || !world.isSimulating) track.steppedSeconds = 0;
	track.isOverLimit = tracks.size() > MAX_TRACK_COUNT;
	if (track.isOverLimit)
		world.log(
			"warning",
			`AnimationTrack limit of ${MAX_TRACK_COUNT} tracks for one Animator exceeded, new animations will not be played.`,
		);
	if (clip !== undefined) {
		node.values.set("Priority", clip.source.readProperty("Priority"));
		applyLoadedAsset(node, clip.length, clip.source.readProperty("Loop"));
		return node;
	}
	const assetDownload = startDownload(world, assetUri);
	onDownloadSettled(assetDownload, () => {
		const { status, asset } = assetDownload;
		if (status === "Success") applyLoadedAsset(node, asset.length, asset.looped ?? false);
	});
	return node;
}

/** Captures the state of a server track. The returned function applies that state to a client's Animator. */
function captureTrack(node: Node, hasRestarted = true): (replica: Node) => void {
	const { assetUri, isPlaying, speed, fade, playhead, clip } = node.getState(createTrackState);
	const [position, isLooped, isDestroyed] = [
		playhead.getPosition(),
		node.readProperty<boolean>("Looped"),
		node.isDestroyed,
	];
	return (replica) => {
		const replicaTracks = replica.getState(createReplicaTracks);
		if (!isPlaying && !replicaTracks.has(node.id)) return;
		if (clip !== undefined) replica.world.getState(createClipRegistry).set(assetUri, clip);
		const replicaTrack = replicaTracks.get(node.id) ?? loadTrack(replica, assetUri);
		const replicaState = replicaTrack.getState(createTrackState);
		const isStarting = isPlaying && (hasRestarted || !replicaState.isPlaying);
		replicaTracks.set(node.id, replicaTrack);
		replicaState.speed = speed;
		if (node.world.context.switches.trackLooped === "server") replicaTrack.writeProperty("Looped", isLooped);
		if (isStarting) startFade(replicaTrack, fade.to, fade.seconds);
		// If TimePosition is not replicated, the replica starts at 0 and advances independently.
		if (isPlaying)
			startTrack(replicaTrack, !withholdsNotReplicated(node.world) ? position : hasRestarted ? 0 : undefined);
		else stopTrack(replicaTrack, fade.seconds);
		if (isStarting) replica.fireEvent("AnimationPlayed", pack(toInstance(replicaTrack)));
		if (!isDestroyed) return;
		replicaTracks.delete(node.id);
		unloadTrack(replicaTrack);
	};
}

function replicateTrack(node: Node, hasRestarted = false): void {
	replicateToClients(node.getState(createTrackState).animator!, captureTrack(node, hasRestarted));
}

// A late joiner receives each playing track at its position at the time of sending.
stateCapturersByClass.set("Animator", (animator) => {
	const restoreFunctions = animator.getState(createLoadedTracks).map((track) => captureTrack(track));
	return (replica) => restoreFunctions.forEach((restore) => restore(replica));
});

function unloadTrack(node: Node): void {
	const tracks = node.getState(createTrackState).animator!.getState(createLoadedTracks);
	tracks.remove(tracks.indexOf(node));
}

function adjustWeight(node: Node, weight: number, fadeSeconds: number): void {
	const { isPlaying, animator } = node.getState(createTrackState);
	if (!isPlaying) return;
	startFade(node, weight, fadeSeconds);
	replicateToClients(animator!, (replica) => {
		const replicaTrack = replica.getState(createReplicaTracks).get(node.id);
		if (replicaTrack !== undefined) adjustWeight(replicaTrack, weight, fadeSeconds);
	});
}

function getTimeOfKeyframe(node: Node, name: string): number {
	const clip = node.getState(createTrackState).clip ?? throwNotSimulated("AnimationTrack.GetTimeOfKeyframe");
	if (clip.source.isA("CurveAnimation")) throwError("Invalid operation for this animation format.");
	return (
		clip.keyframes.find((keyframe) => keyframe.name === name)?.time ??
		throwError("Could not find a keyframe by that name!")
	);
}

function getPlayingTracks(animator: Node): Instance[] {
	return toInstances(
		animator.getState(createLoadedTracks).filter((node) => node.getState(createTrackState).isActive),
	);
}

/** Returns why the engine rejects `assetUri` as an AnimationId, or nil if it accepts it. */
function getAnimationIdError(assetUri: string): string | undefined {
	const matches = (pattern: string): boolean => assetUri.lower().find(pattern)[0] !== undefined;
	if (matches("^rbxassetid://%D")) return " assetid does not start with a number";
	if (matches("^https?://")) return matches("id=") ? undefined : "id not found in first 128 char for http AssetId";
	return matches("^rbxassetid://") || matches("^rbxasset://") ? undefined : "unknown AssetId protocol";
}

/** Studio loads animations anywhere, but the documentation requires Workspace. */
function checkAnimatorLocation(animator: Node): void {
	const { world } = animator;
	const { animators } = world.context.switches;
	const message = "Cannot load the AnimationClipProvider Service: the Animator is not in";
	if (animators === "in-workspace" && !animator.isDescendantOf(world.getService("Workspace")))
		throwError(`${message} Workspace`);
	if (animators === "in-game" && !animator.isInGame) throwError(`${message} the game`);
}

function loadAnimation(animator: Node, source: unknown): Instance {
	const animation = findNode(source);
	if (animation?.isA("Animation") !== true) throwError("LoadAnimation requires an Animation object");
	const assetUri = animation.readProperty<string>("AnimationId");
	if (assetUri === "") throwError("LoadAnimation requires the asset id to not be empty");
	const idError = animator.world.getState(createClipRegistry).has(assetUri)
		? undefined
		: getAnimationIdError(assetUri);
	if (idError !== undefined) throwError(`Invalid animation id '<error: ${idError}>': `);
	checkAnimatorLocation(animator);
	return toInstance(loadTrack(animator, assetUri, animation));
}

function getOrCreateAnimator(controller: Node): Node {
	return controller.findChildOfClass("Animator") ?? createNode(controller.world, "Animator", "Animator", controller);
}

registerBehaviour("AnimationTrack", {
	properties: {
		IsPlaying: { get: (node) => node.getState(createTrackState).isPlaying },
		Length: { get: (node) => node.getState(createTrackState).length },
		Speed: { get: (node) => node.getState(createTrackState).speed },
		WeightTarget: { get: (node) => node.getState(createTrackState).fade.to },
		WeightCurrent: { get: getWeight },
		Looped: {
			// Stored even if unchanged, so that the asset's own loop flag does not override it.
			set: (node, isLooped: boolean) => {
				node.writeProperty("Looped", isLooped);
				node.values.set("Looped", isLooped);
			},
			onChanged: (node) => updateMotion(node),
		},
		TimePosition: {
			get: (node) => node.getState(createTrackState).playhead.getPosition(),
			// A seek applies only while the track plays and (an assumption) only after it has loaded.
			set: (node, position: number) => {
				const { isPlaying, length } = node.getState(createTrackState);
				if (!isPlaying || length === 0) return;
				seekTrack(node, position);
				if (!withholdsNotReplicated(node.world)) replicateTrack(node);
			},
		},
	},
	methods: {
		Play: (node, fadeTime, weight, speed) => {
			const track = node.getState(createTrackState);
			if (track.isOverLimit || node.isDestroyed) return;
			track.speed = toNumberOrDefault(speed, 1, "Play");
			startFade(
				node,
				toNumberOrDefault(weight, 1, "Play"),
				toNumberOrDefault(fadeTime, DEFAULT_FADE_SECONDS, "Play"),
			);
			startTrack(node, track.speed < 0 ? track.length : 0);
			replicateTrack(node, true);
			node.world.tracer?.onAnimationPlayed(track.animator!, track.assetUri);
			track.animator!.fireEvent("AnimationPlayed", pack(toInstance(node)));
		},
		Stop: (node, fadeTime) => stopTrack(node, toNumberOrDefault(fadeTime, DEFAULT_FADE_SECONDS, "Stop")),
		AdjustSpeed: (node, speed) => {
			node.getState(createTrackState).speed = toNumberOrDefault(speed, 1, "AdjustSpeed");
			updateMotion(node);
			replicateTrack(node);
		},
		AdjustWeight: (node, weight, fadeTime) =>
			adjustWeight(
				node,
				toNumberOrDefault(weight, 1, "AdjustWeight"),
				toNumberOrDefault(fadeTime, DEFAULT_FADE_SECONDS, "AdjustWeight"),
			),
		GetMarkerReachedSignal: (node, name) => node.getSignal(`Marker:${name}`).scriptSignal,
		GetTimeOfKeyframe: getTimeOfKeyframe,
	},
	events: ["DidLoop", "Ended", "KeyframeReached", "Stopped"],
	hasInertEvents: true,
	// Destroying a track does not stop it: a playing track stays on its Animator.
	onDestroyed: (node) => {
		if (node.getState(createTrackState).isPlaying) return;
		unloadTrack(node);
		replicateTrack(node);
	},
	aliases: { play: "Play", stop: "Stop" },
});

registerBehaviour("Animator", {
	methods: {
		LoadAnimation: loadAnimation,
		GetPlayingAnimationTracks: getPlayingTracks,
		GetTrackByAnimationId: (node, assetUri) =>
			toOptionalInstance(
				node
					.getState(createLoadedTracks)
					.find((track) => track.getState(createTrackState).assetUri === assetUri),
			)!,
	},
	events: ["AnimationPlayed"],
});

for (const className of ["Humanoid", "AnimationController"] as const) {
	registerBehaviour(className, {
		untypedMethods: {
			LoadAnimation: (node, animation: Instance) => loadAnimation(getOrCreateAnimator(node), animation),
			GetPlayingAnimationTracks: (node) => getPlayingTracks(getOrCreateAnimator(node)),
		},
		aliases: { loadAnimation: "LoadAnimation" },
	});
}
