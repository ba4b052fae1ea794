import { throwError } from "../../host/errors";
import { registerBehaviour } from "../../instances/behaviour";
import { toInstance, toOptionalInstance } from "../../instances/proxy";
import { getClassInfo, isKnownClass } from "../../instances/reflection";
import type { Node, World } from "../../object-model";

interface CloseCallbacks {
	readonly boundCallbacks: Callback[];
	/** Set during shutdown, when a callback starts as soon as it is bound. */
	startCallback?: (callback: Callback) => void;
}

/** Holds the functions passed to BindToClose. */
export function createCloseCallbacks(): CloseCallbacks {
	return { boundCallbacks: [] };
}

export function requireSide(world: World, side: World["side"], memberName: string): void {
	if (world.side !== side) throwError(`${memberName} can only be called from the ${side}`);
}

/** The services that the engine gives only to plugins. A game script gets nil. */
const PLUGIN_SERVICE_NAMES = new Set(
	"CoreGui CorePackages ExperienceAuthService PlayerEmulatorService PluginGuiService RobloxReplicatedStorage ScriptEditorService StudioService".split(
		" ",
	),
);

/** Returns false for a class that is not a service, even with a lowercase first letter. Throws if `name` is not a class. */
function isAvailableService(world: World, name: string): boolean {
	if (isKnownClass(name)) return getClassInfo(name).isService && (world.isEditor || !PLUGIN_SERVICE_NAMES.has(name));
	return isKnownClass(name.gsub("^%l", string.upper)[0])
		? false
		: throwError(`'${name}' is not a valid Service name`);
}

registerBehaviour("DataModel", {
	properties: {
		Workspace: { get: (node) => node.world.getService("Workspace") },
		CreatorId: { default: 0 },
		PlaceVersion: { get: (node) => (node.readProperty("PlaceId") === 0 ? 0 : 1) },
		PrivateServerId: { default: "" },
		PrivateServerOwnerId: { default: 0 },
	},
	methods: {
		GetService: ({ world }, name) =>
			(isAvailableService(world, name) ? toInstance(world.getService(name)) : undefined)!,
		FindService: ({ world }, name) =>
			isAvailableService(world, name) ? toOptionalInstance(world.findService(name)) : undefined,
		// As recorded in Studio, a running server never reports that it has loaded.
		IsLoaded: ({ world }) => world.isLoaded && (world.side === "client" || world.isEditor),
		BindToClose: (node: Node, callback) => {
			requireSide(node.world, "server", "BindToClose");
			const { boundCallbacks, startCallback } = node.world.getState(createCloseCallbacks);
			boundCallbacks.push(callback);
			startCallback?.(callback);
		},
	},
	events: ["Loaded", "Close", "ServerRestartScheduled"],
	hasInertEvents: true,
	aliases: {
		service: "GetService",
		workspace: "Workspace",
		VIPServerId: "PrivateServerId",
	},
});
