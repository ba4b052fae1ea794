// Finds groups as connected components. They are recomputed from the present players, so merging and splitting need no state.

export type Relation<T> = (a: T, b: T) => boolean;

/** Returns the connected component of `first`, starting with `first`, and removes its members from `others`. */
function extractComponent<T extends defined>(first: T, others: T[], areRelated: Relation<T>): T[] {
	const group = [first];
	const unvisited = [first];
	while (!unvisited.isEmpty()) {
		const member = unvisited.pop()!;
		for (let index = others.size() - 1; index >= 0; index--) {
			if (!areRelated(member, others[index])) continue;
			const relatedMember = others.remove(index)!;
			group.push(relatedMember);
			unvisited.push(relatedMember);
		}
	}
	return group;
}

/** Returns one member's group. If it exceeds `maxGroupSize`, the next, stricter relation is used. After the last, the member is alone. */
export function findGroup<T extends defined>(
	member: T,
	allMembers: readonly T[],
	relations: Array<Relation<T>>,
	maxGroupSize: number,
): T[] {
	for (const areRelated of relations) {
		const others = allMembers.filter((other) => other !== member);
		const group = extractComponent(member, others, areRelated);
		if (group.size() <= maxGroupSize) return group;
	}
	return [member];
}

/** Returns every group, by the same rule as `findGroup`. */
export function findGroups<T extends defined>(
	allMembers: readonly T[],
	relations: Array<Relation<T>>,
	maxGroupSize: number,
): T[][] {
	if (relations.isEmpty()) return allMembers.map((member) => [member]);
	const stricterRelations = relations.filter((_, index) => index > 0);
	const remainingMembers = [...allMembers];
	const groups: T[][] = [];
	while (!remainingMembers.isEmpty()) {
		const group = extractComponent(remainingMembers.shift()!, remainingMembers, relations[0]);
		if (group.size() <= maxGroupSize) groups.push(group);
		else for (const subgroup of findGroups(group, stricterRelations, maxGroupSize)) groups.push(subgroup);
	}
	return groups;
}
