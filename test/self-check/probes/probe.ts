// The result of probing one simulator switch, and the helpers that all probes share.

export interface ProbeResult {
	name: string;
	/** The switch value that best matches this engine. Undefined if it could not be observed. */
	value?: string;
	/** The measurements that support `value`. */
	detail?: string;
}

export type Observation = Omit<ProbeResult, "name">;
export type Probes = ReadonlyArray<readonly [name: string, probe: () => Observation]>;

// Two assets from Roblox's documentation.
export const SOUND_ID = "rbxassetid://1838673350";
export const ANIMATION_ID = "rbxassetid://3695333486";

const PROBE_TIMEOUT_SECONDS = 45;

/** Returns the elapsed seconds, or undefined after `timeoutSeconds`. */
export function waitUntil(isDone: () => boolean, timeoutSeconds = 10): number | undefined {
	const startTime = os.clock();
	while (!isDone()) {
		if (os.clock() - startTime > timeoutSeconds) return undefined;
		task.wait();
	}
	return os.clock() - startTime;
}

export function waitUntilOrThrow(eventDescription: string, isDone: () => boolean, timeoutSeconds?: number): number {
	return waitUntil(isDone, timeoutSeconds) ?? error(`${eventDescription} did not happen in time`, 0);
}

export function formatMilliseconds(seconds: number): string {
	return `${math.round(seconds * 1000)} ms`;
}

export function getMedian(values: number[]): number {
	return [...values].sort()[values.size().idiv(2)];
}

export function createQuietSound(parent: Instance): Sound {
	const sound = new Instance("Sound");
	sound.SoundId = SOUND_ID;
	sound.Volume = 0.05;
	sound.Parent = parent;
	return sound;
}

/** A probe that throws or times out does not stop the others. */
export function runProbes(probes: Probes): ProbeResult[] {
	return probes.map(([name, probe]) => {
		let observation: Observation | undefined;
		const thread = task.spawn(() => {
			const [succeeded, result] = pcall(probe);
			observation = succeeded ? result : { detail: tostring(result) };
		});
		if (waitUntil(() => observation !== undefined, PROBE_TIMEOUT_SECONDS) === undefined) task.cancel(thread);
		return { name, ...(observation ?? { detail: `no answer in ${PROBE_TIMEOUT_SECONDS} s` }) };
	});
}
