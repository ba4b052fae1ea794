// Loads the peak amplitudes of a sound, for drawing its waveform.
import { parseAssetId } from "../../../../framework/src/core/asset-id";
import { pollUntil } from "../../../../framework/src/core/clock";

export interface Waveform {
	lengthSeconds: number;
	/** Amplitudes from 0 to 1, at even intervals over the sound. */
	peaks: number[];
}

const PEAKS_PER_SECOND = 40;
/** The engine may return point samples, so each peak is the maximum of several. */
const SAMPLES_PER_PEAK = 4;
/** The sample limit of GetWaveformAsync is undocumented, so the batch size is reduced until a call succeeds. */
const MAX_PEAKS_PER_CALL = 1024;
const MIN_PEAKS_PER_CALL = 16;
const LOAD_TIMEOUT_SECONDS = 15;

const waveformCache = new Map<string, Waveform>();

function readPeaks(player: AudioPlayer): number[] | undefined {
	const lengthSeconds = player.TimeLength;
	const peakCount = math.ceil(lengthSeconds * PEAKS_PER_SECOND);
	const peaks: number[] = [];
	let batchSize = MAX_PEAKS_PER_CALL;
	while (peaks.size() < peakCount) {
		const requestedCount = math.min(batchSize, peakCount - peaks.size());
		const range = new NumberRange(
			(peaks.size() / peakCount) * lengthSeconds,
			((peaks.size() + requestedCount) / peakCount) * lengthSeconds,
		);
		const [succeeded, samples] = pcall(
			() => player.GetWaveformAsync(range, requestedCount * SAMPLES_PER_PEAK) as number[],
		);
		if (!succeeded || samples.isEmpty()) {
			batchSize /= 4;
			if (batchSize < MIN_PEAKS_PER_CALL) return undefined;
			continue;
		}
		const samplesPerPeak = samples.size() / requestedCount;
		for (const peakIndex of $range(0, requestedCount - 1)) {
			let maxAmplitude = 0;
			for (const index of $range(
				math.floor(peakIndex * samplesPerPeak),
				math.ceil((peakIndex + 1) * samplesPerPeak) - 1,
			))
				maxAmplitude = math.max(maxAmplitude, math.abs(samples[index] ?? 0));
			peaks.push(math.min(maxAmplitude, 1));
		}
	}
	return peaks;
}

/** Yields. Returns nil if the sound does not load. `peaks` is empty if the engine returns no samples. */
export function loadWaveform(assetId: string | number): Waveform | undefined {
	const assetUri = parseAssetId(assetId);
	if (assetUri === undefined || waveformCache.has(assetUri))
		return assetUri === undefined ? undefined : waveformCache.get(assetUri);
	const player = new Instance("AudioPlayer");
	player.Archivable = false;
	player.Asset = assetUri;
	player.Parent = game.GetService("CoreGui");
	pollUntil(LOAD_TIMEOUT_SECONDS, () => player.IsReady || undefined);
	const waveform = player.IsReady ? { lengthSeconds: player.TimeLength, peaks: readPeaks(player) ?? [] } : undefined;
	player.Destroy();
	if (waveform?.peaks.isEmpty() === false) waveformCache.set(assetUri, waveform);
	return waveform;
}
