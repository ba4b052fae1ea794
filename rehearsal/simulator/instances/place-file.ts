// Parses a place or model file once, and instantiates it in any number of worlds.
import { fromLune } from "../datatypes/from-lune";
import { FileKind, openFile, readBytes } from "../files/open";
import { getMapOrEmpty } from "../host/collections";
import { throwError } from "../host/errors";
import { database, LuneInstance } from "../host/lune";
import { SAVED_AUTHORITY_KEY } from "../network/server-authority";
import { InstanceNode } from "./instance-node";
import { getClassInfo } from "./reflection";
import { SavedProperties } from "./saved-properties";
import type { InstanceTemplate, Node, World } from "../object-model";
import { attachChild, setParent } from "./tree";

function getReferenceId(source: LuneInstance, name: string): string | undefined {
	return (source as unknown as Record<string, LuneInstance | undefined>)[name]?.GetDebugId();
}

function readAttributes(source: LuneInstance): Map<string, unknown> | undefined {
	let attributes: Map<string, unknown> | undefined;
	for (const [name, value] of source.GetAttributes()) (attributes ??= new Map()).set(name, fromLune(value));
	return attributes;
}

export function toTemplate(source: LuneInstance, skippedProperties: string[] = []): InstanceTemplate {
	const info = getClassInfo(source.ClassName);
	// Lune panics on any property of a class that is newer than its database.
	const hasReadableProperties = database.GetClass(source.ClassName) !== undefined;
	const template: InstanceTemplate = {
		id: source.GetDebugId(),
		classInfo: info,
		name: source.Name,
		savedProperties: hasReadableProperties ? new SavedProperties(source) : info.defaults,
		children: source.GetChildren().map((child) => toTemplate(child, skippedProperties)),
	};
	const [hasAttributes, attributes] = pcall(readAttributes, source);
	if (hasAttributes) template.attributes = attributes;
	else skippedProperties.push(`the attributes of ${template.name}`);
	const tags = source.GetTags();
	if (!tags.isEmpty()) template.tags = tags;
	if (!hasReadableProperties) return template;
	for (const name of info.referenceProperties) {
		const [isReadable, id] = pcall(getReferenceId, source, name);
		if (isReadable && id !== undefined) (template.references ??= new Map()).set(name, id);
	}
	return template;
}

/** Captures `node` as a saved place would store it. Returns nil if it is not Archivable. */
export function captureTemplate(node: Node): InstanceTemplate | undefined {
	if (!node.readProperty<boolean>("Archivable")) return undefined;
	const values = table.clone(node.values);
	const references = new Map<string, string>();
	for (const name of node.classInfo.referenceProperties) {
		const target = node.readProperty<Node | undefined>(name);
		if (target !== undefined) references.set(name, tostring(target.id));
		values.delete(name);
	}
	const { id, classInfo, name, savedProperties, attributes, tags } = node;
	const children = node.children.mapFiltered(captureTemplate);
	return {
		id: tostring(id),
		classInfo,
		name,
		savedProperties,
		values,
		attributes: attributes && table.clone(attributes),
		tags,
		references,
		children,
	};
}

export interface SavedFile {
	/** The services of a place, or the root instances of a model. */
	templates: InstanceTemplate[];
	/** Descriptions of the properties that could not be read. */
	skippedProperties: string[];
}

const MAX_CACHED_FILE_COUNT = 8;
/** An LRU cache of parsed files. Templates are immutable, so all universes of a process share them. */
const fileCache: Array<SavedFile & { kind: FileKind; contents: string }> = [];

export function readFile(path: string, kind: FileKind): SavedFile {
	const contents = readBytes(path);
	const cacheIndex = fileCache.findIndex((file) => file.contents === contents && file.kind === kind);
	if (cacheIndex >= 0) {
		fileCache.unshift(fileCache.remove(cacheIndex)!);
	} else {
		const { roots, skippedProperties, hasServerAuthority } = openFile(contents, path, kind);
		const templates = roots.map((root) => toTemplate(root, skippedProperties));
		const workspaceTemplate = templates.find(({ classInfo }) => classInfo.name === "Workspace");
		if (hasServerAuthority && workspaceTemplate !== undefined)
			workspaceTemplate.values = new Map([[SAVED_AUTHORITY_KEY, true]]);
		fileCache.unshift({ kind, contents, skippedProperties, templates });
		if (fileCache.size() > MAX_CACHED_FILE_COUNT) fileCache.pop();
	}
	return fileCache[0];
}

/** Throws if `path` is a model. Only a scenario can use a model as a place, because it can reparent the contents so that they run. */
export function assertNotModel(path: string): void {
	const { templates } = readFile(path, "place");
	if (!templates.isEmpty() && !templates.some(({ classInfo }) => classInfo.isService))
		throwError(`${path} is a model, not a place. Insert it into a place in Studio, and save that.`);
}

/** Returns the root instances of a .rbxm or .rbxmx file. */
export function readModel(path: string): InstanceTemplate[] {
	return readFile(path, "model").templates;
}

/** Creates instances from `templates`. Services are merged into the world's own; other roots are parented to `parent`. */
export function instantiateTemplates(world: World, templates: InstanceTemplate[], parent = world.root): Node[] {
	const nodeById = new Map<string, Node>();
	const templatesWithReferences: InstanceTemplate[] = [];
	const pendingParents: Array<[Node, Node]> = [];

	function buildNode(template: InstanceTemplate, node = new InstanceNode(world, template.classInfo)): Node {
		node.name = template.name;
		node.savedProperties = template.savedProperties;
		for (const [name, value] of getMapOrEmpty(template.values)) node.values.set(name, value);
		node.attributes = template.attributes && table.clone(template.attributes);
		node.tags = template.tags;
		nodeById.set(template.id, node);
		if (template.references !== undefined) templatesWithReferences.push(template);
		for (const child of template.children) {
			if (node.isInGame) pendingParents.push([buildNode(child), node]);
			else attachChild(buildNode(child), node);
		}
		return node;
	}

	const roots = templates.map((template) => {
		if (template.classInfo.isService) return buildNode(template, world.getService(template.classInfo.name));
		const node = buildNode(template);
		pendingParents.push([node, parent]);
		return node;
	});
	for (const { id, references } of templatesWithReferences) {
		for (const [name, target] of references!) nodeById.get(id)!.values.set(name, nodeById.get(target));
	}
	for (const [node, container] of pendingParents) setParent(node, container);
	return roots;
}
