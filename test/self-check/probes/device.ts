// Probes the behavior of a client's device.
import { getMedian, formatMilliseconds, Probes, createQuietSound, Observation, waitUntilOrThrow } from "./probe";

const workspaceService = game.GetService("Workspace");
const FRAME_SAMPLING_SECONDS = 7;
const SEEK_COUNT = 7;
// A shorter delay is indistinguishable from none. A frame that is late by MIN_HITCH_SECONDS is a hitch.
const MIN_DELAY_SECONDS = 0.005;
const MIN_HITCH_SECONDS = 0.045;

function withLoadedSound(probe: (sound: Sound) => Observation): Observation {
	const sound = createQuietSound(game.GetService("SoundService"));
	waitUntilOrThrow("The sound's loading", () => sound.IsLoaded, 15);
	const observation = probe(sound);
	sound.Destroy();
	return observation;
}

function probeSeekDelay(sound: Sound): Observation {
	const delays: number[] = [];
	sound.Play();
	for (const seekNumber of $range(1, SEEK_COUNT)) {
		const startTime = os.clock();
		sound.TimePosition = 3 * seekNumber;
		task.wait(0.4);
		delays.push(3 * seekNumber + os.clock() - startTime - sound.TimePosition);
	}
	const rangeText = `${formatMilliseconds(math.min(...delays))} to ${formatMilliseconds(math.max(...delays))}`;
	return {
		value: getMedian(delays) > MIN_DELAY_SECONDS ? "varied" : "none",
		detail: `${formatMilliseconds(getMedian(delays))}, the median of ${SEEK_COUNT} seeks from ${rangeText}`,
	};
}

function probePlayerScripts(): Observation {
	const player = game.GetService("Players").LocalPlayer;
	const starterPlayerModule = game.GetService("StarterPlayer").FindFirstChild("PlayerModule");
	if (player.FindFirstChild("InputContexts") !== undefined) return { value: "input-actions-in-player" };
	if (starterPlayerModule?.FindFirstChild("InputContexts") !== undefined) return { value: "input-actions" };
	return {
		value: player.WaitForChild("PlayerScripts").FindFirstChild("PlayerModule") === undefined ? "custom" : "classic",
	};
}

function probeDeviceClock(): Observation {
	const clockOffset = DateTime.now().UnixTimestampMillis / 1000 - workspaceService.GetServerTimeNow();
	return {
		value: math.abs(clockOffset) > 2 ? "wrong" : "right",
		detail: `${"%+.2f".format(clockOffset)} s from the server's time`,
	};
}

export function getDeviceProbes(): Probes {
	const frameDurations: number[] = [];

	function probeFrameRate(): Observation {
		const connection = game.GetService("RunService").Heartbeat.Connect((duration) => frameDurations.push(duration));
		task.wait(FRAME_SAMPLING_SECONDS);
		connection.Disconnect();
		const rate = math.round(1 / getMedian(frameDurations));
		return { value: math.abs(rate - 60) <= 2 ? "60" : "varied", detail: `${rate} a second` };
	}

	function probeHitches(): Observation {
		const medianDuration = getMedian(frameDurations);
		const hitchCount = frameDurations.filter((duration) => duration > medianDuration + MIN_HITCH_SECONDS).size();
		const maxDuration = frameDurations.reduce((max, duration) => math.max(max, duration));
		return {
			value: hitchCount > 0 ? "some" : "none",
			detail: `${hitchCount} in ${FRAME_SAMPLING_SECONDS} s, and the longest frame took ${formatMilliseconds(maxDuration)}`,
		};
	}

	return [
		["seekDelay", () => withLoadedSound(probeSeekDelay)],
		["frameRates", probeFrameRate],
		["hitches", probeHitches],
		["deviceClocks", probeDeviceClock],
		["playerScripts", probePlayerScripts],
	];
}
