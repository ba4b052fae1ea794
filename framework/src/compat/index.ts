// Adapters with the APIs of the modules that Showrunner replaces. Each is loaded on first access, like a `require`.
import { RunService } from "@rbxts/services";

interface Adapters {
	/** The API of the community module MatchmakingService, on Matchmaking and Ratings. */
	readonly MatchmakingService: typeof import("./matchmaking-service").MatchmakingService;
	/** The API of the community module Messenger, on Messaging. */
	readonly Messenger: typeof import("./messenger").Messenger;
	/** The API of the community module PartyService. Accessing it on the server starts it. */
	readonly PartyService: typeof import("./party-service").PartyService;
	/** The API of the community module OOP Party System V2. Accessing it on the server starts it. */
	readonly PartySystem: typeof import("./party-system").PartySystem;
	/** The API of the community module RequestQueue, on Requests. */
	readonly RequestQueue: typeof import("./request-queue").RequestQueue;
}

type AdapterLoaders = { readonly [Name in keyof Adapters]: () => Adapters[Name] };

const LOADERS: AdapterLoaders = {
	MatchmakingService: () => import("./matchmaking-service").expect().MatchmakingService,
	Messenger: () => import("./messenger").expect().Messenger,
	RequestQueue: () => import("./request-queue").expect().RequestQueue,
	PartyService: () => {
		const adapter = import("./party-service").expect();
		startOnServer(adapter.startPartyService);
		return adapter.PartyService;
	},
	PartySystem: () => {
		const adapter = import("./party-system").expect();
		startOnServer(adapter.startPartySystem);
		return adapter.PartySystem;
	},
};
/** Iterating over `Compat` yields only these adapters, because accessing them has no side effects. */
const PASSIVE_ADAPTER_NAMES = ["MatchmakingService", "Messenger", "RequestQueue"] as const;

function startOnServer(start: () => void): void {
	if (RunService.IsServer()) import("../core/spawn-detached").expect().spawnDetached(start);
}

const loadedAdapters = new Map<unknown, unknown>();

function getAdapter(name: unknown): unknown {
	const load = LOADERS[name as keyof Adapters] as (() => unknown) | undefined;
	if (load !== undefined && !loadedAdapters.has(name)) loadedAdapters.set(name, load());
	return loadedAdapters.get(name);
}

/** Each member replaces the return value of the module with the same name. */
export const Compat: Adapters = setmetatable(
	{} as Adapters,
	{
		__index: (_: Adapters, name: unknown) => getAdapter(name),
		__iter: () => $tuple(next, new Map(PASSIVE_ADAPTER_NAMES.map((name) => [name, getAdapter(name)]))),
	} as LuaMetatable<Adapters>,
);
