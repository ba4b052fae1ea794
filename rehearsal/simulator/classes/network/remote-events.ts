// RemoteEvent and UnreliableRemoteEvent.
import { STEP_COSTS, stepMeter } from "../../host/step-meter";
import { pack, PackedValues, unpackAll, withPackedRest } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import { copyValues, estimateSize, SENDER_COPY_RULES } from "../../network/copy-values";
import type { PacketChannel } from "../../network/packet-channel";
import { getReplicator } from "../../network/replicator";
import type { Node } from "../../object-model";
import { checkPlayerArgument, checkSide, flushDependencies, prependPlayer, sendToServer } from "./remote-calls";

const MAX_BUFFERED_EVENT_COUNT = 256;
const MAX_UNRELIABLE_BYTES = 1000;
const UNRELIABLE_DROP_PROBABILITY = 0.01;
const UNRELIABLE_DELAY_PROBABILITY = 0.05;
const UNRELIABLE_DELAY_SECONDS = 0.05;

function createEventBacklog(): PackedValues[] {
	return [];
}

function copyForHandler(values: PackedValues): PackedValues {
	return copyValues(values, SENDER_COPY_RULES);
}

/** An unreliable event fires after the reliable events that arrive in the same frame, and is never buffered. */
function deliverEvent(remote: Node, eventName: string, values: PackedValues, channel: PacketChannel): void {
	const signal = remote.getSignal(eventName);
	const fireEvent = (): void => signal.fire(values, signal.countListeners() > 1 ? copyForHandler : undefined);
	if (remote.isA("UnreliableRemoteEvent")) return channel.runAfterBatch(fireEvent);
	if (signal.hasListeners()) return fireEvent();
	const backlog = remote.getState(createEventBacklog);
	if (backlog.size() >= MAX_BUFFERED_EVENT_COUNT) {
		return remote.world.log(
			"warning",
			`Remote event invocation discarded for ${remote.getFullName()}; did you forget to implement ${eventName}?`,
		);
	}
	backlog.push(values);
	// Wait takes one buffered event. The first Connect or Once takes all of them, so Once loses all but the first.
	signal.takeBufferedEvent ??= (): PackedValues | undefined => backlog.shift();
	signal.onConnect ??= (invokeHandler, connectionKind): void => {
		if (backlog.isEmpty()) return;
		const bufferedEvents = connectionKind === "once" ? [backlog[0]] : table.clone(backlog);
		backlog.clear();
		for (const bufferedValues of bufferedEvents) invokeHandler(bufferedValues);
	};
}

/** A playtest in Studio has no network, so it neither loses nor reorders events. */
function hasNetworkFault(remote: Node, probability: number): boolean {
	const { isStudio, random } = remote.world;
	return remote.isA("UnreliableRemoteEvent") && !isStudio && random.NextNumber() < probability;
}

function isDropped(remote: Node, values: PackedValues): boolean {
	if (remote.isA("UnreliableRemoteEvent") && estimateSize(values) > MAX_UNRELIABLE_BYTES) return true;
	return hasNetworkFault(remote, UNRELIABLE_DROP_PROBABILITY);
}

function fireClients(remote: Node, values: PackedValues, player?: Node): void {
	stepMeter[0] -= STEP_COSTS.thread;
	const sentValues = copyValues(values, SENDER_COPY_RULES);
	getReplicator(remote.world).queueForClients((link) => {
		if ((player !== undefined && link.player !== player) || isDropped(remote, sentValues)) return;
		const sendEvent = (): void => {
			flushDependencies(link, remote, sentValues);
			link.updateReplica(remote, (replica) =>
				deliverEvent(replica, "OnClientEvent", link.copyToClient(sentValues), link.toClientChannel),
			);
		};
		if (hasNetworkFault(remote, UNRELIABLE_DELAY_PROBABILITY))
			link.scheduleSend(UNRELIABLE_DELAY_SECONDS, sendEvent);
		else sendEvent();
	});
}

function fireServer(remote: Node, values: PackedValues): void {
	if (!checkSide(remote, "client", "FireServer")) return;
	const sentValues = copyValues(values, SENDER_COPY_RULES);
	const sendEvent = (): void =>
		sendToServer(remote, (original, link) =>
			deliverEvent(original, "OnServerEvent", prependPlayer(link, sentValues), link.toServerChannel),
		);
	if (isDropped(remote, sentValues)) return;
	if (hasNetworkFault(remote, UNRELIABLE_DELAY_PROBABILITY))
		remote.world.scheduler.runAfter(UNRELIABLE_DELAY_SECONDS, sendEvent);
	else sendEvent();
}

for (const className of ["RemoteEvent", "UnreliableRemoteEvent"] as const) {
	registerBehaviour(className, {
		methods: {
			FireServer: withPackedRest(fireServer),
			FireClient: withPackedRest((remote: Node, args) => {
				const player = checkPlayerArgument(remote, args, "FireClient");
				if (player !== undefined) fireClients(remote, pack(unpackAll(args, 2)), player);
			}),
			FireAllClients: withPackedRest((remote: Node, values) => {
				if (checkSide(remote, "server", "FireAllClients")) fireClients(remote, values);
			}),
		},
		events: ["OnClientEvent", "OnServerEvent"],
	});
}
