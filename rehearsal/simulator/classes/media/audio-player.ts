// AudioPlayer. Only the playback position is simulated; wires and effects do nothing.
import { throwNotSimulated } from "../../host/errors";
import { registerBehaviour } from "../../instances/behaviour";
import { onDownloadSettled, startDownload } from "../../media/downloads";
import { createSeekDelaySampler, Playhead } from "../../media/playhead";
import { replicateToClients } from "../../network/replicator";
import type { Node } from "../../object-model";
import { canLoadAudio } from "./sound";

function createAudioPlayerState(node: Node): { playhead: Playhead; length: number; isPlaying: boolean } {
	const onEnd = (): void => {
		setPlaying(node, false);
		playhead.seek(0);
		node.fireEvent("Ended");
	};
	const playhead = new Playhead(
		node.world,
		onEnd,
		() => node.fireEvent("Looped"),
		createSeekDelaySampler(node.world),
	);
	return { playhead, length: 0, isPlaying: false };
}

function updateMotion(node: Node): void {
	const { playhead, length, isPlaying } = node.getState(createAudioPlayerState);
	playhead.setMotion({
		rate: isPlaying ? node.readProperty<number>("PlaybackSpeed") : 0,
		length,
		isLooped: node.readProperty<boolean>("Looping"),
	});
}

function setPlaying(node: Node, isPlaying: boolean): void {
	node.getState(createAudioPlayerState).isPlaying = isPlaying;
	updateMotion(node);
	node.firePropertyChanged("IsPlaying");
	replicateToClients(node, (replica) => setPlaying(replica, isPlaying));
}

function createPlaybackMethod(isPlaying: boolean): (node: Node, atTime?: number) => void {
	return (node, atTime) =>
		atTime === undefined ? setPlaying(node, isPlaying) : throwNotSimulated("the mixer's clock of an AudioPlayer");
}

function loadAudio(node: Node): void {
	const assetUri = node.readProperty<string>("Asset");
	if (assetUri === "" || !node.isInGame || !canLoadAudio(node.world)) return;
	const assetDownload = startDownload(node.world, assetUri);
	onDownloadSettled(assetDownload, () => {
		if (node.readProperty("Asset") !== assetUri || assetDownload.status !== "Success") return;
		node.getState(createAudioPlayerState).length = assetDownload.asset.length;
		updateMotion(node);
		node.firePropertyChanged("IsReady");
	});
}

registerBehaviour("AudioPlayer", {
	properties: {
		Asset: { onChanged: loadAudio },
		Looping: { onChanged: updateMotion },
		PlaybackSpeed: { onChanged: updateMotion },
		IsPlaying: { get: (node) => node.getState(createAudioPlayerState).isPlaying },
		IsReady: { get: (node) => node.getState(createAudioPlayerState).length > 0 },
		TimeLength: { get: (node) => node.getState(createAudioPlayerState).length },
		TimePosition: {
			get: (node) => node.getState(createAudioPlayerState).playhead.getPosition(),
			set: (node, position: number) => node.getState(createAudioPlayerState).playhead.seek(math.max(position, 0)),
		},
	},
	onAncestryChanged: loadAudio,
	untypedMethods: { Play: createPlaybackMethod(true), Stop: createPlaybackMethod(false) },
	events: ["Ended", "Looped"],
	aliases: { AssetId: "Asset" },
});
