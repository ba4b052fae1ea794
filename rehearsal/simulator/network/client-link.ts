// The connection between a server and one client: its two channels, and the set of nodes that the client has been sent.
import { pack, PackedValues } from "../host/varargs";
import { findNode, toInstance, toOptionalInstance } from "../instances/proxy";
import type { Node, World } from "../object-model";
import { FRAME_SECONDS } from "../runtime/settings";
import { Timers } from "../runtime/timers";
import { PacketChannel } from "./packet-channel";
import { copyValues } from "./copy-values";
import { ReplicaStore } from "./replica-store";
import { FIRST_REPLICATED_SERVICES, OTHER_REPLICATED_SERVICES } from "./replicated-services";
import { enableServerAuthority, hasServerAuthority } from "./server-authority";
import { captureSnapshot, captureSubtree, NodeSnapshot, Subtree } from "./snapshots";
import { SendReason, Streamer, StreamingLink } from "./streamer";

/** With `replication=pieces`, each child arrives a random one of these numbers of frames after its parent. */
const CHILD_DELAY_FRAME_CHOICES = [0, 0, 0, 0, 1, 1, 2, 3, 6, 18];

export class ClientLink implements StreamingLink {
	readonly toClientChannel: PacketChannel;
	readonly toServerChannel: PacketChannel;
	readonly replicaStore: ReplicaStore;
	/** Nil if streaming is disabled. */
	readonly streamer?: Streamer;
	/** Called when the connection closes. */
	readonly closeListeners: Array<() => void> = [];
	/** The sequence number of the last packet in which the server moved this player's character. */
	lastCharacterMovePacket = 0;
	private readonly sentNodeById = new Map<number, Node>();
	/** Children that were omitted from their parent's packet, and will be sent later. */
	private readonly delayedChildren = new Set<Node>();
	private readonly streamedOutNodes = setmetatable(new Set<Node>(), { __mode: "k" });
	private readonly timers = new Timers();

	constructor(
		readonly player: Node,
		readonly client: World,
		latency: number,
		streamingRadius?: number,
	) {
		this.toClientChannel = new PacketChannel(client.context, latency);
		this.toServerChannel = new PacketChannel(client.context, latency);
		this.replicaStore = new ReplicaStore(client);
		if (hasServerAuthority(player.world)) enableServerAuthority(client);
		if (player.world.getService("Workspace").readProperty<boolean>("StreamingEnabled"))
			this.streamer = new Streamer(this, streamingRadius);
	}

	/** Sends the place: Players and ReplicatedFirst immediately, and the other services after `loadTime`. */
	sendPlace(loadTime: number, onLoaded: () => void): void {
		const { client, replicaStore, player } = this;
		const sendServices = (names: string[], notBefore?: number): void => {
			for (const name of names) {
				const service = player.world.getService(name);
				const snapshots = this.captureSnapshots(captureSubtree(service), "join");
				replicaStore.registerReplica(service.id, client.getService(name));
				this.toClientChannel.send(() => replicaStore.addSubtree(snapshots, true), notBefore);
			}
		};
		sendServices(FIRST_REPLICATED_SERVICES);
		sendServices(OTHER_REPLICATED_SERVICES, client.context.time + loadTime + 2 * FRAME_SECONDS);
		this.toClientChannel.send(onLoaded);
		if (this.streamer === undefined) return;
		const firePersistentLoaded = (): void =>
			player.world.getService("Workspace").fireEvent("PersistentLoaded", pack(toInstance(player)));
		this.toClientChannel.send(() => this.toServerChannel.send(firePersistentLoaded));
	}

	hasReplica(node: Node): boolean {
		return this.sentNodeById.has(node.id);
	}

	/** Calls `apply` on the client with its replica of `node`, if it has one. */
	updateReplica(node: Node, apply: (replica: Node) => void): void {
		if (!this.hasReplica(node)) return;
		this.toClientChannel.send(() => {
			const replica = this.replicaStore.findReplica(node.id);
			if (replica !== undefined) apply(replica);
		});
	}

	hasDelayedNodes(): boolean {
		return !this.delayedChildren.isEmpty();
	}

	/** Immediately sends a delayed `node` and its delayed ancestors, so that a message does not overtake them. */
	flushNode(node: Node | undefined): void {
		if (node === undefined || !this.hasDelayedNodes() || this.hasReplica(node)) return;
		this.flushNode(node.parent);
		this.sendDelayedChild(node);
	}

	/** Calls `send` on the server, at the end of the first frame after `seconds`. */
	scheduleSend(seconds: number, send: () => void): void {
		this.timers.add(this.client.context.time + seconds, send);
	}

	/** Replicates a reparent of the root of `subtree`, which can create or remove its replica. */
	syncParent(subtree: Subtree, isDestroyed = false, previousParent?: Node): void {
		const [node] = subtree.nodes;
		const parent = subtree.parentByNode.get(node);
		const { streamer } = this;
		const wasSent = this.hasReplica(node);
		if (wasSent && parent !== undefined && !this.hasReplica(parent)) {
			this.flushNode(parent);
			streamer?.updateUnitsAround(parent);
		}
		if (previousParent !== undefined) streamer?.markDirty(previousParent);
		streamer?.markDirty(node);
		if (parent === undefined || parent.isA("ReplicatedFirst") || !this.canReceive(node, parent))
			return this.removeReplicas(subtree.nodes, isDestroyed ? "destroyed" : "unparented");
		if (!wasSent && parent.isA("PlayerGui") && this.tryDelayGui(node)) return;
		if (wasSent) {
			this.updateReplica(node, (replica) =>
				this.replicaStore.setReplicaParent(replica, this.replicaStore.findReplica(parent.id)),
			);
			if (streamer === undefined) return;
			// The subtree may have entered or left Workspace, where streaming decides which nodes the client has.
			for (const member of subtree.nodes) streamer.markDirty(member);
		}
		this.sendSubtree(subtree, "reparent", false);
	}

	/** Handles a change of a part's CFrame or Size, which can move it into or out of the streamed area. */
	onPartChanged(part: Node, propertyName: "CFrame" | "Size"): void {
		if (propertyName === "CFrame" && part.parent === this.player.readProperty("Character"))
			this.lastCharacterMovePacket = this.toClientChannel.sentCount;
		this.streamer?.markDirty(part);
	}

	/** Sends the data that is due in this frame. */
	endFrame(): void {
		this.timers.runDue(this.client.context.time);
		this.streamer?.update();
	}

	streamIn(unit: Node, isAtomic: boolean): void {
		this.sendSubtree(captureSubtree(unit), "streaming", isAtomic);
	}

	streamOut(unit: Node): void {
		this.removeReplicas(unit.getDescendants([unit]), "streamedOut");
	}

	/** Returns the server node of which `replica` is a copy. */
	findOriginal(replica: Node | undefined): Node | undefined {
		return replica?.originId === undefined ? undefined : this.sentNodeById.get(replica.originId);
	}

	/** Returns `values` as the client receives them. Call it at delivery time. */
	copyToClient(values: PackedValues): PackedValues {
		return copyValues(values, {
			mapInstance: (instance) => toOptionalInstance(this.replicaStore.findAnyReplica(findNode(instance)!)),
		});
	}

	/** Returns `values` as the server receives them. Call it at delivery time. */
	copyToServer(values: PackedValues): PackedValues {
		return copyValues(values, {
			mapInstance: (instance) => toOptionalInstance(this.findOriginal(findNode(instance))),
		});
	}

	close(): void {
		for (const listener of this.closeListeners) listener();
	}

	/** Returns whether the client can have `node` as a child of `parent`. */
	private canReceive(node: Node, parent: Node): boolean {
		if (!this.hasReplica(parent) || (node.isA("Camera") && parent.isA("Workspace"))) return false;
		return !node.isA("PlayerGui") || parent === this.player;
	}

	/** Randomly delays `child` to a later frame. Returns whether it was delayed. */
	private tryDelayChild(child: Node): boolean {
		const delayFrames =
			CHILD_DELAY_FRAME_CHOICES[this.client.random.NextInteger(0, CHILD_DELAY_FRAME_CHOICES.size() - 1)];
		if (delayFrames > 0) this.delayChild(child, delayFrames * FRAME_SECONDS);
		return delayFrames > 0;
	}

	/** The copies of StarterGui arrive after the new character of the same frame. Returns whether `gui` was delayed. */
	private tryDelayGui(gui: Node): boolean {
		const character = this.player.readProperty<Node | undefined>("Character");
		if (character === undefined || this.hasReplica(character) || this.delayedChildren.has(gui)) return false;
		this.delayChild(gui, 0);
		return true;
	}

	private delayChild(child: Node, seconds: number): void {
		this.delayedChildren.add(child);
		this.scheduleSend(seconds, () => this.sendDelayedChild(child));
	}

	private sendDelayedChild(node: Node): void {
		if (this.delayedChildren.has(node) && !this.hasReplica(node)) this.syncParent(captureSubtree(node));
		this.delayedChildren.delete(node);
	}

	private removeReplicas(nodes: Node[], removal: "unparented" | "destroyed" | "streamedOut"): void {
		const { streamedOutNodes } = this;
		// A replica that has streamed out is still destroyed with its original.
		const isKnown = (node: Node): boolean =>
			this.hasReplica(node) || (removal === "destroyed" && streamedOutNodes.has(node));
		if (!isKnown(nodes[0])) return;
		const knownNodes = nodes.filter(isKnown);
		for (const node of knownNodes) {
			this.sentNodeById.delete(node.id);
			if (removal === "streamedOut") streamedOutNodes.add(node);
		}
		this.toClientChannel.send(() => this.replicaStore.removeSubtree(knownNodes, removal));
	}

	private sendSubtree(subtree: Subtree, reason: SendReason, isAtomic: boolean): void {
		const snapshots = this.captureSnapshots(subtree, reason);
		if (!snapshots.isEmpty()) this.toClientChannel.send(() => this.replicaStore.addSubtree(snapshots, isAtomic));
	}

	/** Captures the nodes of `subtree` that the client lacks and is to receive now, and marks them as sent. */
	private captureSnapshots({ nodes, parentByNode }: Subtree, reason: SendReason): NodeSnapshot[] {
		const [root] = nodes;
		// The initial place, the contents of a Player and a streaming unit always arrive in one frame.
		const isIncremental =
			reason === "reparent" &&
			this.client.context.switches.replication === "pieces" &&
			!root.isDescendantOf(root.world.getService("Players"));
		const snapshots: NodeSnapshot[] = [];
		for (const node of nodes) {
			const parent = parentByNode.get(node)!;
			if (this.hasReplica(node) || (node !== root && !this.canReceive(node, parent))) continue;
			const isStreamingRoot = node === root && reason === "streaming";
			if (!isStreamingRoot && this.streamer?.tryWithhold(node, reason) === true) continue;
			if (isIncremental && node !== root && this.tryDelayChild(node)) continue;
			this.sentNodeById.set(node.id, node);
			snapshots.push(captureSnapshot(node, parent));
		}
		return snapshots;
	}
}
