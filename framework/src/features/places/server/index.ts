// The server-side exports that the public API uses.
import { CopyBackend } from "./copies";
import { PlotBackend } from "./plots";
import { checkSettings, PlacesOptions } from "./settings";
import { PlaceService } from "./place-service";

export { limitCrossed, playerEntered, playerLeft, placeLoaded } from "./place-host";

/** Throws for invalid options, before anything has started. */
export function createPlaceService(options: PlacesOptions): { service: PlaceService; allowsRequests: boolean } {
	const settings = checkSettings(options);
	const backend = settings.plot === undefined ? new CopyBackend(settings) : new PlotBackend(settings.plot);
	const service = new PlaceService(backend, settings);
	return { service, allowsRequests: settings.allowRequests === true };
}
