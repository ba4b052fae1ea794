// Implements World: the services, the output and the frame loop of one server, client or Studio.
import { forkRandom } from "../datatypes/random";
import { STEP_COSTS, stepMeter } from "../host/step-meter";
import { pack, PackedValues } from "../host/varargs";
import { InstanceNode } from "../instances/instance-node";
import { getClassInfo } from "../instances/reflection";
import { setParent } from "../instances/tree";
import type { LogEntry, LogKind, Node, WorldObserver, Tracer, UniverseContext, World } from "../object-model";
import { captureStack } from "../problems/stack-frames";
import { Incident, TIMEOUT_MESSAGE } from "../problems/problem-log";
import type { NodeView } from "../problems/views";
import { START_TIMESTAMP, FRAME_SECONDS, Switches } from "./settings";
import { getCurrentOwner, Scheduler } from "./scheduler";
import { ThreadFailure } from "./threads";

export interface WorldOptions {
	side: "server" | "client";
	/** The name of the world in log messages. */
	label: string;
	isStudio: boolean;
	/** Studio's level of access to the cloud. It is not set on a live server. */
	studioAccess?: Switches["studio"];
	/** True if the place is open in edit mode: plugins run, and the place's own scripts do not. */
	isEditor?: boolean;
	defersSignals: boolean;
	/** How far the world's wall clock is ahead of the true time, in seconds. */
	clockError: number;
}

// The engine creates these services at startup, so scripts can index them by name, as in `game.Debris`.
const INITIAL_SERVICE_NAMES = `Workspace Players Lighting MaterialService ReplicatedFirst ReplicatedStorage ServerScriptService
	ServerStorage StarterGui StarterPack StarterPlayer Teams SoundService TextChatService Chat LocalizationService RunService
	Debris TweenService HttpService CollectionService ContentProvider MarketplaceService PhysicsService
	UserInputService ContextActionService GuiService TeleportService BadgeService InsertService TextService`;

const MAX_LOG_HISTORY_LENGTH = 512;
const DEFAULT_FRAME_ARGS = pack(FRAME_SECONDS);
/** The simulation does not catch up after a hitch, so its events report less time than has elapsed. */
const MAX_SIMULATION_STEP_SECONDS = 0.1;

export class SimulatedWorld implements World {
	readonly side: WorldOptions["side"];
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
	readonly observers: WorldObserver[] = [];
	readonly frameCallbacks: Array<() => void> = [];
	readonly logListeners: World["logListeners"] = [];
	readonly logHistory: LogEntry[] = [];
	connectionCount = 0;
	moduleCount = 0;
	longestFrameSeconds = 0;
	deltaSeconds = FRAME_SECONDS;
	isLoaded: boolean;
	isSimulating = true;
	localPlayer?: Node;
	receivePackets?: () => void;
	runRenderBindings?: (values: PackedValues) => void;
	tracer?: Tracer;
	readonly device = { seekDelay: 0, clockError: 0 };
	private isDeliveringLog = false;
	private lastFrameAt: number;
	private readonly runService: Node;
	private readonly services = new Map<string, Node>();
	private readonly stateByFactory = new Map<object, unknown>();

	constructor(
		readonly context: UniverseContext,
		options: WorldOptions,
	) {
		this.side = options.side;
		this.label = options.label;
		this.isStudio = options.isStudio;
		if (options.isStudio) this.studioAccess = options.studioAccess ?? "unpublished";
		this.isEditor = options.isEditor ?? false;
		this.defersSignals = options.defersSignals;
		this.clockError = options.clockError;
		this.isLoaded = options.side === "server";
		this.startedAt = this.lastFrameAt = context.time;
		this.random = forkRandom(context.random);
		this.scheduler = new Scheduler(this);
		this.root = new InstanceNode(this, getClassInfo("DataModel"));
		this.root.name = "Game";
		this.root.isInGame = true;
		this.root.isParentLocked = true;
		for (const [name] of INITIAL_SERVICE_NAMES.gmatch("%a+")) this.getService(name as string);
		this.runService = this.getService("RunService");
		context.onWorldCreated?.(this);
	}

	getTime(): number {
		return START_TIMESTAMP + this.context.time + this.clockError;
	}

	shuffleIfEnabled<T extends defined>(items: T[]): T[] {
		if (this.context.switches.order === "shuffled") this.random.Shuffle(items);
		return items;
	}

	getUptime(): number {
		return this.context.time - this.startedAt;
	}

	log(kind: LogKind, message: string): void {
		if (kind === "error") this.recordFailure(new ThreadFailure(message), getCurrentOwner().script);
		else this.writeOutput({ kind, message, timestamp: this.getTime() }, message);
	}

	recordFailure(failure: ThreadFailure, runningScript?: NodeView): Incident {
		const incident = this.context.problems.recordError(
			this,
			tostring(failure.cause),
			failure.frames,
			runningScript,
		);
		// A timeout is logged when it occurs, because a pcall can catch it.
		if (!incident.error.isTimeout) this.writeFailure(failure, runningScript);
		return incident;
	}

	recordUnsupported(feature: string): void {
		stepMeter[0] -= STEP_COSTS.message;
		this.context.problems.recordUnsupportedUse(this, feature, getCurrentOwner().script);
	}

	recordTimeout(line: number): string {
		const failure = new ThreadFailure(TIMEOUT_MESSAGE, captureStack());
		failure.frames[0].line = line;
		this.context.problems.recordTimeout(this, failure.frames, getCurrentOwner().script);
		this.writeFailure(failure, getCurrentOwner().script);
		return failure.formatMessage();
	}

	findService(className: string): Node | undefined {
		return this.services.get(className);
	}

	getService(className: string): Node {
		let service = this.services.get(className);
		if (service === undefined) {
			service = new InstanceNode(this, getClassInfo(className));
			this.services.set(className, service);
			setParent(service, this.root);
			service.isParentLocked = true;
		}
		return service;
	}

	getState<T>(factory: (world: World) => T): T {
		if (!this.stateByFactory.has(factory)) this.stateByFactory.set(factory, factory(this));
		return this.stateByFactory.get(factory) as T;
	}

	runFrame(): void {
		const { scheduler, runService } = this;
		const { time } = this.context;
		const elapsedSeconds = time - this.lastFrameAt;
		const isRegularFrame = elapsedSeconds <= 0 || math.abs(elapsedSeconds - FRAME_SECONDS) < 1e-6;
		this.lastFrameAt = time;
		this.deltaSeconds = isRegularFrame ? FRAME_SECONDS : elapsedSeconds;
		const renderArgs = isRegularFrame ? DEFAULT_FRAME_ARGS : pack(elapsedSeconds);
		const simulationArgs =
			elapsedSeconds > MAX_SIMULATION_STEP_SECONDS ? pack(MAX_SIMULATION_STEP_SECONDS) : renderArgs;

		scheduler.runDeferred();
		let events = runService.signals;
		if (events !== undefined && this.side === "client") {
			this.runRenderBindings?.(renderArgs);
			scheduler.runDeferred();
			events.get("RenderStepped")?.fire(renderArgs);
			events.get("PreRender")?.fire(renderArgs);
			scheduler.runDeferred();
		}
		this.receivePackets?.();
		scheduler.legacyTimers?.runDue(this.context.time);
		scheduler.runDeferred();
		// The packets or the timers may have made the first connection.
		events ??= runService.signals;
		if (events !== undefined && this.isSimulating) {
			events.get("PreAnimation")?.fire(simulationArgs);
			scheduler.runDeferred();
			events.get("Stepped")?.fire(pack(this.getUptime(), simulationArgs[1]));
			events.get("PreSimulation")?.fire(simulationArgs);
			scheduler.runDeferred();
		}
		if (this.frameCallbacks[0] !== undefined) this.runFrameCallbacks();
		if (events?.has("PostSimulation") === true && this.isSimulating) {
			events.get("PostSimulation")!.fire(simulationArgs);
			scheduler.runDeferred();
		}
		// As recorded in Studio, there is no resumption point between the timers, or between them and Heartbeat.
		scheduler.timers.runDue(this.context.time);
		scheduler.debrisTimers?.runDue(this.context.time);
		runService.signals?.get("Heartbeat")?.fire(renderArgs);
		scheduler.runDeferred();

		if (scheduler.busySeconds > this.longestFrameSeconds) this.longestFrameSeconds = scheduler.busySeconds;
		scheduler.busySeconds = 0;
	}

	private writeFailure(failure: ThreadFailure, runningScript?: NodeView): void {
		const { cause, frames } = failure;
		const message = typeIs(cause, "string") ? cause : "Error occurred, no output from Luau.";
		this.writeOutput(
			{ kind: "error", message, timestamp: this.getTime(), frames, runningScript },
			failure.formatWithStack(),
		);
	}

	/** Writes `outputText` to the universe's output at once. Scripts see `entry` in the next frame. */
	private writeOutput(entry: LogEntry, outputText: string): void {
		stepMeter[0] -= STEP_COSTS.message;
		this.context.log(entry.kind, this.label, outputText);
		// As recorded in Studio, the listeners do not receive what they print themselves.
		if (this.isDeliveringLog) return;
		this.scheduler.runAfter(0, () => {
			if (this.logHistory.push(entry) > MAX_LOG_HISTORY_LENGTH) this.logHistory.shift();
			this.isDeliveringLog = true;
			for (const listener of this.logListeners) listener(entry.kind, entry.message, entry);
			this.isDeliveringLog = false;
		});
	}

	private runFrameCallbacks(): void {
		const { scheduler } = this;
		const baseTime = os.clock() - scheduler.busySeconds;
		for (const callback of this.frameCallbacks) callback();
		scheduler.busySeconds = os.clock() - baseTime;
		scheduler.runDeferred();
	}
}
