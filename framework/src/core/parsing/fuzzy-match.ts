// Distinguishes a typo of a known name from an unrelated name. It has no imports, because clients load it for a scene's
// unknown keys.

const MAX_NAME_BYTES = 100;

/** Names that creators use by habit, and the names that they may mean. Both are in the form of `normalizeName`. */
const SYNONYMS: Record<string, string[] | undefined> = {
	tweeninfo: ["info"],
	fov: ["fieldofview"],
	fadein: ["fadeintime"],
	fadeout: ["fadeouttime"],
	starttime: ["startataudiotime", "startataudiotimes", "startsat"],
	starttimes: ["startataudiotimes"],
	endtime: ["endataudiotime"],
	startat: ["starttime", "startataudiotime"],
	endat: ["endtime", "endataudiotime"],
	syncaudio: ["synctoaudio"],
	playbackspeed: ["speed"],
	subtitles: ["captions"],
	onend: ["onendscene"],
	onstart: ["onrun"],
	onsceneend: ["onendscene"],
	onsceneended: ["onendscene"],
	onscenestart: ["onrun"],
	onplay: ["onrun"],
	duration: ["timelength", "length"],
	length: ["timelength"],
	spawns: ["playerspawns"],
	maxplayers: ["capacity"],
	minimumplayers: ["minplayers"],
	place: ["placeid"],
	places: ["placeids"],
	users: ["userids"],
	groupids: ["groups"],
	minrank: ["minimumrankid"],
	minimumrank: ["minimumrankid"],
};

/** Returns the letters and digits of `name` in lower case, so `PlaceID`, `place_id` and `PlaceId ` give the same result. */
export function normalizeName(name: string): string {
	return name.lower().gsub("%W", "")[0];
}

/** Returns the known name with the same normalized form, if there is exactly one. Such a match is safe to accept. */
export function findNormalizedMatch(name: unknown, knownNames: readonly string[]): string | undefined {
	if (!typeIs(name, "string") || name.size() > MAX_NAME_BYTES) return undefined;
	const normalizedName = normalizeName(name);
	const matches = knownNames.filter((other) => normalizeName(other) === normalizedName);
	return matches.size() === 1 ? matches[0] : undefined;
}

/** The optimal string alignment distance: insertions, deletions, substitutions and adjacent transpositions. */
export function getEditDistance(from: string, to: string): number {
	let secondPreviousRow: number[] = [];
	let previousRow: number[] = [];
	for (const column of $range(0, to.size())) previousRow[column] = column;
	for (const row of $range(1, from.size())) {
		const currentRow = [row];
		for (const column of $range(1, to.size())) {
			const substitutionCost = from.sub(row, row) === to.sub(column, column) ? 0 : 1;
			let minDistance = math.min(
				previousRow[column] + 1,
				currentRow[column - 1] + 1,
				previousRow[column - 1] + substitutionCost,
			);
			if (row > 1 && column > 1 && from.sub(row - 1, row) === to.sub(column - 1, column).reverse())
				minDistance = math.min(minDistance, secondPreviousRow[column - 2] + 1);
			currentRow[column] = minDistance;
		}
		[secondPreviousRow, previousRow] = [previousRow, currentRow];
	}
	return previousRow[to.size()];
}

function getStem(normalizedName: string): string {
	return normalizedName.gsub("ies$", "y")[0].gsub("s$", "")[0].gsub("ing$", "")[0].gsub("ed?$", "")[0];
}

function sortLetters(normalizedName: string): string {
	return normalizedName.split("").sort().join("");
}

/** Nil if the names are not similar. Short names are compared strictly, because Fade is not a typo of Face. */
function getDistanceIfSimilar(input: string, candidate: string): number | undefined {
	if (input === candidate) return 0;
	if (SYNONYMS[input]?.includes(candidate) === true) return 2;
	if (math.min(input.size(), candidate.size()) >= 4 && getStem(input) === getStem(candidate)) return 1;
	const maxDistance = candidate.size() > 10 ? 2 : 1;
	if (math.abs(input.size() - candidate.size()) > maxDistance) return undefined;
	if (candidate.size() < 5 && sortLetters(input) !== sortLetters(candidate)) return undefined;
	const distance = getEditDistance(input, candidate);
	return distance <= maxDistance ? distance : undefined;
}

/** Returns the most similar known name, or nil if none is similar. Non-ASCII names need their own `normalize`. */
export function findNearest(
	name: unknown,
	knownNames: readonly string[],
	normalize = normalizeName,
): string | undefined {
	if (!typeIs(name, "string") || name.size() > MAX_NAME_BYTES) return undefined;
	const input = normalize(name);
	let nearest: string | undefined;
	let minDistance = math.huge;
	for (const other of knownNames) {
		const distance = getDistanceIfSimilar(input, normalize(other));
		if (distance === undefined || distance > minDistance || (distance === minDistance && other > nearest!))
			continue;
		[nearest, minDistance] = [other, distance];
	}
	return nearest;
}

export interface Typo {
	actual: string;
	suggestion: string;
}

/** Returns, in alphabetical order, the unknown names that resemble a known name which `names` lacks. */
export function findTypos(names: readonly defined[], knownNames: readonly string[]): Typo[] {
	const missingNames = knownNames.filter((name) => !names.includes(name));
	if (missingNames.isEmpty()) return [];
	return [...new Set(names)]
		.mapFiltered((actual) => {
			if (!typeIs(actual, "string") || knownNames.includes(actual)) return undefined;
			const suggestion = findNearest(actual, knownNames);
			return suggestion !== undefined && missingNames.includes(suggestion) ? { actual, suggestion } : undefined;
		})
		.sort((a, b) => a.actual < b.actual);
}
