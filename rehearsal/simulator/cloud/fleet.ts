// Routes teleports: finds or starts a server, reserves seats for players in transit, and closes servers that are empty.
import type { MatchmakingTypeName } from "../api/join-options";
import type { PublishedPlace } from "../api/place";
import type { ServerAllocation, ServerOptions, SimulatedPlayer } from "../api/types";
import type { Server } from "../api/types";
import { Enums } from "../datatypes/enums";
import { generateGuid } from "../datatypes/random";
import type { World } from "../object-model";
import { Cloud, getCloud } from "./cloud";
import { PurchasedServers } from "./purchased-servers";

/** What the cloud services need from the universe. */
export interface FleetHost {
	readonly servers: Server[];
	addPlace(
		id: number,
		file?: string,
		options?: { maxPlayers?: number; allowsCopying?: boolean; allowsSaving?: boolean },
	): void;
	findPlace(id: number): PublishedPlace | undefined;
	launchServer(placeId: number, options: Partial<ServerOptions & ServerAllocation>): Server;
	notifyPlayerJoined(player: SimulatedPlayer, server: Server): void;
}

/** A running server, or one that will start when its first player arrives. */
export interface ServerSlot {
	placeId: number;
	jobId: string;
	privateServerId: string;
	/** Servers of different types can share a reservation, but never players. */
	matchmakingType: MatchmakingTypeName;
	server?: Server;
	/** The number of seats reserved for players in transit. */
	incomingCount: number;
	/** The scenario started the server and may use it again, so it stays open while empty. */
	isKeptAlive?: boolean;
	/** The server is about to restart, so only teleports that specify its job id are routed to it. */
	isDraining?: boolean;
	isReplaced?: boolean;
}

const EMPTY_SERVER_TTL_SECONDS = 30;

function isOpen({ server, incomingCount, isReplaced }: ServerSlot): boolean {
	return server === undefined ? incomingCount > 0 : server.state === "running" && isReplaced !== true;
}

export class Fleet {
	universe!: FleetHost;
	/** By access code. */
	readonly reservations = new Map<string, { placeId: number; privateServerId: string }>();
	readonly purchasedServers = new PurchasedServers();
	private slots: ServerSlot[] = [];

	constructor(
		readonly cloud: Cloud,
		private readonly isStudio = false,
	) {}

	/** Registers a server that the scenario started. */
	registerServer(server: Server, closesWhenEmpty: boolean): void {
		const { placeId, jobId, privateServerId } = server;
		const slot: ServerSlot = {
			placeId,
			jobId: this.isStudio ? `playtest-${server.number}` : jobId,
			privateServerId: this.isStudio ? "" : privateServerId,
			matchmakingType: "Default",
			server,
			incomingCount: 0,
			isKeptAlive: !closesWhenEmpty,
		};
		this.slots.push(slot);
		if (closesWhenEmpty) this.closeWhenEmpty(slot, 0);
	}

	startDraining(server: Server): void {
		this.findSlot(server)!.isDraining = true;
	}

	/** Starts a server of the same place. A private server keeps its PrivateServerId. */
	startReplacement(oldServer: Server): ServerSlot {
		const previousSlot = this.findSlot(oldServer)!;
		previousSlot.isReplaced = true;
		const slot = this.findOrCreateSlot(
			oldServer.placeId,
			oldServer.privateServerId,
			() => false,
			previousSlot.matchmakingType,
		);
		slot.isKeptAlive = previousSlot.isKeptAlive;
		this.launchServer(slot);
		return slot;
	}

	/** With `emptyServers=close`, the server closes when its last player leaves, even if others are in transit to it. */
	onPlayerLeft(server: Server): void {
		const { context } = this.cloud;
		if (context.switches.emptyServers !== "close" || !server.players.isEmpty()) return;
		context.timers.add(context.time, () => {
			const slot = this.findSlot(server);
			if (slot !== undefined && slot.isKeptAlive !== true && server.players.isEmpty())
				server.close(Enums.CloseReason.ServerEmpty);
		});
	}

	/** Returns the slot to which a teleport that targeted `slot` earlier now routes a player of `matchmakingType`. */
	resolveSlot(slot: ServerSlot, matchmakingType = slot.matchmakingType): ServerSlot {
		const { placeId, privateServerId } = slot;
		const isListed = slot.server === undefined ? this.slots.includes(slot) : isOpen(slot);
		if (isListed && slot.matchmakingType === matchmakingType) return slot;
		const canAcceptPlayer = (other: ServerSlot): boolean =>
			privateServerId !== "" || (other.isDraining !== true && this.countFreeSeats(other) >= 1);
		return this.findOrCreateSlot(placeId, privateServerId, canAcceptPlayer, matchmakingType);
	}

	reserveServer(placeId: number): [accessCode: string, privateServerId: string] {
		const [accessCode, privateServerId] = [generateGuid(this.cloud.random), generateGuid(this.cloud.random)];
		this.reservations.set(accessCode, { placeId, privateServerId });
		return [accessCode, privateServerId];
	}

	/** Returns the PrivateServerId of a new purchased server. */
	purchaseServer(ownerId: number): string {
		const id = generateGuid(this.cloud.random);
		this.purchasedServers.add(id, ownerId);
		return id;
	}

	findAccessCode(privateServerId: string): string | undefined {
		for (const [code, reservation] of this.reservations)
			if (reservation.privateServerId === privateServerId) return code;
		return undefined;
	}

	countFreeSeats({ placeId, server, incomingCount }: ServerSlot): number {
		return this.universe.findPlace(placeId)!.maxPlayers - (server?.players.size() ?? 0) - incomingCount;
	}

	findPrivate(placeId: number, privateServerId: string): ServerSlot {
		return this.findOrCreateSlot(placeId, privateServerId, () => true);
	}

	/** A `jobId` that matches no public server results in a new slot. */
	findById(placeId: number, jobId: string): ServerSlot {
		return this.findOrCreateSlot(placeId, "", (slot) => slot.jobId === jobId);
	}

	/** Returns the oldest public server, other than `sourceServer`, that has `seatCount` free seats. */
	findPublic(placeId: number, seatCount: number, sourceServer?: Server): ServerSlot {
		return this.findOrCreateSlot(
			placeId,
			"",
			(slot) =>
				(sourceServer === undefined || slot.server !== sourceServer) &&
				slot.isDraining !== true &&
				this.countFreeSeats(slot) >= seatCount,
		);
	}

	/** Consumes a reserved seat. Returns nil if the server has filled up or closed in the meantime. */
	claimSeat(reservedSlot: ServerSlot): Server | undefined {
		const slot = this.resolveSlot(reservedSlot);
		reservedSlot.incomingCount--;
		const server = slot.server ?? this.launchServer(slot);
		return server.state === "running" && server.players.size() < server.place.maxPlayers ? server : undefined;
	}

	private findSlot(server: Server): ServerSlot | undefined {
		return this.slots.find((slot) => slot.server === server);
	}

	private launchServer(slot: ServerSlot): Server {
		const { placeId, jobId, privateServerId, matchmakingType } = slot;
		// The extra seat keeps the slot open while the server's first scripts run.
		slot.incomingCount++;
		slot.server = this.universe.launchServer(placeId, {
			jobId,
			privateServerId,
			matchmakingType,
			studio: this.isStudio,
		});
		slot.incomingCount--;
		if (slot.isKeptAlive !== true) this.closeWhenEmpty(slot, 0);
		return slot.server;
	}

	private findOrCreateSlot(
		placeId: number,
		privateServerId: string,
		predicate: (slot: ServerSlot) => boolean,
		matchmakingType: MatchmakingTypeName = "Default",
	): ServerSlot {
		this.slots = this.slots.filter(isOpen);
		const existingSlot = this.slots.find(
			(slot) =>
				slot.placeId === placeId &&
				slot.privateServerId === privateServerId &&
				slot.matchmakingType === matchmakingType &&
				predicate(slot),
		);
		if (existingSlot !== undefined) return existingSlot;
		const slot = {
			placeId,
			privateServerId,
			matchmakingType,
			jobId: generateGuid(this.cloud.random),
			incomingCount: 0,
		};
		this.slots.push(slot);
		return slot;
	}

	private closeWhenEmpty(slot: ServerSlot, emptySeconds: number): void {
		const { context } = this.cloud;
		const server = slot.server!;
		context.timers.add(context.time + 1, () => {
			if (!isOpen(slot)) return;
			if (!server.players.isEmpty() || slot.incomingCount > 0) this.closeWhenEmpty(slot, 0);
			else if (emptySeconds < EMPTY_SERVER_TTL_SECONDS) this.closeWhenEmpty(slot, emptySeconds + 1);
			else server.close(Enums.CloseReason.ServerEmpty);
		});
	}
}

export function createFleet(cloud: Cloud): Fleet {
	return new Fleet(cloud);
}

function createStudioFleet(cloud: Cloud): Fleet {
	const fleet = new Fleet(cloud, true);
	fleet.universe = cloud.getState(createFleet).universe;
	return fleet;
}

/** Returns the servers that a teleport from `world` can reach. A playtest in Studio reaches only other playtest servers. */
export function getFleet(world: World): Fleet {
	return getCloud(world).getState(world.isStudio ? createStudioFleet : createFleet);
}
