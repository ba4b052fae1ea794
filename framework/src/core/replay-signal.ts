import type { ReadonlySignal, SignalConnection } from "./signal";

/**
 * Returns a signal that replays past events to each new handler, so that a script that starts late misses none.
 * `getPastEvents` runs on each connection, and may start the event source. An event is skipped unless `isStillCurrent`.
 */
export function createReplaySignal<Args extends unknown[]>(
	signal: ReadonlySignal<Args>,
	getPastEvents: () => Args[],
	isStillCurrent: (...args: Args) => boolean,
): ReadonlySignal<Args> {
	return {
		Connect(handler: (...args: Args) => void): SignalConnection {
			const pastEvents = getPastEvents();
			const connection = signal.Connect(handler);
			for (const args of pastEvents) {
				task.defer(() => {
					if (connection.Connected && isStillCurrent(...args)) handler(...args);
				});
			}
			return connection;
		},
		Once(handler: (...args: Args) => void): SignalConnection {
			const connection: SignalConnection = this.Connect((...args) => {
				connection.Disconnect();
				handler(...args);
			});
			return connection;
		},
		Wait(): LuaTuple<Args> {
			const thread = coroutine.running();
			this.Once((...args) => task.spawn(thread, ...args));
			return coroutine.yield() as LuaTuple<Args>;
		},
	};
}
