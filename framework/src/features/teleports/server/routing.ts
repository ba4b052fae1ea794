// Selects the server of a teleport: reserves servers, and converts between routing options and TeleportOptions.
import { HttpService } from "@rbxts/services";

import type { Destination, ReservedServer, RoutingOptions } from "../types";

/** `@rbxts/types` lacks `ForcePublicServer`. */
type EngineOptions = TeleportOptions & { ForcePublicServer: boolean };

/** Distinguishes an access code that contains a `ReservedServerId` from one that Roblox issued. */
export const ACCESS_CODE_PREFIX = "id:";

/** Does not yield or fail: Roblox creates the server at the first teleport to its id. */
export function createReservedServer(
	placeId: number,
	privateServerId = HttpService.GenerateGUID(false),
): ReservedServer {
	return { accessCode: `${ACCESS_CODE_PREFIX}${placeId}:${privateServerId}`, privateServerId };
}

/**
 * Returns the `ReservedServerId` in an access code from `createReservedServer`. Returns nil for any other code, and for one of
 * another place: Roblox then rejects it, instead of starting a second server with that id.
 */
export function parseAccessCode(accessCode: string | undefined, placeId: number): string | undefined {
	return accessCode?.match(`^${ACCESS_CODE_PREFIX}${placeId}:(.+)$`)[0] as string | undefined;
}

export function createDestination(options: RoutingOptions & { placeId: number }): Destination {
	const { placeId, accessCode, jobId, vipServerId, forcePublicServer } = options;
	const reservedServerId =
		options.reserve === true
			? createReservedServer(placeId).privateServerId
			: (options.reservedServerId ?? parseAccessCode(accessCode, placeId));
	return reservedServerId === undefined
		? { placeId, accessCode, jobId, vipServerId, forcePublicServer }
		: { placeId, reservedServerId };
}

/** Returns the id or code that identifies the server of `destination`, or nil if Roblox chooses the server. */
export function getServerKey({ reservedServerId, accessCode, vipServerId, jobId }: Destination): string | undefined {
	return reservedServerId ?? accessCode ?? vipServerId ?? jobId;
}

/** Sets one routing field at most, because Roblox rejects any combination. */
export function createTeleportOptions(destination: Destination): TeleportOptions {
	const { reservedServerId, accessCode, vipServerId, jobId, forcePublicServer } = destination;
	const options = new Instance("TeleportOptions") as EngineOptions;
	if (reservedServerId !== undefined) options.ReservedServerId = reservedServerId;
	// eslint-disable-next-line showrunner/engine-members -- the only way into a server whose access code Roblox issued
	else if (accessCode !== undefined) options.ReservedServerAccessCode = accessCode;
	else if (vipServerId !== undefined) options.VipServerId = vipServerId;
	else if (jobId !== undefined) options.ServerInstanceId = jobId;
	else if (forcePublicServer === true) options.ForcePublicServer = true;
	return options;
}

function convertEmptyToNil(text: string): string | undefined {
	return text === "" ? undefined : text;
}

/** Returns every routing field of a caller's TeleportOptions, the deprecated ones included. */
export function readRoutingOptions(options: TeleportOptions): RoutingOptions {
	return {
		// eslint-disable-next-line showrunner/engine-members -- the caller may have set it
		reserve: options.ShouldReserveServer,
		reservedServerId: convertEmptyToNil(options.ReservedServerId),
		// eslint-disable-next-line showrunner/engine-members -- the caller may have set it
		accessCode: convertEmptyToNil(options.ReservedServerAccessCode),
		vipServerId: convertEmptyToNil(options.VipServerId),
		jobId: convertEmptyToNil(options.ServerInstanceId),
		forcePublicServer: (options as EngineOptions).ForcePublicServer,
	};
}
