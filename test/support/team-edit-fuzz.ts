// Random concurrent edits through the built plugin, checked against an oracle after every round.
import type { PropertyKey } from "../../framework/src/timeline/types";
import { createSeededRandom } from "../../rehearsal/simulator/datatypes/random";
import { createPart } from "./scenes";
import { ActualKey, findMismatches, findOracleKey, KeyEdit, OracleKey } from "./team-edit-oracle";
import { TeamUser, TimelineTeam } from "./timeline-team";
import { createPropertyTrack, createStoredCFrame } from "./timelines";

export interface TeamEditOptions {
	roundCount: number;
	/** One for each Studio. A repeated id is one user in two Studios. */
	userIds: readonly number[];
	/** The chance in each round that a Studio leaves or joins. */
	reconnectProbability: number;
}

interface UserHistory {
	userId: number;
	user?: TeamUser;
	undoStack: KeyEdit[];
	redoStack: KeyEdit[];
}

const SCENE_LENGTH_SECONDS = 60;
const TIME_STEP_SECONDS = 0.5;
const PART_NAMES = ["Prop", "Lamp"];
const ACTIONS = ["add", "add", "move", "move", "set", "set", "delete", "undo", "undo", "undo", "redo", "redo"] as const;

function readKeys(user: TeamUser): ActualKey[] {
	const keys: ActualKey[] = [];
	for (const track of user.readTracks())
		for (const { time, value } of track.keys as PropertyKey[])
			keys.push({ partName: track.target!.path[0], time, x: (value as never as number[])[0] });
	return keys;
}

class TeamEditFuzzer {
	readonly log: string[] = [];
	private readonly keys: OracleKey[] = [];
	private readonly unusedTimes: number[] = [];
	private readonly team: TimelineTeam;
	private readonly histories: UserHistory[];
	private lastX = 0;

	constructor(
		private readonly random: Random,
		userIds: readonly number[],
	) {
		for (const index of $range(1, SCENE_LENGTH_SECONDS / TIME_STEP_SECONDS - 1))
			this.unusedTimes.push(index * TIME_STEP_SECONDS);
		// Half of the runs begin with a version 1 track, and the others with no Timeline folder.
		const edits = table.create(random.NextInteger(0, 1) * 2, 0).map(() => this.createKey("Prop", 0));
		const storedKeys = edits.map(({ time, x }): [number, unknown] => [time!, createStoredCFrame(x!)]);
		this.team = new TimelineTeam({
			length: SCENE_LENGTH_SECONDS,
			client: PART_NAMES.map((name) => createPart(name)),
			tracks: edits.isEmpty()
				? undefined
				: [createPropertyTrack("Client.Prop", "CFrame", "CFrame", ...storedKeys)],
		});
		this.histories = userIds.map((userId, index) => ({
			userId,
			user: index === 0 ? this.team.users[0] : this.team.join(userId),
			undoStack: [],
			redoStack: [],
		}));
	}

	reconnect(): void {
		const history = this.pick(this.histories);
		if (history.user !== undefined && this.team.users.size() === 1) return;
		this.log.push(`${this.histories.indexOf(history)} ${history.user === undefined ? "joins" : "leaves"}`);
		if (history.user !== undefined) this.team.leave(history.user);
		history.user = history.user === undefined ? this.team.join(history.userId) : undefined;
		[history.undoStack, history.redoStack] = [[], []];
	}

	/** Each user prepares an action, and then all of them act within the replication delay. */
	playRound(round: number): void {
		const actingHistories = this.histories.filter(
			({ user }) => user !== undefined && this.random.NextNumber() < 0.8,
		);
		// Conflicts are frequent, because most users pick the same key.
		const visibleKeys = readKeys(this.team.users[0]);
		const contestedKey = visibleKeys.isEmpty() ? undefined : this.pick(visibleKeys);
		const commits = actingHistories.map((history) =>
			this.prepareAction(
				history,
				round,
				contestedKey && this.random.NextNumber() < 0.4 ? this.pick(visibleKeys) : contestedKey,
			),
		);
		for (const commit of commits) {
			commit();
			if (this.random.NextNumber() < 0.5) this.team.universe.advance(1 / 60);
		}
		// An id that an undo removed takes a second trip to be restored.
		this.team.universe.advance(0.3);
	}

	findProblems(): string[] {
		const { users, universe } = this.team;
		const problems = [...findMismatches(this.keys, readKeys(users[0])), ...universe.errors, ...universe.warnings];
		for (const user of users) {
			if (user.readTexts().join() !== users[0].readTexts().join())
				problems.push("the Studios have different data");
			const tracks = user.readTracks();
			for (const { target } of tracks) {
				const [partName] = target!.path;
				if (tracks.filter((other) => other.target!.path[0] === partName).size() > 1)
					problems.push(`${partName} has two tracks`);
				const part = user.getScene().FindFirstChild(partName, true)!;
				if (target!.id !== undefined && part.GetAttribute("TimelineId") !== target!.id)
					problems.push(`${partName} does not have its track's id`);
			}
		}
		return problems;
	}

	private pick<T>(items: readonly T[]): T {
		return items[this.random.NextInteger(0, items.size() - 1)];
	}

	private takeTime(): number {
		return this.unusedTimes.remove(this.random.NextInteger(0, this.unusedTimes.size() - 1))!;
	}

	private createKey(partName: string, round: number): KeyEdit {
		const edit = { round, time: this.takeTime(), x: ++this.lastX };
		this.keys.push({ partName, edits: [edit] });
		return edit;
	}

	/** Returns the function that performs the action. */
	private prepareAction(history: UserHistory, round: number, key: ActualKey | undefined): () => void {
		const user = history.user!;
		const action = this.pick(ACTIONS);
		const logAction = (text: string): number =>
			this.log.push(`round ${round}: ${this.histories.indexOf(history)} ${text}`);
		const recordEdit = (edit: KeyEdit): void => {
			history.undoStack.push(edit);
			history.redoStack.clear();
		};
		if (action === "undo" || action === "redo") {
			const { undoStack, redoStack } = history;
			const [sourceStack, targetStack] = action === "undo" ? [undoStack, redoStack] : [redoStack, undoStack];
			const edit = sourceStack.pop();
			if (edit !== undefined) {
				targetStack.push(edit);
				edit.isUndone = action === "undo";
			}
			logAction(action);
			return () => (action === "undo" ? user.studio.undo() : user.studio.redo());
		}
		if (action === "add" || key === undefined) {
			const partName = this.pick(PART_NAMES);
			const edit = this.createKey(partName, round);
			recordEdit(edit);
			logAction(`adds ${partName} ${edit.time}=${edit.x}`);
			user.prepareKey(partName, edit.time!, edit.x!);
			return () => user.run("Add Key");
		}
		const [time, x] = [
			action === "move" ? this.takeTime() : undefined,
			action === "set" ? ++this.lastX : undefined,
		];
		const edit = { round, time, x, isDeletion: action === "delete" };
		findOracleKey(this.keys, key.time)!.edits.push(edit);
		recordEdit(edit);
		logAction(`${action} ${key.partName} ${key.time} ${time ?? x ?? ""}`);
		user.selectKey(key.partName, key.time);
		if (action === "delete") return () => user.run("Delete");
		return () =>
			user.studio.enter(action === "move" ? "Time" : "Position", action === "move" ? `${time}` : `${x}, 0, 0`);
	}
}

/** Returns the problems of the first round that has any, after the log of the run. */
export function checkTeamEdits(seed: number, { roundCount, userIds, reconnectProbability }: TeamEditOptions): string[] {
	const random = createSeededRandom(seed);
	const fuzzer = new TeamEditFuzzer(random, userIds);
	for (const round of $range(1, roundCount)) {
		if (random.NextNumber() < reconnectProbability) fuzzer.reconnect();
		fuzzer.playRound(round);
		const problems = fuzzer.findProblems();
		if (!problems.isEmpty()) return [`seed ${seed}:`, ...fuzzer.log, ...problems];
	}
	return [];
}
