// The private servers that players have purchased, which Roblox also calls VIP servers. One id is valid in every place.

interface PurchasedServer {
	ownerId: number;
	/** The users who may join, besides the owner. */
	allowedUserIds: Set<number>;
}

export class PurchasedServers {
	/** By PrivateServerId. */
	private readonly servers = new Map<string, PurchasedServer>();
	private readonly joinedServerIdsByUserId = new Map<number, string>();

	add(id: string, ownerId: number): void {
		this.servers.set(id, { ownerId, allowedUserIds: new Set() });
	}

	has(id: string): boolean {
		return this.servers.has(id);
	}

	/** Returns 0 unless `id` is that of a purchased server. */
	getOwnerId(id: string): number {
		return this.servers.get(id)?.ownerId ?? 0;
	}

	/** Returns true for any user unless `id` is that of a purchased server. */
	isAllowed(id: string, userId: number): boolean {
		const server = this.servers.get(id);
		return server === undefined || server.ownerId === userId || server.allowedUserIds.has(userId);
	}

	setAllowedUsers(id: string, userIds: number[]): void {
		this.servers.get(id)!.allowedUserIds = new Set(userIds);
	}

	/** Records that a user has joined the experience on the server `id`, and so has access to it. */
	recordJoin(id: string, userId: number): void {
		const server = this.servers.get(id);
		server?.allowedUserIds.add(userId);
		if (server === undefined) this.joinedServerIdsByUserId.delete(userId);
		else this.joinedServerIdsByUserId.set(userId, id);
	}

	findJoinedServerId(userId: number): string | undefined {
		return this.joinedServerIdsByUserId.get(userId);
	}
}
