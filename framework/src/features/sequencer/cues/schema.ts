// The Schema object, which a scene's module fills in and returns.
import { throwUsageError } from "../../../core/errors";
import { createdSchemas, isCreatedSchema } from "../../../scene/schema-registry";
import { lazyImport } from "../../../core/lazy";
import { CUE_KEYS } from "../../../scene/cue-keys";
import { declareAudio } from "./audio";
import { normalizeConfig } from "./normalize-config";
import { declareSchedule } from "./schedule";
import { declareTween } from "./tween";
import type { CueRunner } from "./cue-runner";
import { findRequiringScene } from "./top-level";
import type { Schema } from "../types";

const animateCue = lazyImport(() => import("./animate"));
const intervalCue = lazyImport(() => import("./interval"));
const informCleanup = lazyImport(() => import("./inform"));
const videoCue = lazyImport(() => import("../client/video-cue"));
const cameraCue = lazyImport(() => import("../client/camera/camera-cue"));
const timelineEvents = lazyImport(() => import("./timeline/events"));

/**
 * The schemas that scene modules have returned. Any other, such as a helper module's, targets the scene that is
 * playing.
 */
const sceneSchemas = new WeakSet<object>();
/** Cleanups from Schema:inform calls at a module's top level. They are added to the scene's first runner. */
const topLevelCleanups = new WeakMap<Schema, Array<() => void>>();

let activeTarget: { schema?: Schema; runner: CueRunner } | undefined;

/** Sets the runner that receives the cues declared from now on. */
export function setCueTarget(target: typeof activeTarget): void {
	activeTarget = target;
	if (target?.schema === undefined) return;
	sceneSchemas.add(target.schema);
	for (const cleanup of topLevelCleanups.get(target.schema) ?? []) target.runner.addCleanup(cleanup);
	topLevelCleanups.delete(target.schema);
}

function findRunner(schema: unknown, methodName: string): CueRunner | undefined {
	if (!isCreatedSchema<Schema>(schema))
		throwUsageError(
			"InvalidCall",
			`Schema.${methodName} was called with a dot. Use a colon: Schema:${methodName}(...).`,
		);
	if (activeTarget?.schema === schema) return activeTarget.runner;
	return sceneSchemas.has(schema) || findRequiringScene() !== undefined ? undefined : activeTarget?.runner;
}

function createCueMethod(methodName: string, declareCue: (runner: CueRunner, config: never) => unknown): Callback {
	const configSchema = CUE_KEYS[methodName]!;
	return (schema: unknown, config: never) => {
		const runner =
			findRunner(schema, methodName) ??
			throwUsageError(
				"InvalidState",
				`Schema:${methodName} was called while its scene is not playing. Declare cues inside Schema.OnRun.`,
			);
		return declareCue(runner, normalizeConfig(config, configSchema, runner.invoker.logPrefix, methodName));
	};
}

function createClientCueMethod(
	methodName: string,
	declareCue: (runner: CueRunner, config: never) => unknown,
): Callback {
	return createCueMethod(methodName, (runner, config) =>
		runner.isClient
			? declareCue(runner, config)
			: throwUsageError(
					"WrongSide",
					`Schema:${methodName} only works on clients, but the server called it. Move it to the scene's Client module.`,
				),
	);
}

const SCHEMA_METATABLE = {
	__index: {
		audio: createCueMethod("audio", declareAudio),
		animate: createCueMethod("animate", (runner, config) => animateCue().declareAnimate(runner, config)),
		tween: createCueMethod("tween", declareTween),
		interval: createCueMethod("interval", (runner, config) => intervalCue().declareInterval(runner, config)),
		schedule: createCueMethod("schedule", declareSchedule),
		video: createClientCueMethod("video", (runner, config) => videoCue().declareVideo(runner, config)),
		camera: createClientCueMethod("camera", (runner, config) => cameraCue().declareCamera(runner, config)),
		onEvent: (schema: unknown, name: unknown, handler: unknown): void => {
			const runner = findRunner(schema, "onEvent");
			const scene = findRequiringScene();
			if (scene !== undefined) timelineEvents().addTopLevelListener(scene, name, handler);
			else if (runner !== undefined) timelineEvents().addRunnerListener(runner, name, handler);
			else
				throwUsageError(
					"InvalidState",
					"Schema:onEvent was called while its scene is not playing. Call it in the scene's module, or in its OnRun.",
				);
		},
		inform: (schema: unknown, resource: unknown, cleanupMethod: unknown): void => {
			const runner = findRunner(schema, "inform");
			const cleanup = informCleanup().createCleanup(resource, cleanupMethod);
			if (runner !== undefined) runner.addCleanup(cleanup);
			// A thread that outlives its scene must not leak the resource.
			else if (sceneSchemas.has(schema as Schema)) cleanup();
			else if (findRequiringScene() !== undefined)
				topLevelCleanups.set(schema as Schema, [...(topLevelCleanups.get(schema as Schema) ?? []), cleanup]);
			else
				throwUsageError(
					"InvalidState",
					"Schema:inform was called while no scene is playing. Call it inside Schema.OnRun or a cue's callback.",
				);
		},
	},
};

export function createSchema(): Schema {
	const schema = setmetatable({}, SCHEMA_METATABLE as never) as Schema;
	createdSchemas.add(schema);
	return schema;
}
