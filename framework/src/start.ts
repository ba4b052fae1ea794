// The minimal startup work of each side, which runs before a game calls any feature.
import { ReplicatedFirst, RunService, ServerScriptService } from "@rbxts/services";

import { watchClientFeatures, connectFeatureRemote } from "./net/client-features";
import type { FeatureApis } from "./core/vm-bridge";
import { lazyImport, ApiManifest, createLazyProxy } from "./core/lazy";
import type { ConsoleState } from "./features/show/console-protocol";

const BRIDGE_NAME = "ShowrunnerHost";
/** The features that a later copy of the framework forwards to the first. */
const FORWARDED_FEATURES = ["Sequencer", "Show"];

const vmBridge = lazyImport(() => import("./core/vm-bridge"));
const featureApis: FeatureApis = {};

/** Returns a container that does not replicate. */
function getBridgeParent(): Instance {
	return RunService.IsServer() ? ServerScriptService : ReplicatedFirst;
}

/** The bridge to the first copy of the framework on this machine. Nil if this is the first copy. */
const bridge = getBridgeParent().FindFirstChild(BRIDGE_NAME) as BindableFunction | undefined;

/** Returns a feature's public API: a lazy proxy in the first copy, and a forwarding or throwing one in a later copy. */
export function exposeFeature<Api extends object>(
	name: string,
	manifest: ApiManifest<Api>,
	loadApi: () => Api,
	engineSignals: Partial<Api> = {},
): Api {
	if (bridge === undefined) return (featureApis[name] = createLazyProxy(manifest, loadApi, engineSignals));
	if (FORWARDED_FEATURES.includes(name))
		return vmBridge().createForwardingProxy(bridge, name, manifest, engineSignals) as Api;
	return vmBridge().createThrowingProxy(name, manifest) as Api;
}

export function exposeAdapters<Adapters extends object>(adapters: Adapters): Adapters {
	if (bridge === undefined) return adapters;
	return setmetatable({} as Adapters, { __index: (_, name) => vmBridge().throwSecondCopyError(`Compat.${name}`) });
}

function createBridge(): void {
	const bindable = new Instance("BindableFunction");
	bindable.Name = BRIDGE_NAME;
	bindable.Archivable = false;
	bindable.OnInvoke = (feature: string, name: string, first: unknown, second: unknown, third: unknown) =>
		vmBridge().handleBridgeCall(featureApis, feature, name, first, second, third);
	bindable.Parent = getBridgeParent();
}

export function startFramework(): void {
	// The command bar also runs modules while a place is being edited.
	if (!RunService.IsRunning() || bridge !== undefined) return;
	createBridge();
	// Not lazy, because players may join long before the first scene loads.
	if (RunService.IsServer()) {
		const { cleanUpSavedState, disableStoredSceneScripts } =
			import("./features/sequencer/server/startup-cleanup").expect();
		cleanUpSavedState();
		disableStoredSceneScripts();
		import("./cloud/shutdown").expect().watchForShutdown();
	}
	if (!RunService.IsClient()) return;
	watchClientFeatures({
		Sequencer: (isJoining) =>
			import("./features/sequencer/client/client-sequencer").expect().startClientSequencer(isJoining),
		AudienceStats: () => import("./features/show/audience-stats/client").expect().watchStatsRequests(),
		Announcements: (isJoining) =>
			import("./features/show/client/announcement-banner").expect().startAnnouncementBanner(isJoining),
		CharacterPlacement: () => import("./net/character-placement/client").expect().watchPlacements(),
		Music: () => import("./features/music/client/start-playback").expect().startPlaylistPlayback(),
		Pads: () => import("./features/pads/client/panel").expect().startPadPanel(),
		Entry: () => import("./features/characters/entry/client/start-screen").expect().syncStartScreen(),
		Visibility: () => import("./features/characters/visibility/client/viewer").expect().syncServerRules(),
		Console: () =>
			connectFeatureRemote<ConsoleState | undefined>("Console", (state) =>
				import("./features/show/client/console").expect().applyConsoleState(state),
			),
	});
}
