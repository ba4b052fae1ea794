// The services whose contents replicate to clients.
import type { Node } from "../object-model";

/** A joining client receives these before the rest of the place. */
export const FIRST_REPLICATED_SERVICES = ["Players", "ReplicatedFirst"];
export const OTHER_REPLICATED_SERVICES =
	"Workspace Lighting MaterialService ReplicatedStorage StarterGui StarterPack StarterPlayer Teams SoundService TextChatService Chat LocalizationService".split(
		" ",
	);

const REPLICATED_SERVICE_NAMES = new Set([...FIRST_REPLICATED_SERVICES, ...OTHER_REPLICATED_SERVICES]);

/** Returns whether `node` is one of these services, or a descendant of one. */
export function isInReplicatedService(node: Node | undefined): boolean {
	if (node?.isInGame !== true) return false;
	const { root } = node.world;
	let service = node;
	while (service.parent !== undefined && service.parent !== root) service = service.parent;
	return REPLICATED_SERVICE_NAMES.has(service.classInfo.name);
}
