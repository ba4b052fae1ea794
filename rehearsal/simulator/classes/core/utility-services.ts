// CollectionService, Debris, HttpService and ContentProvider.
import { checkType } from "../../datatypes/define";
import { Enums } from "../../datatypes/enums";
import { generateGuid } from "../../datatypes/random";
import { throwError } from "../../host/errors";
import { decodeJson, encodeJson } from "../../host/json";
import { pack, withPackedRest } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import { checkStringArgument } from "../../instances/method-arguments";
import { findNode, checkNodeArgument, toInstances } from "../../instances/proxy";
import { createTagIndex, getTaggedNodes, getTags, hasTag, setTag } from "../../instances/tags";
import { destroyNode } from "../../instances/tree";
import { getAssetKey, createDownloadCache, onDownloadSettled, startDownload } from "../../media/downloads";
import type { Node } from "../../object-model";
import { FRAME_SECONDS } from "../../runtime/settings";
import { Timers } from "../../runtime/timers";
import { loadMedia } from "../media/sound";

/** Creates a method that takes an instance and a tag. With only a tag, it is the service's own Instance method. */
function createTagMethod(method: (node: Node, tag: string) => unknown): Callback {
	return withPackedRest((service: Node, args) => {
		const isInstanceFirst = args[1] === undefined ? args.n > 0 : args.n > 1 && findNode(args[1]) !== undefined;
		if (!isInstanceFirst) return method(service, checkStringArgument(args[1]));
		const tag = checkStringArgument(args[2], 2);
		if (args[1] !== undefined) return method(checkNodeArgument(args[1]), tag);
	});
}

registerBehaviour("CollectionService", {
	methods: {
		GetTagged: (node, tag) => toInstances(node.world.shuffleIfEnabled(getTaggedNodes(node.world, tag))),
		GetAllTags: (node) =>
			[...node.world.getState(createTagIndex)]
				.mapFiltered(([tag, nodes]) => (nodes.isEmpty() ? undefined : tag))
				.sort(),
		GetInstanceAddedSignal: (node, tag) => node.getSignal(`Added:${tag}`).scriptSignal,
		GetInstanceRemovedSignal: (node, tag) => node.getSignal(`Removed:${tag}`).scriptSignal,
	},
	events: ["TagAdded", "TagRemoved"],
	// The type definitions merge these with the Instance methods of the same names.
	untypedMethods: {
		AddTag: createTagMethod((node, tag) => {
			setTag(node, tag, true);
		}),
		RemoveTag: createTagMethod((node, tag) => {
			setTag(node, tag, false);
		}),
		HasTag: createTagMethod(hasTag),
		GetTags: (service, instance?: Instance) =>
			getTags(instance === undefined ? service : checkNodeArgument(instance)),
	},
});

registerBehaviour("Debris", {
	methods: {
		AddItem: (node, item, lifetime) => {
			const target = findNode(item);
			if (target !== undefined) node.world.tracer?.onDebrisAdded(target);
			const { scheduler } = node.world;
			const destroyTarget = (): void => {
				if (target?.isParentLocked === false) destroyNode(target);
			};
			scheduler.runAfter(lifetime ?? 10, destroyTarget, (scheduler.debrisTimers ??= new Timers()));
		},
	},
});

registerBehaviour("HttpService", {
	methods: {
		JSONEncode: withPackedRest((_, args) =>
			args.n === 0 ? throwError("Argument 1 missing or nil") : encodeJson(args[1]),
		),
		JSONDecode: (_, text) => decodeJson(checkStringArgument(text)),
		UrlEncode: (_, text) => text.gsub("%W", (character) => "%%%02X".format(character.byte()[0]))[0],
		GenerateGUID: (node, hasBraces = true) =>
			(hasBraces ? "{%s}" : "%s").format(generateGuid(node.world.random).upper()),
	},
});

const PRELOAD_TIMEOUT_SECONDS = 60;
const ASSET_PROPERTIES: Record<string, string> = { Sound: "SoundId", Animation: "AnimationId", VideoFrame: "Video" };

/** Returns the asset URIs that `item` needs. Only sounds, animations and videos are simulated; other assets load instantly. */
function collectAssetUris(item: unknown): string[] {
	if (typeIs(item, "string")) return [item];
	const root = checkNodeArgument(item);
	return root.getDescendants([root]).mapFiltered((node) => {
		const property = ASSET_PROPERTIES[node.classInfo.name];
		if (property === undefined || node.readProperty(property) === "") return undefined;
		if (!node.isA("Animation")) loadMedia(node);
		return node.readProperty<string>(property);
	});
}

function preloadAssets({ world }: Node, items: defined[], callback?: Callback): void {
	const { scheduler } = world;
	const assetUris: string[] = [];
	for (const item of checkType(items, "table", "PreloadAsync") as defined[])
		for (const assetUri of collectAssetUris(item)) assetUris.push(assetUri);
	scheduler.suspend((wake) => {
		let remainingCount = assetUris.size();
		if (remainingCount === 0) scheduler.runAfter(FRAME_SECONDS, wake);
		for (const assetUri of assetUris) {
			let isReported = false;
			const reportStatus = (status: "Success" | "Failure" | "TimedOut" | "Loading"): void => {
				if (isReported) return;
				isReported = true;
				if (callback !== undefined)
					scheduler.resume(scheduler.createThread(callback), pack(assetUri, Enums.AssetFetchStatus[status]));
				if (--remainingCount === 0) scheduler.runAfter(0, wake);
			};
			const assetDownload = startDownload(world, assetUri);
			onDownloadSettled(assetDownload, () => reportStatus(assetDownload.status));
			if (!isReported) scheduler.runAfter(PRELOAD_TIMEOUT_SECONDS, () => reportStatus("TimedOut"));
		}
	});
}

registerBehaviour("ContentProvider", {
	properties: {
		RequestQueueSize: {
			get: (node) =>
				[...node.world.getState(createDownloadCache)].filter(([, { status }]) => status === "Loading").size(),
		},
	},
	methods: {
		PreloadAsync: preloadAssets,
		Preload: (node, assetUri) => {
			startDownload(node.world, assetUri);
		},
		GetAssetFetchStatusChangedSignal: (node, assetUri) =>
			node.getSignal(`Fetched:${getAssetKey(assetUri)}`).scriptSignal,
		GetAssetFetchStatus: (node, assetUri) =>
			Enums.AssetFetchStatus[
				node.world.getState(createDownloadCache).get(getAssetKey(assetUri))?.status ?? "None"
			],
	},
});

registerBehaviour("Chat", { inert: ["Chat", "SetBubbleChatSettings"], hasInertEvents: true });
