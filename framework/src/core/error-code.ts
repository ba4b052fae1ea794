// The codes of thrown errors. This module calls no engine API, so the rehearsal imports it too.

/** The category of a thrown error. It ends the message, as in `[Showrunner.InvalidArgument]`. */
export type ErrorCode =
	/** An argument, an option or a callback's result has the wrong type, or is out of range. */
	| "InvalidArgument"
	/** An options table has a key that the function does not accept. */
	| "UnknownOption"
	/** A function was called with a colon instead of a dot, or a method with a dot instead of a colon. */
	| "InvalidCall"
	/** A server function was called on a client, or the reverse. */
	| "WrongSide"
	/** The call is not valid in the current state: too early, too late or repeated. */
	| "InvalidState"
	/** No scene, queue, track or other object has the given name. */
	| "NotFound"
	/** The call requires a loaded scene, and there is none. */
	| "NoScene"
	/** A scene's instances, modules or cues are not valid. */
	| "InvalidScene"
	/** A size or count limit was exceeded. */
	| "LimitExceeded"
	/** The call came from a second copy of the framework, such as an Actor's. */
	| "SecondCopy"
	/** The place's settings or the engine do not support the call. */
	| "Unsupported"
	/** A Roblox service failed, in a function that cannot return a failure reason. */
	| "ServiceFailed"
	/** A wait reached its timeout, in a function that cannot return a failure reason. */
	| "TimedOut";

const CODE_PATTERN = " %[Showrunner%.(%a+)%]";

/** Returns the code of an error from `throwUsageError`, also after a prefix or a traceback was added. */
export function getErrorCode(thrown: unknown): ErrorCode | undefined {
	return tostring(thrown).match(CODE_PATTERN)[0] as ErrorCode | undefined;
}

/** Returns an error's message without its code, for display in a user interface. */
export function removeErrorCode(thrown: unknown): string {
	return tostring(thrown).gsub(CODE_PATTERN, "")[0];
}
