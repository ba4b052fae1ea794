// Minor members of many classes, and legacy aliases.
import { Enums } from "../../datatypes/enums";
import { sharedTableLibrary } from "../../datatypes/shared-table";
import { pack } from "../../host/varargs";
import { Behaviour, registerBehaviour } from "../../instances/behaviour";
import { toInstance, toOptionalInstance } from "../../instances/proxy";
import { FRAME_SECONDS } from "../../runtime/settings";

/** Roblox's core scripts create these services, so a game's scripts can index them by name. */
const LAZY_SERVICE_NAMES = new Set(
	`AdService AnalyticsService AssetService AvatarEditorService GamePassService GamepadService GroupService HapticService
	JointsService LogService PathfindingService PointsService PolicyService ProximityPromptService SocialService Stats
	TestService UserService VoiceChatService VRService`
		.gsub("%s+", " ")[0]
		.split(" "),
);

registerBehaviour("DataModel", {
	createLazyChild: ({ world }, name) => {
		if (name === "Script Context" || name === "Teleport Service") return world.getService(name.gsub(" ", "")[0]);
		const isNetwork = name === (world.side === "server" ? "NetworkServer" : "NetworkClient") && !world.isEditor;
		return isNetwork || LAZY_SERVICE_NAMES.has(name) ? world.getService(name) : undefined;
	},
	untypedMethods: { IsGearTypeAllowed: () => false },
	properties: { lighting: { get: (root) => root.world.getService("Lighting") } },
	aliases: { VIPServerOwnerId: "PrivateServerOwnerId" },
});

registerBehaviour("Instance", {
	// Style sheets are not simulated.
	untypedMethods: {
		GetStyled: (node, name: string) => (toInstance(node) as unknown as Record<string, unknown>)[name],
	},
});

registerBehaviour("Stats", {
	properties: {
		InstanceCount: { get: (node) => node.world.root.getDescendants().size() },
		FrameTime: { default: FRAME_SECONDS },
	},
	methods: { GetTotalMemoryUsageMb: () => 0, GetMemoryUsageMbForTag: () => 0 },
});

registerBehaviour("ContentProvider", { properties: { BaseUrl: { default: "https://www.roblox.com/" } } });
registerBehaviour("Lighting", {
	methods: { GetMoonPhase: () => 0.75 },
	aliases: { getMinutesAfterMidnight: "GetMinutesAfterMidnight", setMinutesAfterMidnight: "SetMinutesAfterMidnight" },
});
registerBehaviour("Players", { aliases: { getPlayerFromCharacter: "GetPlayerFromCharacter" } });
registerBehaviour("Player", {
	properties: { DataReady: { default: true } },
	methods: { WaitForDataReady: () => true },
	aliases: { isFriendsWith: "IsFriendsWith", waitForDataReady: "WaitForDataReady" },
});
registerBehaviour("Model", { aliases: { move: "MoveTo" } });
registerBehaviour("Terrain", {
	aliases: { WorldToCellPreferEmpty: "WorldToCell", WorldToCellPreferSolid: "WorldToCell" },
});
registerBehaviour("SoundService", {
	untypedMethods: { GetListener: () => $tuple(Enums.ListenerType.Camera, undefined) },
});
registerBehaviour("WorldRoot", {
	methods: {
		IsRegion3Empty: (root, region, ignoredInstance) =>
			toInstance<WorldRoot>(root).FindPartsInRegion3(region, ignoredInstance, 1).isEmpty(),
		IsRegion3EmptyWithIgnoreList: (root, region, ignoredInstance) =>
			toInstance<WorldRoot>(root).FindPartsInRegion3WithIgnoreList(region, ignoredInstance, 1).isEmpty(),
	},
	aliases: { findPartOnRay: "FindPartOnRay", findPartsInRegion3: "FindPartsInRegion3" },
});

// TestService messages go to the normal output.
registerBehaviour("TestService", {
	untypedMethods: {
		Message: (node, text: unknown) => node.world.log("print", `TestService: ${text}`),
		Error: (node, text: unknown) => node.world.log("error", `TestService: ${text}`),
	},
});

function createValueRegistry(): Map<string, unknown> {
	return new Map();
}

registerBehaviour("SharedTableRegistry", {
	untypedMethods: {
		GetSharedTable: (node, name: string) => {
			const tables = node.getState(createValueRegistry);
			if (!tables.has(name)) tables.set(name, sharedTableLibrary.new());
			return tables.get(name);
		},
		SetSharedTable: (node, name: string, value: unknown) => {
			node.getState(createValueRegistry).set(name, value);
		},
	},
});

// The settings are lost on teleport, whereas the engine preserves them.
registerBehaviour("TeleportService", {
	untypedMethods: {
		GetTeleportSetting: (node, name: string) => node.getState(createValueRegistry).get(name),
		SetTeleportSetting: (node, name: string, value: unknown) => {
			node.getState(createValueRegistry).set(name, value);
		},
	},
});

registerBehaviour("MaterialService", {
	methods: {
		GetMaterialVariant: (service, material, name) =>
			toOptionalInstance(
				service
					.getDescendants()
					.find((node) => node.name === name && node.readProperty("BaseMaterial") === material),
			)!,
	},
});

const CONSTRAINED_VALUE_BEHAVIOUR: Pick<Behaviour<unknown>, "properties" | "aliases"> = {
	properties: {
		Value: {
			get: (node) => node.readProperty("value"),
			set: (node, requested: number) => {
				const [min, max] = [node.readProperty<number>("MinValue"), node.readProperty<number>("MaxValue")];
				const value = math.max(min, math.min(requested, max));
				if (value === node.readProperty("value")) return;
				node.writeProperty("value", value);
				node.firePropertyChanged("Value");
				node.fireEvent("Changed", pack(value));
			},
		},
	},
	aliases: { ConstrainedValue: "Value", changed: "Changed" },
};

registerBehaviour("IntConstrainedValue", CONSTRAINED_VALUE_BEHAVIOUR);
registerBehaviour("DoubleConstrainedValue", CONSTRAINED_VALUE_BEHAVIOUR);
