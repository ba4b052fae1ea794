// Each player's skill, from stored ratings or from the game's `skillOf`.
import { formatValue, isFinite } from "../../../core/errors";
import { FailureLogger, logError, logOnce } from "../../../core/logger";
import { Ratings } from "../../ratings";
import type { TeamsOptions } from "./settings";

const failureLogger = new FailureLogger();

export class PlayerSkills {
	private readonly skillsByPlayer = new Map<Player, number>();

	constructor(private readonly options: TeamsOptions) {}

	/** A player whose rating could not be read has the initial rating. */
	getSkill(player: Player): number {
		const { ratingType, skillOf } = this.options;
		if (ratingType !== undefined) return this.skillsByPlayer.get(player) ?? Ratings.initial().mu;
		if (skillOf === undefined) return 0;
		// A separate coroutine, so that a `skillOf` that yields cannot suspend a join halfway.
		const [succeeded, skill] = coroutine.resume(coroutine.create(skillOf), player);
		if (succeeded && isFinite(skill)) return skill;
		const cause = succeeded ? `returned ${formatValue(skill)}` : `failed (${skill})`;
		// Only the first error is logged, because the cause may differ for each player.
		logOnce(
			(subject) => logError(`${subject} ${cause}, which counts as 0. Return a number, without yielding.`),
			"The skillOf of Teams.start",
		);
		return 0;
	}

	isLoaded(player: Player): boolean {
		return this.options.ratingType === undefined || this.skillsByPlayer.has(player);
	}

	/** Yields, unless the rating is loaded already. */
	loadSkill(player: Player): void {
		if (this.isLoaded(player)) return;
		const read = Ratings.get(player, this.options.ratingType);
		failureLogger.recordOutcome(
			read,
			`read the rating of ${player.Name}, who counts as a new player for the teams`,
		);
		// A rating that was set during the read is newer than the one read.
		if (read.ok && !this.skillsByPlayer.has(player)) this.setSkill(player, read.rating.mu);
	}

	setSkill(player: Player, skill: number): void {
		if (player.Parent !== undefined) this.skillsByPlayer.set(player, skill);
	}

	removePlayer(player: Player): void {
		this.skillsByPlayer.delete(player);
	}
}
