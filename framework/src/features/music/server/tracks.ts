// Reads songs from an array of tracks or from a folder.
import { checkAssetId, parseAssetId } from "../../../core/asset-id";
import { spawnDetached } from "../../../core/spawn-detached";
import { formatValue, isFinite, throwInvalidArgument, throwUsageError } from "../../../core/errors";
import { warnOnce } from "../../../core/logger";
import { OptionRules, normalizeKeys, pickKnownKeys } from "../../../core/options";
import { coerceSeconds } from "../../../core/parsing";
import { checkNumberInRange, MAX_VOLUME } from "../arguments";
import { DEFAULT_VOLUME, Song } from "../song";
import type { TrackOptions, TrackSource } from "../types";
import { watchFolder } from "./watch-folder";

const MAX_TRACK_COUNT = 2000;
const MAX_TITLE_BYTES = 400;
export const MIN_TRACK_SECONDS = 0.1;
/** Default instance names, which are not used as titles. */
const DEFAULT_INSTANCE_NAMES = ["Sound", "Value", "IntValue", "StringValue", "NumberValue"];

/** The time that a script has to set the id of a song that it added without one. */
const BLANK_SONG_GRACE_SECONDS = 3;

const SONG_FORMAT_HINT =
	"A song must be a direct child of the folder, and be a Sound or a value object with an asset id";

interface SongAttributes {
	Length: number;
	Order: number;
}

const ATTRIBUTE_RULES: OptionRules<SongAttributes> = {
	Length: [
		(value): boolean => isFinite(value) && value >= MIN_TRACK_SECONDS,
		`a number of seconds, at least ${MIN_TRACK_SECONDS}`,
		"seconds",
	],
	Order: [isFinite, "a number"],
};

type UnkeyedSong = Omit<Song, "key">;

function assignKeys(entries: UnkeyedSong[]): Song[] {
	const countsBySoundId = new Map<string, number>();
	return entries.map((entry) => {
		const count = (countsBySoundId.get(entry.soundId) ?? 0) + 1;
		countsBySoundId.set(entry.soundId, count);
		return { ...entry, key: `${entry.soundId} ${count}` };
	});
}

function isValidTitle(value: unknown): value is string {
	return typeIs(value, "string") && value.size() <= MAX_TITLE_BYTES && typeIs(utf8.len(value)[0], "number");
}

function parseTrack(item: unknown, label: string, needsLength: boolean): UnkeyedSong {
	const options = (typeIs(item, "table") ? item : { id: item }) as TrackOptions;
	const {
		id,
		title,
		length,
		volume = DEFAULT_VOLUME,
	} = normalizeKeys(options, ["id", "title", "length", "volume"], label);
	const soundId = checkAssetId(id, `${label}: id`);
	if (title !== undefined && !isValidTitle(title))
		throwInvalidArgument(`${label}: title`, `a UTF-8 string of at most ${MAX_TITLE_BYTES} bytes`, title);
	if (length === undefined && needsLength)
		throwUsageError(
			"InvalidArgument",
			`${label} has no length, which a synced playlist requires. Set its length in seconds.`,
		);
	const lengthSeconds =
		length === undefined
			? undefined
			: checkNumberInRange(coerceSeconds(length), MIN_TRACK_SECONDS, math.huge, `${label}: length`);
	return {
		soundId,
		title,
		length: lengthSeconds,
		volume: checkNumberInRange(volume, 0, MAX_VOLUME, `${label}: volume`),
	};
}

function parseTrackArray(tracks: unknown, needsLengths: boolean): Song[] {
	const items = tracks as defined[];
	if (!typeIs(tracks, "table") || (tracks as Map<unknown, unknown>).size() !== items.size())
		throwInvalidArgument(
			"The tracks of a playlist",
			"an array without gaps, such as { { id = 123 } }, or a folder",
			tracks,
		);
	if (items.size() > MAX_TRACK_COUNT)
		throwUsageError("LimitExceeded", `A playlist can have at most ${MAX_TRACK_COUNT} tracks, got ${items.size()}.`);
	return assignKeys(items.map((item, index) => parseTrack(item, `Track ${index + 1} of the playlist`, needsLengths)));
}

function getRawAssetId(child: Instance): string | number | undefined {
	if (child.IsA("Sound")) return child.SoundId;
	return child.IsA("IntValue") || child.IsA("NumberValue") || child.IsA("StringValue") ? child.Value : undefined;
}

function isBlank(child: Instance): boolean {
	const id = getRawAssetId(child);
	return id === 0 || id === "";
}

function readAttributes(child: Instance): Partial<SongAttributes> {
	const songLabel = `The song ${child.GetFullName()}`;
	const attributes = pickKnownKeys<SongAttributes>(child.GetAttributes(), ATTRIBUTE_RULES, songLabel, "Ignore");
	for (const [name, [isValid, expected]] of pairs(ATTRIBUTE_RULES)) {
		if (attributes[name] === undefined || isValid(attributes[name])) continue;
		warnOnce(`${songLabel} ignores its ${name} of ${formatValue(attributes[name])}: expected ${expected}.`);
		attributes[name] = undefined;
	}
	return attributes;
}

function formatExclusionWarning(item: Instance, cause: string): string {
	return `Showrunner excludes ${item.GetFullName()} from its playlist: ${cause}.`;
}

function readFolder(folder: Instance, needsLengths: boolean): Song[] {
	const entries = folder.GetChildren().mapFiltered((child, index) => {
		const id = getRawAssetId(child);
		const nestedSound = child.FindFirstChildWhichIsA("Sound", true);
		if (child.IsA("Folder") && child.GetChildren().isEmpty()) return undefined;
		if (id === undefined)
			warnOnce(formatExclusionWarning(child, `it is a ${child.ClassName}. ${SONG_FORMAT_HINT}`));
		else if (nestedSound !== undefined)
			warnOnce(formatExclusionWarning(nestedSound, `it is inside another song. ${SONG_FORMAT_HINT}`));
		if (id === undefined || isBlank(child)) return undefined;
		const soundId = parseAssetId(id);
		const { Length: length, Order: order = math.huge } = readAttributes(child);
		if (soundId === undefined || (needsLengths && length === undefined)) {
			const cause =
				soundId === undefined
					? `${formatValue(id)} is not an asset id`
					: "a synced playlist needs its Length attribute";
			warnOnce(formatExclusionWarning(child, cause));
			return undefined;
		}
		const title = isValidTitle(child.Name) && !DEFAULT_INSTANCE_NAMES.includes(child.Name) ? child.Name : undefined;
		const volume = child.IsA("Sound") ? child.Volume : DEFAULT_VOLUME;
		return {
			entry: { soundId, title, length, volume },
			index,
			order,
		};
	});
	if (entries.size() > MAX_TRACK_COUNT)
		warnOnce(`Showrunner plays only the first ${MAX_TRACK_COUNT} songs of ${folder.GetFullName()}.`);
	entries.sort((a, b) => (a.order === b.order ? a.index < b.index : a.order < b.order));
	return assignKeys(entries.mapFiltered(({ entry }, index) => (index < MAX_TRACK_COUNT ? entry : undefined)));
}

/** Returns the current songs, or throws. For a folder, `onChange` receives the songs after each change, until `stop`. */
export function openTrackSource(
	source: TrackSource,
	needsLengths: boolean,
	onChange: (songs: Song[]) => void,
): { songs: Song[]; stop?: () => void } {
	if (!typeIs(source, "Instance")) return { songs: parseTrackArray(source, needsLengths) };
	let isStopped = false;
	const warnAboutBlankSongs = (blankSongs: Instance[]): void => {
		for (const child of blankSongs)
			if (!isStopped && child.Parent === source && isBlank(child))
				warnOnce(formatExclusionWarning(child, "it has no id"));
	};
	const readSongs = (): Song[] => {
		const blankSongs = source.GetChildren().filter(isBlank);
		if (!blankSongs.isEmpty())
			spawnDetached(() => task.delay(BLANK_SONG_GRACE_SECONDS, warnAboutBlankSongs, blankSongs));
		return readFolder(source, needsLengths);
	};
	const songs = readSongs();
	const stopWatching = watchFolder(source, () => onChange(readSongs()));
	return {
		songs,
		stop: (): void => {
			isStopped = true;
			stopWatching();
		},
	};
}
