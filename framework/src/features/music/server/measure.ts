// Determines whether audio loads, and its length. Roblox does not guarantee that a server loads audio at all.
import { ContentProvider, ServerStorage } from "@rbxts/services";

import { pollUntil } from "../../../core/clock";
import { MediaSync } from "../../../media/media-sync";

export interface AudioMeasurement {
	isBroken: boolean;
	isFetched: boolean;
	length?: number;
}

/** If the length is still unknown this long after the download, this server does not decode audio. */
const DECODE_TIMEOUT_SECONDS = 5;
/** How long the Sound may still load after a reported failure. Roblox documents `PreloadAsync` only for clients. */
const FAILURE_GRACE_SECONDS = 1;

/** Until one download has succeeded on this server, a timeout is no evidence that the audio is broken. */
let hasAnyFetchSucceeded = false;

/** Yields for at most `timeoutSeconds`. */
export function measureAudio(soundId: string, timeoutSeconds: number): AudioMeasurement {
	const sound = new Instance("Sound");
	sound.Name = "ShowrunnerMeasuring";
	sound.Archivable = false;
	sound.SoundId = soundId;
	sound.Parent = ServerStorage;
	const mediaSync = new MediaSync(sound);
	let fetchedAt: number | undefined;
	let failedAt = undefined as number | undefined;
	const recordFetchStatus = (_: string, status: Enum.AssetFetchStatus): void => {
		if (status === Enum.AssetFetchStatus.Failure) failedAt = os.clock();
		if (status !== Enum.AssetFetchStatus.Success) return;
		fetchedAt = os.clock();
		hasAnyFetchSucceeded = true;
	};
	task.spawn(() => pcall(() => ContentProvider.PreloadAsync([sound], recordFetchStatus)));

	const isSettled = (): boolean =>
		mediaSync.getLength() !== undefined ||
		os.clock() - (failedAt ?? math.huge) >= FAILURE_GRACE_SECONDS ||
		os.clock() - (fetchedAt ?? math.huge) >= DECODE_TIMEOUT_SECONDS;
	pollUntil(timeoutSeconds, () => isSettled() || undefined);
	const length = mediaSync.getLength();
	sound.Destroy();
	const isFetched = length !== undefined || fetchedAt !== undefined;
	hasAnyFetchSucceeded ||= isFetched;
	return { isBroken: !isFetched && (failedAt !== undefined || hasAnyFetchSucceeded), isFetched, length };
}
