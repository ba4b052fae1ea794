import { currentExecution } from "./step-meter";

/** Throws as the engine does: a plain string without a source position. */
export function throwError(message: string): never {
	error(message, 0);
}

/** Records and throws an error for a Roblox feature that the simulator does not support. */
export function throwNotSimulated(feature: string): never {
	currentExecution.host?.recordUnsupported(feature);
	return throwError(`not simulated: ${feature}`);
}

/** Returns the first line of a Lune error, which is userdata that includes a traceback. */
export function getFirstLine(cause: unknown): string {
	return tostring(cause).split("\n")[0];
}
