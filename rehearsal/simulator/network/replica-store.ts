// A client's replicas of the server's instances.
import { getTypeName } from "../datatypes/define";
import { getMapOrEmpty } from "../host/collections";
import { writeAttribute } from "../instances/attributes";
import { createInstanceHandle, getHandleTarget } from "../instances/instance-handle";
import { InstanceNode } from "../instances/instance-node";
import { attachChild, destroyNode, setParent } from "../instances/tree";
import type { Node, World } from "../object-model";
import { initializeReplica, mergeIntoReplica, resetReplica } from "./replica-state";
import type { NodeSnapshot } from "./snapshots";

export class ReplicaStore {
	private readonly replicaById = new Map<number, Node>();
	/** The replicas of server nodes that were removed or streamed out. A node that is sent again reuses its replica. */
	private readonly removedReplicaByOriginal = setmetatable(new Map<Node, Node>(), { __mode: "k" });
	/** Replicas that the client had unparented before they streamed out. Streaming in does not parent them. */
	private readonly locallyUnparented = setmetatable(new Set<Node>(), { __mode: "k" });
	/** References whose targets have not arrived, by the target's id. */
	private readonly unresolvedReferences = new Map<number, Array<[Node, string]>>();
	/** The id of the server's target for each reference property of a replica. */
	private readonly referenceTargets = setmetatable(new Map<Node, Map<string, number>>(), { __mode: "k" });

	constructor(private readonly world: World) {}

	/** Returns nil if the server node `id` has not arrived, or has been removed or streamed out. */
	findReplica(id: number): Node | undefined {
		return this.replicaById.get(id);
	}

	/** Like `findReplica`, but also returns a replica that was removed or streamed out. */
	findAnyReplica(original: Node): Node | undefined {
		return this.replicaById.get(original.id) ?? this.removedReplicaByOriginal.get(original);
	}

	/** Registers an existing client `node`, such as a service, as the replica of the server node `id`. */
	registerReplica(id: number, node: Node): void {
		node.originId = id;
		this.replicaById.set(id, node);
	}

	/**
	 * Adds the instances of `snapshots`, which are in preorder. Each is parented before its children exist, unless
	 * `isAtomic`. A reference to a later instance, such as a model's PrimaryPart, is set last.
	 */
	addSubtree(snapshots: NodeSnapshot[], isAtomic: boolean): void {
		const forwardReferences: Array<[Node, string, Node]> = [];
		const handleAttributes: Array<[id: number, name: string, handle: unknown]> = [];
		const pendingParents: Array<[Node, Node]> = [];
		const createdReplicas = new Set<Node>();
		for (const snapshot of snapshots) {
			const { original } = snapshot;
			const isNew = this.findAnyReplica(original) === undefined;
			// A handle is set last too, since its target may be a later instance.
			for (const [name, value] of getMapOrEmpty(snapshot.attributes)) {
				if (getTypeName(value) !== "InstanceHandle") continue;
				handleAttributes.push([original.id, name, value]);
				snapshot.attributes!.delete(name);
			}
			const replica = this.prepareReplica(snapshot);
			for (const [name, target] of getMapOrEmpty(snapshot.references)) {
				if (this.replicaById.has(target.id)) this.setReference(replica, name, target);
				else forwardReferences.push([replica, name, target]);
			}
			const parent = this.replicaById.get(snapshot.parentId);
			if (isNew && isAtomic) createdReplicas.add(replica);
			if (parent === undefined || (!isNew && this.locallyUnparented.delete(replica))) continue;
			if (!isAtomic) this.attachReplica(replica, parent);
			else if (isNew && createdReplicas.has(parent)) attachChild(replica, parent);
			else pendingParents.push([replica, parent]);
		}
		for (const [replica, name, target] of forwardReferences) this.setReference(replica, name, target);
		for (const [id, name, handle] of handleAttributes) this.setAttribute(this.replicaById.get(id)!, name, handle);
		// The root of an atomic subtree enters the DataModel last.
		if (pendingParents[0]?.[0].originId === snapshots[0].original.id) pendingParents.push(pendingParents.shift()!);
		for (const [replica, parent] of pendingParents) this.setReplicaParent(replica, parent);
		for (const { original, restoreState } of snapshots) {
			if (isAtomic) this.resolveReferences(original.id);
			restoreState?.(this.replicaById.get(original.id)!);
		}
	}

	setReplicaParent(node: Node, parent: Node | undefined): void {
		// A replica that the client has destroyed stays destroyed.
		if (!node.isParentLocked && parent?.isDescendantOf(node) !== true) setParent(node, parent);
	}

	/** `originals` has all nodes of the subtree, with the root first. The client's own descendants are never destroyed. */
	removeSubtree(originals: Node[], removal: "unparented" | "destroyed" | "streamedOut"): void {
		const root = this.replicaById.get(originals[0].id);
		const replicas = originals.mapFiltered((original) => this.findAnyReplica(original));
		for (const original of originals) {
			this.removedReplicaByOriginal.set(original, this.findAnyReplica(original)!);
			this.replicaById.delete(original.id);
		}
		if (removal === "destroyed") {
			for (const replica of replicas) if (!replica.isParentLocked) destroyNode(replica, false);
		} else if (root !== undefined) {
			if (removal === "streamedOut" && root.parent === undefined) this.locallyUnparented.add(root);
			const { parent } = root;
			this.setReplicaParent(root, undefined);
			for (let model = parent; model !== undefined; model = model.parent)
				if (removal === "streamedOut") this.clearUnresolvedReference(model, "PrimaryPart");
		}
	}

	/** Writes the server's attribute `value`. An InstanceHandle then refers to the replica of its target. */
	setAttribute(node: Node, name: string, value: unknown): void {
		if (getTypeName(value) !== "InstanceHandle") return writeAttribute(node, name, value);
		const target = getHandleTarget(value);
		writeAttribute(node, name, createInstanceHandle(target && this.findAnyReplica(target)));
	}

	/** If the replica of `target` has not arrived, the property keeps its value until it does. */
	setReference(node: Node, name: string, target: Node | undefined): void {
		const targetIdByProperty = this.referenceTargets.get(node) ?? new Map<string, number>();
		this.referenceTargets.set(node, targetIdByProperty.set(name, target?.id as number));
		if (target === undefined || this.replicaById.has(target.id))
			return node.writeProperty(name, target && this.replicaById.get(target.id));
		const pendingReferences = this.unresolvedReferences.get(target.id) ?? [];
		pendingReferences.push([node, name]);
		this.unresolvedReferences.set(target.id, pendingReferences);
	}

	/** Sets the reference property `name` to nil if its target has not arrived. */
	clearUnresolvedReference(node: Node, name: string): void {
		const targetId = this.referenceTargets.get(node)?.get(name);
		if (targetId !== undefined && !this.replicaById.has(targetId)) node.writeProperty(name, undefined);
	}

	private attachReplica(replica: Node, parent: Node): void {
		this.setReplicaParent(replica, parent);
		this.resolveReferences(replica.originId!);
	}

	private resolveReferences(id: number): void {
		const pendingReferences = this.unresolvedReferences.get(id);
		if (pendingReferences === undefined) return;
		this.unresolvedReferences.delete(id);
		for (const [node, name] of pendingReferences) {
			if (this.referenceTargets.get(node)?.get(name) === id) node.writeProperty(name, this.replicaById.get(id));
		}
	}

	/** Returns the registered replica with the state of `snapshot`, and without the children that the server had sent before. */
	private prepareReplica(snapshot: NodeSnapshot): Node {
		const { original } = snapshot;
		const existing = this.findAnyReplica(original);
		const replica = existing ?? new InstanceNode(this.world, original.classInfo);
		if (existing === undefined) {
			initializeReplica(replica, snapshot);
		} else if (!this.removedReplicaByOriginal.delete(original)) {
			mergeIntoReplica(replica, snapshot);
		} else {
			for (const child of table.clone(replica.children))
				if (child.originId !== undefined && !this.replicaById.has(child.originId))
					this.setReplicaParent(child, undefined);
			this.referenceTargets.delete(replica);
			resetReplica(replica, snapshot);
			this.expectPrimaryPart(snapshot);
		}
		this.registerReplica(original.id, replica);
		return replica;
	}

	/** A model loses its PrimaryPart when that part streams out, and regains it when the part returns. */
	private expectPrimaryPart({ original, parentId }: NodeSnapshot): void {
		if (!original.isA("BasePart")) return;
		for (let model = this.replicaById.get(parentId); model !== undefined; model = model.parent)
			if (this.referenceTargets.get(model)?.get("PrimaryPart") === original.id)
				this.setReference(model, "PrimaryPart", original);
	}
}
