// Collision groups. They decide what a spatial query finds, and what Model:MoveTo avoids.
import { throwError } from "../../host/errors";
import { registerBehaviour } from "../../instances/behaviour";
import { checkNodeArgument } from "../../instances/proxy";
import { writeSilently } from "../../instances/silent-write";
import type { Node, World } from "../../object-model";

const MAX_GROUP_COUNT = 32;
const MAX_NAME_LENGTH = 100;
const DEFAULT_NAME = "Default";
const ALL_GROUPS_MASK = 0xffff_ffff;
/** A key in the `values` of Workspace, so that the groups replicate. A stored array is immutable, and sorted by id. */
const GROUPS_KEY = "CollisionGroupList";

/** Bit `id` of `mask` is set for each group that this one collides with. */
interface CollisionGroup {
	readonly id: number;
	readonly name: string;
	readonly mask: number;
}

/** Reads the groups that were defined in Studio. Older places have them as text. */
function readSavedGroups({ savedProperties }: Node): readonly CollisionGroup[] {
	const groups: CollisionGroup[] = [];
	const [data, legacyText] = [savedProperties.get("CollisionGroupData"), savedProperties.get("CollisionGroups")];
	// After a version and a count, each group has an id, the size of its mask, the mask, and a length-prefixed name.
	for (let position = 3; typeIs(data, "string") && position < data.size();) {
		const [id, , mask, name, nextPosition] = string.unpack("<BBI4s1", data, position);
		groups.push({ id: id as number, mask: mask as number, name: name as string });
		position = nextPosition as number;
	}
	if (groups.size() <= 1 && typeIs(legacyText, "string") && legacyText !== "") {
		groups.clear();
		for (const [name, id, mask] of legacyText.gmatch("([^\\^]+)^(%d+)^(-?%d+)"))
			groups.push({ id: tonumber(id)!, name: name as string, mask: bit32.bor(tonumber(mask)!) });
	}
	return groups.isEmpty() ? [{ id: 0, name: DEFAULT_NAME, mask: ALL_GROUPS_MASK }] : groups;
}

function getGroups(world: World): readonly CollisionGroup[] {
	const workspace = world.getService("Workspace");
	return (workspace.values.get(GROUPS_KEY) as CollisionGroup[] | undefined) ?? workspace.getState(readSavedGroups);
}

function setGroups(world: World, groups: CollisionGroup[]): void {
	writeSilently(
		world.getService("Workspace"),
		GROUPS_KEY,
		groups.sort((a, b) => a.id < b.id),
	);
}

function findGroup(world: World, name: string): CollisionGroup | undefined {
	for (const group of getGroups(world)) if (group.name === name) return group;
	return undefined;
}

/** A group that is not registered collides with every group. */
export function canGroupsCollide(world: World, firstName: string, secondName: string): boolean {
	const [first, second] = [findGroup(world, firstName), findGroup(world, secondName)];
	return first === undefined || second === undefined || bit32.extract(first.mask, second.id) === 1;
}

export function canPartsCollide(part: Node, other: Node): boolean {
	return (
		part.readProperty<boolean>("CanCollide") &&
		other.readProperty<boolean>("CanCollide") &&
		canGroupsCollide(part.world, part.readProperty("CollisionGroup"), other.readProperty("CollisionGroup"))
	);
}

function checkGroupName(name: string): void {
	if (name === DEFAULT_NAME) throwError("Can not use/change the Default collision group.");
	if (name === "") throwError("Collision group requires a valid name.");
	if (name.size() > MAX_NAME_LENGTH) throwError(`Collision group name length cannot exceed ${MAX_NAME_LENGTH} chars`);
}

function withMaskBit(group: CollisionGroup, id: number, isSet: boolean): CollisionGroup {
	return { ...group, mask: bit32.replace(group.mask, isSet ? 1 : 0, id) };
}

function registerGroup({ world }: Node, name: string): void {
	checkGroupName(name);
	if (findGroup(world, name) !== undefined) return;
	const groups = getGroups(world);
	if (groups.size() >= MAX_GROUP_COUNT)
		throwError(`Cannot register more than ${MAX_GROUP_COUNT} collision groups in this world.`);
	const firstGapIndex = groups.findIndex((group, index) => group.id !== index);
	setGroups(world, [
		...groups,
		{ id: firstGapIndex < 0 ? groups.size() : firstGapIndex, name, mask: ALL_GROUPS_MASK },
	]);
}

function unregisterGroup({ world }: Node, name: string): void {
	checkGroupName(name);
	const removed = findGroup(world, name);
	if (removed === undefined) return;
	const remainingGroups = getGroups(world).filter((group) => group !== removed);
	setGroups(
		world,
		remainingGroups.map((group) => withMaskBit(group, removed.id, true)),
	);
}

function renameGroup({ world }: Node, oldName: string, name: string): void {
	checkGroupName(oldName);
	checkGroupName(name);
	if (findGroup(world, name) === undefined)
		setGroups(
			world,
			getGroups(world).map((group) => (group.name === oldName ? { ...group, name } : group)),
		);
}

function setCollidable({ world }: Node, firstName: string, secondName: string, isCollidable: boolean): void {
	const [first, second] = [findGroup(world, firstName), findGroup(world, secondName)];
	if (first === undefined || second === undefined) throwError("Both collision groups must be registered.");
	setGroups(
		world,
		getGroups(world).map((group) =>
			group === first || group === second
				? withMaskBit(group, (group === first ? second : first).id, isCollidable)
				: group,
		),
	);
}

function getGroupId({ world }: Node, name: string): number {
	return findGroup(world, name)?.id ?? throwError("Collision group not found.");
}

const toSignedMask = (mask: number): number => (mask >= 2 ** 31 ? mask - 2 ** 32 : mask);

/** PhysicsService and Workspace both have these. */
const GROUP_METHODS = {
	CollisionGroupsAreCollidable: ({ world }: Node, firstName: string, secondName: string) =>
		canGroupsCollide(world, firstName, secondName),
	CollisionGroupSetCollidable: setCollidable,
	GetMaxCollisionGroups: () => MAX_GROUP_COUNT,
	GetRegisteredCollisionGroups: ({ world }: Node) =>
		getGroups(world).map(({ name, mask }) => ({ name, mask: toSignedMask(mask) })),
	IsCollisionGroupRegistered: ({ world }: Node, name: string) => findGroup(world, name) !== undefined,
	RegisterCollisionGroup: registerGroup,
	RenameCollisionGroup: renameGroup,
	UnregisterCollisionGroup: unregisterGroup,
};

registerBehaviour("WorldRoot", { untypedMethods: GROUP_METHODS });
registerBehaviour("PhysicsService", {
	untypedMethods: {
		...GROUP_METHODS,
		CollisionGroupContainsPart: (_, name: string, part: Instance) =>
			checkNodeArgument(part, "BasePart").readProperty("CollisionGroup") === name,
		CreateCollisionGroup: (service, name: string) => {
			if (findGroup(service.world, name) !== undefined)
				throwError("Could not register collision group, the name already exists.");
			registerGroup(service, name);
			return getGroupId(service, name);
		},
		GetCollisionGroupId: getGroupId,
		GetCollisionGroupName: ({ world }, id: number) => getGroups(world).find((group) => group.id === id)?.name ?? "",
		GetCollisionGroups: ({ world }) =>
			getGroups(world).map((group) => ({ ...group, mask: toSignedMask(group.mask) })),
		RemoveCollisionGroup: unregisterGroup,
		SetPartCollisionGroup: (_, part: Instance, name: string) =>
			checkNodeArgument(part, "BasePart").writeProperty("CollisionGroup", name),
	},
});

registerBehaviour("BasePart", {
	properties: {
		CollisionGroup: {
			set: (part, name: string) => {
				if (name !== "") part.writeProperty("CollisionGroup", name.sub(1, MAX_NAME_LENGTH));
			},
		},
		// Outside the DataModel a part has no id. An assigned id does not change the part's group.
		CollisionGroupId: {
			get: (part) =>
				part.values.get("CollisionGroupId") ??
				(part.isInGame ? (findGroup(part.world, part.readProperty("CollisionGroup"))?.id ?? -1) : 0),
			set: (part, id: number) => {
				part.writeProperty("CollisionGroupId", math.clamp(id, -1, MAX_GROUP_COUNT - 1));
			},
		},
	},
});
