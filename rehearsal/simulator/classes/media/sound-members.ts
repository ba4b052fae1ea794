// The properties and methods of Sound, VideoFrame and SoundService, and their replication.
import { throwError } from "../../host/errors";
import { pack } from "../../host/varargs";
import { Behaviour, registerBehaviour } from "../../instances/behaviour";
import { findNode } from "../../instances/proxy";
import { replicateToClients, replicateToServer } from "../../network/replicator";
import { withholdsNotReplicated } from "../../network/snapshots";
import type { Node, PropertyBehaviour } from "../../object-model";
import { getEditSwitches } from "../../studio/switches";
import {
	createPlaybackState,
	getAssetUri,
	isAdvancing,
	isInWidget,
	loadMedia,
	reloadMedia,
	updateMotion,
	updateResidency,
} from "./sound";

const [MAX_VOLUME, MAX_PLAYBACK_SPEED] = [10, 20];

const isPlaying = (node: Node): boolean => node.readProperty<boolean>("Playing");
const getPosition = (node: Node): number => node.getState(createPlaybackState).playhead.getPosition();

/** Playback events fire before the state changes, and only in the DataModel. */
function firePlaybackEvent(node: Node, eventName: string): void {
	if (node.isInGame) node.fireEvent(eventName, pack(getAssetUri(node)));
}

function setPlaying(node: Node, shouldPlay: boolean): void {
	const playback = node.getState(createPlaybackState);
	if (shouldPlay === isPlaying(node)) return;
	if (playback.isEnding && !shouldPlay) {
		node.values.set("Playing", false);
		return;
	}
	playback.isEnding = false;
	node.writeProperty("Playing", shouldPlay);
}

function seekLocally(node: Node, position: number): void {
	const hasChanged = position !== getPosition(node);
	node.getState(createPlaybackState).playhead.seek(position);
	if (hasChanged) node.firePropertyChanged("TimePosition");
}

function setPosition(node: Node, position: number): void {
	if (getEditSwitches(node.world).widgetSeeks === "ignored" && isInWidget(node)) return;
	// Creates the state first, because it starts at the stored position.
	node.getState(createPlaybackState);
	node.values.set("TimePosition", position);
	seekLocally(node, position);
	if (!withholdsNotReplicated(node.world)) replicateToClients(node, (replica) => seekLocally(replica, position));
}

function resetLoopCount(sound: Node): void {
	const playback = sound.getState(createPlaybackState);
	playback.loopCount = 0;
	if (playback.loopArgs !== undefined) playback.loopArgs[2] = 0;
}

/** Without `position`, playback starts from the last position that a script set. */
function playSound(sound: Node, position?: number): void {
	// Method calls replicate even if the properties that they change do not.
	const replicaPosition = withholdsNotReplicated(sound.world) ? 0 : sound.readProperty<number>("TimePosition");
	replicateToClients(sound, (replica) => playSound(replica, replicaPosition));
	if (!isPlaying(sound) || sound.getState(createPlaybackState).isEnding) firePlaybackEvent(sound, "Played");
	resetLoopCount(sound);
	seekLocally(sound, position ?? sound.readProperty<number>("TimePosition"));
	setPlaying(sound, true);
}

/** Does nothing unless the sound is playing, so a paused sound keeps its position. */
function stopSound(sound: Node): void {
	if (!isPlaying(sound) || sound.getState(createPlaybackState).isEnding) return;
	replicateToClients(sound, stopSound);
	firePlaybackEvent(sound, "Stopped");
	resetLoopCount(sound);
	setPlaying(sound, false);
	sound.values.set("TimePosition", 0);
	seekLocally(sound, 0);
}

/** Returns a method that fires `eventName` and sets Playing to `shouldPlay`, unless it already has that value. */
function createToggleMethod(shouldPlay: boolean, eventName: string): (node: Node) => void {
	const togglePlaying = (node: Node): void => {
		if (shouldPlay === isPlaying(node)) return;
		replicateToClients(node, togglePlaying);
		firePlaybackEvent(node, eventName);
		setPlaying(node, shouldPlay);
	};
	return togglePlaying;
}

/** Wraps a playback control so that, with RespectFilteringEnabled off, a client's call on a server sound replicates to everyone. */
function withClientReplication<T>(applyControl: (sound: Node, value: T) => void): (sound: Node, value: T) => void {
	return (sound, value) => {
		applyControl(sound, value);
		if (
			sound.originId !== undefined &&
			!sound.world.getService("SoundService").readProperty<boolean>("RespectFilteringEnabled")
		)
			replicateToServer(sound, (original) => applyControl(original, value));
	};
}

/** Returns a setter that clamps to the range from 0 to `max`. NaN becomes 0. */
function createClampingSetter(name: string, max = math.huge): PropertyBehaviour["set"] {
	return (node, value: number) => node.writeProperty(name, value > 0 ? math.min(value, max) : 0);
}

/** Returns a synthetic loudness with two beats per second, as input for audio-reactive effects. */
function getPlaybackLoudness(node: Node): number {
	if (node.world.side === "server" || !node.getState(createPlaybackState).isLoaded || !isAdvancing(node)) return 0;
	return 500 - 800 * (getPosition(node) % 0.5);
}

function playLocalSound({ world }: Node, source: unknown): void {
	const sound = findNode(source);
	if (world.side === "server" && !world.isEditor) throwError("SoundService:PlayLocalSound only works on a client.");
	if (sound?.isA("Sound") !== true) throwError("SoundService:PlayLocalSound expects a Sound object.");
	loadMedia(sound);
}

const MEDIA_BEHAVIOUR: Pick<
	Behaviour<Instance>,
	"properties" | "onAncestryChanged" | "onInGameChanged" | "onCloned"
> = {
	properties: {
		Playing: { set: setPlaying, onChanged: updateMotion, isNotReplicated: true },
		TimePosition: { get: getPosition, set: setPosition, isNotReplicated: true },
		Looped: { onChanged: updateMotion },
		IsLoaded: { get: (node) => node.getState(createPlaybackState).isLoaded },
		TimeLength: { get: (node) => node.getState(createPlaybackState).length },
	},
	onInGameChanged: updateResidency,
	// In edit mode, a sound plays only inside a widget.
	onAncestryChanged: (node) => node.world.isSimulating || updateMotion(node),
	onCloned: (copy, original) => {
		const position = getPosition(original);
		if (position !== copy.readProperty("TimePosition")) copy.values.set("TimePosition", position);
	},
};

registerBehaviour("Sound", MEDIA_BEHAVIOUR);
registerBehaviour("Sound", {
	properties: {
		SoundId: {
			set: (node, assetUri: string) => node.writeProperty("SoundId", assetUri.gsub("\\", "/")[0]),
			onChanged: reloadMedia,
			derivedProperties: ["AudioContent"],
		},
		Playing: { set: withClientReplication(setPlaying) },
		TimePosition: { set: withClientReplication(setPosition) },
		PlaybackSpeed: {
			set: createClampingSetter("PlaybackSpeed", MAX_PLAYBACK_SPEED),
			onChanged: updateMotion,
			derivedProperties: ["Pitch"],
			isNotReplicated: true,
		},
		PlaybackRegionsEnabled: { onChanged: updateMotion },
		PlaybackRegion: { onChanged: updateMotion },
		LoopRegion: { onChanged: updateMotion },
		Volume: { set: createClampingSetter("Volume", MAX_VOLUME) },
		RollOffMinDistance: { set: createClampingSetter("RollOffMinDistance") },
		RollOffMaxDistance: { set: createClampingSetter("RollOffMaxDistance") },
		IsPlaying: { get: isPlaying },
		IsPaused: { get: (node) => !isPlaying(node) },
		PlaybackLoudness: { get: getPlaybackLoudness },
	},
	methods: {
		Play: withClientReplication<void>((sound) => playSound(sound)),
		Resume: withClientReplication<void>(createToggleMethod(true, "Resumed")),
		Pause: withClientReplication<void>(createToggleMethod(false, "Paused")),
		Stop: withClientReplication<void>(stopSound),
	},
	events: ["DidLoop", "Ended", "Loaded", "Paused", "Played", "Resumed", "Stopped"],
	aliases: {
		play: "Play",
		pause: "Pause",
		stop: "Stop",
		isPlaying: "IsPlaying",
		Pitch: "PlaybackSpeed",
		MaxDistance: "RollOffMaxDistance",
		MinDistance: "RollOffMinDistance",
		EmitterSize: "RollOffMinDistance",
	},
});

registerBehaviour("VideoFrame", MEDIA_BEHAVIOUR);
registerBehaviour("VideoFrame", {
	properties: { Video: { onChanged: reloadMedia } },
	methods: { Play: createToggleMethod(true, "Played"), Pause: createToggleMethod(false, "Paused") },
	events: ["DidLoop", "Ended", "Loaded", "Paused", "Played"],
});

registerBehaviour("SoundService", { methods: { PlayLocalSound: playLocalSound }, inert: ["SetListener"] });
