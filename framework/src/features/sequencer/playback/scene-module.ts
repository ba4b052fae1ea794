// Loads a scene's Client or Server module, which may throw, yield or return anything.
import { parseAssetId } from "../../../core/asset-id";
import { formatValue } from "../../../core/errors";
import { logError } from "../../../core/logger";
import { preloadAsset } from "../../../media/preload";
import { SCHEMA_KEYS } from "../../../scene/cue-keys";
import type { Side } from "../../../scene/layout";
import { recordCueError } from "../../../core/recent-errors";
import { normalizeConfig } from "../cues/normalize-config";
import { isCreatedSchema } from "../../../scene/schema-registry";
import { runTopLevel } from "../cues/top-level";
import type { Schema } from "../types";

function preloadAssets(assetType: "Sound" | "Animation", assetIds: readonly unknown[] = []): void {
	for (const assetId of assetIds) {
		const contentId =
			parseAssetId(assetId) ??
			error(`An entry in Preload.${assetType}s: expected an asset id, got ${formatValue(assetId)}.`, 0);
		preloadAsset(assetType, contentId);
	}
}

/** Its errors have no code, because they are caught and become part of the message of `SceneModule.load`. */
function checkSchema(result: unknown): Schema {
	if (!isCreatedSchema<Schema>(result)) {
		error(
			`It returned ${formatValue(result)}, not a schema. End it with "return Schema", where Schema comes from createSchema().`,
			0,
		);
	}
	for (const hookName of ["OnSetup", "OnRun", "OnEndScene"] as const) {
		const value: unknown = result[hookName];
		if (value !== undefined && !typeIs(value, "function"))
			error(`Schema.${hookName}: expected a function, got ${formatValue(value)}.`, 0);
	}
	preloadAssets("Sound", result.Preload?.Sounds);
	preloadAssets("Animation", result.Preload?.Animations);
	return result;
}

export class SceneModule {
	/** False until the module has returned. If the scene has no such module, it is true and `schema` is nil. */
	hasLoaded: boolean;
	schema?: Schema;
	/** The ModuleScript, until `load` is called. */
	pendingScript?: Instance;

	constructor(
		private readonly scene: Instance,
		private readonly side: Side,
	) {
		this.pendingScript = scene.FindFirstChild(side);
		this.hasLoaded = this.pendingScript === undefined;
	}

	/**
	 * Requires the module in a new thread. Returns an error message if it fails without yielding. A failure after a yield
	 * is logged instead.
	 */
	load(): string | undefined {
		const { scene, side, pendingScript: module } = this;
		if (module === undefined) return undefined;
		this.pendingScript = undefined;
		let hasYielded = false;
		let errorMessage: string | undefined;
		runTopLevel(scene, module, () => {
			const [succeeded, result] = pcall(() => checkSchema(require(module as ModuleScript)));
			this.hasLoaded = true;
			if (succeeded) {
				normalizeConfig(result, SCHEMA_KEYS, `Scene "${scene.Name}" (${side})`, "");
				this.schema = result;
				return;
			}
			const hint =
				tostring(result).find("exactly one value")[0] !== undefined ? '. End it with "return Schema".' : "";
			errorMessage = `The ${side} module of scene "${scene.Name}" did not return a schema. ${result}${hint}`;
			recordCueError(errorMessage);
			if (hasYielded) logError(errorMessage);
		});
		hasYielded = true;
		return errorMessage;
	}
}
