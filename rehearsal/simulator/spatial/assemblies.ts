// Assemblies: parts that rigid joints connect. An assembly has at most one anchored part.
import { writeSilently } from "../instances/silent-write";
import type { Node } from "../object-model";
import { invalidateBounds } from "./grid";
import { getLinkOffset, getLinks, isLinkEnabled, Link } from "./joint-graph";

export const CFRAME_SIGNAL_NAMES = ["CFrame", "Position", "AssemblyCenterOfMass", "Orientation", "Rotation"];

/** Single-precision rounding stays below these, within 1,000 studs of the origin. */
const POSITION_TOLERANCE_STUDS = 1e-3;
const AXIS_TOLERANCE = 1e-4;
const SIZE_WEIGHTS_BY_NAME: Record<string, number | undefined> = { Torso: 5, HumanoidRootPart: 10 };

/** Each listener is called whenever a part's CFrame changes. */
export const partMoveListeners: Array<(part: Node) => void> = [];

const isAnchored = (part: Node): boolean => part.readProperty<boolean>("Anchored");

export function isRigLimb(part: Node): boolean {
	return part.parent?.findChildOfClass("Humanoid") !== undefined;
}

export function isRigRoot(part: Node): boolean {
	return part.name === "HumanoidRootPart" && isRigLimb(part);
}

export function notifyPartMoved(part: Node): void {
	invalidateBounds(part);
	for (const listener of partMoveListeners) listener(part);
}

/** Appends to `parts` those that are joined to them. `visit` is called for each, and returns false to leave it out. */
export function traverseJoints(parts: Node[], visit?: (link: Link, from: Node, to: Node) => boolean): Node[] {
	let visited: Set<Node> | undefined;
	let hasAnchoredPart: boolean | undefined;
	for (let index = 0; index < parts.size(); index++) {
		const from = parts[index];
		for (const link of getLinks(from)) {
			const to = link.part0 === from ? link.part1 : link.part0;
			if ((visited ??= new Set(parts)).has(to) || !isLinkEnabled(link)) continue;
			hasAnchoredPart ??= parts.some(isAnchored);
			if ((hasAnchoredPart && isAnchored(to)) || visit?.(link, from, to) === false) continue;
			hasAnchoredPart ||= isAnchored(to);
			visited.add(to);
			parts.push(to);
		}
	}
	return parts;
}

/** Returns the criteria by which the engine chooses a root part, most significant first. */
function getRootRank(part: Node): number[] {
	const { X, Y, Z } = part.readProperty<Vector3>("Size");
	return [
		isAnchored(part) ? 1 : 0,
		part.readProperty<boolean>("Massless") ? 0 : 1,
		part.readProperty<number>("RootPriority"),
		math.max(X * Y, Y * Z, X * Z) * (SIZE_WEIGHTS_BY_NAME[part.name] ?? 1),
		part.id,
	];
}

export function selectRootPart(parts: Node[]): Node {
	if (parts.size() === 1) return parts[0];
	let [rootPart, rootRank] = [parts[0], getRootRank(parts[0])];
	for (const part of parts) {
		const rank = getRootRank(part);
		const index = rank.findIndex((value, position) => value !== rootRank[position]);
		if (index >= 0 && rank[index] > rootRank[index]) [rootPart, rootRank] = [part, rank];
	}
	return rootPart;
}

export function findRootPart(part: Node): Node {
	return selectRootPart(traverseJoints([part]));
}

export function isLinkSatisfied(link: Link): boolean {
	const expected = link.part0.readProperty<CFrame>("CFrame").mul(getLinkOffset(link));
	const actual = link.part1.readProperty<CFrame>("CFrame");
	return (
		expected.Position.sub(actual.Position).Magnitude <= POSITION_TOLERANCE_STUDS &&
		expected.XVector.FuzzyEq(actual.XVector, AXIS_TOLERANCE) &&
		expected.YVector.FuzzyEq(actual.YVector, AXIS_TOLERANCE)
	);
}

/** Moves several parts at once, so that no listener sees only some of them moved. */
export class PartMove {
	readonly parts: Node[] = [];
	private readonly targetByPart = new Map<Node, CFrame>();

	add(part: Node, target: CFrame): this {
		if (!this.targetByPart.has(part)) this.parts.push(part);
		this.targetByPart.set(part, target);
		return this;
	}

	/** Adds the parts that are joined to those already added. */
	addJoinedParts(shouldFollow?: (link: Link, to: Node) => boolean): this {
		const rigRoots: Node[] = [];
		traverseJoints(this.parts, (link, from, to) => {
			if (to.isA("Terrain") || shouldFollow?.(link, to) === false) return false;
			const offset = getLinkOffset(link);
			this.targetByPart.set(
				to,
				this.targetByPart.get(from)!.mul(from === link.part0 ? offset : offset.Inverse()),
			);
			if (isRigRoot(to)) rigRoots.push(to);
			return true;
		});
		for (const rigRoot of rigRoots) this.addLimbs(rigRoot, this.targetByPart.get(rigRoot)!);
		return this;
	}

	/** Adds the other parts of a rig whose root part moves to `target`. They follow it even if the rig has no joints yet. */
	addLimbs(rigRoot: Node, target: CFrame): this {
		const transform = target.mul(rigRoot.readProperty<CFrame>("CFrame").Inverse()).Orthonormalize();
		for (const limb of rigRoot.parent!.getDescendants())
			if (limb !== rigRoot && limb.isA("BasePart") && !isAnchored(limb) && !this.targetByPart.has(limb))
				this.add(limb, transform.mul(limb.readProperty<CFrame>("CFrame")));
		return this;
	}

	/** `firesSignals` selects the parts that fire their changed signals. As in Studio, one that a joint moves fires none. */
	apply(firesSignals?: (part: Node) => boolean): void {
		const movedParts = this.parts.filter((part) => writeSilently(part, "CFrame", this.targetByPart.get(part)!));
		for (const part of movedParts) notifyPartMoved(part);
		for (const part of movedParts)
			if (part.signals !== undefined && firesSignals?.(part) === true)
				for (const name of CFRAME_SIGNAL_NAMES) part.firePropertyChanged(name);
	}
}

/** Moves the parts of the link's assembly to where its joints hold them. The root part stays where it is. */
export function enforceLink(link: Link): void {
	if (!isLinkEnabled(link) || isLinkSatisfied(link)) return;
	const rootPart = findRootPart(isAnchored(link.part0) ? link.part1 : link.part0);
	new PartMove().add(rootPart, rootPart.readProperty("CFrame")).addJoinedParts().apply();
}
