// `task`, `coroutine`, and the legacy `wait`, `spawn` and `delay`.
import { checkType, toNumberOrDefault, getTypeName } from "../datatypes/define";
import { throwError } from "../host/errors";
import { pack, PackedValues, withPackedArgs, unpackAll, withPackedRest } from "../host/varargs";
import type { World } from "../object-model";
import type { Globals } from "./compile";
import { checkArgument } from "./library-arguments";
import { MAX_DEFER_DEPTH } from "./scheduler";
import { resumeForScript } from "./threads";
import { Timers } from "./timers";

// The legacy functions run on a 30 Hz scheduler.
const MIN_LEGACY_WAIT_SECONDS = 0.029;
const DEFER_CAUSE = {};

export function createThreadGlobals(world: World): Globals {
	const { scheduler, context } = world;

	function toThread(functionOrThread: unknown, functionName: string): thread {
		if (typeIs(functionOrThread, "function")) return scheduler.createThread(functionOrThread);
		if (!typeIs(functionOrThread, "thread"))
			throwError(
				`invalid argument #1 to '${functionName}' (function or thread expected, got ${getTypeName(functionOrThread)})`,
			);
		if (coroutine.status(functionOrThread) === "dead")
			throwError("cannot spawn non-suspended coroutine with arguments");
		return functionOrThread;
	}

	const getLegacyTimers = (): Timers => (scheduler.legacyTimers ??= new Timers());

	function sleep(seconds: number, timers?: Timers): number {
		const startTime = context.time;
		scheduler.sleep(seconds, timers);
		// Frame times have rounding errors, but the result is never less than `seconds`.
		return math.max(context.time - startTime, seconds);
	}

	function legacyDelay(seconds: unknown, functionOrThread: unknown): void {
		const thread = scheduler.createThread(checkType(functionOrThread, "function", "delay"));
		const startTime = context.time;
		scheduler.trackThread(thread);
		world.tracer?.onThreadWaiting(thread, "delay");
		scheduler.runAfter(
			math.max(toNumberOrDefault(seconds, 0, "delay"), MIN_LEGACY_WAIT_SECONDS),
			() => scheduler.resume(thread, pack(context.time - startTime, world.getUptime())),
			getLegacyTimers(),
		);
	}

	function legacyWait(seconds?: unknown): LuaTuple<[number, number]> {
		return $tuple(
			sleep(math.max(toNumberOrDefault(seconds, 0, "wait"), MIN_LEGACY_WAIT_SECONDS), getLegacyTimers()),
			world.getUptime(),
		);
	}

	const taskLibrary = {
		spawn: withPackedRest((functionOrThread, values) => {
			const thread = toThread(functionOrThread, "spawn");
			if (coroutine.status(thread) !== "suspended")
				throwError("cannot spawn non-suspended coroutine with arguments");
			scheduler.resume(thread, values);
			return thread;
		}),
		defer: withPackedRest((functionOrThread, values) => {
			const thread = toThread(functionOrThread, "defer");
			if (values.n > 0 && coroutine.status(thread) !== "suspended")
				throwError("cannot defer non-suspended coroutine with arguments");
			if (scheduler.isAtMaxDeferDepth())
				throwError(`Maximum re-entrancy depth (${MAX_DEFER_DEPTH}) exceeded calling task.defer`);
			scheduler.defer(DEFER_CAUSE, () => scheduler.resume(thread, values));
			return thread;
		}),
		delay: withPackedArgs((args) => {
			const thread = toThread(args[2], "delay");
			if (args.n > 2 && coroutine.status(thread) !== "suspended")
				throwError("cannot delay non-suspended coroutine with arguments");
			scheduler.trackThread(thread);
			world.tracer?.onThreadWaiting(thread, "delay");
			scheduler.runAfter(toNumberOrDefault(args[1], 0, "delay"), () =>
				scheduler.resume(thread, pack(unpackAll(args, 3))),
			);
			return thread;
		}),
		wait: (seconds?: unknown) => sleep(toNumberOrDefault(seconds, 0, "wait")),
		cancel: withPackedArgs((args) => {
			const thread = checkArgument(args, 1, "thread", "cancel");
			const status = coroutine.status(thread);
			if (status === "running" || status === "normal") throwError("cannot cancel thread");
			coroutine.close(thread);
		}),
		synchronize: () => {},
		desynchronize: () => {},
	};

	// A coroutine belongs to the script that created it, regardless of which script resumes it.
	const createThread = (args: PackedValues, functionName: string): thread =>
		scheduler.createThread(checkArgument(args, 1, "function", functionName));
	function resumeCoroutine(thread: thread, values: PackedValues): ReturnType<typeof resumeForScript> {
		scheduler.trackThread(typeIs(thread, "thread") ? thread : checkArgument(pack(thread), 1, "thread", "resume"));
		return resumeForScript(thread, values);
	}
	const coroutineLibrary = {
		...(coroutine as object),
		create: withPackedArgs((args) => createThread(args, "create")),
		resume: withPackedRest((thread: thread, values) => unpackAll(resumeCoroutine(thread, values))),
		wrap: withPackedArgs((args) => {
			const thread = createThread(args, "wrap");
			return withPackedArgs((values) => {
				const results = resumeCoroutine(thread, values);
				// The failing line is only on the coroutine's own stack, so it is added to the message.
				if (results[1] === false)
					error(
						typeIs(results[2], "string") ? (results.failure?.formatMessage() ?? results[2]) : results[2],
						0,
					);
				return unpackAll(results, 2);
			});
		}),
	};

	const legacySpawn = (functionOrThread: unknown): void => legacyDelay(0, functionOrThread);
	return {
		task: table.freeze(taskLibrary),
		coroutine: table.freeze(coroutineLibrary),
		wait: legacyWait,
		Wait: legacyWait,
		spawn: legacySpawn,
		Spawn: legacySpawn,
		delay: legacyDelay,
		Delay: legacyDelay,
	};
}
