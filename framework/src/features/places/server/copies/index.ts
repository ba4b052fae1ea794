// The backend that gives each owner a copy of a template place, through AssetService.
import { AssetService } from "@rbxts/services";

import { throwInvalidArgument } from "../../../../core/errors";
import type { Outcome } from "../../../../core/outcome";
import { createPlayerScaledLimit } from "../../../../cloud/service-queues";
import { RequestQueue } from "../../../../cloud/request-queue";
import { FailureLogger } from "../../../../core/logger";
import type { PlacesOptions } from "../settings";
import type { PlaceAddress, PlaceBackend, PlaceSite, PlaceSiteEvents } from "../../types";
import { CopySite } from "./copy-site";
import { readSavedAccess, writeSavedAccess } from "./saved-access";

const MAX_PLACE_NAME_LENGTH = 50;
const CREATE_HINT =
	"If it keeps failing, open the template place's settings on the Creator Dashboard and allow it to be copied through " +
	"the Create Place API. The template has to belong to this experience's owner.";

/**
 * Roblox's former limit was 5 a minute plus one for each player. A call that threw may have created a place, so the queue
 * never retries. Its timeout lasts for almost the remainder of the creation lease.
 */
const createQueue = new RequestQueue({
	name: "Showrunner's place creation queue",
	limit: createPlayerScaledLimit(4, 1),
	concurrency: 64,
	onError: "fail",
	timeout: 170,
});
const createFailureLogger = new FailureLogger();

function getCopyKey(placeId: number): string {
	return "copy/%d".format(placeId);
}

function isValidPlaceName(name: unknown): boolean {
	const length = typeIs(name, "string") ? utf8.len(name)[0] : undefined;
	return typeIs(length, "number") && length >= 1 && length <= MAX_PLACE_NAME_LENGTH;
}

export class CopyBackend implements PlaceBackend {
	readonly name = "copy";
	readonly needsCreationLease = true;
	readonly worksInStudio = false;
	readonly savedAccess = { read: readSavedAccess, write: writeSavedAccess };

	constructor(private readonly settings: PlacesOptions) {}

	getServerKey(): string | undefined {
		const { templatePlaceId, lobbyPlaceId } = this.settings;
		return game.PlaceId === templatePlaceId || game.PlaceId === lobbyPlaceId ? undefined : getCopyKey(game.PlaceId);
	}

	acceptsAddress(): boolean {
		return true;
	}

	createAddress(
		owner: Player,
		shouldContinue: () => boolean,
	): Outcome<"CreateFailed" | "Left", { address: PlaceAddress }> {
		const { templatePlaceId, placeName } = this.settings;
		let hasQueueReturned = false;
		const outcome = createQueue.call(() => {
			const name = placeName?.(owner) ?? `${owner.Name}'s place`;
			if (!isValidPlaceName(name))
				throwInvalidArgument(
					"The result of placeName",
					`a string of 1 to ${MAX_PLACE_NAME_LENGTH} Unicode code points`,
					name,
				);
			const createdPlaceId = shouldContinue() ? AssetService.CreatePlaceAsync(name, templatePlaceId!) : undefined;
			if (hasQueueReturned)
				warn(
					`Showrunner received place ${createdPlaceId} for user ${owner.UserId} after the request timed out. The place is unused.`,
				);
			return createdPlaceId;
		});
		hasQueueReturned = true;
		createFailureLogger.recordOutcome(outcome, `copy place ${templatePlaceId} for ${owner.Name}`, CREATE_HINT);
		if (!outcome.ok) {
			const message = `Roblox did not copy place ${templatePlaceId}: ${outcome.message}. ${CREATE_HINT}`;
			return { ok: false, reason: "CreateFailed", message };
		}
		const placeId = outcome.value;
		if (placeId !== undefined) return { ok: true, address: { placeId, serverKey: getCopyKey(placeId) } };
		if (owner.Parent === undefined) return { ok: false, reason: "Left" };
		return { ok: false, reason: "CreateFailed", message: "This server is creating too many places." };
	}

	createSite(ownerId: number, _siteIndex: number, events: PlaceSiteEvents): PlaceSite {
		return new CopySite(ownerId, getCopyKey(game.PlaceId), events);
	}
}
