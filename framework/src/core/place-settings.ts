// Warnings about place settings that a feature depends on, and that scripts cannot change.
import { warnOnce } from "./logger";

/** Warns once of the `consequence` of a setting's current value, and names the value to set. */
export function warnAboutSetting(setting: string, consequence: string, expectedValue: string): void {
	warnOnce(`Showrunner: ${consequence}. In Studio, set ${setting} to ${expectedValue}.`);
}
