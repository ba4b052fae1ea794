// RBXScriptSignal, immediate or deferred.
import { defineDatatype, getTypeName } from "../datatypes/define";
import { throwError } from "../host/errors";
import { stepMeter } from "../host/step-meter";
import { PackedValues, withPackedArgs, unpackAll } from "../host/varargs";
import { throwAtCaller } from "./library-arguments";
import { getCurrentOwner, NO_VALUES, Scheduler, ThreadTracer } from "./scheduler";
import type { Switches } from "./settings";

/** How many calls of one handler can be nested if signals are immediate. */
const MAX_IMMEDIATE_DEPTH = 6;
/** How often Roblox's documentation lets one deferred event cause itself. */
const MAX_DOCUMENTED_DEPTH = 10;

/** What a signal needs from its world. */
export interface SignalHost {
	readonly scheduler: Scheduler;
	readonly defersSignals: boolean;
	readonly context: { readonly switches: Pick<Switches, "order" | "eventDepth"> };
	readonly tracer?: ThreadTracer;
	connectionCount: number;
	log(kind: "error", message: string): void;
}

type ConnectionKind = "connect" | "once";

export class Connection {
	isConnected = true;
	/** Disconnect drops queued handler calls, whereas Destroy lets them run. */
	dropsQueuedCalls = false;
	/** The number of immediate calls of the handler that have neither returned nor yielded. */
	callDepth = 0;
	readonly owner = getCurrentOwner();

	constructor(
		private readonly signal: Signal,
		readonly handler: Callback,
	) {
		this.owner.connections.add(this);
	}

	disconnect(): void {
		this.dropsQueuedCalls = true;
		this.signal.remove(this);
	}

	/** Runs the handler in a new thread. */
	callHandler(values: PackedValues): void {
		const { scheduler } = this.signal.world;
		scheduler.resume(scheduler.createThread(this.handler, this.owner), values);
	}
}

function createAssignmentGuard(typeName: string): Callback {
	return (_: unknown, key: unknown) => throwError(`${key} is not a valid member of ${typeName}`);
}

const wrapConnection = defineDatatype<[Connection]>("RBXScriptConnection", {
	getters: { Connected: ([connection]) => connection.isConnected },
	methods: { Disconnect: ([connection]: [Connection]) => connection.disconnect() },
	aliases: { disconnect: "Disconnect", connected: "Connected" },
	operators: { __newindex: createAssignmentGuard("RBXScriptConnection") },
	format: () => "Connection",
});

function unwrapSignal(scriptSignal: unknown, methodName: string): Signal {
	const signal: unknown = typeIs(scriptSignal, "table") ? rawget(scriptSignal, 1) : undefined;
	return getmetatable(signal as object) === Signal
		? (signal as Signal)
		: throwAtCaller(
				`invalid argument #1 to '${methodName}' (RBXScriptSignal expected, got ${getTypeName(scriptSignal)})`,
			);
}

/** Implements Connect and Once. If `handler` is not a function, the engine logs an error but does not throw. */
function connectForScript(signal: Signal, handler: unknown, isOnce: boolean): unknown {
	signal.assertConnectable?.();
	if (typeIs(handler, "function")) return wrapConnection([isOnce ? signal.once(handler) : signal.connect(handler)]);
	signal.world.log("error", "Attempt to connect failed: Passed value is not a function");
	return wrapConnection([signal.connect(() => {})]);
}

/** The suffix of the engine's name for each kind of signal that has a key. */
const NAME_SUFFIXES: Record<string, string | undefined> = {
	Added: "InstanceAdded",
	Attribute: "AttributeChanged",
	Changed: "Changed",
	Removed: "InstanceRemoved",
};

/** Converts a signal's name, such as "Part.Changed:Size", to the engine's, such as "SizeChanged". */
function getEventName({ name }: Signal): string {
	const [kind, key] = name.match("^%w+%.([^:]*):?(.*)$") as LuaTuple<[string, string]>;
	return key === "" ? kind : key + (NAME_SUFFIXES[kind] ?? kind);
}

const wrapSignal = defineDatatype<[Signal]>("RBXScriptSignal", {
	methods: {
		Connect: (scriptSignal: unknown, handler: unknown) =>
			connectForScript(unwrapSignal(scriptSignal, "Connect"), handler, false),
		Once: (scriptSignal: unknown, handler: unknown) =>
			connectForScript(unwrapSignal(scriptSignal, "Once"), handler, true),
		Wait: (scriptSignal: unknown) => {
			const signal = unwrapSignal(scriptSignal, "Wait");
			signal.assertConnectable?.();
			const bufferedValues = signal.takeBufferedEvent?.();
			if (bufferedValues !== undefined) return unpackAll(bufferedValues);
			return signal.world.scheduler.suspend((wake) => signal.once(withPackedArgs(wake)));
		},
	},
	aliases: { connect: "Connect", ConnectParallel: "Connect", wait: "Wait" },
	operators: {
		__newindex: createAssignmentGuard("RBXScriptSignal"),
		__call: () => error("attempt to call a RBXScriptSignal value", 2),
	},
	format: ([signal]) => `Signal ${getEventName(signal)}`,
});

export class Signal {
	/** The RBXScriptSignal that scripts see. */
	readonly scriptSignal = wrapSignal([this]) as unknown as RBXScriptSignal;
	/** Called when a script has connected. `invoke` fires the signal for the new connection only. */
	onConnect?: (invoke: (values: PackedValues) => void, kind: ConnectionKind) => void;
	/** Throws if a script may not connect or wait. */
	assertConnectable?: () => void;
	/** Removes and returns an event that arrived without a listener. Wait returns it without yielding. */
	takeBufferedEvent?: () => PackedValues | undefined;
	// Copied on write, so that handlers can connect and disconnect while the signal fires.
	private connections: Connection[] = [];

	constructor(
		readonly world: SignalHost,
		readonly name: string,
	) {}

	hasListeners(): boolean {
		return this.connections[0] !== undefined;
	}

	getHandlers(): Callback[] {
		return this.connections.map(({ handler }) => handler);
	}

	countListeners(): number {
		return this.connections.size();
	}

	connect(handler: Callback): Connection {
		return this.add(new Connection(this, handler), "connect");
	}

	once(handler: Callback): Connection {
		const connection: Connection = new Connection(
			this,
			withPackedArgs((values) => {
				connection.disconnect();
				(handler as (values: unknown) => void)(unpackAll(values));
			}),
		);
		return this.add(connection, "once");
	}

	remove(connection: Connection): void {
		if (!connection.isConnected) return;
		connection.isConnected = false;
		connection.owner.connections.delete(connection);
		this.connections = table.clone(this.connections);
		this.connections.remove(this.connections.indexOf(connection));
		this.world.connectionCount--;
	}

	removeAll(): void {
		for (const connection of this.connections) this.remove(connection);
	}

	/** `copyValues` gives each handler its own copy of `values`. */
	fire(values: PackedValues = NO_VALUES, copyValues?: (values: PackedValues) => PackedValues): void {
		const { connections } = this;
		if (connections[0] === undefined) return;
		// Studio calls the newest connection first. Roblox does not guarantee that, so `order=shuffled` reverses it.
		const isNewestFirst = this.world.context.switches.order !== "shuffled";
		const lastIndex = connections.size() - 1;
		for (const offset of $range(0, lastIndex)) {
			const connection = connections[isNewestFirst ? lastIndex - offset : offset];
			if (connection.isConnected) this.dispatch(connection, copyValues?.(values) ?? values);
		}
	}

	private add(connection: Connection, kind: ConnectionKind): Connection {
		this.connections = table.clone(this.connections);
		stepMeter[0] -= this.connections.push(connection);
		this.world.connectionCount++;
		this.world.tracer?.onSignalConnected(connection.handler, this.name);
		this.onConnect?.((values) => this.dispatch(connection, values), kind);
		return connection;
	}

	private isAtMaxDepth(connection: Connection): boolean {
		const { scheduler, defersSignals, context } = this.world;
		if (!defersSignals) return connection.callDepth >= MAX_IMMEDIATE_DEPTH;
		if (scheduler.isAtMaxDeferDepth()) return true;
		return context.switches.eventDepth === "10" && scheduler.getDeferDepth(this) >= MAX_DOCUMENTED_DEPTH;
	}

	/** Calls or queues the handler of one connection. */
	private dispatch(connection: Connection, values: PackedValues): void {
		const { scheduler, defersSignals } = this.world;
		if (this.isAtMaxDepth(connection)) {
			this.logReentrancyError(connection.handler);
		} else if (defersSignals) {
			scheduler.defer(this, () => {
				if (!connection.dropsQueuedCalls) connection.callHandler(values);
			});
		} else {
			connection.callDepth++;
			connection.callHandler(values);
			connection.callDepth--;
		}
	}

	private logReentrancyError(handler: Callback): void {
		const [source, line, functionName] = debug.info(handler, "sln");
		// The engine names the class that declares the event.
		const [eventName] = this.name.gsub("^%w+%.Changed$", "Object.Changed");
		this.world.log(
			"error",
			`Maximum event re-entrancy depth exceeded for ${eventName} when calling ` +
				`${functionName === "" ? "anonymous function" : functionName} on line ${line} in ${source}`,
		);
	}
}
