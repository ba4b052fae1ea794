// Some features have client code that runs without any script of the game's. The server publishes which are in use.
import { ReplicatedStorage } from "@rbxts/services";

import { getRuntimeFolder } from "../core/folders";

export type ClientFeature =
	| "Sequencer"
	| "CharacterPlacement"
	| "Music"
	| "Pads"
	| "Entry"
	| "Visibility"
	| "Console"
	| "AudienceStats"
	| "Announcements";

/** A Folder in ReplicatedStorage with an attribute for each feature, so that late joiners receive them with the place. */
const FOLDER_NAME = "ShowrunnerFeatures";

/** Server. Starts the feature on all current and future clients. */
export function startOnClients(feature: ClientFeature): void {
	getRuntimeFolder(FOLDER_NAME).SetAttribute(feature, true);
}

/** Server. Like `startOnClients`, for a feature that is active only for players who receive the returned remote. */
export function createFeatureRemote(feature: ClientFeature): RemoteEvent {
	const remote = new Instance("RemoteEvent");
	remote.Name = feature;
	remote.Parent = getRuntimeFolder(FOLDER_NAME);
	startOnClients(feature);
	return remote;
}

/** Client. Connects to the remote from `createFeatureRemote`. The engine queues events sent earlier. May yield. */
export function connectFeatureRemote<Message>(feature: ClientFeature, handler: (message: Message) => void): void {
	const remote = ReplicatedStorage.WaitForChild(FOLDER_NAME).WaitForChild(feature, math.huge) as RemoteEvent;
	remote.OnClientEvent.Connect(handler);
}

/** Server. Clients that have started the feature keep it, and later clients do not start it. */
export function stopStartingOnClients(feature: ClientFeature): void {
	getRuntimeFolder(FOLDER_NAME).SetAttribute(feature, undefined);
}

/**
 * Client. Calls each starter once, in its own thread, when the server enables that feature. `isJoining` is true if the
 * feature was enabled before this client joined.
 */
export function watchClientFeatures(starters: Record<ClientFeature, (isJoining: boolean) => void>): void {
	task.spawn(() => {
		const isJoining = ReplicatedStorage.FindFirstChild(FOLDER_NAME) !== undefined;
		const folder = ReplicatedStorage.WaitForChild(FOLDER_NAME, math.huge)!;
		for (const [feature, start] of pairs(starters)) {
			if (folder.GetAttribute(feature) === true) task.spawn(start, isJoining);
			else folder.GetAttributeChangedSignal(feature).Once(() => start(false));
		}
	});
}
