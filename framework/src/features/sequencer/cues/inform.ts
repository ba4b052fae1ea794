// Converts the arguments of Schema:inform to a cleanup function.
import { formatValue, throwUsageError } from "../../../core/errors";
import { cancelThread } from "./callback-invoker";

/** Tried in this order if no cleanup argument is given. */
const DEFAULT_CLEANUP_METHODS = ["Destroy", "destroy", "Disconnect", "disconnect", "Clean", "clean"];

function findMethod(resource: unknown, name: string): Callback | undefined {
	// Indexing an Instance with an unknown name throws.
	const [exists, method] = pcall(() => (resource as Record<string, unknown>)[name]);
	return exists && typeIs(method, "function") ? method : undefined;
}

/** `cleanup` is a function, the name of a method of `resource`, or nil. Throws if `resource` cannot be cleaned up. */
export function createCleanup(resource: unknown, cleanup: unknown): () => void {
	if (typeIs(cleanup, "function")) return () => cleanup(resource);
	if (cleanup !== undefined) {
		const method = typeIs(cleanup, "string") ? findMethod(resource, cleanup) : undefined;
		if (method !== undefined) return () => method(resource);
		throwUsageError(
			"InvalidScene",
			`Schema:inform cannot clean up ${formatValue(resource)} with ${formatValue(cleanup)}. Pass a function, or the name of one of its methods.`,
		);
	}
	if (typeIs(resource, "function")) return () => resource();
	if (typeIs(resource, "thread")) return () => cancelThread(resource);
	const method = DEFAULT_CLEANUP_METHODS.mapFiltered((name) => findMethod(resource, name))[0];
	if (method !== undefined) return () => method(resource);
	return throwUsageError(
		"InvalidScene",
		`Schema:inform cannot clean up ${formatValue(resource)}. Pass a connection, an instance or a function, or a table and the name of its cleanup method.`,
	);
}
