// Network ownership of parts. It is stored, but has no effect.
import { toEnumItem } from "../../datatypes/enums";
import { registerBehaviour } from "../../instances/behaviour";
import { checkNodeArgument, toOptionalInstance } from "../../instances/proxy";
import { hasServerAuthority } from "../../network/server-authority";
import type { Node } from "../../object-model";
import { findCharacterOwner } from "../../players/characters";
import { requireSide } from "../core/data-model";
import { isPlayerPresent } from "./players";

function createOwnershipState(): { isManual: boolean; owner?: Node } {
	return { isManual: false };
}

function getOwnership(part: Node): ReturnType<typeof createOwnershipState> {
	requireSide(part.world, "server", "Network Ownership API");
	return part.getState(createOwnershipState);
}

registerBehaviour("Workspace", {
	properties: {
		AuthorityMode: {
			get: ({ world }) => toEnumItem("AuthorityMode", hasServerAuthority(world) ? "Server" : "Automatic"),
		},
	},
});

registerBehaviour("BasePart", {
	methods: {
		GetNetworkOwner: (part) => {
			const { isManual, owner } = getOwnership(part);
			const player = isManual ? owner : findCharacterOwner(part.parent);
			const canOwn = player !== undefined && isPlayerPresent(player) && !hasServerAuthority(part.world);
			return toOptionalInstance(canOwn ? player : undefined);
		},
		GetNetworkOwnershipAuto: (part) => !getOwnership(part).isManual,
		SetNetworkOwner: (part, player) => {
			getOwnership(part).owner = player && checkNodeArgument(player, "Player");
			getOwnership(part).isManual = true;
		},
		SetNetworkOwnershipAuto: (part) => {
			getOwnership(part).isManual = false;
		},
	},
	untypedMethods: {
		CanSetNetworkOwnership: (part): LuaTuple<[boolean, string?]> => {
			if (part.world.side !== "server") return $tuple(false, "Only the server can set network ownership.");
			if (!part.isDescendantOf(part.world.getService("Workspace")))
				return $tuple(false, "The part is not a descendant of Workspace.");
			if (part.readProperty<boolean>("Anchored")) return $tuple(false, "The part is anchored.");
			return $tuple(true);
		},
	},
});
