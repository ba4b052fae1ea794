// Detects assets that a client first requests when it needs them. On a real connection they would load late.
import { getAssetKey } from "../../simulator/media/downloads";
import type { FindingCollector } from "../finding-collector";
import type { Node, WorldObserver } from "../../simulator/object-model";
import { ChangeCause, formatCause, getCauseKey } from "../tracing/cause";
import { findLatestCue } from "../tracing/cue-registry";
import type { MachineTracer } from "../tracing/machine-tracer";
import { formatDecimal, formatOtherOccurrences, getInstancePath } from "../formatting";
import { isPerceptible } from "./leftovers";
import type { TracedServer } from "./traced-server";

interface LateAsset {
	assetUrl: string;
	cueKind: string;
	objectPath: string[];
	time: number;
	sceneTime: number;
	leadSeconds: number;
	cause: ChangeCause;
}

/** Slightly under a second, so that a cue at second 1 passes. */
const MIN_LEAD_SECONDS = 0.9;
/** The properties that reference a visual asset. The engine fetches it when it is first rendered. */
const VISUAL_ASSET_PROPERTIES = ["Image", "Texture", "TextureID", "TextureId", "MeshId"];
/** For each media class, the property with the asset URL, and the kind of cue that plays it. */
const MEDIA_CLASSES: Record<string, [property: string, cue: string] | undefined> = {
	Sound: ["SoundId", "audio"],
	VideoFrame: ["Video", "video"],
};

function isRemoteAssetUrl(assetUrl: unknown): assetUrl is string {
	return (
		typeIs(assetUrl, "string") &&
		(assetUrl.find("^rbxassetid://")[0] ?? assetUrl.find("^https?://")[0]) !== undefined
	);
}

function getVisualAssetUrls(node: Node): string[] {
	return VISUAL_ASSET_PROPERTIES.mapFiltered((name) => {
		const assetUrl = node.classInfo.properties.has(name) ? node.readProperty(name) : undefined;
		return isRemoteAssetUrl(assetUrl) ? assetUrl : undefined;
	});
}

export class LateAssetDetector implements WorldObserver {
	private readonly lateAssets: LateAsset[] = [];
	private readonly usedAssetKeys = new Set<string>();

	constructor(
		private readonly tracedServer: TracedServer,
		private readonly tracer: MachineTracer,
	) {
		tracer.world.observers.push(this);
		tracer.trackPlayedListeners.push((animator, assetUrl) => this.recordAssetUse(assetUrl, "animate", animator));
	}

	/** Must be called before the scene is loaded. The assets that the place displays at that time count as loaded. */
	markDisplayedAssetsLoaded(): void {
		for (const node of this.tracer.world.root.getDescendants()) {
			const assetUrls = getVisualAssetUrls(node);
			if (!assetUrls.isEmpty() && isPerceptible(node))
				for (const assetUrl of assetUrls) this.tracer.onAssetRequested(assetUrl);
		}
	}

	propertyChanged(node: Node, name: string): void {
		const media = MEDIA_CLASSES[node.classInfo.name];
		if (media !== undefined && (name === "Playing" || name === media[0])) this.checkMedia(node);
		else if (VISUAL_ASSET_PROPERTIES.includes(name)) this.checkVisualAssets([node], node);
	}

	parentChanged(node: Node): void {
		if (!node.isInGame) return;
		const subtree = node.getDescendants([node]);
		this.checkVisualAssets(subtree, node);
		if (this.tracer.getCurrentCause()?.isFromScene === true)
			for (const descendant of subtree) this.checkMedia(descendant);
	}

	reportFindings(scene: string, findings: FindingCollector): void {
		const groups = new Map<string, LateAsset[]>();
		const findingIds: string[] = [];
		for (const asset of this.lateAssets) {
			const id = `asset ${scene} ${getCauseKey(asset.cause)}`;
			if (!groups.has(id)) findingIds.push(id);
			groups.set(id, [...(groups.get(id) ?? []), asset]);
		}
		for (const id of findingIds) {
			const { assetUrl, cueKind, objectPath, time, sceneTime, leadSeconds, cause } = groups.get(id)![0];
			const otherAssets = groups.get(id)!.filter((_, index) => index > 0);
			const leadText =
				leadSeconds < 0.1 ? "only as it is needed" : `only ${formatDecimal(leadSeconds)} s before it is needed`;
			const cue = formatCause(cause);
			findings.add(id, {
				kind: "late-asset",
				text:
					`${assetUrl} is first asked for ${leadText}, by ${objectPath.join(".")}.` +
					` It is for ${cue}.${formatOtherOccurrences(otherAssets.map((other) => other.assetUrl))}`,
				advice:
					cueKind === "audio" || cueKind === "animate"
						? "List it in Schema.Preload, which is fetched before the scene starts."
						: "Fetch it with ContentProvider:PreloadAsync when the scene's module loads, or include it in the scene's environment.",
				count: otherAssets.size() + 1,
				scene,
				sceneTime,
				time,
				machine: this.tracer.world.label,
				object: objectPath,
				cue,
				script: cause.callSite.script,
				line: cause.callSite.line,
			});
		}
	}

	private checkMedia(node: Node): void {
		const media = MEDIA_CLASSES[node.classInfo.name];
		if (media !== undefined && node.isInGame && node.readProperty<boolean>("Playing"))
			this.recordAssetUse(node.readProperty(media[0]), media[1], node);
	}

	private checkVisualAssets(nodes: Node[], root: Node): void {
		if (this.tracedServer.loadedAt === undefined || !isPerceptible(root)) return;
		for (const node of nodes) {
			for (const assetUrl of getVisualAssetUrls(node)) {
				if (this.tracer.getCurrentCause()?.isFromScene === true) this.recordAssetUse(assetUrl, "picture", node);
				this.tracer.onAssetRequested(assetUrl);
			}
		}
	}

	private recordAssetUse(assetUrl: string, cueKind: string, node: Node): void {
		const { tracer, tracedServer } = this;
		const sceneTime = tracedServer.getSceneTime() ?? (tracer.lastDeclarationTime === undefined ? undefined : 0);
		if (sceneTime === undefined || !isRemoteAssetUrl(assetUrl) || this.usedAssetKeys.has(getAssetKey(assetUrl)))
			return;
		this.usedAssetKeys.add(getAssetKey(assetUrl));
		const { time } = tracer.world.context;
		const leadSeconds = time - (tracer.assetRequestTimes.get(getAssetKey(assetUrl)) ?? time);
		const cause = tracer.getCurrentCause() ?? this.findStartedCueCause(cueKind, sceneTime);
		if (leadSeconds < MIN_LEAD_SECONDS && cause?.isFromScene === true)
			this.lateAssets.push({
				assetUrl,
				cueKind,
				objectPath: getInstancePath(node),
				time,
				sceneTime,
				leadSeconds,
				cause,
			});
	}

	/** Returns the cause for the cue of this kind that just started on the client or the server. */
	private findStartedCueCause(cueKind: string, sceneTime: number): ChangeCause | undefined {
		const cues = [...this.tracer.cueRegistry.cues, ...this.tracedServer.changeLog.tracer.cueRegistry.cues].filter(
			(cue) => cue.kind === cueKind,
		);
		const [cue, cueStart] = findLatestCue(cues, sceneTime);
		if (cueStart === undefined || sceneTime - cueStart > MIN_LEAD_SECONDS) return undefined;
		return { callSite: cue.callSite, cue, cueStartTime: cueStart, isFromScene: true, isTopLevel: false };
	}
}
