// Teleport data which says that the sending server has checked a guest's access. It can be forged, so it never admits
// anyone: it only lets the guest stay connected while the destination checks the stored access level.
import { t } from "@rbxts/t";

import { getServerTime } from "../../../core/clock";
import { readProvidedValue, registerDataProvider } from "../../teleports/internal";
import type { PlaceAccess } from "../types";

export interface GuestPass {
	ownerId: number;
	/** The access level that the guest satisfied. */
	access: PlaceAccess;
	/** Unix seconds. */
	issuedAt: number;
}

const PROVIDER_NAME = "placePass";
/** It exceeds a teleport with its retries. */
const PASS_TTL_SECONDS = 300;
const MAX_CLOCK_SKEW_SECONDS = 10;

const isGuestPass = t.interface({ ownerId: t.number, access: t.literal("Friends", "Everyone"), issuedAt: t.number });
const passesByPlayer = new Map<Player, GuestPass>();
let isRegistered = false;

/** Attaches a pass to the teleports of `guests` that `teleport` starts, and returns its result. */
export function withGuestPasses<T>(guests: Player[], ownerId: number, access: PlaceAccess, teleport: () => T): T {
	if (!isRegistered)
		registerDataProvider({
			name: PROVIDER_NAME,
			provideData: (players) => ({
				values: new Map(
					players
						.filter((player) => passesByPlayer.has(player))
						.map((player) => [player, passesByPlayer.get(player)!]),
				),
			}),
		});
	isRegistered = true;
	for (const guest of guests) passesByPlayer.set(guest, { ownerId, access, issuedAt: getServerTime() });
	try {
		return teleport();
	} finally {
		for (const guest of guests) passesByPlayer.delete(guest);
	}
}

/** Returns the pass for the place of `ownerId` with which `player` arrived, unless it has expired. */
export function readGuestPass(player: Player, ownerId: number): GuestPass | undefined {
	const pass = readProvidedValue(player, PROVIDER_NAME);
	if (!isGuestPass(pass) || pass.ownerId !== ownerId) return undefined;
	const ageSeconds = getServerTime() - pass.issuedAt;
	return ageSeconds >= -MAX_CLOCK_SKEW_SECONDS && ageSeconds <= PASS_TTL_SECONDS ? pass : undefined;
}
