// Detects the sequencer when a machine loads it, in any layout or release, and blocks the place's own scripts from controlling
// it. Each scene can then be played from start to end, regardless of the show that the place would run.
import { withPackedArgs, unpackAll } from "../../simulator/host/varargs";
import type { Node, World } from "../../simulator/object-model";
import { isFrameworkApi } from "../../simulator/timeline/framework-module";

export interface SceneStatus {
	scene: string;
	time: number;
	length: number;
	state: string;
}

/** Roblox's EventSequencer has only `loadScene` and `seek`. */
export interface SequencerControls {
	loadScene: (name: string, startTime?: number) => void;
	seek?: (time: number) => void;
	unloadScene?: () => void;
	getStatus?: () => SceneStatus | undefined;
}

type ApiTable = Record<string, unknown>;

const BLOCKED_FUNCTIONS = ["seek", "pause", "resume", "unloadScene"];

function hasFunction(container: unknown, name: string): boolean {
	return typeIs(container, "table") && typeIs(rawget(container, name), "function");
}

/** Other modules are not indexed, because an `__index` metamethod may throw or have side effects. */
function findSequencerApi(module: Node, result: unknown): ApiTable | undefined {
	if (!typeIs(result, "table")) return undefined;
	if (isFrameworkApi(result)) return result.Sequencer;
	if (module.name !== "EventSequencer") return undefined;
	const [, createSchema] = pcall(() => (result as ApiTable).createSchema);
	return typeIs(createSchema, "function") ? (result as ApiTable) : undefined;
}

function toMutableTable(api: ApiTable): ApiTable {
	if (!table.isfrozen(api)) return api;
	return getmetatable(api) === undefined
		? table.clone(api)
		: setmetatable({}, { __index: (_, key) => api[key as string] });
}

export class SequencerInterceptor {
	/** The sequencer's original functions. Undefined until a script has required it. */
	controls?: SequencerControls;
	/** Whether a script of the place was blocked from loading a scene. */
	hasInterceptedLoad = false;
	/** Whether the inspection has loaded its own scene. */
	hasLoadedScene = false;
	private hasInterceptedShow = false;

	constructor(
		private readonly sceneNames: string[],
		private readonly onSchema: (schema: unknown) => void,
	) {}

	/** Returns the value that `require` should return: the module's result, or a mutable copy of a frozen sequencer. */
	interceptModule(module: Node, result: unknown): unknown {
		const originalApi = this.controls === undefined ? findSequencerApi(module, result) : undefined;
		const sequencer =
			originalApi !== undefined && originalApi === result ? toMutableTable(originalApi) : originalApi;
		if (sequencer !== undefined) this.interceptSequencer(sequencer, module.world);
		const show = typeIs(result, "table") ? rawget(result, "Show") : undefined;
		if (!this.hasInterceptedShow && hasFunction(show, "schedule") && hasFunction(show, "enableDirection"))
			this.interceptShow(show as ApiTable);
		return originalApi === result ? sequencer : result;
	}

	private interceptSequencer(api: ApiTable, { side, scheduler }: World): void {
		const findFunction = (name: string): Callback | undefined => {
			const [, member] = pcall(() => api[name]);
			return typeIs(member, "function") ? member : undefined;
		};
		const loadScene = findFunction("loadScene")!;
		// On a client, the sequencer may have no loadScene.
		if (side !== "client" && loadScene === undefined) return;
		this.controls = {
			loadScene,
			seek: findFunction("seek"),
			unloadScene: findFunction("unloadScene"),
			getStatus: findFunction("getStatus"),
		};
		if (table.isfrozen(api)) return;
		const createSchema = findFunction("createSchema")!;
		rawset(
			api,
			"createSchema",
			withPackedArgs((args) => {
				const schema: unknown = createSchema(unpackAll(args));
				this.onSchema(schema);
				return schema;
			}),
		);
		if (side === "client") return;
		for (const name of BLOCKED_FUNCTIONS) if (findFunction(name) !== undefined) rawset(api, name, () => {});
		rawset(api, "loadScene", (name: unknown, startTime: unknown) => {
			// An unknown scene name is forwarded, so that the sequencer reports it.
			if (this.sceneNames.includes(name as string)) this.hasInterceptedLoad = true;
			else loadScene(name, startTime);
		});
		const getEnvironment = findFunction("getCurrentSceneEnvironment");
		if (getEnvironment === undefined) return;
		// A script that requested a scene resumes as if that scene had been slow to load.
		rawset(api, "getCurrentSceneEnvironment", (): unknown => {
			while (this.hasInterceptedLoad && !this.hasLoadedScene) scheduler.sleep(0);
			return getEnvironment();
		});
	}

	/** Forces `countdownOnly`, so that the place keeps its countdown and the schedule plays no scene. */
	private interceptShow(show: ApiTable): void {
		this.hasInterceptedShow = true;
		if (table.isfrozen(show as object)) return;
		const schedule = show.schedule as Callback;
		show.schedule = (options: unknown): unknown => {
			this.hasInterceptedLoad = true;
			return schedule(
				typeIs(options, "table") && options !== show ? { ...options, countdownOnly: true } : options,
			);
		};
	}
}
