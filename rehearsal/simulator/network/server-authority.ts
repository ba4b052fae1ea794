// Workspace.AuthorityMode = Server: whether a world has it, and which attributes replicate under it.
import { getMapOrEmpty } from "../host/collections";
import type { InstanceTemplate, Node, World } from "../object-model";
import type { Switches } from "../runtime/settings";

const MAX_ATTRIBUTE_COUNT = 64;
const MAX_ATTRIBUTE_CHARACTERS = 50;

/** A key in the `values` of a Workspace template. It is set if the file has AuthorityMode = Server. */
export const SAVED_AUTHORITY_KEY = "#HasServerAuthority";

function createAuthorityState(): { isEnabled: boolean } {
	return { isEnabled: false };
}

/** Returns whether a server of the place with these `services` starts with server authority. */
export function selectsServerAuthority({ serverAuthority }: Switches, services: InstanceTemplate[]): boolean {
	if (serverAuthority !== "place") return serverAuthority === "on";
	return services.some(({ values }) => values?.has(SAVED_AUTHORITY_KEY) === true);
}

/** Works for a server and for its clients. */
export function hasServerAuthority(world: World): boolean {
	return world.getState(createAuthorityState).isEnabled;
}

/** Holds the names of the attributes that were added at run time, oldest first. */
function createAttributeOrder(): string[] {
	return [];
}

/** Call it before the world's scripts run. The caller must also have created the world with deferred signals. */
export function enableServerAuthority(world: World): void {
	world.getState(createAuthorityState).isEnabled = true;
	world.getService("Workspace").values.set("StreamingEnabled", true);
	if (world.side === "client") return;
	world.observers.push({
		attributeChanged(node, name, previous) {
			if (previous !== undefined) return;
			const order = node.getState(createAttributeOrder);
			if (order.includes(name)) order.remove(order.indexOf(name));
			order.push(name);
		},
	});
}

function isShortEnough(value: unknown): boolean {
	if (!typeIs(value, "string")) return true;
	const [characterCount] = utf8.len(value);
	return (typeIs(characterCount, "number") ? characterCount : value.size()) <= MAX_ATTRIBUTE_CHARACTERS;
}

/** Returns a copy of the attributes of the server's `node` that are within the limits of server authority. */
export function getAttributesWithinLimits(node: Node): Map<string, unknown> {
	const attributes = getMapOrEmpty(node.attributes);
	let names = [...attributes].map(([name]) => name);
	if (names.size() > MAX_ATTRIBUTE_COUNT) {
		// Attributes from a file or from the original of a clone come first, in alphabetical order.
		const addedNames = node.getState(createAttributeOrder).filter((name) => attributes.has(name));
		names = [...names.filter((name) => !addedNames.includes(name)).sort(), ...addedNames];
	}
	return new Map(
		names
			.filter((name, index) => index < MAX_ATTRIBUTE_COUNT && isShortEnough(name))
			.filter((name) => isShortEnough(attributes.get(name)))
			.map((name) => [name, attributes.get(name)]),
	);
}
