// With streaming enabled, determines which parts of Workspace one client has, and when it receives them.
import type { Node, World } from "../object-model";
import { getMechanisms, Mechanism } from "./mechanisms";
import { Bounds, getMechanismBounds, getPartBounds, mergeBounds } from "./streaming-bounds";
import { HeldArea, HOLD_SECONDS, StreamingAreas } from "./streaming-areas";
import {
	containsPart,
	getStreamingMode,
	isAtomicModel,
	isPersistentForPlayer,
	isStreamedPart,
	isStreamingUnit,
	readWorkspaceSetting,
} from "./streaming-units";

const PASS_INTERVAL_SECONDS = 0.2;
const EPSILON_SECONDS = 1e-6;
// These three apply with `streamingSpeed=slow`.
const SLOW_DELAY_SECONDS_RANGE = [0.5, 2] as const;
const SLOW_UNITS_PER_PASS = 40;
const ABANDON_REQUEST_PROBABILITY = 0.25;

/** Why a subtree is sent: as part of the initial place, because of a reparent, or because its root streams in. */
export type SendReason = "join" | "reparent" | "streaming";

/** What a streamer needs from the connection to its client. */
export interface StreamingLink {
	readonly player: Node;
	readonly client: World;
	hasReplica(node: Node): boolean;
	scheduleSend(seconds: number, send: () => void): void;
	streamIn(unit: Node, isAtomic: boolean): void;
	streamOut(unit: Node): void;
}

/** A unit that slow streaming has yet to send. */
interface PendingUnit {
	unit: Node;
	dueAt: number;
	/** Lower values are sent first. */
	priority: number;
}

function getBounds(part: Node): Bounds {
	return getPartBounds(part, !getMechanisms(part).isEmpty());
}

export class Streamer {
	readonly areas: StreamingAreas;
	/** How long a unit waits before it streams in. 0 unless streaming is slow. */
	readonly delaySeconds: number;
	private readonly streamsModels: boolean;
	private readonly streamsOut: boolean;
	private requests: Array<{ area: HeldArea; onDone: () => void }> = [];
	private dirtyNodes: Node[] = [];
	/** Valid during one pass. */
	private readonly distanceByMechanism = new Map<Mechanism, number>();
	private readonly pendingUnits = new Map<Node, PendingUnit>();
	/** `pendingUnits` in order of priority, possibly with stale entries. Nil if it must be sorted again. */
	private sortedPendingUnits?: PendingUnit[];
	private nextPassAt = 0;

	constructor(
		private readonly link: StreamingLink,
		radius: number | undefined,
	) {
		const { context, random } = link.client;
		const { streaming, streamingSpeed } = context.switches;
		const server = link.player.world;
		this.areas = new StreamingAreas(link.player, radius);
		this.streamsModels = readWorkspaceSetting(server, "ModelStreamingBehavior") === "Improved";
		// With any other StreamOutBehavior, only a device that is low on memory streams out.
		this.streamsOut =
			streaming === "on" ||
			radius !== undefined ||
			readWorkspaceSetting(server, "StreamOutBehavior") === "Opportunistic";
		this.delaySeconds =
			streamingSpeed === "slow" ? random.NextNumber(SLOW_DELAY_SECONDS_RANGE[0], SLOW_DELAY_SECONDS_RANGE[1]) : 0;
	}

	/** Schedules the units around `node` to be re-evaluated in the next pass. */
	markDirty(node: Node): void {
		this.dirtyNodes.push(node);
	}

	/** Returns true if `node` is a unit that must not be sent with its parent. The next pass then evaluates it. */
	tryWithhold(node: Node, reason: SendReason): boolean {
		if (!isStreamingUnit(node, this.streamsModels) || node.isDescendantOf(this.getCharacter())) return false;
		if (reason === "join" && getStreamingMode(node) === "Persistent") return false;
		if (reason === "streaming" && this.getDistance(node) < math.huge) return false;
		this.markDirty(node);
		return true;
	}

	/** Calls `onDone` when the area around `position` has been sent, or the request has been abandoned. */
	requestArea(position: Vector3, onDone: () => void): void {
		const { link } = this;
		if (this.delaySeconds > 0 && link.client.random.NextNumber() < ABANDON_REQUEST_PROBABILITY)
			return link.scheduleSend(PASS_INTERVAL_SECONDS, onDone);
		this.requests.push({ area: this.areas.holdArea(position), onDone });
	}

	/** Immediately evaluates `node` and its ancestors. */
	updateUnitsAround(node: Node): void {
		const candidates: Node[] = [];
		this.collectCandidates(node, candidates, new Set());
		this.updateUnits(candidates);
	}

	update(): void {
		const { link } = this;
		const { time } = link.client.context;
		if (time + EPSILON_SECONDS < this.nextPassAt) return;
		this.nextPassAt = time + PASS_INTERVAL_SECONDS;
		const { dirtyNodes } = this;
		this.dirtyNodes = [];
		if (this.areas.update(time)) {
			this.updateUnits(link.player.world.getService("Workspace").getDescendants());
		} else if (!dirtyNodes.isEmpty()) {
			const [candidates, visited] = [new Array<Node>(), new Set<Node | Mechanism>()];
			for (const node of dirtyNodes) this.collectCandidates(node, candidates, visited);
			this.updateUnits(candidates);
		}
		if (!this.pendingUnits.isEmpty()) this.sendPendingUnits();
		if (!this.requests.isEmpty()) this.completeRequests();
	}

	private getCharacter(): Node | undefined {
		return this.link.player.readProperty<Node | undefined>("Character");
	}

	/** Appends the nodes whose distance depends on `node` to `candidates`, with each parent before its children. */
	private collectCandidates(node: Node, candidates: Node[], visited: Set<Node | Mechanism>): void {
		if (visited.has(node) || node.parent === undefined) return;
		visited.add(node);
		this.collectCandidates(node.parent, candidates, visited);
		candidates.push(node);
		for (const mechanism of getMechanisms(node)) {
			if (visited.has(mechanism)) continue;
			visited.add(mechanism);
			for (const member of mechanism.members) this.collectCandidates(member, candidates, visited);
		}
	}

	/** Returns the distance in cells to the nearest area that needs `node` or a descendant, or infinity if none does. */
	private getDistance(node: Node): number {
		const { link } = this;
		if (node.isA("Model")) {
			if (node === this.getCharacter() || isPersistentForPlayer(node, link.player)) return 0;
			if (isAtomicModel(node) && !containsPart(node)) return 0;
		}
		let distance = isStreamedPart(node)
			? this.areas.getDistance(getBounds(node), link.hasReplica(node))
			: math.huge;
		if (distance === math.huge)
			for (const mechanism of getMechanisms(node))
				distance = math.min(distance, this.getMechanismDistance(mechanism));
		for (const child of node.children) {
			if (distance < math.huge) break;
			distance = this.getDistance(child);
		}
		if (distance < math.huge || !isAtomicModel(node)) return distance;
		// An atomic model also occupies the space between its parts.
		const bounds = mergeBounds(node.getDescendants().filter(isStreamedPart).map(getBounds));
		return this.areas.getDistance(bounds, link.hasReplica(node));
	}

	private getMechanismDistance(mechanism: Mechanism): number {
		let distance = this.distanceByMechanism.get(mechanism);
		if (distance !== undefined) return distance;
		distance = math.huge;
		const isLoaded = this.link.hasReplica(mechanism.groundedParts[0] ?? mechanism.freeAssemblies[0][0]);
		for (const bounds of getMechanismBounds(mechanism))
			distance = math.min(distance, this.areas.getDistance(bounds, isLoaded));
		// An atomic model that is needed brings the mechanisms of its unanchored parts. The entry ends the recursion.
		this.distanceByMechanism.set(mechanism, distance);
		for (const parts of [mechanism.groundedParts, ...mechanism.freeAssemblies]) {
			for (const model of new Set(parts.mapFiltered((part) => part.findAncestor(isAtomicModel))))
				if (distance === math.huge) distance = this.getDistance(model);
		}
		this.distanceByMechanism.set(mechanism, distance);
		return distance;
	}

	private canBeSent(node: Node): boolean {
		return isStreamingUnit(node, this.streamsModels) && this.link.hasReplica(node.parent!);
	}

	/** Streams out the units among `candidates` that are no longer needed, and then streams in those that are. */
	private updateUnits(candidates: Node[]): void {
		const { link } = this;
		const character = this.getCharacter();
		const missingUnits: Array<[unit: Node, distance: number]> = [];
		this.distanceByMechanism.clear();
		for (const unit of candidates) {
			const isLoaded = link.hasReplica(unit);
			if ((isLoaded && !this.streamsOut) || !this.canBeSent(unit)) continue;
			const distance = unit.isDescendantOf(character) ? 0 : this.getDistance(unit);
			if (distance < math.huge && !isLoaded) missingUnits.push([unit, distance]);
			else this.pendingUnits.delete(unit);
			if (distance === math.huge && isLoaded) link.streamOut(unit);
		}
		for (const [unit, distance] of missingUnits) {
			if (this.delaySeconds === 0 || unit === character) this.sendUnit(unit);
			else this.queueUnit(unit, distance);
		}
	}

	private sendUnit(unit: Node): void {
		this.link.streamIn(unit, this.streamsModels || isAtomicModel(unit));
	}

	/** Units within the minimum radius are sent first, in random order, and then the others by distance. */
	private queueUnit(unit: Node, distance: number): void {
		const { context, random } = this.link.client;
		const priority = math.max(distance, this.areas.minRadiusCells) + random.NextNumber();
		const dueAt = this.pendingUnits.get(unit)?.dueAt ?? context.time + this.delaySeconds;
		this.pendingUnits.set(unit, { unit, priority, dueAt });
		this.sortedPendingUnits = undefined;
	}

	private sendPendingUnits(): void {
		const { link, pendingUnits } = this;
		this.sortedPendingUnits ??= [...pendingUnits].map(([, entry]) => entry).sort((a, b) => a.priority < b.priority);
		let sentCount = 0;
		for (const { unit, dueAt } of this.sortedPendingUnits) {
			if (dueAt > link.client.context.time || !pendingUnits.delete(unit)) continue;
			if (!this.canBeSent(unit) || link.hasReplica(unit)) continue;
			this.sendUnit(unit);
			if (++sentCount === SLOW_UNITS_PER_PASS) return;
		}
	}

	private hasPendingPartIn(area: HeldArea): boolean {
		for (const [unit] of this.pendingUnits)
			for (const node of unit.getDescendants([unit]))
				if (isStreamedPart(node) && this.areas.isInHeldArea(getBounds(node), area)) return true;
		return false;
	}

	private completeRequests(): void {
		const { requests } = this;
		this.requests = requests.filter(({ area }) => this.hasPendingPartIn(area));
		for (const request of requests) {
			if (this.requests.includes(request)) continue;
			request.area.endsAt = this.link.client.context.time + HOLD_SECONDS;
			request.onDone();
		}
	}
}
