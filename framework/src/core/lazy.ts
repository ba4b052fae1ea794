// Lazy loading: a module runs on first use, so that a game pays only for the features that it uses.
import type { ReadonlySignal, SignalConnection } from "./signal";

/** `load` is a dynamic import. No framework module yields while loading, so the returned getter never yields. */
export function lazyImport<T extends defined>(load: () => Promise<T>): () => T {
	let loaded: T | undefined;
	return () => (loaded ??= load().expect());
}

/** Returns a proxy that calls `load` only when a handler connects or a thread waits. */
export function createLazySignal<Args extends unknown[]>(load: () => ReadonlySignal<Args>): ReadonlySignal<Args> {
	return {
		Connect(handler: (...args: Args) => void): SignalConnection {
			return load().Connect(handler);
		},
		Once(handler: (...args: Args) => void): SignalConnection {
			return load().Once(handler);
		},
		Wait(): LuaTuple<Args> {
			return load().Wait();
		},
	};
}

/** At most four parameters, because roblox-ts forwards a rest parameter through a table, which drops arguments after a nil. */
type ForwardableFunction<Call> = Call extends (...args: infer Args) => unknown
	? "4" extends keyof Args
		? never
		: "function"
	: never;

/** The member names and kinds of an API table. The engine's own signals cannot be proxied, and are excluded. */
export type ApiManifest<Api> = {
	readonly [Name in keyof Api as Api[Name] extends RBXScriptSignal ? never : Name]: Api[Name] extends Callback
		? ForwardableFunction<Api[Name]>
		: Api[Name] extends { Connect: unknown }
			? "signal"
			: ApiManifest<Api[Name]>;
};

type Members = Record<string, unknown>;

/**
 * Returns a table with all members of an API, which is loaded when one is first used. The table has no metatable,
 * because `pairs`, `table.clone` and TypeScript's spread would bypass it.
 */
export function createLazyProxy<Api>(
	manifest: ApiManifest<Api>,
	load: () => Api,
	engineSignals: Partial<Api> = {},
): Api {
	const members = { ...engineSignals } as Members;
	let loadedApi: Members | undefined;
	const getApi = (): Members => (loadedApi ??= load() as Members);
	for (const [name, kind] of pairs(manifest as Members)) {
		if (kind === "function") {
			// The API detects a colon call by receiving itself as the first argument, so it replaces the proxy there.
			members[name] = (first: unknown, second: unknown, third: unknown, fourth: unknown) =>
				(getApi()[name] as Callback)(first === members ? getApi() : first, second, third, fourth);
		} else if (kind === "signal") {
			members[name] = createLazySignal(() => getApi()[name] as ReadonlySignal<[]>);
		} else {
			members[name] = createLazyProxy(kind as ApiManifest<unknown>, () => getApi()[name]);
		}
	}
	return members as Api;
}
