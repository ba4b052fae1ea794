// Loads models and modules by asset id. The simulator has no network access, so the scenario must supply their files.
import { throwError, throwNotSimulated } from "../host/errors";
import { LuneValue, roblox } from "../host/lune";
import { readBytes } from "../files/open";
import { instantiateTemplates, readModel, toTemplate } from "../instances/place-file";
import { toInstances } from "../instances/proxy";
import { createNode, setParent } from "../instances/tree";
import type { InstanceTemplate, Node, World } from "../object-model";
import { FRAME_SECONDS } from "../runtime/settings";
import { getAssetKey } from "./downloads";

export const MAIN_MODULE_NAME = "MainModule";

/** Reads a model file, or wraps a Luau file as a MainModule. */
export function readAssetFile(path: string): InstanceTemplate[] {
	if (path.find("%.luau?$")[0] === undefined) return readModel(path);
	const module = roblox.Instance.new("ModuleScript");
	module.Name = MAIN_MODULE_NAME;
	(module as unknown as LuneValue).Source = readBytes(path);
	return [toTemplate(module)];
}

export function getAssetKeyFromId(id: unknown): string {
	if (typeIs(id, "number")) return "%d".format(id);
	return typeIs(id, "string") ? getAssetKey(id) : throwError("Argument 1 missing or nil");
}

/** Yields for the load time, and returns a new Model that contains the asset. `operation` names the caller if there is no file. */
export function loadAsset(world: World, id: unknown, operation: string): Node {
	const key = getAssetKeyFromId(id);
	const { assets, problems, scenarioThread } = world.context;
	const asset = assets.get(key);
	if (coroutine.running() !== scenarioThread) world.scheduler.sleep(math.max(asset?.loadTime ?? 0, FRAME_SECONDS));
	if (asset?.fails === true || (tonumber(key) ?? 0) <= 0) throwError("HTTP 403 (Forbidden)");
	if (asset?.templates === undefined) {
		const feature = `${operation} (${key})`;
		const advice = `Save the asset as a .rbxm file, and supply it: universe:setAsset(${key}, { file = "..." }), or --asset ${key}=FILE.`;
		problems.registerUnsupported(feature, advice, "asset");
		throwNotSimulated(feature);
	}
	const model = createNode(world, "Model");
	instantiateTemplates(world, asset.templates, model);
	return model;
}

/** Like `loadAsset`, but returns the asset's root instances without a parent. */
export function loadAssetRoots(service: Node, id: unknown, memberName: string): Instance[] {
	const roots = [...loadAsset(service.world, id, `${service.classInfo.name}.${memberName}`).children];
	for (const root of roots) setParent(root, undefined);
	return toInstances(roots);
}
