// A default character has about 270 joints, attachments and values below its limbs and its Animate script, and every client
// has every character. So these details are created when a script on any machine first reads the children of a limb. They
// are then the same instances on all machines, as if they had always been there.
import { pack } from "../host/varargs";
import { registerBehaviour } from "../instances/behaviour";
import { InstanceNode } from "../instances/instance-node";
import { toInstance } from "../instances/proxy";
import { attachChild } from "../instances/tree";
import type { ClientLink } from "../network/client-link";
import { getUplink } from "../network/replicator";
import type { Node } from "../object-model";
import { findCharacterOwner } from "./characters";
import { RigType, ROOT_PART_NAME } from "./rig-layout";
import { addCharacterSounds, addRigChildren } from "./rig-parts";

interface PendingDetails {
	rigType: RigType;
	/** The member's original name. */
	name: string;
}

/** A key in the `values` of a member without its details, so that its clones and replicas also have it. */
const PENDING_DETAILS_KEY = "#PendingRigDetails";

/** Marks a limb or the Animate script as lacking its details. */
export function deferRigDetails(member: Node, rigType: RigType): void {
	member.values.set(PENDING_DETAILS_KEY, identity<PendingDetails>({ rigType, name: member.name }));
}

interface DetailsState {
	/** The details that were created directly below the member. */
	details: Node[];
	/** The ancestors that had DescendantAdded listeners when the member arrived, and so would have seen its details. */
	listeningAncestors: Node[];
}

function createDetailsState(): DetailsState {
	return { details: [], listeningAncestors: [] };
}

function recordListeningAncestors(member: Node): void {
	if (!member.values.has(PENDING_DETAILS_KEY)) return;
	for (let ancestor = member.parent; ancestor !== undefined; ancestor = ancestor.parent) {
		if (!ancestor.hasListeners("DescendantAdded")) continue;
		const { listeningAncestors } = member.getState(createDetailsState);
		if (!listeningAncestors.includes(ancestor)) listeningAncestors.push(ancestor);
	}
}

/** Notifies the world's observers on a server, and the listeners that have missed them. */
function announceDetails(member: Node): void {
	const { details, listeningAncestors } = member.getState(createDetailsState);
	for (const detail of member.world.side === "server" ? details : [])
		for (const observer of member.world.observers) observer.parentChanged?.(detail, undefined);
	for (const ancestor of listeningAncestors.filter((candidate) => member.isDescendantOf(candidate))) {
		for (const detail of details)
			for (const node of detail.getDescendants([detail]))
				ancestor.fireEvent("DescendantAdded", pack(toInstance(node)));
	}
}

function createDetails(members: Node[], pendingDetails: PendingDetails[]): void {
	const memberByName = new Map(members.map((member, index) => [pendingDetails[index].name, member]));
	addRigChildren(memberByName, pendingDetails[0].rigType);
}

/** Gives a client the details of `members` ahead of replication, which then finds that the replicas exist. */
function copyDetailsFromServer(link: ClientLink, members: Node[]): void {
	const { replicaStore, client } = link;
	const replicas: Node[] = [];
	const copyDetail = (original: Node, parent: Node): void => {
		if (replicaStore.findReplica(original.id) !== undefined) return;
		const replica = new InstanceNode(client, original.classInfo);
		replica.name = original.name;
		replica.values = table.clone(original.values);
		replica.isInGame = parent.isInGame;
		replicaStore.registerReplica(original.id, replica);
		attachChild(replica, parent);
		replicas.push(replica);
		for (const child of original.children) copyDetail(child, replica);
	};
	for (const member of members) {
		const original = link.findOriginal(member);
		if (original === undefined) continue;
		completeRig(original);
		for (const detail of original.getState(createDetailsState).details)
			if (detail.parent === original) copyDetail(detail, member);
	}
	for (const replica of replicas) {
		for (const name of replica.classInfo.referenceProperties) {
			const target = replica.readProperty<Node | undefined>(name);
			if (target !== undefined) replica.values.set(name, replicaStore.findReplica(target.id));
		}
	}
}

/** Creates the details of the rig of `member`, if `member` lacks them. Returns whether it did. */
export function completeRig(member: Node): boolean {
	if (!member.values.has(PENDING_DETAILS_KEY)) return false;
	const { world, parent } = member;
	const members = (parent?.children ?? [member]).filter(({ values }) => values.has(PENDING_DETAILS_KEY));
	const pendingDetails = members.map(({ values }) => values.get(PENDING_DETAILS_KEY) as PendingDetails);
	const childCounts = members.map(({ children }) => children.size());
	for (const { values } of members) values.delete(PENDING_DETAILS_KEY);
	const link = world.side === "client" ? getUplink(world).link : undefined;
	if (link?.findOriginal(member) !== undefined) copyDetailsFromServer(link, members);
	// The details of a replica that the server has since removed may already have arrived.
	else if (member.originId === undefined || member.children.isEmpty()) createDetails(members, pendingDetails);
	const rootPart = members.find(({ name }) => name === ROOT_PART_NAME);
	if (link !== undefined && rootPart !== undefined && findCharacterOwner(parent) !== undefined)
		addCharacterSounds(rootPart);
	members.forEach((node, memberIndex) => {
		node.getState(createDetailsState).details = node.children.filter(
			(_, index) => index >= childCounts[memberIndex],
		);
	});
	for (const node of members) announceDetails(node);
	return true;
}

/** Returns the children of `node` as a script sees them. */
export function getScriptChildren(node: Node): Node[] {
	completeRig(node);
	return node.children;
}

/** Returns the descendants of `node` as a script sees them. */
export function getScriptDescendants(node: Node): Node[] {
	const descendants = node.getDescendants();
	let hasChanged = completeRig(node);
	for (const descendant of descendants)
		if (descendant.values.has(PENDING_DETAILS_KEY)) hasChanged = completeRig(descendant);
	return hasChanged ? node.getDescendants() : descendants;
}

for (const className of ["Part", "MeshPart", "LocalScript"] as const)
	registerBehaviour(className, {
		onAncestryChanged: recordListeningAncestors,
		createLazyChild: (node, name) => (completeRig(node) ? node.findChild(name) : undefined),
	});
