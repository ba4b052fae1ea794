// Deprecated queries that older places still use, implemented with their replacements.
import { checkType } from "../../datatypes/define";
import { registerBehaviour } from "../../instances/behaviour";
import type { Node } from "../../object-model";
import { toInstance } from "../../instances/proxy";

const DEFAULT_MAX_PART_COUNT = 20;

function findPartsInRegion(
	root: Node,
	region: unknown,
	filterInstances: Instance[],
	isIncludeFilter: boolean,
	maxParts = DEFAULT_MAX_PART_COUNT,
): Instance[] {
	const { CFrame: cframe, Size: size } = checkType(region, "Region3", "FindPartsInRegion3");
	return toInstance<WorldRoot>(root)
		.GetPartBoundsInBox(cframe, size)
		.filter((part) => filterInstances.some((item) => item === part || item.IsAncestorOf(part)) === isIncludeFilter)
		.filter((_, index) => index < maxParts);
}

registerBehaviour("WorldRoot", {
	untypedMethods: {
		FindPartsInRegion3: (root, region: unknown, ignoredInstance?: Instance, maxParts?: number) =>
			findPartsInRegion(root, region, ignoredInstance === undefined ? [] : [ignoredInstance], false, maxParts),
		FindPartsInRegion3WithIgnoreList: (root, region: unknown, filterInstances: Instance[], maxParts?: number) =>
			findPartsInRegion(root, region, filterInstances, false, maxParts),
		FindPartsInRegion3WithWhiteList: (root, region: unknown, filterInstances: Instance[], maxParts?: number) =>
			findPartsInRegion(root, region, filterInstances, true, maxParts),
	},
});

/** Returns the same role name as the simulated GroupService. */
function getRoleName(player: Node, groupId: number): string {
	const rank = toInstance<Player>(player).GetRankInGroup(groupId);
	return rank > 0 ? `Rank ${rank}` : "Guest";
}

registerBehaviour("Player", { untypedMethods: { GetRoleInGroup: getRoleName, GetRoleInGroupAsync: getRoleName } });
