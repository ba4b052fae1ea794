// Delays a server's shutdown until its players have left and the framework's pending work is done.
import { Players, RunService } from "@rbxts/services";

import { pollUntil } from "../core/clock";
import { spawnDetached } from "../core/spawn-detached";

/** All BindToClose callbacks together get 30 seconds. */
const FLUSH_TIMEOUT_SECONDS = 29;
/** PlayerRemoving may fire after BindToClose, and its handlers make requests too. */
const PLAYER_TIMEOUT_SECONDS = 0.5;
/** Work that follows from finished work starts within this many frames. */
const IDLE_FRAME_COUNT = 3;

const pendingWork = new Map<object, { sequenceNumber: number; flush?: () => void; onTimeout?: () => void }>();
let lastSequenceNumber = 0;
let isBound = false;
let shutdownStartedAt: number | undefined;

export function isShuttingDown(): boolean {
	return shutdownStartedAt !== undefined;
}

/** Returns the seconds since the shutdown began, or a negative number before it. */
export function getShutdownElapsedSeconds(): number {
	return os.clock() - (shutdownStartedAt ?? math.huge);
}

function flushAll(): void {
	if (shutdownStartedAt === undefined) {
		shutdownStartedAt = os.clock();
		// Sorted by start order, because the iteration order of the table differs between runs.
		for (const [, { flush }] of [...pendingWork].sort((a, b) => a[1].sequenceNumber < b[1].sequenceNumber))
			flush?.();
	}
	let idleFrameCount = 0;
	pollUntil(FLUSH_TIMEOUT_SECONDS - getShutdownElapsedSeconds(), () => {
		const isWaitingForPlayers =
			getShutdownElapsedSeconds() < PLAYER_TIMEOUT_SECONDS && !Players.GetPlayers().isEmpty();
		idleFrameCount = isWaitingForPlayers || !pendingWork.isEmpty() ? 0 : idleFrameCount + 1;
		return idleFrameCount > IDLE_FRAME_COUNT ? true : undefined;
	});
	if (idleFrameCount === 0) {
		for (const [, { onTimeout }] of pendingWork) onTimeout?.();
		pendingWork.clear();
	}
	// Players may leave only after every callback has returned. Work that starts then binds a new callback.
	isBound = false;
}

/** Called when the framework starts, because a feature's first use may come during the shutdown. */
export function watchForShutdown(): void {
	if (isBound || !RunService.IsServer()) return;
	isBound = true;
	// BindToClose may throw during a shutdown. The caller's own BindToClose callback then keeps the server running.
	spawnDetached(() => pcall(() => game.BindToClose(flushAll)));
}

/** At shutdown, `flush` is called and the server runs until no work is pending. If time runs out, `onTimeout` is called. */
export function setWorkPending(owner: object, isPending: boolean, flush?: () => void, onTimeout?: () => void): void {
	if (!isPending) {
		pendingWork.delete(owner);
		return;
	}
	pendingWork.set(owner, { sequenceNumber: ++lastSequenceNumber, flush, onTimeout });
	watchForShutdown();
}

/** Starts `work` in a new thread, and delays a shutdown until it has returned. */
export function runToCompletion(work: () => void): void {
	const job = {};
	setWorkPending(job, true);
	spawnDetached(() => {
		try {
			work();
		} finally {
			setWorkPending(job, false);
		}
	});
}

/** Runs `work` to completion at shutdown, or now if the shutdown has begun. Returns a function that unregisters it. */
export function onShutdown(work: () => void): () => void {
	const job = {};
	const cancel = (): void => setWorkPending(job, false);
	const begin = (): void => {
		cancel();
		runToCompletion(work);
	};
	if (isShuttingDown()) begin();
	else setWorkPending(job, true, begin);
	return cancel;
}
