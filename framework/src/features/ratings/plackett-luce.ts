// The Plackett-Luce update of Weng and Lin's Bayesian ranking, with the constants that OpenSkill uses.

/** A player's skill, as a normal distribution. */
export interface Rating {
	/** The estimated skill. 25 for a new player. */
	mu: number;
	/** The standard deviation of the estimate. 25 / 3 for a new player. */
	sigma: number;
}

export const INITIAL_RATING: Readonly<Rating> = table.freeze({ mu: 25, sigma: 25 / 3 });
/** The standard deviation of a player's performance from game to game. */
const BETA = 25 / 6;
/** The standard deviation that is added before each game, so that a rating can always change. */
const TAU = 25 / 300;
/** The minimum fraction of its variance that a rating keeps in one update. */
const KAPPA = 1e-4;

function getVariance({ sigma }: Rating): number {
	return sigma ** 2 + TAU ** 2;
}

function sumBy<T extends defined>(items: readonly T[], getValue: (item: T) => number): number {
	return items.reduce((sum, item) => sum + getValue(item), 0);
}

/** Returns the ratings after a game. A lower placement is better, and equal placements are a tie. */
export function updateRatings(teams: ReadonlyArray<readonly Rating[]>, placements: readonly number[]): Rating[][] {
	const teamVariances = teams.map((team) => sumBy(team, getVariance));
	const totalDeviation = math.sqrt(sumBy(teamVariances, (variance) => variance + BETA ** 2));
	const rankedTeams = teams.map((team, index) => ({
		strength: sumBy(team, ({ mu }) => mu) / totalDeviation,
		placement: placements[index],
	}));

	// Each placement is a contest among the teams that placed no better. The log-sum-exp form prevents overflow.
	const contests = rankedTeams.map(({ placement }) => {
		const contenders = rankedTeams.filter((rankedTeam) => rankedTeam.placement >= placement);
		const maxStrength = contenders.reduce(
			(maximum, rankedTeam) => math.max(maximum, rankedTeam.strength),
			-math.huge,
		);
		return {
			placement,
			winnerCount: sumBy(contenders, (rankedTeam) => (rankedTeam.placement === placement ? 1 : 0)),
			logTotal:
				maxStrength + math.log(sumBy(contenders, (rankedTeam) => math.exp(rankedTeam.strength - maxStrength))),
		};
	});

	return teams.map((team, index) => {
		const { strength, placement } = rankedTeams[index];
		let scoreResidual = 1 / contests[index].winnerCount;
		let information = 0;
		for (const contest of contests) {
			if (contest.placement > placement) continue;
			const winProbability = math.exp(strength - contest.logTotal);
			scoreResidual -= winProbability / contest.winnerCount;
			information += (winProbability * (1 - winProbability)) / contest.winnerCount;
		}
		const varianceReduction = (information * math.sqrt(teamVariances[index])) / totalDeviation ** 3;
		return team.map((rating) => {
			const variance = getVariance(rating);
			return {
				mu: rating.mu + (variance * scoreResidual) / totalDeviation,
				sigma: math.sqrt(variance * math.max(1 - variance * varianceReduction, KAPPA)),
			};
		});
	});
}
