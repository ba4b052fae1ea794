// The latest errors thrown by scene code on this machine. The sequencer records them, and the audience statistics report them.

const MAX_ERROR_COUNT = 10;

/** Oldest first. `at` is an `os.clock` time. */
export const recentCueErrors: Array<{ text: string; at: number }> = [];

export function recordCueError(text: string): void {
	const index = recentCueErrors.findIndex((other) => other.text === text);
	if (index >= 0 || recentCueErrors.size() >= MAX_ERROR_COUNT) recentCueErrors.remove(math.max(index, 0));
	recentCueErrors.push({ text, at: os.clock() });
}
