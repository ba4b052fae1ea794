// Runs scripts and modules.
import { throwError, throwNotSimulated } from "../host/errors";
import { REPLACEMENT_CHARACTER, toValidUtf8 } from "../host/text";
import { pack, PackedValues } from "../host/varargs";
import { findNode, toInstance } from "../instances/proxy";
import { getAssetKeyFromId, loadAsset, MAIN_MODULE_NAME } from "../media/asset-files";
import { setParent } from "../instances/tree";
import type { Node, World } from "../object-model";
import { Incident, MODULE_FAILED_MESSAGE } from "../problems/problem-log";
import { IS_STUB_KEY } from "../problems/roblox-scripts";
import { compileScript } from "./compile";
import { createWorldGlobals } from "./globals";
import { createThreadOwner, getCurrentOwner, ThreadOwner } from "./scheduler";
import { ThreadFailure } from "./threads";

interface ModuleState {
	status: "new" | "loading" | "loaded" | "failed";
	result?: unknown;
	errorMessage?: string;
	/** The error that the module threw while loading. */
	failure?: Incident;
	waiters: Array<() => void>;
	/** While the module loads: the module for which its own thread is waiting in `require`. */
	dependency?: ModuleState;
}

/** A separate set of globals and loaded modules. A world's scripts share one; each Actor and the command bar have their own. */
export interface VirtualMachine {
	readonly globals: { _G: object; shared: object };
}

const loadingModuleByThread = setmetatable(new Map<thread, ModuleState>(), { __mode: "k" });

export function createVirtualMachine(): VirtualMachine {
	return { globals: { _G: {}, shared: {} } };
}

function createModuleStates(): Map<VirtualMachine, ModuleState> {
	return new Map();
}

function getModuleState(module: Node, vm: VirtualMachine): ModuleState {
	const states = module.getState(createModuleStates);
	if (!states.has(vm)) states.set(vm, { status: "new", waiters: [] });
	return states.get(vm)!;
}

function getScriptVm(node: Node): VirtualMachine {
	return (
		node.findAncestor((ancestor) => ancestor.isA("Actor"))?.getState(createVirtualMachine) ??
		node.world.getState(createVirtualMachine)
	);
}

/** Returns the value that `module` returned to the world's own scripts, or nil if none has required it. */
export function getModuleResult(module: Node): unknown {
	return getModuleState(module, module.world.getState(createVirtualMachine)).result;
}

/** `extraGlobals` are visible only to this script. */
export function loadScript(node: Node, extraGlobals: Record<string, unknown> = {}, vm = getScriptVm(node)): Callback {
	const globals = setmetatable(
		{ ...vm.globals, ...extraGlobals, require: (target: unknown) => requireModule(target, node, vm) },
		{ __index: node.world.getState(createWorldGlobals) as never },
	);
	if (node.readProperty("Source") === "" && (node.readProperty("LinkedSource") ?? "") !== "")
		throwNotSimulated("a script with a LinkedSource");
	// Lune requires a chunk name to be UTF-8 without NUL, and a line feed would split a frame of a traceback.
	const [name] = toValidUtf8(node.getFullName()).gsub("[%z\n]", REPLACEMENT_CHARACTER);
	node.world.context.problems.recordScriptStart(node, name);
	return compileScript(node.readProperty("Source"), `=${name}`, globals, toInstance(node));
}

function runModule(node: Node, state: ModuleState, vm: VirtualMachine): void {
	const { scheduler } = node.world;
	const finishLoading = (errorMessage?: string): void => {
		state.status = errorMessage === undefined ? "loaded" : "failed";
		state.errorMessage = errorMessage;
		for (const wake of state.waiters) wake();
		state.waiters.clear();
	};
	// The module runs in its own thread, so its connections outlive the script that first required it.
	const thread = scheduler.createThread(() => {
		const startTime = os.clock();
		const body = loadScript(
			node,
			node.values.has(IS_STUB_KEY) ? { notSimulated: throwNotSimulated } : {},
			vm,
		) as () => unknown;
		// Only the first world to run a module compiles it, so compile time is excluded to keep profiles comparable.
		scheduler.busySeconds -= os.clock() - startTime;
		node.world.tracer?.onModuleStarted();
		const results = pack(body());
		state.result = results[1];
		state.result = node.world.tracer?.onModuleLoaded(node, state.result) ?? state.result;
		finishLoading(results.n === 1 ? undefined : "Module code did not return exactly one value");
	}, createThreadOwner(node));
	scheduler.onFailure(thread, (_, failure) => {
		state.failure = failure;
		finishLoading(MODULE_FAILED_MESSAGE);
	});
	state.status = "loading";
	loadingModuleByThread.set(thread, state);
	node.world.moduleCount++;
	scheduler.resume(thread);
}

/** Resolves "./Sibling", "../Cousin", "@self/Child" and "@game/Service/Child" to a ModuleScript. */
function resolveRequirePath(path: string, requiringScript: Node): Node {
	const throwPathError = (cause: string): never => throwError(`error requiring "${path}": ${cause}`);
	const getParent = (node: Node): Node => node.parent ?? throwPathError('could not get parent of component ".."');
	const segments = path.split("/");
	const prefix = segments[0];
	if (prefix !== "." && prefix !== ".." && prefix.sub(1, 1) !== "@")
		throwPathError("require path must start with a valid prefix: ./, ../, or @");
	if (prefix.sub(1, 1) === "@" && prefix !== "@self" && prefix !== "@game")
		throwPathError(`${prefix} is not a valid alias`);
	let node =
		prefix === "@self"
			? requiringScript
			: prefix === "@game"
				? requiringScript.world.root
				: getParent(requiringScript);
	for (const segment of segments) {
		if (segment === "..") node = getParent(node);
		else if (segment !== prefix && segment !== "." && segment !== "")
			node = node.findChild(segment) ?? throwPathError(`could not resolve child component "${segment}"`);
	}
	return node.isA("ModuleScript") ? node : throwError(`Unable to require module from given path '${path}'`);
}

/** Runs or waits for a module that has not loaded. Throws if that module is waiting for the calling one. */
function awaitModule(node: Node, state: ModuleState, vm: VirtualMachine): void {
	const caller = loadingModuleByThread.get(coroutine.running());
	for (let module: ModuleState | undefined = state; module !== undefined; module = module.dependency)
		if (module === caller) throwError("Requested module was required recursively");
	if (caller !== undefined) caller.dependency = state;
	if (state.status === "new") runModule(node, state, vm);
	if (state.status === "loading") node.world.scheduler.suspend((wake) => state.waiters.push(wake));
	if (caller !== undefined) caller.dependency = undefined;
}

function createModuleCache(): Map<string, Node> {
	return new Map();
}

function loadModuleById(id: number, world: World): Node {
	if (world.side === "client" && !world.isEditor) throwError("require(assetId) cannot be called from a client.");
	const [modules, key] = [world.getState(createModuleCache), getAssetKeyFromId(id)];
	if (modules.has(key)) return modules.get(key)!;
	const module = loadAsset(world, id, "require of an asset id").findChild(MAIN_MODULE_NAME);
	if (module?.isA("ModuleScript") !== true)
		throwError(
			`Unable to find module for asset id ${key}. Does the asset have a ModuleScript named "${MAIN_MODULE_NAME}"?`,
		);
	setParent(module, undefined);
	// Another script may have loaded the module while this one yielded.
	if (!modules.has(key)) modules.set(key, module);
	return modules.get(key)!;
}

function requireModule(target: unknown, requiringScript: Node, vm: VirtualMachine): unknown {
	const node = typeIs(target, "number")
		? loadModuleById(target, requiringScript.world)
		: typeIs(target, "string")
			? resolveRequirePath(target, requiringScript)
			: findNode(target);
	if (node?.isA("ModuleScript") !== true) throwError("Attempted to call require with invalid argument(s).");

	const state = getModuleState(node, vm);
	if (state.status === "new" || state.status === "loading") awaitModule(node, state, vm);
	if (state.failure !== undefined)
		node.world.context.problems.recordFailedRequire(node.world, state.failure, getCurrentOwner().script);
	return state.errorMessage === undefined ? state.result : throwError(state.errorMessage);
}

/** Runs a Script or a LocalScript from its first line, in a thread of `owner`. */
export function runScript(node: Node, owner: ThreadOwner, args?: PackedValues, vm?: VirtualMachine): void {
	const { scheduler } = node.world;
	const [isCompiled, body] = pcall(loadScript, node, {}, vm);
	if (isCompiled) scheduler.resume(scheduler.createThread(body, owner), args);
	else node.world.recordFailure(new ThreadFailure(body, []), node);
}
