// The page's view state. Every component updates it and subscribes to it here.
import type { Finding } from "../inspection/finding";
import type { ReportData } from "../report/format";
import { findServer, containsTime, getClientLanes } from "./lanes";

export interface ViewState {
	time: number;
	isPlaying: boolean;
	speed: number;
	/** The user id of each pane, from left to right. Empty until the replay is loaded, or if it has no players. */
	userIds: number[];
	camera: "player" | "free";
	finding?: Finding;
	/** The number of clicks on findings. A second click on the same finding moves the camera back to it. */
	findingClickCount: number;
}

function parseUserId(machine: string | undefined): number {
	return Number(/^client (-?\d+)$/.exec(machine ?? "")?.[1]);
}

export class ViewStore {
	state: ViewState = { time: 0, isPlaying: false, speed: 1, userIds: [], camera: "player", findingClickCount: 0 };
	/** The names of the players in the replay, by user id. */
	readonly playerNames = new Map<number, string>();
	private readonly listeners: Array<(state: ViewState, previous: ViewState) => void> = [];

	constructor(readonly report: ReportData) {}

	/** Also calls `listener` immediately. */
	subscribe(listener: (state: ViewState, previous: ViewState) => void): void {
		this.listeners.push(listener);
		listener(this.state, this.state);
	}

	update(changes: Partial<ViewState>): void {
		const previous = this.state;
		const time = Math.min(Math.max(changes.time ?? previous.time, 0), this.report.duration);
		this.state = { ...previous, ...changes, time };
		for (const listener of this.listeners) listener(this.state, previous);
	}

	togglePlay(): void {
		const { isPlaying, time } = this.state;
		this.update({ isPlaying: !isPlaying, time: !isPlaying && time >= this.report.duration ? 0 : time });
	}

	/** Seeks to a finding's time, and selects the players that it refers to. */
	showFinding(finding: Finding): void {
		const time = finding.time ?? this.state.time;
		const involvedUserIds = [finding.comparedWith, finding.machine].flatMap((machine) => {
			if (this.playerNames.has(parseUserId(machine))) return [parseUserId(machine)];
			return machine === undefined ? [] : this.getConnectedUserIds(time, machine).slice(0, 1);
		});
		const userIds = involvedUserIds.length > 0 ? involvedUserIds : this.findDefaultPlayer(time);
		this.update({ finding, time, userIds, isPlaying: false, findingClickCount: this.state.findingClickCount + 1 });
	}

	/** Removes the second pane, or adds one. It prefers another player who is connected at the current time. */
	toggleSideBySide(): void {
		const { userIds, time } = this.state;
		const serverName = findServer(this.report.servers, userIds[0], time)?.name;
		const otherUserIds =
			userIds.length > 1 ? [] : this.rankPlayers(time, serverName).filter((id) => id !== userIds[0]);
		this.update({ userIds: [userIds[0], ...otherUserIds.slice(0, 1)] });
	}

	/** Returns one recorded player, preferably connected to `server` at `time`. Empty if the replay has no players. */
	findDefaultPlayer(time: number, server?: string): number[] {
		return this.rankPlayers(time, server).slice(0, 1);
	}

	private rankPlayers(time: number, server?: string): number[] {
		return [
			...this.getConnectedUserIds(time, server),
			...this.getConnectedUserIds(time),
			...this.playerNames.keys(),
		];
	}

	/** Returns the recorded players who are connected to `server`, or to any server if it is undefined. */
	private getConnectedUserIds(time: number, server?: string): number[] {
		const servers = this.report.servers.filter(
			({ name }) => server === undefined || name.toLowerCase() === server.toLowerCase(),
		);
		const connectedLanes = getClientLanes(servers).filter((clientLane) => containsTime(clientLane, time));
		return connectedLanes.map(({ userId }) => userId!).filter((id) => this.playerNames.has(id));
	}
}
