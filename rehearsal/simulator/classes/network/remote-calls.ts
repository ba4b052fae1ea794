// What remote events and remote functions share: argument checks, the client's rate limit, and ordering.
import { throwError } from "../../host/errors";
import { STEP_COSTS, stepMeter } from "../../host/step-meter";
import { pack, PackedValues, unpackAll } from "../../host/varargs";
import { findNode, toInstance } from "../../instances/proxy";
import type { ClientLink } from "../../network/client-link";
import { copyValues } from "../../network/copy-values";
import { getUplink } from "../../network/replicator";
import type { Node, World } from "../../object-model";
import { requireSide } from "../core/data-model";

const MAX_CALLS_PER_SECOND = 500;

/** Throws if `method` is called on the wrong side. A remote outside the DataModel does not throw, and the result is false. */
export function checkSide(remote: Node, side: World["side"], method: string): boolean {
	if (remote.isInGame) requireSide(remote.world, side, method);
	return remote.world.side === side;
}

/** Returns nil if `remote` is outside the DataModel, where a server's call does nothing. */
export function checkPlayerArgument(remote: Node, args: PackedValues, method: string): Node | undefined {
	if (args.n === 0) throwError("Argument 1 missing or nil");
	if (!checkSide(remote, "server", method) || !remote.isInGame) return undefined;
	const player = findNode(args[1]);
	return player?.isA("Player") === true ? player : throwError(`${method}: player argument must be a Player object`);
}

/** Sends `remote` and the instances in `values` first, so that the message does not overtake them. Streamed instances are exempt. */
export function flushDependencies(link: ClientLink, remote: Node, values: PackedValues): void {
	if (!link.hasDelayedNodes()) return;
	link.flushNode(remote);
	copyValues(values, {
		mapInstance: (instance) => {
			link.flushNode(findNode(instance));
			return instance;
		},
	});
}

function createThrottleState(): { busyUntil: number } {
	return { busyUntil: 0 };
}

/** A client can send a burst of MAX_CALLS_PER_SECOND calls; further calls are delayed. */
export function sendToServer(remote: Node, receive: (original: Node, link: ClientLink) => void): void {
	const { world } = remote;
	stepMeter[0] -= STEP_COSTS.thread;
	const link = getUplink(world).link!;
	const throttle = world.getState(createThrottleState);
	world.tracer?.onQuotaSpent("Remote calls of a client", 1, MAX_CALLS_PER_SECOND);
	throttle.busyUntil = math.max(throttle.busyUntil, world.context.time - 1) + 1 / MAX_CALLS_PER_SECOND;
	link.toServerChannel.send(() => {
		const original = link.findOriginal(remote);
		if (original !== undefined) receive(original, link);
	}, throttle.busyUntil);
}

export function prependPlayer(link: ClientLink, values: PackedValues): PackedValues {
	return pack(toInstance(link.player), unpackAll(link.copyToServer(values)));
}
