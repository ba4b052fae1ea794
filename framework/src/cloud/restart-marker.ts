// Records that some server of this place is restarting, so that new servers look up all of their players only then.
import { forEachConcurrently } from "../async/parallel";
import { getServerTime } from "../core/clock";
import { RESTART_RECORD_TTL_SECONDS, RESTART_WRITE_OPTIONS } from "./restart-watcher";
import { HASH_MAP_SHARD_COUNT, Store, StoreOutcome } from "./store";

/** Every new server may read the marker, so it is stored under several keys. */
const COPY_COUNT = 16;
const REFRESH_INTERVAL_SECONDS = 60;
const WRITE_TIMEOUT_SECONDS = 30;

/** The record is the server time of the write. */
const markerStore = new Store<number>({
	kind: "HashMap",
	name: "Showrunner/RestartMarkers",
	shardCount: HASH_MAP_SHARD_COUNT,
	version: 1,
	expiration: RESTART_RECORD_TTL_SECONDS,
});
const keys = table.create(COPY_COUNT, 0).map((_, index) => `${game.PlaceId}/${index + 1}`);

let lastRefreshTime = -math.huge;

/** Yields. The value is nil unless a server of this place has restarted recently, or is about to. */
export function readRestartMarker(): StoreOutcome<number | undefined> {
	return markerStore.get(keys[new Random().NextInteger(0, COPY_COUNT - 1)]);
}

/** Yields. In a restart of many servers, most of them find a recent marker and write nothing. */
export function refreshRestartMarker(): void {
	const now = getServerTime();
	if (now - lastRefreshTime < REFRESH_INTERVAL_SECONDS) return;
	// Set first, so that calls during this one return at once.
	lastRefreshTime = now;
	const outcome = readRestartMarker();
	if (outcome.ok && now - (outcome.value ?? -math.huge) < REFRESH_INTERVAL_SECONDS) return;
	forEachConcurrently(WRITE_TIMEOUT_SECONDS, keys, (key) => {
		if (!markerStore.set(key, now, RESTART_WRITE_OPTIONS).ok) lastRefreshTime = -math.huge;
	});
}
