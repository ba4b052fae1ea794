// Applies a snapshot's name, properties, attributes and tags to a replica. Reference properties are ReplicaStore's job.
import { getMapOrEmpty } from "../host/collections";
import { writeAttribute } from "../instances/attributes";
import { getDefaultValue } from "../instances/property-types";
import { NIL_SENTINEL } from "../instances/saved-properties";
import { setTag } from "../instances/tags";
import { renameNode } from "../instances/tree";
import type { Node } from "../object-model";
import { isServerOnly, NodeSnapshot } from "./snapshots";

/** For a replica that has just been created. */
export function initializeReplica(replica: Node, snapshot: NodeSnapshot): void {
	replica.name = snapshot.name;
	replica.savedProperties = snapshot.savedProperties;
	replica.values = snapshot.values;
	replica.attributes = snapshot.attributes;
	replica.tags = snapshot.tags;
}

/** For a service or the local Player, which the client has before the server sends them. */
export function mergeIntoReplica(replica: Node, snapshot: NodeSnapshot): void {
	replica.name = snapshot.name;
	replica.savedProperties = snapshot.savedProperties;
	for (const [name, value] of snapshot.values) replica.values.set(name, value);
	for (const [name, value] of getMapOrEmpty(snapshot.attributes)) writeAttribute(replica, name, value);
}

/** For a replica that is sent again. The server's state replaces the client's changes, and changed signals fire. */
export function resetReplica(replica: Node, { name, values, references, attributes, tags = [] }: NodeSnapshot): void {
	renameNode(replica, name);
	for (const [key] of table.clone(replica.values)) {
		const property = replica.classInfo.properties.get(key);
		if (values.has(key) || references?.has(key) === true || isServerOnly(replica.world, property)) continue;
		if (property === undefined) replica.values.delete(key);
		else replica.writeProperty(key, replica.savedProperties.get(key) ?? getDefaultValue(property));
	}
	for (const [key, value] of values) replica.writeProperty(key, value === NIL_SENTINEL ? undefined : value);
	for (const [key] of [...getMapOrEmpty(replica.attributes)])
		if (attributes?.has(key) !== true) writeAttribute(replica, key, undefined);
	for (const [key, value] of getMapOrEmpty(attributes)) writeAttribute(replica, key, value);
	for (const tag of replica.tags ?? []) setTag(replica, tag, tags.includes(tag));
	for (const tag of tags) setTag(replica, tag, true);
}
