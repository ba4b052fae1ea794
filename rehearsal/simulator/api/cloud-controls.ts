// The cloud-related methods of the scenario API. Universe inherits them.
import { Cloud, Faults, CloudUsage } from "../cloud/cloud";
import { createMemoryQuota } from "../cloud/memory-quota";
import { createRequestLimiter, RequestPeaks } from "../cloud/memory-requests";
import { createSocialGraph, GroupRole } from "../cloud/social";
import { createFilteredWords } from "../cloud/text-filter";
import { throwError } from "../host/errors";
import { checkNonNegative, checkOptions } from "./options";

export abstract class CloudControls {
	abstract readonly cloud: Cloud;

	/** Rank 0 removes the user from the group. */
	setGroupRank(userId: number, groupId: number, rank: number): void {
		this.setGroupRoles(userId, groupId, checkNonNegative(rank, "A rank") > 0 ? [rank] : undefined);
	}

	/** `roles` are the user's public roles, or their ranks: `{}` for a member without roles, nil for a non-member. */
	setGroupRoles(userId: number, groupId: number, roles: GroupRole[] | undefined): void {
		if (roles !== undefined && !typeIs(roles, "table"))
			throwError("setGroupRoles expects an array of ranks or roles, or nil.");
		const checkedRoles = roles?.map((role) => (typeIs(role, "table") ? role : checkNonNegative(role, "A rank")));
		this.cloud.getState(createSocialGraph).ranks.set(`${groupId} ${userId}`, checkedRoles!);
	}

	setFriends(firstUserId: number, secondUserId: number, areFriends = true): void {
		const { friends } = this.cloud.getState(createSocialGraph);
		for (const [userId, friendId] of [
			[firstUserId, secondUserId],
			[secondUserId, firstUserId],
		]) {
			const friendIds = friends.get(userId) ?? new Set();
			friends.set(userId, friendIds);
			if (areFriends) friendIds.add(friendId);
			else friendIds.delete(friendId);
		}
	}

	/** Sets the words that the text filter replaces with "#" characters. Matching is case-insensitive. */
	setFilteredWords(words: string[]): void {
		const wordSet = this.cloud.getState(createFilteredWords);
		wordSet.clear();
		for (const word of words) wordSet.add(word.lower());
	}

	/** Sets each service's failure probability per call. An omitted service never fails, and 1 is an outage. */
	setFaults(faults: Partial<Faults>): void {
		const optionTypes = {
			memoryStore: "number",
			dataStore: "number",
			messaging: "number",
			teleport: "number",
			web: "number",
		} as const;
		const probabilities = {
			memoryStore: 0,
			dataStore: 0,
			messaging: 0,
			teleport: 0,
			web: 0,
			...checkOptions(faults, optionTypes, "setFaults"),
		};
		for (const [name, probability] of pairs(probabilities))
			if (checkNonNegative(probability, name) > 1)
				throwError(`${name}: expected a probability from 0 to 1, got ${probability}.`);
		this.cloud.faults = probabilities;
	}

	/** Sets the round-trip time of cloud calls. Each call takes a random time from `minSeconds` to `maxSeconds`. */
	setCloudLatency(minSeconds: number, maxSeconds = minSeconds): void {
		if (
			checkNonNegative(minSeconds, "The minimum cloud latency") >
			checkNonNegative(maxSeconds, "The maximum cloud latency")
		)
			throwError("setCloudLatency expects the minimum latency first, then the maximum.");
		this.cloud.minLatencySeconds = minSeconds;
		this.cloud.maxLatencySeconds = maxSeconds;
	}

	/** Scales the base quotas, which do not depend on user or server counts. Use it for a scaled-down load test. */
	setQuotaScale(scale: number): void {
		this.cloud.quotaScale = checkNonNegative(scale, "The quota scale");
	}

	/** Sets the number of MemoryStore partitions, which Roblox does not publish. Call it before the first request. */
	setPartitionCount(partitionCount: number): void {
		if (!typeIs(partitionCount, "number") || partitionCount < 1 || partitionCount % 1 !== 0)
			throwError(`setPartitionCount: expected a whole number of 1 or more, got ${partitionCount}.`);
		this.cloud.getState(createRequestLimiter).partitionCount = partitionCount;
	}

	/** Returns MemoryStore's busiest partition and structure, and its most read and most written hash map keys. */
	getRequestPeaks(): RequestPeaks {
		return { ...this.cloud.getState(createRequestLimiter).peaks };
	}

	/** Returns the current size in bytes of each MemoryStore structure, by name. */
	memoryByStructure(): Map<string, number> {
		return table.clone(this.cloud.getState(createMemoryQuota).bytesByStructure);
	}

	/** Returns the usage totals since the universe was created. */
	usage(): CloudUsage {
		return { ...this.cloud.usage };
	}
}
