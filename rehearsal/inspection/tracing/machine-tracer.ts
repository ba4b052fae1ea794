// Traces the scripts on one machine, so that any change can be attributed to a script line and a cue.
import { getAssetKey } from "../../simulator/media/downloads";
import type { Node, Quota, Tracer, World } from "../../simulator/object-model";
import { SIMULATOR_CHUNK_PATTERN } from "../../simulator/problems/stack-frames";
import { ChangeCause, formatCallSite, CallSite } from "./cause";
import { CueRegistry, findLatestCue, TimelineEvent } from "./cue-registry";
import { CallSiteRandom } from "./call-site-random";
import { SequencerInterceptor } from "./sequencer-interceptor";
import { isFrameworkScript, isLibraryScript, isSceneScript } from "./script-origin";

export interface TracerOptions {
	scene: string;
	sceneNames: string[];
	events: TimelineEvent[];
	seed: number;
	/** The control differs from the other machines in everything that normally differs between two players. */
	isControl: boolean;
	/** Returns the scene time on this machine's server. */
	getSceneTime: () => number;
}

type ScriptOrigin = "simulator" | "library" | "framework" | "scene" | "place";

/** Scripts seed generators with the device's clock, so the control's must differ. */
const CONTROL_CLOCK_ERROR_SECONDS = 1234.567;
/** The stored property for each derived property. */
const STORED_PROPERTY_NAMES: Record<string, string | undefined> = {
	Position: "CFrame",
	Orientation: "CFrame",
	Rotation: "CFrame",
	ClockTime: "TimeOfDay",
};

function createWeakKeyMap<K extends defined, V>(): Map<K, V> {
	return setmetatable(new Map<K, V>(), { __mode: "k" });
}

export class MachineTracer implements Tracer {
	readonly cueRegistry: CueRegistry;
	readonly interceptor: SequencerInterceptor;
	/** The cause of each thread, and of each connected handler. */
	readonly threadCauses = createWeakKeyMap<thread, ChangeCause>();
	readonly handlerCauses = createWeakKeyMap<Callback, ChangeCause>();
	readonly debrisCauses = createWeakKeyMap<Node, ChangeCause>();
	/** When each asset was first requested, by asset key. */
	readonly assetRequestTimes = new Map<string, number>();
	/** When the scene last declared a cue on this machine. */
	lastDeclarationTime?: number;
	trackPlayedListeners: Array<(animator: Node, assetUrl: string) => void> = [];
	onQuotaUsed?: (quota: Quota, amount: number, limit: number) => void;
	private readonly random: CallSiteRandom;
	private readonly tweenCauses = createWeakKeyMap<Node, Map<string, ChangeCause>>();
	private readonly originsByScript = new Map<string, ScriptOrigin>();

	constructor(
		readonly world: World,
		readonly options: TracerOptions,
	) {
		this.cueRegistry = new CueRegistry((kind) => this.recordDeclaration(kind), options.events);
		this.random = new CallSiteRandom(options.seed, options.isControl);
		this.interceptor = new SequencerInterceptor(options.sceneNames, (schema) =>
			this.cueRegistry.instrumentSchema(schema),
		);
		if (options.isControl) world.device.clockError += CONTROL_CLOCK_ERROR_SECONDS;
		world.tracer = this;
	}

	/** Returns whether engine code is running, as opposed to a script. */
	isEngineRunning(): boolean {
		return coroutine.running() === this.world.context.scenarioThread;
	}

	/** Returns the cause of the running code. Undefined inside the framework, unless `skipsFrameworkFrames` is true. */
	getCurrentCause(skipsFrameworkFrames = false): ChangeCause | undefined {
		const startTime = os.clock();
		const cause = this.readCauseFromStack(skipsFrameworkFrames);
		// The tracing overhead is excluded from the frame time.
		this.world.scheduler.busySeconds -= os.clock() - startTime;
		return cause;
	}

	/** Returns the cause of a property change, if the place or one of its cues made it. */
	getChangeCause(node: Node, name: string): ChangeCause | undefined {
		if (this.isEngineRunning()) return this.tweenCauses.get(node)?.get(name);
		const cause = this.getCurrentCause();
		const cues = cause === undefined ? this.cueRegistry.findTweenCues(node) : undefined;
		if (cues === undefined) return cause;
		const [cue, cueStart] = findLatestCue(cues, this.options.getSceneTime());
		return { callSite: cue.callSite, cue, cueStartTime: cueStart, isFromScene: true, isTopLevel: false };
	}

	resetSceneRandom(): void {
		this.random.resetGenerators((site) => isSceneScript(site, this.options.scene));
	}

	onThreadCreated(thread: thread, body: Callback): void {
		const cause = this.handlerCauses.get(body) ?? this.getCurrentCause();
		if (cause !== undefined) this.threadCauses.set(thread, cause);
	}

	onThreadWaiting(thread: thread, waitKind: "wait" | "delay"): void {
		const cause = this.getCurrentCause();
		// A loop that waits on every frame keeps its original indirection.
		if (cause !== undefined)
			this.threadCauses.set(thread, {
				...cause,
				indirection: cause.indirection === "delay" ? "delay" : waitKind,
			});
	}

	onSignalConnected(handler: Callback, signalName: string): void {
		const cause = this.getCurrentCause();
		if (cause === undefined) return;
		const isRemote = signalName.find("RemoteEvent%.OnClientEvent$")[0] !== undefined;
		this.handlerCauses.set(handler, {
			...cause,
			indirection: isRemote ? "remote" : "connection",
			signalName,
		});
	}

	onModuleStarted(): void {
		// A module's top level does not inherit the cause of the script that first required it.
		this.threadCauses.set(coroutine.running(), {
			callSite: { script: "", line: 0 },
			isFromScene: false,
			isTopLevel: true,
		});
	}

	onModuleLoaded(module: Node, result: unknown): unknown {
		return this.interceptor.interceptModule(module, result);
	}

	onTweenPlayed(target: Node, properties: string[]): void {
		const currentCause = this.getCurrentCause();
		if (currentCause === undefined) return;
		const cause: ChangeCause = { ...currentCause, indirection: "tween" };
		const causes = this.tweenCauses.get(target) ?? new Map<string, ChangeCause>();
		for (const name of properties) causes.set(name, cause).set(STORED_PROPERTY_NAMES[name] ?? name, cause);
		this.tweenCauses.set(target, causes);
	}

	onAnimationPlayed(animator: Node, assetUrl: string): void {
		for (const listener of this.trackPlayedListeners) listener(animator, assetUrl);
	}

	onDebrisAdded(node: Node): void {
		const cause = this.getCurrentCause();
		if (cause !== undefined) this.debrisCauses.set(node, { ...cause, indirection: "debris" });
	}

	onAssetRequested(assetUrl: string): void {
		const key = getAssetKey(assetUrl);
		if (!this.assetRequestTimes.has(key)) this.assetRequestTimes.set(key, this.world.context.time);
	}

	onQuotaSpent(quota: Quota, amount: number, limit: number): void {
		this.onQuotaUsed?.(quota, amount, limit);
	}

	getSharedRandom(): Random {
		return this.random.getSharedGenerator(this.getRandomSiteKey());
	}

	createRandom(): Random {
		return this.random.createGenerator(this.getRandomSiteKey());
	}

	private getRandomSiteKey(): string {
		const cause = this.getCurrentCause();
		// The framework's random values, such as server ids, must differ between servers.
		return cause === undefined
			? `${this.world.label} ${this.world.startedAt}`
			: formatCallSite(cause.callSite).gsub("^Players%.[^.]*", "")[0];
	}

	private recordDeclaration(kind: string): CallSite | undefined {
		// An event handler may be registered when the module loads, and is not registered again after a seek.
		if (kind !== "onEvent") this.lastDeclarationTime = this.world.context.time;
		return this.getCurrentCause(true)?.callSite;
	}

	private getScriptOrigin(source: string): ScriptOrigin {
		let scriptOrigin = this.originsByScript.get(source);
		if (scriptOrigin !== undefined) return scriptOrigin;
		if (source === "[C]" || source.find(SIMULATOR_CHUNK_PATTERN)[0] !== undefined) scriptOrigin = "simulator";
		else if (isSceneScript(source, this.options.scene)) scriptOrigin = "scene";
		else if (isFrameworkScript(source)) scriptOrigin = "framework";
		else scriptOrigin = isLibraryScript(source) ? "library" : "place";
		this.originsByScript.set(source, scriptOrigin);
		return scriptOrigin;
	}

	private readCauseFromStack(skipsFrameworkFrames: boolean): ChangeCause | undefined {
		if (this.isEngineRunning()) return undefined;
		const threadCause = this.threadCauses.get(coroutine.running());
		let cause: ChangeCause | undefined;
		for (let level = 3; ; level++) {
			const [source, line, frameFunction] = debug.info(level, "slf") as LuaTuple<[string?, number?, Callback?]>;
			if (source === undefined) break;
			const scriptOrigin = this.getScriptOrigin(source);
			if (scriptOrigin === "framework" && (cause !== undefined || !skipsFrameworkFrames)) break;
			if (scriptOrigin !== "scene" && scriptOrigin !== "place") continue;
			cause ??= {
				isFromScene: false,
				isTopLevel: false,
				...threadCause,
				callSite: { script: source, line: line! },
			};
			cause.isFromScene ||= scriptOrigin === "scene";
			const registration = this.cueRegistry.callbacks.get(frameFunction!);
			if (registration === undefined && cause.cue === undefined)
				cause.hookName = this.cueRegistry.findHookName(frameFunction!) ?? cause.hookName;
			// A thread that yielded inside a callback keeps its cue, although a later cue may have started since.
			if (
				registration === undefined ||
				(threadCause?.cue !== undefined && registration.cues.includes(threadCause.cue))
			)
				continue;
			[cause.cue, cause.cueStartTime] = findLatestCue(registration.cues, this.options.getSceneTime());
			cause.callbackName = registration.callbackName;
			cause.isFromScene = true;
			cause.isTopLevel = false;
			cause.indirection = cause.signalName = undefined;
		}
		return cause;
	}
}
