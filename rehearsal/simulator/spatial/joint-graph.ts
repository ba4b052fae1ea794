// The rigid joints of a world, indexed by part. Constraints that need physics, and a joint's Transform, have no effect.
import { writeSilently } from "../instances/silent-write";
import type { Node } from "../object-model";

/** A key in the `values` of a WeldConstraint: the CFrame of Part1 in the object space of Part0. */
export const WELD_OFFSET_KEY = "WeldOffset";

/** A joint inside a WorldRoot that references two different parts. */
export interface Link {
	joint: Node;
	part0: Node;
	part1: Node;
}

const NO_LINKS: readonly Link[] = [];

function createLinksByPart(): Map<Node, Link[]> {
	return new Map();
}

function createLinkState(): { link?: Link } {
	return {};
}

export function findWorldRoot({ parent }: Node): Node | undefined {
	return parent === undefined || parent.isA("WorldRoot") ? parent : findWorldRoot(parent);
}

/** Returns the part at one end of any joint or constraint. */
export function getJointPart(joint: Node, endIndex: 0 | 1): Node | undefined {
	const part = joint.isA("Constraint")
		? joint.readProperty<Node | undefined>(`Attachment${endIndex}`)?.parent
		: joint.readProperty<Node | undefined>(`Part${endIndex}`);
	return part?.isA("BasePart") === true ? part : undefined;
}

/** Returns the links of `part`, newest first. */
export function getLinks(part: Node): readonly Link[] {
	return part.world.getState(createLinksByPart).get(part) ?? NO_LINKS;
}

export function findLink(joint: Node): Link | undefined {
	return joint.getState(createLinkState).link;
}

/** Call it when the ancestry or an end of `joint` has changed. */
export function updateLink(joint: Node): Link | undefined {
	const linksByPart = joint.world.getState(createLinksByPart);
	const state = joint.getState(createLinkState);
	if (state.link !== undefined) {
		for (const part of [state.link.part0, state.link.part1]) {
			const links = linksByPart.get(part)!;
			links.remove(links.indexOf(state.link));
			if (links.isEmpty()) linksByPart.delete(part);
		}
		state.link = undefined;
	}
	if (findWorldRoot(joint) === undefined) return undefined;
	const [part0, part1] = [getJointPart(joint, 0), getJointPart(joint, 1)];
	if (part0 === undefined || part1 === undefined || part0 === part1) return undefined;
	state.link = { joint, part0, part1 };
	for (const part of [part0, part1]) {
		if (linksByPart.has(part)) linksByPart.get(part)!.unshift(state.link);
		else linksByPart.set(part, [state.link]);
	}
	return state.link;
}

/** Returns whether the joint is enabled and its parts are in one world. Between two anchored parts it still has no effect. */
export function isLinkEnabled({ joint, part0, part1 }: Link): boolean {
	if (!joint.readProperty<boolean>("Enabled")) return false;
	if (joint.isA("AnimationConstraint") && !joint.readProperty<boolean>("IsKinematic")) return false;
	const worldRoot = findWorldRoot(part0);
	return worldRoot !== undefined && worldRoot === findWorldRoot(part1);
}

/** Returns the CFrame of `part1` in the object space of `part0`. A WeldConstraint keeps the one that it first had. */
export function getLinkOffset({ joint, part0, part1 }: Link): CFrame {
	if (joint.isA("JointInstance"))
		return joint.readProperty<CFrame>("C0").mul(joint.readProperty<CFrame>("C1").Inverse());
	if (joint.isA("Constraint")) {
		const getFrame = (name: string): CFrame => joint.readProperty<Node>(name).readProperty<CFrame>("CFrame");
		return getFrame("Attachment0").mul(getFrame("Attachment1").Inverse());
	}
	if (!joint.values.has(WELD_OFFSET_KEY))
		joint.values.set(
			WELD_OFFSET_KEY,
			part0.readProperty<CFrame>("CFrame").ToObjectSpace(part1.readProperty("CFrame")),
		);
	return joint.values.get(WELD_OFFSET_KEY) as CFrame;
}

/** Changes the joint so that it holds `part` at `cframe` without moving its other part. Attachments are not changed. */
export function adjustLink({ joint, part0, part1 }: Link, part: Node, cframe: CFrame): void {
	const otherCFrame = (part === part0 ? part1 : part0).readProperty<CFrame>("CFrame");
	if (joint.isA("WeldConstraint")) {
		const offset = part === part0 ? cframe.ToObjectSpace(otherCFrame) : otherCFrame.ToObjectSpace(cframe);
		writeSilently(joint, WELD_OFFSET_KEY, offset);
	} else if (joint.isA("JointInstance")) {
		const [name, otherName] = part === part0 ? ["C0", "C1"] : ["C1", "C0"];
		writeSilently(joint, name, cframe.ToObjectSpace(otherCFrame.mul(joint.readProperty<CFrame>(otherName))));
	}
}
