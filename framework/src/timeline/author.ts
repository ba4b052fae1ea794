// One Studio's identity and logical clock in Team Create.
import { hashString } from "../core/hash";
import { getLatestStamp, KeyRecord, Layer } from "./layer";
import type { StoredTimeline } from "./read";
import { generateId } from "./targets";

/** A stamp counts milliseconds in this unit. The remainder differs between authors, and breaks ties. */
const STAMPS_PER_MILLISECOND = 1000;
/** Until then, a collaborator's redo may still bring back a record of the deleted key. */
const TOMBSTONE_TTL_SECONDS = 7 * 24 * 3600;

export function createHashId(text: string): string {
	return "%08x".format(hashString(text));
}

/** An author id reaches clients, so it has a hash instead of the user id. */
function getUserPrefix(userId: number): string {
	return `${createHashId(tostring(userId))}-`;
}

function getClockStamp(): number {
	return DateTime.now().UnixTimestampMillis * STAMPS_PER_MILLISECOND;
}

export class Author {
	/** Differs between two Studios of one user, because each has its own undo history. */
	readonly sessionId = generateId();
	readonly id: string;
	private keyCount = 0;
	private latestStamp = 0;
	private observationStartStamp = 0;
	private readonly observedLayers = new WeakSet<Layer>();
	/** By track id and key id. It includes the edits that were undone, which a redo may bring back. */
	private readonly latestForeignStamps = new Map<string, number>();

	/** `getCollaboratorIds` returns the user id of each other connected Studio, or nil if they are unknown. */
	constructor(
		userId: number,
		private readonly getCollaboratorIds: () => readonly number[] | undefined,
	) {
		this.id = getUserPrefix(userId) + this.sessionId;
	}

	isAlone(): boolean {
		return this.getCollaboratorIds()?.isEmpty() === true;
	}

	/** Returns whether another Studio may still write, undo or redo as `authorId`. */
	isCollaborator(authorId: string): boolean {
		if (authorId === this.id) return false;
		const userIds = this.getCollaboratorIds();
		return userIds?.some((userId) => authorId.find(getUserPrefix(userId), 1, true)[0] === 1) ?? true;
	}

	/** Call it when a timeline opens. Every earlier edit is then either visible or undone, and counts as seen. */
	beginObserving(): void {
		this.observationStartStamp = getClockStamp();
	}

	/** Notes the stamps in `timeline`, so that this author's next edit is later. */
	observe({ storedTracksById }: StoredTimeline): void {
		for (const [trackId, { layers }] of storedTracksById)
			for (const { layer } of layers) {
				if (this.observedLayers.has(layer)) continue;
				this.observedLayers.add(layer);
				this.latestStamp = math.max(this.latestStamp, getLatestStamp(layer.header));
				for (const [, stamp] of layer.tombstones) this.latestStamp = math.max(this.latestStamp, stamp);
				for (const key of layer.keys) if (key.stamps !== undefined) this.observeKey(trackId, key, layer);
			}
	}

	/** Returns a stamp that is later than all that were observed, even if this machine's clock is behind. */
	createStamp(): number {
		const milliseconds = math.max(getClockStamp(), this.latestStamp).idiv(STAMPS_PER_MILLISECOND) + 1;
		this.latestStamp =
			milliseconds * STAMPS_PER_MILLISECOND + (tonumber(this.sessionId, 16)! % STAMPS_PER_MILLISECOND);
		return this.latestStamp;
	}

	createKeyId(): string {
		return `${this.sessionId}-${++this.keyCount}`;
	}

	/** Returns the stamp up to which others' edits of the key were seen, or nil if only this author has a record of it. */
	getSeenStamp(trackId: string, keyId: string): number | undefined {
		const foreignStamp = this.latestForeignStamps.get(`${trackId} ${keyId}`);
		const isPrivate = foreignStamp === undefined && keyId.find(`${this.sessionId}-`, 1, true)[0] === 1;
		return isPrivate ? undefined : math.max(foreignStamp ?? 0, this.observationStartStamp);
	}

	isTombstoneExpired(stamp: number): boolean {
		return getClockStamp() - stamp > TOMBSTONE_TTL_SECONDS * 1000 * STAMPS_PER_MILLISECOND;
	}

	private observeKey(trackId: string, key: KeyRecord, layer: Layer): void {
		const stamp = getLatestStamp(key);
		this.latestStamp = math.max(this.latestStamp, stamp);
		if (layer.author === this.id) return;
		const name = `${trackId} ${key.values.id}`;
		this.latestForeignStamps.set(name, math.max(stamp, this.latestForeignStamps.get(name) ?? 0));
	}
}
