// Validates a playlist's options, and applies their defaults.
import { ReplicatedStorage, ServerStorage, SoundService, Workspace } from "@rbxts/services";

import { checkAssetId } from "../../../core/asset-id";
import { checkSeconds, throwInvalidArgument, throwUsageError } from "../../../core/errors";
import { normalizeKeys } from "../../../core/options";
import { checkPermissions, Permissions } from "../../../net/permissions";
import { coerceBoolean, coerceChoice, coerceSeconds, fuzzyMatch } from "../../../core/parsing";
import { MUSIC_COMMANDS } from "../chat-line";
import { checkNumberInRange, checkBoolean, MAX_VOLUME } from "../arguments";
import type { MusicCommand, PlaylistOptions, RepeatMode, SongRequestOptions, TrackSource } from "../types";
import { MIN_TRACK_SECONDS } from "./tracks";

type DefaultedOptionName = "shuffle" | "repeatMode" | "gap" | "crossfade" | "volume" | "underScenes" | "synced";

export interface PlaylistSettings extends Required<
	Pick<PlaylistOptions, DefaultedOptionName | "fallbackLength" | "loadTimeout">
> {
	name?: string;
	tracks: TrackSource;
	emitter?: Instance;
	blacklist: Set<string>;
	permissions: Permissions;
	requests: Required<SongRequestOptions>;
	playersMayRequest: boolean;
	voteSkip?: number;
	commands: readonly MusicCommand[];
}

const CALL_NAME = "Music.createPlaylist";
const REPEAT_MODES: RepeatMode[] = ["Off", "One", "All"];
const SONGS_FOLDER_NAME = "Songs";
const OPTION_NAMES =
	"name tracks shuffle repeatMode gap crossfade volume underScenes emitter synced fallbackLength loadTimeout blacklist permissions requests voteSkip commands".split(
		" ",
	);

const getOptionLabel = (name: string): string => `The option ${name} of ${CALL_NAME}`;

export function checkRepeatMode(input: RepeatMode, label: string): RepeatMode {
	const mode = coerceChoice(input, REPEAT_MODES);
	return REPEAT_MODES.includes(mode) ? mode : throwInvalidArgument(label, '"Off", "One" or "All"', input);
}

function checkArray<T>(value: readonly T[], name: string): readonly T[] {
	return typeIs(value, "table") ? value : throwInvalidArgument(getOptionLabel(name), "an array", value);
}

function parseRequestLimits(requests: PlaylistOptions["requests"] = false): PlaylistSettings["requests"] {
	const input = typeIs(requests, "boolean") ? {} : requests;
	if (!typeIs(input, "table"))
		throwInvalidArgument(getOptionLabel("requests"), "a boolean or a table of limits", input);
	const limits = normalizeKeys(input, ["perPlayer", "maxLength", "listedOnly"], getOptionLabel("requests"));
	const { perPlayer = 2, maxLength = 600, listedOnly = false } = limits;
	return {
		perPlayer: checkNumberInRange(perPlayer, 1, math.huge, getOptionLabel("requests.perPlayer")),
		maxLength: checkSeconds(maxLength, getOptionLabel("requests.maxLength")),
		listedOnly: checkBoolean(listedOnly, getOptionLabel("requests.listedOnly")),
	};
}

function parseCommands(commands: PlaylistOptions["commands"] = false): readonly MusicCommand[] {
	if (typeIs(commands, "boolean")) return commands ? MUSIC_COMMANDS : [];
	return checkArray(commands, "commands")
		.map((command) => coerceChoice(command, MUSIC_COMMANDS))
		.map((command) =>
			MUSIC_COMMANDS.includes(command)
				? command
				: throwInvalidArgument(
						getOptionLabel("commands"),
						`only the commands ${MUSIC_COMMANDS.join(", ")}`,
						command,
					),
		);
}

function parsePermissions(rules: Permissions | undefined): Permissions {
	if (rules === undefined) return {};
	const permissions = checkPermissions(rules, CALL_NAME);
	if (permissions.placeIDs === undefined)
		throwUsageError(
			"InvalidArgument",
			`${getOptionLabel("permissions")} has no placeIDs, so it permits nobody. Add placeIDs = { game.PlaceId }.`,
		);
	return permissions;
}

function rejectConflictingOptions({
	gap,
	crossfade,
	synced,
	repeatMode,
	playersMayRequest,
	voteSkip,
}: PlaylistSettings): void {
	if (gap > 0 && crossfade > 0)
		throwUsageError("InvalidArgument", `${CALL_NAME} got both a gap and a crossfade. Set only one of them.`);
	if (synced && (repeatMode !== "All" || playersMayRequest || voteSkip !== undefined))
		throwUsageError(
			"InvalidArgument",
			"A synced playlist depends only on the wall clock. Remove repeatMode, requests and voteSkip, or remove synced.",
		);
}

function findSongsFolder(): Instance {
	const names = ServerStorage.GetChildren().map(({ Name }) => Name);
	const name = names.includes(SONGS_FOLDER_NAME)
		? SONGS_FOLDER_NAME
		: fuzzyMatch().findNormalizedMatch(SONGS_FOLDER_NAME, names);
	if (name !== undefined) return ServerStorage.FindFirstChild(name)!;
	const similarInstance = [ServerStorage, ReplicatedStorage, SoundService, Workspace].mapFiltered((service) =>
		service.GetChildren().find(({ Name }) => fuzzyMatch().findNearest(Name, [SONGS_FOLDER_NAME]) !== undefined),
	)[0] as Instance | undefined;
	const suggestion = similarInstance === undefined ? "" : ` Did you mean ${similarInstance.GetFullName()}?`;
	throwUsageError(
		"NotFound",
		`${CALL_NAME} has no tracks.${suggestion} Set the option tracks, or add a folder named ${SONGS_FOLDER_NAME} to ServerStorage.`,
	);
}

export function parsePlaylistOptions(input: PlaylistOptions): PlaylistSettings {
	const options = normalizeKeys(input, OPTION_NAMES, CALL_NAME);
	const requests = coerceBoolean(options.requests);
	const { emitter, voteSkip, blacklist = [] } = options;
	if (
		emitter !== undefined &&
		!(typeIs(emitter, "Instance") && (emitter.IsA("BasePart") || emitter.IsA("Attachment")))
	)
		throwInvalidArgument(getOptionLabel("emitter"), "a BasePart or an Attachment", emitter);
	const settings: PlaylistSettings = {
		name: options.name,
		tracks: options.tracks ?? findSongsFolder(),
		shuffle: checkBoolean(options.shuffle ?? false, getOptionLabel("shuffle")),
		repeatMode: checkRepeatMode(options.repeatMode ?? "All", getOptionLabel("repeatMode")),
		gap: checkSeconds(options.gap ?? 0, getOptionLabel("gap")),
		crossfade: checkSeconds(options.crossfade ?? 0, getOptionLabel("crossfade")),
		volume: checkNumberInRange(options.volume ?? 1, 0, MAX_VOLUME, getOptionLabel("volume")),
		underScenes: checkNumberInRange(options.underScenes ?? 0.1, 0, 1, getOptionLabel("underScenes")),
		emitter,
		synced: checkBoolean(options.synced ?? false, getOptionLabel("synced")),
		fallbackLength: checkNumberInRange(
			coerceSeconds(options.fallbackLength ?? 180),
			MIN_TRACK_SECONDS,
			math.huge,
			getOptionLabel("fallbackLength"),
		),
		loadTimeout: checkNumberInRange(coerceSeconds(options.loadTimeout ?? 15), 1, 60, getOptionLabel("loadTimeout")),
		blacklist: new Set(checkArray(blacklist, "blacklist").map((id) => checkAssetId(id, "An id in the blacklist"))),
		permissions: parsePermissions(options.permissions),
		requests: parseRequestLimits(requests),
		playersMayRequest: (requests ?? false) !== false,
		voteSkip:
			voteSkip === undefined ? undefined : checkNumberInRange(voteSkip, 0.01, 1, getOptionLabel("voteSkip")),
		commands: parseCommands(coerceBoolean(options.commands)),
	};
	rejectConflictingOptions(settings);
	return settings;
}
