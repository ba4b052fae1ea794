// Stores each player's last character selection in a DataStore.
import { getServerTime } from "../../../../core/clock";
import { spawnDetached } from "../../../../core/spawn-detached";
import { isPlayerPresent } from "../../../../net/presence";
import { Store } from "../../../../cloud/store";
import { FailureLogger } from "../../../../core/logger";

interface SavedSelection {
	name: string;
	/** Unix seconds of the selection, so that a slow write from the previous server does not replace a newer one. */
	at: number;
}

/** Selections within this delay are coalesced into one write. The delay is skipped during shutdown. */
const WRITE_DELAY_SECONDS = 6;
const MAX_RETRY_COUNT = 6;

const store = new Store<SavedSelection>({ kind: "DataStore", name: "ShowrunnerCharacters", version: 1 });
const unsavedByUserId = new Map<number, SavedSelection>();
const readFailureLogger = new FailureLogger();
const writeFailureLogger = new FailureLogger();

/** Yields. Returns nil if no selection is saved, or if the read fails. */
export function loadSelection(player: Player): string | undefined {
	const pending = unsavedByUserId.get(player.UserId);
	if (pending !== undefined) return pending.name;
	const outcome = store.get(tostring(player.UserId));
	readFailureLogger.recordOutcome(outcome, `read the saved character of ${player.Name}, who gets the default`);
	return outcome.ok ? outcome.value?.name : undefined;
}

function writeUntilCurrent(player: Player): void {
	const { UserId, Name } = player;
	let lastWritten: SavedSelection | undefined;
	while (lastWritten !== unsavedByUserId.get(UserId)) {
		const keepNewest = (stored?: SavedSelection): SavedSelection | undefined => {
			lastWritten = unsavedByUserId.get(UserId)!;
			return stored === undefined || stored.at <= lastWritten.at ? lastWritten : undefined;
		};
		const options = { delay: WRITE_DELAY_SECONDS, maxRetries: MAX_RETRY_COUNT, userIds: [UserId] };
		const outcome = store.update(tostring(UserId), keepNewest, options);
		writeFailureLogger.recordOutcome(outcome, `save the character of ${Name}`);
		if (outcome.ok) continue;
		// Retry through an outage for as long as the player is on this server.
		if (outcome.reason === "UnknownFormat" || !isPlayerPresent(player)) break;
		lastWritten = undefined;
		task.wait(1);
	}
	unsavedByUserId.delete(UserId);
}

export function saveSelection(player: Player, name: string): void {
	const isWriting = unsavedByUserId.has(player.UserId);
	unsavedByUserId.set(player.UserId, { name, at: getServerTime() });
	if (!isWriting) spawnDetached(() => writeUntilCurrent(player));
}
