// RemoteFunction.
import { throwError } from "../../host/errors";
import { pack, PackedValues, unpackAll, withPackedRest } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import { createCallbackMembers } from "../../instances/proxy";
import { copyValues, SENDER_COPY_RULES, toErrorMessage } from "../../network/copy-values";
import { getReplicator } from "../../network/replicator";
import type { Node } from "../../object-model";
import { createThreadOwner } from "../../runtime/scheduler";
import { checkPlayerArgument, checkSide, flushDependencies, prependPlayer, sendToServer } from "./remote-calls";

/** Receives pcall-style results. */
type ReplyHandler = (outcome: PackedValues) => void;

/** Calls the callback `memberName` once it is assigned, and passes its results to `reply`. An error is also logged. */
function invokeCallback(node: Node, memberName: string, args: PackedValues, reply: ReplyHandler): void {
	const { scheduler } = node.world;
	const callback = node.getState(createCallbackMembers).get(memberName) as ((args: unknown) => unknown) | undefined;
	if (callback === undefined) {
		node.getSignal(`Assigned:${memberName}`).once(() => invokeCallback(node, memberName, args, reply));
		return;
	}
	const thread = scheduler.createThread(
		() => reply(copyValues(pack(true, callback(unpackAll(args))), SENDER_COPY_RULES)),
		createThreadOwner(),
	);
	scheduler.onFailure(thread, (cause) => reply(pack(false, toErrorMessage(cause))));
	scheduler.resume(thread);
}

function awaitReply(node: Node, sendRequest: (resolve: ReplyHandler) => void): unknown {
	const outcome = pack(node.world.scheduler.suspend(sendRequest));
	if (outcome[1] !== true) error(outcome[2], 0);
	return unpackAll(outcome, 2);
}

/** A call on a remote outside the DataModel never returns. */
function suspendForever(remote: Node): unknown {
	return awaitReply(remote, () => {});
}

function invokeServer(remote: Node, values: PackedValues): unknown {
	if (!checkSide(remote, "client", "InvokeServer")) return suspendForever(remote);
	const sentValues = copyValues(values, SENDER_COPY_RULES);
	return awaitReply(remote, (resolve) =>
		sendToServer(remote, (original, link) =>
			invokeCallback(original, "OnServerInvoke", prependPlayer(link, sentValues), (outcome) =>
				getReplicator(original.world).queueForClients((targetLink) => {
					if (targetLink !== link) return;
					flushDependencies(link, original, outcome);
					link.toClientChannel.send(() => resolve(link.copyToClient(outcome)));
				}),
			),
		),
	);
}

function invokeClient(remote: Node, args: PackedValues): unknown {
	if (args[1] === undefined) throwError("Argument 1 missing or nil");
	const player = checkPlayerArgument(remote, args, "InvokeClient");
	if (player === undefined) return suspendForever(remote);
	const sentValues = copyValues(pack(unpackAll(args, 2)), SENDER_COPY_RULES);
	const replicator = getReplicator(remote.world);
	if (!player.isInGame) throwError(`InvokeClient: player ${player.name} must be a child of game.Players`);
	const link = replicator.findLink(player) ?? throwError(`InvokeClient: ${player.name} has no client`);
	return awaitReply(remote, (resolve) => {
		link.closeListeners.push(() => resolve(pack(false, `Player ${player.name} disconnected during remote call`)));
		const sendReply: ReplyHandler = (outcome) =>
			link.toServerChannel.send(() => resolve(link.copyToServer(outcome)));
		replicator.queueForClients((targetLink) => {
			if (targetLink !== link) return;
			flushDependencies(link, remote, sentValues);
			link.updateReplica(remote, (replica) =>
				invokeCallback(replica, "OnClientInvoke", link.copyToClient(sentValues), sendReply),
			);
		});
	});
}

registerBehaviour("RemoteFunction", {
	methods: { InvokeServer: withPackedRest(invokeServer), InvokeClient: withPackedRest(invokeClient) },
	callbacks: ["OnClientInvoke", "OnServerInvoke"],
});
