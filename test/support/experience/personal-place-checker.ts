// The invariants of personal places, for both plots and copies.
import type { RunLog } from "./run-log";
import type { Server } from "../../../rehearsal/simulator/api/types";
import { COPY_LOBBY_ID, PLOT_LOBBY_ID, PLOT_PLACE_ID, TEMPLATE_ID } from "./places";

interface PlaceState {
	address: string;
	/** The highest counter value with a confirmed save. Every edit writes a higher value than the previous one. */
	confirmedCount: number;
	lastEdit?: { count: number; server: Server; editedAt: number };
}

const OWNER_IDS = [105, 106, 107];
/** The time from the last edit until the server has had the opportunity to save. */
const FINAL_SAVE_SECONDS = 120;

function isPlot({ placeId }: Server): boolean {
	return placeId === PLOT_LOBBY_ID || placeId === PLOT_PLACE_ID;
}

function getAddress(server: Server): string {
	return isPlot(server) ? server.privateServerId : `${server.placeId}`;
}

export class PersonalPlaceChecker {
	private readonly placeStates = new Map<string, PlaceState>();
	private editCount = 0;

	constructor(
		private readonly runLog: RunLog,
		private readonly random: Random,
	) {}

	getPlacesOptions(server: Server): object {
		return isPlot(server)
			? { plot: { placeId: PLOT_PLACE_ID }, lobbyPlaceId: PLOT_LOBBY_ID }
			: { templatePlaceId: TEMPLATE_ID, lobbyPlaceId: COPY_LOBBY_ID };
	}

	isOwner(userId: number): boolean {
		return OWNER_IDS.includes(userId);
	}

	pickOwnerId(): number {
		return OWNER_IDS[this.random.NextInteger(0, OWNER_IDS.size() - 1)];
	}

	getAccess(ownerId: number): string {
		return ownerId === OWNER_IDS[0] ? "Nobody" : "Everyone";
	}

	recordGuestEntry(server: Server, ownerId: number): void {
		this.runLog.incrementCount("guests admitted");
		if (this.getAccess(ownerId) === "Nobody")
			this.runLog.recordViolation(
				"only permitted guests are admitted",
				server,
				`a guest is in the place of user ${ownerId}`,
			);
	}

	recordLoad(server: Server, ownerId: number, count: number, itemCount: number): void {
		const { runLog } = this;
		const [kind, state] = [isPlot(server) ? "plot" : "copy", this.getPlaceState(server, ownerId)];
		const label = `the ${kind} of user ${ownerId}`;
		runLog.logEvent(server, `${label} loads with the counter at ${count}`);
		runLog.incrementCount(`loads of a ${kind}`);
		if (state.address !== getAddress(server))
			runLog.recordViolation("an owner has one place", undefined, `${label} has a new address`);
		if (count < state.confirmedCount)
			runLog.recordViolation(
				"a confirmed save is kept",
				server,
				`${label} is at ${count}, not ${state.confirmedCount}`,
			);
		const { lastEdit } = state;
		if (lastEdit !== undefined && count < lastEdit.count && count >= state.confirmedCount) {
			const couldSave =
				!runLog.crashedServers.has(lastEdit.server) &&
				runLog.wasCloudHealthy(lastEdit.editedAt, lastEdit.editedAt + FINAL_SAVE_SECONDS);
			const detail = `${label} is at ${count} on server ${server.number}, not ${lastEdit.count} as at ${math.floor(lastEdit.editedAt)} s`;
			if (couldSave) runLog.recordViolation("a place is saved when its owner leaves", lastEdit.server, detail);
		}
		if (itemCount !== count)
			runLog.recordViolation(
				"an edit to a catalog item is kept",
				server,
				`${label} has ${itemCount}, not ${count}`,
			);
		// Each loss is reported only once.
		[state.confirmedCount, state.lastEdit] = [math.min(state.confirmedCount, count), undefined];
	}

	/** Returns the counter value to write. */
	recordEdit(server: Server, ownerId: number): number {
		const state = this.getPlaceState(server, ownerId);
		state.lastEdit = { count: ++this.editCount, server, editedAt: this.runLog.getTime() };
		this.runLog.logEvent(server, `user ${ownerId} sets the counter to ${this.editCount}`);
		return this.editCount;
	}

	recordSave(server: Server, ownerId: number, count: number): void {
		const state = this.getPlaceState(server, ownerId);
		state.confirmedCount = math.max(state.confirmedCount, count);
		this.runLog.logEvent(server, `user ${ownerId} has saved ${count}`);
		this.runLog.incrementCount("confirmed saves");
	}

	private getPlaceState(server: Server, ownerId: number): PlaceState {
		const key = `${isPlot(server)} ${ownerId}`;
		const state = this.placeStates.get(key) ?? { address: getAddress(server), confirmedCount: 0 };
		this.placeStates.set(key, state);
		return state;
	}
}
