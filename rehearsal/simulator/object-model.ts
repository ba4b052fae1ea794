// The interfaces of the simulator's object model. They refer to each other, so they are declared together, below the classes
// that implement them: InstanceNode in instances/instance-node.ts and SimulatedWorld in runtime/world.ts.
import type { PackedValues } from "./host/varargs";
import type { SavedProperties } from "./instances/saved-properties";
import type { Incident, ProblemLog } from "./problems/problem-log";
import type { StackFrame } from "./problems/stack-frames";
import type { NodeView, WorldView } from "./problems/views";
import type { Asset, Switches } from "./runtime/settings";
import type { Scheduler, SchedulerContext, SchedulerHost, ThreadTracer } from "./runtime/scheduler";
import type { Signal, SignalHost } from "./runtime/signal";
import type { ThreadFailure } from "./runtime/threads";
import type { Timers } from "./runtime/timers";

export interface PropertyBehaviour {
	/** The getter of a computed property. For an instance reference, it returns a Node. */
	get?: (node: Node) => unknown;
	/** Called with the assigned value after its type has been checked. */
	set?: (node: Node, value: never) => void;
	/** Called after a script or replication has changed the stored value. */
	onChanged?: (node: Node) => void;
	/** Like `onChanged`, but called after the changed signals have fired. It fires events such as HealthChanged. */
	onSignalsFired?: (node: Node, previous: never) => void;
	/** Maps an assigned value of the right type to the value to store, for example by clamping it. */
	constrain?: (value: never) => unknown;
	/** The class that a referenced instance must have. */
	referenceClass?: string;
	/** Its own changed signal does not fire, unless it is in `derivedProperties`. */
	isSilent?: boolean;
	/** Used if the reflection database has no default. */
	default?: unknown;
	/** The properties whose changed signals fire with this one's, in order. Its own fires first, unless it is in the array. */
	derivedProperties?: string[];
	/** Changes never replicate. */
	isLocal?: boolean;
	/** Roblox tags the property NotReplicated. The `notReplicated` switch determines whether clients receive it. */
	isNotReplicated?: boolean;
	/** Makes the property read-only for scripts, overriding the reflection database. */
	isReadOnly?: boolean;
}

/** The hooks of a reparent are listed in the order of their calls. */
export interface LifecycleHooks {
	onCreated?: (node: Node) => void;
	/** Throws if `parent` cannot contain the instance. */
	checkParent?: (parent: Node) => void;
	/** Called after DescendantRemoving has fired on `ancestor`, and before the tag signals and the children of `descendant`. */
	onDescendantRemoving?: (ancestor: Node, descendant: Node) => void;
	/** Called while `child` still has its parent. */
	onChildRemoving?: (parent: Node, child: Node) => void;
	/** Called as soon as `root`, which is `node` or an ancestor, has its new parent. */
	onAncestryChanged?: (node: Node, root: Node) => void;
	/** Called when `node` has left the DataModel, before ChildRemoved; or has entered it, before ChildAdded. */
	onInGameChanged?: (node: Node) => void;
	/** Called after ChildRemoved has fired. */
	onChildRemoved?: (parent: Node, child: Node) => void;
	/** Called after ChildAdded has fired. */
	onChildAdded?: (parent: Node, child: Node) => void;
	/** Called before AncestryChanged fires on `node`, which is after it has fired on the descendants. */
	beforeAncestrySignal?: (node: Node, root: Node) => void;
	afterAncestrySignal?: (node: Node, root: Node) => void;
	/** Called for each node that Clone creates, before it has children. */
	onCloned?: (copy: Node, original: Node) => void;
	onDestroyed?: (node: Node) => void;
}

export interface PropertyInfo extends PropertyBehaviour {
	kind: "property";
	name: string;
	datatype: string;
	isScriptable: boolean;
	/** Only plugins may write the property. */
	isProtected: boolean;
	/** The cached result of `getDefaultValue`. */
	cachedDefault?: unknown;
}

export type MemberInfo =
	| PropertyInfo
	| { kind: "method"; name: string; call: Callback; boundMethod?: Callback }
	/** An event with `neverFires` can be connected, but its trigger is not simulated. */
	| { kind: "event" | "callback"; name: string; neverFires?: boolean }
	| { kind: "missing"; name: string; className: string };

export interface ClassInfo {
	name: string;
	/** The names of this class and all of its superclasses. */
	classHierarchy: Set<string>;
	isCreatable: boolean;
	isService: boolean;
	/** False for a class that is newer than both the database and the type definitions. */
	isKnown: boolean;
	members: Map<string, MemberInfo>;
	/** Every property, including those that scripts cannot access. */
	properties: Map<string, PropertyInfo>;
	/** The names of the stored properties that reference instances. */
	referenceProperties: string[];
	lifecycleHooks: LifecycleHooks[];
	createLazyChild?: (node: Node, name: string) => Node | undefined;
	defaults: SavedProperties;
}

/** An instance, as the simulator represents it. Scripts access it through a userdata proxy: see instances/proxy.ts. */
export interface Node extends NodeView {
	readonly id: number;
	name: string;
	parent?: Node;
	readonly children: Node[];
	/** The property values that override `savedProperties`. Instance references are Nodes. */
	values: Map<string, unknown>;
	savedProperties: SavedProperties;
	attributes?: Map<string, unknown>;
	tags?: string[];
	/** Created on first access. Keys are event names, "Changed:Property" and "Attribute:Name". */
	signals?: Map<string, Signal>;
	proxy?: Instance;
	/** On a client, the id of the server node of which this is a replica. */
	originId?: number;
	/** Set for a part in Workspace after the first spatial query. */
	boundingSphere?: BoundingSphere;
	isInGame: boolean;
	isParentLocked: boolean;
	isDestroyed: boolean;
	isReparenting: boolean;
	readonly world: World;
	readonly classInfo: ClassInfo;
	isA(className: string): boolean;
	/** Returns the per-node state that is keyed by `factory`, calling `factory` to create it on first use. */
	getState<T>(factory: (node: Node) => T): T;
	/** Returns the stored value of a property. */
	readProperty<T = unknown>(name: string): T;
	/** Stores `value` and, if it differs from the previous value, notifies observers and listeners. */
	writeProperty(name: string, value: unknown): void;
	/** Fires Changed and the property's own changed signal. */
	firePropertyChanged(name: string): void;
	getSignal(name: string): Signal;
	hasListeners(name: string): boolean;
	fireEvent(name: string, values?: PackedValues): void;
	findChild(name: string): Node | undefined;
	/** Like `findChild`, but also creates the lazy children that the engine would provide. */
	findChildForScript(name: string): Node | undefined;
	findChildOfClass(className: string): Node | undefined;
	/** Returns the nearest ancestor that satisfies `predicate`. */
	findAncestor(predicate: (node: Node) => boolean): Node | undefined;
	isDescendantOf(possibleAncestor: Node | undefined): boolean;
	/** Appends every descendant to `output` in preorder, and returns `output`. */
	getDescendants(output?: Node[]): Node[];
	getFullName(): string;
}

/** A part's entry in the spatial index: see spatial/grid.ts. */
export interface BoundingSphere {
	part: Node;
	center: Vector3;
	radius: number;
	/** The key of the cell that contains `center`. */
	cellKey: number;
	grid: { readonly dirtyParts: Set<Node> };
}

/** The immutable description of an instance and its descendants, from which any world can create them. */
export interface InstanceTemplate {
	id: string;
	classInfo: ClassInfo;
	name: string;
	savedProperties: SavedProperties;
	/** Properties that were changed after the file was read. */
	values?: Map<string, unknown>;
	attributes?: Map<string, unknown>;
	tags?: string[];
	/** The template id of each reference property's target. */
	references?: Map<string, string>;
	children: InstanceTemplate[];
}

/** Is notified of every change to a world's instances. The replicator is one observer. */
export interface WorldObserver {
	propertyChanged?(node: Node, name: string, previous: unknown): void;
	attributeChanged?(node: Node, name: string, previous: unknown): void;
	tagChanged?(node: Node, tag: string): void;
	parentChanged?(node: Node, previous: Node | undefined): void;
	/** ParticleEmitter:Emit was called. */
	emitted?(emitter: Node, count: number): void;
}

export type Quota =
	| "MemoryStore requests"
	| "MemoryStore memory"
	| `DataStore ${string}`
	| "MessagingService messages"
	| "Remote calls of a client";

/** The hooks through which the place inspection observes a world. Each method is called in the thread that performs the operation. */
export interface Tracer extends ThreadTracer {
	onModuleStarted(): void;
	/** Returns the value that `require` should return. */
	onModuleLoaded(module: Node, result: unknown): unknown;
	onTweenPlayed(target: Node, properties: string[]): void;
	onAnimationPlayed(animator: Node, assetUri: string): void;
	/** `node` was passed to Debris:AddItem. */
	onDebrisAdded(node: Node): void;
	onAssetRequested(assetUri: string): void;
	/** `limit` is this machine's quota, computed as if it were the experience's only server. */
	onQuotaSpent(quota: Quota, amount: number, limit: number): void;
	/** Returns the generator for an unseeded call of `math.random`. */
	getSharedRandom(): Random;
	/** Returns the result of `Random.new()` without a seed. */
	createRandom(): Random;
}

export interface RegisteredAsset extends Asset {
	/** The instances of a model or a module. */
	templates?: InstanceTemplate[];
}

/** The state that all worlds of one universe share. */
export interface UniverseContext extends SchedulerContext {
	/** Virtual seconds since the universe was created. */
	time: number;
	/** The thread that runs the scenario. It must not yield, because nothing would resume it. */
	readonly scenarioThread: thread;
	readonly random: Random;
	readonly switches: Switches;
	readonly assets: Map<string, RegisteredAsset>;
	/** Timers that do not belong to any server. */
	readonly timers: Timers;
	/** One message for each time that an unanchored character had no floor on its own client. */
	readonly falls: string[];
	readonly problems: ProblemLog;
	/** How long a script may run without yielding, in simulated seconds. */
	scriptTimeout: number;
	/** The ids of the loops that have timed out. */
	readonly timedOutLoopIds: Set<number>;
	/** Called for each new server and client, before any of its scripts run. */
	onWorldCreated?: (world: World) => void;
	readonly log: (kind: LogKind, side: string, message: string) => void;
}

export type LogKind = "print" | "warning" | "error";

export interface LogEntry {
	kind: LogKind;
	message: string;
	timestamp: number;
	/** The stack of an error. */
	frames?: StackFrame[];
	runningScript?: NodeView;
}

/** One DataModel with its scheduler: a server, a client or Studio. */
export interface World extends SchedulerHost, SignalHost, WorldView {
	readonly side: "server" | "client";
	readonly label: string;
	readonly isStudio: boolean;
	readonly studioAccess?: Switches["studio"];
	readonly isEditor: boolean;
	readonly defersSignals: boolean;
	readonly clockError: number;
	readonly startedAt: number;
	readonly random: Random;
	readonly scheduler: Scheduler;
	readonly root: Node;
	readonly observers: WorldObserver[];
	/** Engine work that runs in each frame, such as advancing tweens. */
	readonly frameCallbacks: Array<() => void>;
	readonly logListeners: Array<(kind: LogKind, message: string, entry: LogEntry) => void>;
	/** The latest entries that the listeners have received. */
	readonly logHistory: LogEntry[];
	connectionCount: number;
	/** ModuleScripts run so far. */
	moduleCount: number;
	/** The longest real time that scripts and tweens have used in one frame. */
	longestFrameSeconds: number;
	/** The virtual time between the previous frame and this one. */
	deltaSeconds: number;
	/** False while a client is still receiving the place. */
	isLoaded: boolean;
	/** False in Studio's edit mode, where the simulation events do not fire. */
	isSimulating: boolean;
	localPlayer?: Node;
	/** Applies the packets that a client has received. It runs in each frame, after the render events. */
	receivePackets?: () => void;
	/** Calls the functions that are bound with BindToRenderStep. It is set by the first binding. */
	runRenderBindings?: (values: PackedValues) => void;
	tracer?: Tracer;
	/** The characteristics of a player's device, in seconds. */
	readonly device: { seekDelay: number; clockError: number };
	readonly context: UniverseContext;
	/** Returns this world's clock as a Unix timestamp in seconds. */
	getTime(): number;
	/** Shuffles `items` in place if `order=shuffled`. Use it for results whose order Roblox does not guarantee. */
	shuffleIfEnabled<T extends defined>(items: T[]): T[];
	getUptime(): number;
	log(kind: LogKind, message: string): void;
	recordFailure(failure: ThreadFailure, runningScript?: NodeView): Incident;
	recordUnsupported(feature: string): void;
	/** Records that the running script has timed out in the loop at `line`. Returns the error message. */
	recordTimeout(line: number): string;
	findService(className: string): Node | undefined;
	getService(className: string): Node;
	/** Returns the per-world state that is keyed by `factory`, calling `factory` to create it on first use. */
	getState<T>(factory: (world: World) => T): T;
	/** Runs one frame, with the engine's order of events and resumption points. */
	runFrame(): void;
}
