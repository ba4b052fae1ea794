// An adapter with the API of the community's MatchmakingService. Its methods are split over a chain of subclasses, with one
// file for each subject: settings, ratings, queueing, games, players.
import { formatValue, requireServer, throwUsageError } from "../../core/errors";
import { warnOnce } from "../../core/logger";
import { formatSuggestion } from "../../core/parsing";
import { spawnDetached } from "../../core/spawn-detached";
import { Service } from "./players";
import type { ServiceOptions } from "./types";

const BOOLEAN_OPTIONS = ["DisableRatingSystem", "DisableExpansions", "DisableGlobalEvents"];

/** Warns instead of throwing, so that a script with an invalid option still gets the service. */
function parseOptions(options: unknown, existingOptions?: ServiceOptions): ServiceOptions {
	const parsedOptions = new Map<string, unknown>();
	for (const [key, value] of (typeIs(options, "table") ? options : {}) as Map<string, unknown>) {
		const isEnabled = value !== false;
		if (key === "MajorVersion") {
			if (value !== "v2")
				warn(
					`MatchmakingService supports only the MajorVersion "v2", got ${formatValue(value)}. Use GetGameData and GetUserData instead of teleport data.`,
				);
		} else if (!BOOLEAN_OPTIONS.includes(key)) {
			const knownKeys = [...BOOLEAN_OPTIONS, "MajorVersion"];
			warnOnce(
				`MatchmakingService has no option ${formatValue(key)}.${formatSuggestion(key, knownKeys)} Valid options: ${knownKeys.join(", ")}.`,
			);
		} else if (
			existingOptions !== undefined &&
			(existingOptions[key as keyof ServiceOptions] === true) !== isEnabled
		) {
			warn(
				`MatchmakingService's option ${key} is ignored, because the service exists already. Pass it to the first GetSingleton on this server.`,
			);
		} else parsedOptions.set(key, isEnabled);
	}
	return parsedOptions as ServiceOptions;
}

interface Module {
	/** The version of MatchmakingService whose API this adapter implements. */
	readonly Version: string;
	/** The service. Nil before the first `GetSingleton`. */
	Singleton?: Service;
	/**
	 * Server. Returns the server's one service, and creates it on the first call. Does not yield.
	 * @param options Applied only by the first call.
	 * @returns The service.
	 * @example
	 * local service = Showrunner.Compat.MatchmakingService.GetSingleton({ DisableRatingSystem = true })
	 * print(service.MaxPartySkillGap)
	 */
	GetSingleton: (options?: ServiceOptions) => Service;
	/**
	 * Server. Always throws. Use `GetSingleton`.
	 * @returns Never returns.
	 * @example
	 * print(pcall(Showrunner.Compat.MatchmakingService.new))
	 */
	new: () => never;
}

/** The replacement for the value of `require(MatchmakingService)`. */
export const MatchmakingService: Module = {
	Version: "2.1.0",
	GetSingleton: (firstArgument?: unknown, secondArgument?: unknown): Service => {
		requireServer("MatchmakingService.GetSingleton");
		const options = parseOptions(
			firstArgument === MatchmakingService ? secondArgument : firstArgument,
			MatchmakingService.Singleton?.Options,
		);
		if (MatchmakingService.Singleton !== undefined) return MatchmakingService.Singleton;
		const service = (MatchmakingService.Singleton = new Service(options));
		// The original's manual lets a script set the field instead of calling SetIsGameServer.
		spawnDetached(() => task.defer(() => service.IsGameServer && service.host()));
		return service;
	},
	new: (): never =>
		throwUsageError(
			"InvalidCall",
			"A server has one MatchmakingService. Use MatchmakingService.GetSingleton(options).",
		),
};
