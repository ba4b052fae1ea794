// Roblox's built-in parties, as set by the `partyId` join option and player:setPartyId.
import { getPlayers } from "../classes/players/players";
import { checkType } from "../datatypes/define";
import { registerBehaviour } from "../instances/behaviour";
import { toInstances } from "../instances/proxy";
import { callCloud, Cloud, getCloud } from "./cloud";
import { createFleet } from "./fleet";

function listMembers(cloud: Cloud, partyId: string): object[] {
	const fleet = cloud.getState(createFleet);
	const members: Array<{ order: number; row: object }> = [];
	for (const { players, placeId, jobId, privateServerId } of fleet.universe.servers) {
		for (const { userId, party } of players) {
			if (party?.id !== partyId) continue;
			const row = {
				UserId: userId,
				PlaceId: placeId,
				JobId: jobId,
				PrivateServerId: privateServerId === "" ? undefined : privateServerId,
				ReservedServerAccessCode: fleet.findAccessCode(privateServerId),
			};
			members.push({ order: party.joinOrder, row });
		}
	}
	return members.sort((a, b) => a.order < b.order).map(({ row }) => row);
}

registerBehaviour("SocialService", {
	methods: {
		GetPlayersByPartyId: ({ world }, partyId) => {
			checkType(partyId, "string", "party id");
			return toInstances(
				getPlayers(world).filter((player) => partyId !== "" && player.readProperty("PartyId") === partyId),
			);
		},
		GetPartyAsync: ({ world }, partyId) => {
			checkType(partyId, "string", "party id");
			return callCloud(world, "web", "HTTP 500 (Internal Server Error)", () =>
				listMembers(getCloud(world), partyId),
			);
		},
	},
});
