// Signals that pass their arguments by reference. A BindableEvent would copy tables and drop their metatables.
import Signal from "@rbxts/lemon-signal";

import { throwUsageError } from "./errors";
import { spawnDetached } from "./spawn-detached";

export interface SignalConnection {
	/** False after `Disconnect`. */
	readonly Connected: boolean;
	/**
	 * Stops calls of the connection's handler.
	 * @example
	 * local connection = Showrunner.Parties.onCreated:Connect(print)
	 * connection:Disconnect()
	 */
	Disconnect(): void;
}

/** Each handler runs in its own thread, so one that throws or yields does not affect the others. */
export interface ReadonlySignal<Args extends unknown[]> {
	Connect(handler: (...args: Args) => void): SignalConnection;
	Once(handler: (...args: Args) => void): SignalConnection;
	Wait(): LuaTuple<Args>;
}

export interface FireableSignal<Args extends unknown[]> extends ReadonlySignal<Args> {
	Fire(...args: Args): void;
	DisconnectAll(): void;
}

/** `signal.Connect(handler)` passes the handler as `self`, and would otherwise connect nil without an error. */
function checkHandler<Handler>(handler: Handler, methodName: string): Handler {
	if (handler !== undefined) return handler;
	return throwUsageError(
		"InvalidCall",
		`${methodName}: expected a function, got nil. Call it with a colon: signal:${methodName}(handler).`,
	);
}

export function createSignal<Args extends unknown[] = []>(): FireableSignal<Args> {
	const signal = new Signal() as unknown as FireableSignal<Args>;
	return {
		Connect(handler: (...args: Args) => void): SignalConnection {
			return signal.Connect(checkHandler(handler, "Connect"));
		},
		Once(handler: (...args: Args) => void): SignalConnection {
			return signal.Once(checkHandler(handler, "Once"));
		},
		Wait(): LuaTuple<Args> {
			return signal.Wait();
		},
		// Handler threads are pooled. A pooled thread created by a script that was since destroyed would drop a later event.
		Fire(...args: Args): void {
			spawnDetached(() => signal.Fire(...args));
		},
		DisconnectAll(): void {
			signal.DisconnectAll();
		},
	};
}
