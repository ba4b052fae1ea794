// A match's id is its server's ReservedServerId, and the only thing that survives a restart without a store. So it
// contains the hub's place id. It is a valid version 4 GUID with 50 random bits:
// RRRRRRCC-CCCC-4RRR-VHHH-HHHHHHHHHSSS, for random digits, checksum, variant, hub and shard.
import { HttpService } from "@rbxts/services";

import { hashString } from "../../../../core/hash";

const MAX_HUB_PLACE_ID = 2 ** 48 - 1;
const ID_PATTERN = "^(%x%x%x%x%x%x)(%x%x%-%x%x%x%x)(%-4%x%x%x%-%x(%x%x%x)%-(%x+)%x%x%x)$";

function formatChecksum(text: string): string {
	const digits = "%06X".format(hashString(text) % 0x1000000);
	return `${digits.sub(1, 2)}-${digits.sub(3)}`;
}

/** `getShard` maps a random number to a shard below 0x1000. A `hubPlaceId` that does not fit is omitted. */
export function formatMatchId(hubPlaceId: number, getShard: (randomNumber: number) => number): string {
	const guid = HttpService.GenerateGUID(false);
	const shardDigits = "%03X".format(getShard(hashString(guid)));
	if (hubPlaceId > MAX_HUB_PLACE_ID) return guid.sub(1, -4) + shardDigits;
	const hubDigits = "%012X".format(hubPlaceId);
	const prefix = guid.sub(1, 6);
	const suffix = `${guid.sub(14, 20)}${hubDigits.sub(1, 3)}-${hubDigits.sub(4)}${shardDigits}`;
	return prefix + formatChecksum(prefix + suffix) + suffix;
}

/** Returns the hub's place id in a match id. For any other GUID it returns nil, except for one in 16 million. */
export function parseHubPlaceId(serverId: string): number | undefined {
	const [prefix, checksum, suffix, highDigits, lowDigits] = serverId.match(ID_PATTERN);
	if (prefix === undefined || checksum !== formatChecksum(`${prefix}${suffix}`)) return undefined;
	return tonumber(`${highDigits}${lowDigits}`, 16);
}
