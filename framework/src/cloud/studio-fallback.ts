// In Studio the cloud services may be unavailable, and Play must still work. A live server never uses a fallback.
import { RunService } from "@rbxts/services";

import { logOnce } from "../core/logger";

const ACCESS_DENIED_PATTERNS = [
	"StudioAccessToApisNotAllowed",
	"Studio access to APIs",
	"^403",
	"AccessDenied",
	"UnpublishedPlace",
	"must publish",
];

/** Returns whether this is a Studio playtest of an unpublished place. */
export function isUnpublishedStudio(): boolean {
	return RunService.IsStudio() && game.GameId === 0;
}

/** Returns whether `errorMessage` means that Studio has no access to the cloud services. */
export function isStudioAccessError(errorMessage: unknown): boolean {
	return (
		RunService.IsStudio() &&
		ACCESS_DENIED_PATTERNS.some((pattern) => tostring(errorMessage).find(pattern)[0] !== undefined)
	);
}

/** Logs once which fallback replaces a service. */
export function logFallback(message: string): void {
	logOnce(print, `Showrunner: ${message}`);
}
