// Collects a server's changes and messages during a frame, and sends them to its clients at the end of the frame.
import { getMapOrEmpty } from "../host/collections";
import { hasTag, setTag } from "../instances/tags";
import { renameNode } from "../instances/tree";
import type { ClientLink } from "./client-link";
import type { Node, WorldObserver, World } from "../object-model";
import { getAttributesWithinLimits, hasServerAuthority } from "./server-authority";
import { isInReplicatedService } from "./replicated-services";
import { captureSubtree, isServerOnly } from "./snapshots";

interface OutgoingItem {
	/** True for a property, attribute or tag change, which a remote call can overtake. */
	isChange?: boolean;
	/** The client that made the change, to which it is not sent. */
	author?: ClientLink;
	/** Set if the instance stopped replicating before its change was sent. */
	isCanceled?: boolean;
	send: (link: ClientLink) => void;
}

/** With `remotes=outrun`, changes are delayed by up to this long. */
const MAX_CHANGE_DELAY_SECONDS = 0.1;

class Replicator implements WorldObserver {
	links: ClientLink[] = [];
	private outgoing: OutgoingItem[] = [];
	private readonly pendingChanges = new Map<Node, Map<string, OutgoingItem>>();
	private changesDueAt = 0;
	private activeAuthor?: { link: ClientLink; thread: thread };

	constructor(private readonly world: World) {
		world.observers.push(this);
	}

	findLink(player: Node): ClientLink | undefined {
		return this.links.find((link) => link.player === player);
	}

	/** Queues `send` for every client, in order with the frame's changes. */
	queueForClients(send: (link: ClientLink) => void): void {
		if (!this.links.isEmpty()) this.outgoing.push({ send, author: this.getCurrentAuthor() });
	}

	/** Applies a change from the client of `link`, and replicates it to the others. Changes that handlers make in response go to all clients. */
	applyClientChange(link: ClientLink, applyChange: () => void): void {
		this.activeAuthor = { link, thread: coroutine.running() };
		applyChange();
		this.activeAuthor = undefined;
	}

	/** Returns whether the server itself has changed the property `name` and not yet sent it. */
	hasUnsentChange(node: Node, name: string): boolean {
		const change = this.pendingChanges.get(node)?.get(name);
		return change !== undefined && change.author === undefined;
	}

	parentChanged(node: Node, previous: Node | undefined): void {
		if (this.links[0] === undefined) return;
		const isReplicated = isInReplicatedService(node);
		if (!isReplicated && !isInReplicatedService(previous)) return;
		const subtree = captureSubtree(node);
		const { isDestroyed } = node;
		if (!isReplicated) for (const member of subtree.nodes) this.cancelChanges(member);
		this.queueForClients((link) => link.syncParent(subtree, isDestroyed, previous));
	}

	propertyChanged(node: Node, name: string): void {
		if (this.links[0] === undefined || !node.isInGame) return;
		const property = node.classInfo.properties.get(name);
		if (isServerOnly(this.world, property) || this.tryCoalesceChange(node, name)) return;
		const sendProperty = (link: ClientLink): void => {
			const value = name === "Name" ? node.name : node.readProperty(name);
			link.updateReplica(node, (replica) => {
				if (name === "Name") return renameNode(replica, value as string);
				if (property?.datatype !== "Ref") return replica.writeProperty(name, value);
				link.replicaStore.setReference(replica, name, value as Node | undefined);
				link.toClientChannel.runAfterBatch(() => link.replicaStore.clearUnresolvedReference(replica, name));
			});
			if (name === "CFrame" || name === "Size") link.onPartChanged(node, name);
		};
		// Terrain arrives after the frame's other changes and messages, and has the same streaming delay as parts.
		const sendTerrain = (link: ClientLink): void =>
			link.scheduleSend(link.streamer?.delaySeconds ?? 0, () => sendProperty(link));
		this.queueChange(node, name, name === "Voxels" ? sendTerrain : sendProperty);
	}

	attributeChanged(node: Node, name: string): void {
		let attributesWithinLimits: Map<string, unknown> | undefined;
		this.queueChange(node, `@${name}`, (link) => {
			const value = node.attributes?.get(name);
			if (hasServerAuthority(this.world)) {
				attributesWithinLimits ??= getAttributesWithinLimits(node);
				if (value !== undefined && !attributesWithinLimits.has(name)) return;
			}
			link.updateReplica(node, (replica) => {
				link.replicaStore.setAttribute(replica, name, value);
				// A deletion can bring another attribute within the count limit.
				if (value !== undefined) return;
				for (const [otherName, otherValue] of getMapOrEmpty(attributesWithinLimits))
					if (replica.attributes?.has(otherName) !== true)
						link.replicaStore.setAttribute(replica, otherName, otherValue);
			});
		});
	}

	tagChanged(node: Node, tag: string): void {
		this.queueChange(node, `#${tag}`, (link) => {
			const isTagged = hasTag(node, tag);
			link.updateReplica(node, (replica) => setTag(replica, tag, isTagged));
		});
	}

	flush(): void {
		const outgoing = this.outgoing[0] === undefined ? this.outgoing : this.takeOutgoing();
		for (const link of this.links) {
			for (const { send, author, isCanceled } of outgoing) if (author !== link && isCanceled !== true) send(link);
			link.endFrame();
		}
	}

	private cancelChanges(node: Node): void {
		for (const [, change] of getMapOrEmpty(this.pendingChanges.get(node))) change.isCanceled = true;
		this.pendingChanges.delete(node);
	}

	private getCurrentAuthor(): ClientLink | undefined {
		return this.activeAuthor?.thread === coroutine.running() ? this.activeAuthor.link : undefined;
	}

	/** Dequeues the items to send now, ordered as the `remotes` switch specifies. Changes keep their relative order. */
	private takeOutgoing(): OutgoingItem[] {
		const { outgoing } = this;
		const { time, switches } = this.world.context;
		const isDelayingChanges = switches.remotes === "outrun" && time < this.changesDueAt;
		this.outgoing = [];
		if (!isDelayingChanges) this.pendingChanges.clear();
		if (switches.remotes === "in-order") return outgoing;
		const messages = outgoing.filter((item) => item.isChange !== true);
		const changes = outgoing.filter((item) => item.isChange === true);
		if (!isDelayingChanges) return [...messages, ...changes];
		this.outgoing = changes;
		return messages;
	}

	/** Coalesces changes of one value within a frame, so clients see only the last. Returns whether a change was already queued. */
	private tryCoalesceChange(node: Node, key: string): boolean {
		const pendingChange = this.pendingChanges.get(node)?.get(key);
		if (pendingChange !== undefined) pendingChange.author = this.getCurrentAuthor();
		return pendingChange !== undefined;
	}

	private queueChange(node: Node, key: string, send: (link: ClientLink) => void): void {
		if (this.links[0] === undefined || this.tryCoalesceChange(node, key) || !isInReplicatedService(node)) return;
		const { context, random } = this.world;
		if (context.switches.remotes === "outrun" && this.pendingChanges.isEmpty())
			this.changesDueAt = context.time + random.NextNumber(0, MAX_CHANGE_DELAY_SECONDS);
		const change = { isChange: true, author: this.getCurrentAuthor(), send };
		this.pendingChanges.set(
			node,
			(this.pendingChanges.get(node) ?? new Map<string, OutgoingItem>()).set(key, change),
		);
		this.outgoing.push(change);
	}
}

function createReplicator(world: World): Replicator {
	return new Replicator(world);
}

export function getReplicator(server: World): Replicator {
	return server.getState(createReplicator);
}

/** Calls `apply` on each client's replica of the server's `node`. On a client it does nothing. */
export function replicateToClients(node: Node, apply: (replica: Node) => void): void {
	if (node.world.side === "server")
		getReplicator(node.world).queueForClients((link) => link.updateReplica(node, apply));
}

/** Calls `apply` on the server's original of `replica`, and replicates the result to the other clients. */
export function replicateToServer(replica: Node, apply: (original: Node) => void): void {
	const { link } = getUplink(replica.world);
	link?.toServerChannel.send(() => {
		const original = link.findOriginal(replica);
		if (original !== undefined) getReplicator(original.world).applyClientChange(link, () => apply(original));
	});
}

function createUplinkState(): { link?: ClientLink } {
	return {};
}

/** Returns the holder of a client's link to its server. */
export function getUplink(client: World): { link?: ClientLink } {
	return client.getState(createUplinkState);
}
