// Writes place files for tests, since a running script cannot set another script's Source.
import { fs, host, LuneInstance, LuneValue, roblox } from "../../rehearsal/simulator/host/lune";

export interface InstanceSpec {
	className: string;
	name?: string;
	/** Datatype values must be Lune's. */
	properties?: Record<string, unknown>;
	attributes?: Record<string, unknown>;
	tags?: string[];
	children?: InstanceSpec[];
}

let fileCount = 0;

function createInstance(
	{ className, name, properties = {}, attributes = {}, tags = [], children = [] }: InstanceSpec,
	parent: LuneInstance,
): void {
	const instance = roblox.Instance.new(className);
	instance.Name = name ?? className;
	for (const [key, value] of pairs(properties)) (instance as unknown as LuneValue)[key] = value;
	for (const [key, value] of pairs(attributes)) instance.SetAttribute(key, value);
	for (const tag of tags) instance.AddTag(tag);
	for (const child of children) createInstance(child, instance);
	instance.Parent = parent;
}

export function createScriptSpec(
	className: string,
	name: string,
	source: string,
	properties?: Record<string, unknown>,
): InstanceSpec {
	return { className, name, properties: { Source: source, ...properties } };
}

/** Writes a new file in this process's scratch directory under out/, and returns its path. */
export function writeScratchFile(extension: string, contents: string): string {
	const directory = `${host.root}/out/scratch/${host.args[0].split(",")[0].gsub("%W", "-")[0]}`;
	const path = `${directory}/${++fileCount}${extension}`;
	fs.writeDir(directory);
	fs.writeFile(path, contents);
	return path;
}

/** Writes a place with these services, and returns its path. `model` is a file of the checkout, for ServerScriptService. */
export function writePlace(services: InstanceSpec[], extension: ".rbxl" | ".rbxlx" = ".rbxl", model?: string): string {
	const place = roblox.Instance.new("DataModel");
	for (const service of services) createInstance(service, place);
	if (model !== undefined) {
		const serverScriptService = place.GetChildren().find(({ ClassName }) => ClassName === "ServerScriptService");
		roblox.deserializeModel(fs.readFile(`${host.root}/${model}`))[0].Parent = serverScriptService;
	}
	return writeScratchFile(extension, roblox.serializePlace(place, extension === ".rbxlx"));
}
