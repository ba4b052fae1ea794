// Team Create. Each Studio's changes reach the others in order after a short delay, and create no undo step there.
// Of two writes to one property, the later one wins in every Studio.
import { getMapOrEmpty } from "../host/collections";
import { writeAttribute } from "../instances/attributes";
import { InstanceNode } from "../instances/instance-node";
import { hasTag, setTag } from "../instances/tags";
import { attachChild, createNode, renameNode, setParent } from "../instances/tree";
import { createEditorState } from "./editor";
import { isSavedService } from "./saving";
import type { Node, WorldObserver, World } from "../object-model";
import { getEditSwitches } from "./switches";

const LATENCY_SECONDS = 0.1;
const MAX_SHORT_ATTRIBUTE_BYTES = 50;

/** One instance of the place, as each Studio's node. */
type Replicas = Map<World, Node>;

/** The connection of one Studio to the session. */
class Connection implements WorldObserver {
	/** This Studio's Player in each connected Studio. */
	readonly players: Replicas = new Map();
	/** The change that is being applied on behalf of another Studio, which must not be echoed back. */
	private incomingChange?: { node: Node; changeKey: string };
	/** The sequence number of this Studio's latest write, by node and change key. */
	private readonly writeSequences = new Map<Node, Map<string, number>>();

	constructor(
		private readonly session: TeamCreateSession,
		readonly world: World,
	) {
		world.observers.push(this);
	}

	/** Copies the place into `target`, which must be empty. */
	sendPlace(target: World): void {
		const services = this.world.root.children.filter(isSavedService);
		for (const service of services) this.copySubtree(service, target, target.getService(service.classInfo.name));
		const camera = this.world.getService("Workspace").readProperty<Node>("CurrentCamera");
		const targetCamera = createNode(target, "Camera", "Camera", target.getService("Workspace"));
		for (const child of camera.children)
			if (this.isShared(child)) setParent(this.copySubtree(child, target), targetCamera);
		for (const service of services) this.copyReferences(service, target);
	}

	propertyChanged(node: Node, name: string): void {
		const property = node.classInfo.properties.get(name);
		if (property?.isLocal === true || this.isEcho(node, name)) return;
		const value = name === "Name" ? node.name : node.readProperty(name);
		this.sendChange(node, name, (target) => {
			const targetValue = property?.datatype === "Ref" ? this.session.findReplica(value as Node, target) : value;
			return (replica) =>
				name === "Name" ? renameNode(replica, value as string) : replica.writeProperty(name, targetValue);
		});
	}

	attributeChanged(node: Node, name: string): void {
		const value = node.attributes!.get(name);
		if (!this.isEcho(node, `@${name}`) && this.shouldShareAttribute(name, value))
			this.sendChange(node, `@${name}`, () => (replica) => writeAttribute(replica, name, value));
	}

	tagChanged(node: Node, tag: string): void {
		const isTagged = hasTag(node, tag);
		if (!this.isEcho(node, `#${tag}`))
			this.sendChange(node, `#${tag}`, () => (replica) => setTag(replica, tag, isTagged));
	}

	parentChanged(node: Node): void {
		if (node.classInfo.isService || this.isEcho(node, "Parent")) return;
		this.sendChange(node, "Parent", (target) => {
			const parent =
				node.isInGame && this.isShared(node) ? this.findParentReplica(node.parent!, target) : undefined;
			if (parent !== undefined && this.session.findReplica(node, target) === undefined) {
				this.copySubtree(node, target);
				this.copyReferences(node, target);
			}
			return (replica) => {
				if (!replica.isParentLocked) setParent(replica, parent);
			};
		});
	}

	private findParentReplica(parent: Node, target: World): Node | undefined {
		if (parent.isA("Camera") && parent === this.world.getService("Workspace").readProperty("CurrentCamera"))
			return target.getService("Workspace").readProperty<Node>("CurrentCamera");
		return this.session.findReplica(parent, target);
	}

	private isShared(node: Node): boolean {
		const { unarchivable, cameraChildren } = getEditSwitches(this.world);
		// Each Studio has its own camera, and the session creates the Players.
		if (node.isA("Player") || (node.isA("Camera") && node.parent?.isA("Workspace") === true)) return false;
		if (node.parent?.isA("Camera") === true && cameraChildren === "local") return false;
		return node.readProperty<boolean>("Archivable") || unarchivable === "shared";
	}

	private shouldShareAttribute(name: string, value: unknown): boolean {
		const maxLength = math.max(name.size(), typeIs(value, "string") ? value.size() : 0);
		return maxLength <= MAX_SHORT_ATTRIBUTE_BYTES || getEditSwitches(this.world).longAttributes === "shared";
	}

	private copySubtree(node: Node, target: World, replica: Node = new InstanceNode(target, node.classInfo)): Node {
		this.session.addReplica(node, replica);
		replica.name = node.name;
		replica.savedProperties = node.savedProperties;
		replica.values = table.clone(node.values);
		replica.attributes = new Map(
			[...getMapOrEmpty(node.attributes)].filter(([name, value]) => this.shouldShareAttribute(name, value)),
		);
		replica.tags = node.tags;
		for (const child of node.children) {
			if (!this.isShared(child)) continue;
			if (replica.isInGame) setParent(this.copySubtree(child, target), replica);
			else attachChild(this.copySubtree(child, target), replica);
		}
		return replica;
	}

	private copyReferences(root: Node, target: World): void {
		for (const node of root.getDescendants([root]))
			for (const name of node.classInfo.referenceProperties)
				this.session
					.findReplica(node, target)
					?.values.set(name, this.session.findReplica(node.readProperty(name), target));
	}

	private isEcho(node: Node, changeKey: string): boolean {
		if (this.incomingChange?.node !== node || this.incomingChange.changeKey !== changeKey) return false;
		this.incomingChange = undefined;
		return true;
	}

	/** `prepare` runs now for each other Studio, and the function that it returns runs when the change arrives. */
	private sendChange(node: Node, changeKey: string, prepare: (target: World) => (replica: Node) => void): void {
		if (this.world.scheduler.isStopped) return;
		for (const receiver of this.session.connections) {
			if (receiver === this) continue;
			const apply = prepare(receiver.world);
			const replica = this.session.findReplica(node, receiver.world);
			if (replica === undefined) continue;
			const sequence = this.session.enqueue(receiver.world, () => {
				if ((receiver.writeSequences.get(replica)?.get(changeKey) ?? 0) > sequence) return;
				receiver.incomingChange = { node: replica, changeKey };
				apply(replica);
				receiver.incomingChange = undefined;
			});
			const sequences = this.writeSequences.get(node) ?? new Map<string, number>();
			this.writeSequences.set(node, sequences.set(changeKey, sequence));
		}
	}
}

export class TeamCreateSession {
	/** In the order of joining. */
	connections: Connection[] = [];
	/** It has the place while no Studio is connected. */
	private lastConnection?: Connection;
	private readonly replicasByNode = new Map<Node, Replicas>();
	private readonly pendingDeliveries = new Map<number, () => void>();
	private sequence = 0;

	/** The first Studio has the place. Each later one must be empty, and receives it. */
	join(world: World): void {
		// Opening a place takes longer than any change needs to replicate.
		for (const [sequence] of [...this.pendingDeliveries].sort(([a], [b]) => a < b)) this.deliver(sequence);
		(this.connections[0] ?? this.lastConnection)?.sendPlace(world);
		const connection = new Connection(this, world);
		for (const other of this.connections) {
			this.addPlayer(other, world);
			this.addPlayer(connection, other.world);
		}
		world.localPlayer = this.addPlayer(connection, world);
		this.connections.push(connection);
	}

	leave(world: World): void {
		const connection = this.connections.find((candidate) => candidate.world === world);
		if (connection === undefined) return;
		this.lastConnection = connection;
		this.connections = this.connections.filter((other) => other !== connection);
		for (const { world: target } of this.connections)
			this.enqueue(target, () => setParent(connection.players.get(target)!, undefined));
	}

	findReplica(node: Node | undefined, target: World): Node | undefined {
		return node && this.replicasByNode.get(node)?.get(target);
	}

	addReplica(node: Node, replica: Node): void {
		const replicas = this.replicasByNode.get(node) ?? new Map([[node.world, node]]);
		this.replicasByNode.set(node, replicas.set(replica.world, replica)).set(replica, replicas);
	}

	/** Runs `apply` in `target` after the replication delay. Returns its position in the session's order of changes. */
	enqueue(target: World, apply: () => void): number {
		const sequence = ++this.sequence;
		this.pendingDeliveries.set(sequence, apply);
		target.scheduler.runAfter(LATENCY_SECONDS, () => this.deliver(sequence));
		return sequence;
	}

	private deliver(sequence: number): void {
		const apply = this.pendingDeliveries.get(sequence);
		this.pendingDeliveries.delete(sequence);
		apply?.();
	}

	private addPlayer(connection: Connection, target: World): Node {
		const { userId } = connection.world.getState(createEditorState);
		const player = createNode(target, "Player", `Player${userId}`, target.getService("Players"));
		player.values.set("UserId", userId);
		connection.players.set(target, player);
		return player;
	}
}
