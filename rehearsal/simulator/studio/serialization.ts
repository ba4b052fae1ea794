// SerializationService, for comparisons only: equal content produces equal bytes, but the bytes are not a model file.
import { getVoxels } from "../classes/geometry/terrain";
import { getMapOrEmpty } from "../host/collections";
import { throwError } from "../host/errors";
import { registerBehaviour } from "../instances/behaviour";
import { checkNodeArgument } from "../instances/proxy";
import type { Node } from "../object-model";
import { FRAME_SECONDS } from "../runtime/settings";
import { INFINITE_BOUNDS, Voxels } from "../terrain/voxels";

const EXCLUDED_PROPERTIES = ["UniqueId", "HistoryId", "SmoothGrid"];

// A stored grid is immutable, so its digest can be cached.
const digestCache = new WeakMap<Voxels, string>();

/** The digest is a sum, because the cells are visited in an unspecified order. */
function digestVoxels(voxels: Voxels): string {
	if (digestCache.has(voxels)) return digestCache.get(voxels)!;
	let [count, sum] = [0, 0];
	voxels.forEachSolid(INFINITE_BOUNDS[0], INFINITE_BOUNDS[1], (x, y, z, value) => {
		const cellHash = (x * 73_856_093 + y * 19_349_663 + z * 83_492_791 + value * 2_654_435_761) % 67_108_859;
		sum = (sum + cellHash * cellHash) % 4_294_967_291;
		count++;
	});
	const digest = `${count} cells, ${sum}`;
	digestCache.set(voxels, digest);
	return digest;
}

/** Serializes everything that a place file would store for `node` and its descendants, except references. */
export function serializeContent(node: Node, includesChildren = true): string {
	const lines = (node.tags ?? []).map((tag) => `#${tag}`);
	for (const [name, { datatype, get }] of node.classInfo.properties) {
		if (datatype !== "Ref" && get === undefined && !EXCLUDED_PROPERTIES.includes(name))
			lines.push(`${name}=${node.readProperty(name)}`);
	}
	for (const [name, value] of getMapOrEmpty(node.attributes)) lines.push(`@${name}=${value}`);
	if (node.isA("TerrainRegion") || node.isA("Terrain")) lines.push(digestVoxels(getVoxels(node)));
	const children = includesChildren ? node.children.map((child) => serializeContent(child)) : [];
	return `${node.classInfo.name} ${node.name} (${lines.sort().join("; ")}) { ${children.join(", ")} }`;
}

registerBehaviour("SerializationService", {
	methods: {
		SerializeInstancesAsync: (service, items) => {
			const nodes = items.map((item) => checkNodeArgument(item));
			for (const node of nodes)
				if (!node.classInfo.isCreatable)
					throwError(`Cannot serialize ${node.classInfo.name}: it is not creatable`);
			const bytes = buffer.fromstring(nodes.map((node) => serializeContent(node)).join("\n"));
			service.world.scheduler.sleep(FRAME_SECONDS);
			return bytes;
		},
	},
});
