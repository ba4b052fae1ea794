// The original's methods throw when a store call fails, because they have no failure result.
import { throwUsageError } from "../../core/errors";

/** `operation` follows "could not". `cause` is the message of the failed outcome. */
export function throwStoreError(callName: string, operation: string, cause?: string): never {
	const details = cause === undefined ? "" : ` Cause: ${cause}`;
	throwUsageError("ServiceFailed", `${callName} could not ${operation}. Try again later.${details}`);
}
