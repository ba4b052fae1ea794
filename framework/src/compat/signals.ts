// Signals and connections with the interfaces that the original modules have.
import { Trove } from "@rbxts/trove";

import type { ReadonlySignal, SignalConnection } from "../core/signal";

export interface RelayedSignal<Args extends unknown[]> extends ReadonlySignal<Args> {
	/**
	 * Disconnects every handler that was connected through this signal.
	 * @example
	 * Showrunner.Compat.PartyService.PlayerLoaded:DisconnectAll()
	 */
	DisconnectAll(): void;
}

export function createConnection(unsubscribe: () => void): SignalConnection {
	const connection = {
		Connected: true,
		Disconnect(): void {
			connection.Connected = false;
			unsubscribe();
		},
	};
	return connection;
}

/** Wraps a shared source signal, so that `DisconnectAll` disconnects only the handlers of this wrapper. */
export function createRelayedSignal<Args extends unknown[]>(
	connect: (handler: (...args: Args) => void) => SignalConnection,
): RelayedSignal<Args> {
	const connections = new Set<SignalConnection>();

	function connectHandler(handler: (...args: Args) => void, isOnce: boolean): SignalConnection {
		const trove = new Trove();
		const connection: SignalConnection = createConnection(() => {
			connections.delete(connection);
			trove.clean();
		});
		connections.add(connection);
		const onceHandler: Callback = (a: unknown, b: unknown, c: unknown, d: unknown, e: unknown): void => {
			if (!connection.Connected) return;
			connection.Disconnect();
			// The arity is fixed, because roblox-ts forwards a rest parameter through a table, which drops values after a nil.
			(handler as Callback)(a, b, c, d, e);
		};
		trove.add(connect(isOnce ? onceHandler : handler));
		return connection;
	}

	return {
		Connect(handler: (...args: Args) => void): SignalConnection {
			return connectHandler(handler, false);
		},
		Once(handler: (...args: Args) => void): SignalConnection {
			return connectHandler(handler, true);
		},
		Wait(): LuaTuple<Args> {
			const waitingThread = coroutine.running();
			const resumeThread: Callback = (a: unknown, b: unknown, c: unknown, d: unknown, e: unknown) =>
				task.spawn(waitingThread, a, b, c, d, e);
			connectHandler(resumeThread, true);
			return coroutine.yield() as LuaTuple<Args>;
		},
		DisconnectAll(): void {
			for (const connection of [...connections]) connection.Disconnect();
		},
	};
}
