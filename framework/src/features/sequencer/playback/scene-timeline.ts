// Plays a loaded scene's timeline on one side: resolves its roots, and coordinates it with the scene's module.
import { Lighting, Workspace } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { warnOnce } from "../../../core/logger";
import { lazyImport } from "../../../core/lazy";
import { TIMELINE_ID_ATTRIBUTE, Side } from "../../../scene/layout";
import { TargetResolver, TargetRoots } from "../../../timeline/target-resolver";
import type { Track } from "../../../timeline/types";
import { CallbackInvoker, CueLabel } from "../cues/callback-invoker";
import type { TimelineEventListener, CueRunner, ActiveTimeline } from "../cues/cue-runner";
import { isWorldCFrame } from "../../../timeline/key-space";
import { affectsDescendantProperty } from "../../../timeline/player/binding-dependencies";
import { TimelinePlayer } from "../cues/timeline/timeline-player";
import type { LoadedScene } from "./loaded-scene";

const timelineEvents = lazyImport(() => import("../cues/timeline/events"));
const editorEnvironments = lazyImport(() => import("../../../scene/editor-environments"));

/**
 * Returns a predicate for the tracks that `side` plays. A part in an animated Model is moved by the same side as the
 * Model.
 */
function createSideFilter(
	side: Side,
	tracks: readonly Track[],
	roots: TargetRoots,
): (track: Track, object?: Instance) => boolean {
	const resolver = new TargetResolver(roots);
	const pivotTracks = new Map<Instance, Track>();
	for (const track of tracks.some(({ server }) => server === true) ? tracks : []) {
		const isPivot = track.kind === "Property" && track.property === "CFrame" && !track.muted;
		const object = isPivot ? resolver.find(track.target) : undefined;
		if (object?.IsA("Model") === true) pivotTracks.set(object, track);
	}
	return (track, object) => {
		let decidingTrack = track;
		if (track.kind === "Property" && isWorldCFrame(object!, track.property))
			for (let ancestor = object!.Parent; ancestor !== undefined; ancestor = ancestor.Parent)
				decidingTrack = pivotTracks.get(ancestor) ?? decidingTrack;
		// The server has no client environment and no camera, and clients override the server's Lighting.
		const root = object && resolver.findRoot(object);
		const playsOnServer =
			decidingTrack.server === true && (root === undefined || root === "Server" || root === "Workspace");
		return playsOnServer === (side === "Server");
	};
}

function getClonedRoots({ clientEnvironment, serverEnvironment }: LoadedScene): TargetRoots {
	return { Client: clientEnvironment, Server: serverEnvironment };
}

/** Inline mode clones no environment, so tracks target the environments that the plugin has loaded for editing. */
function getInlineRoots({ scene }: LoadedScene, tracks: readonly Track[], side: Side, logPrefix: string): TargetRoots {
	const environments = editorEnvironments().findEditorEnvironments([scene]);
	const findEnvironment = (environmentSide: Side): Instance | undefined => {
		const environment = environments.find(
			(candidate) => candidate.side === environmentSide && !candidate.ownerScenes.isEmpty(),
		)?.folder;
		if (
			environment === undefined &&
			side === "Server" &&
			tracks.some(({ target }) => target?.root === environmentSide)
		)
			warnOnce(
				`${logPrefix}: Inline mode clones no environment, so the tracks on Environment.${environmentSide} do not play. Click Load ${environmentSide} in the Scene Manager, or turn Inline off.`,
			);
		return environmentSide === "Server" || side === "Client" ? environment : undefined;
	};
	return { Client: findEnvironment("Client"), Server: findEnvironment("Server") };
}

export class SceneTimeline implements ActiveTimeline {
	isSettingUp = false;
	readonly listeners: TimelineEventListener[] = [];
	private readonly player: TimelinePlayer;
	private readonly roots: TargetRoots;
	private runner?: CueRunner;
	/** Exists from `begin` until `stop`. */
	private trove?: Trove;
	private needsRebind = false;

	constructor(
		readonly tracks: readonly Track[],
		private readonly loadedScene: LoadedScene,
		side: Side,
		logPrefix: string,
	) {
		const Camera = side === "Client" ? Workspace.CurrentCamera : undefined;
		const environmentRoots = loadedScene.isInline
			? getInlineRoots(loadedScene, tracks, side, logPrefix)
			: getClonedRoots(loadedScene);
		this.roots = { ...environmentRoots, Lighting, Workspace, Camera };
		const shouldPlay = createSideFilter(side, tracks, this.roots);
		this.player = new TimelinePlayer(tracks, this.roots, { side }, new CallbackInvoker(logPrefix), shouldPlay);
	}

	/** Applies time 0 first, so that the scene's hooks see the same property values after any join or seek. */
	begin(runner: CueRunner): void {
		this.runner = runner;
		this.player.applyProperties(0);
		this.player.declareClips(runner);
		if (this.trove !== undefined) return;
		this.trove = new Trove();
		this.trove.add(Workspace.DescendantAdded.Connect((instance) => this.onInstanceAdded(instance)));
	}

	beforeHook(name: "OnSetup" | "OnRun"): void {
		this.isSettingUp = name === "OnSetup";
		if (name === "OnSetup") return this.listeners.clear();
		if (!this.tracks.some(({ kind }) => kind === "Events")) return;
		for (const listener of [...timelineEvents().getTopLevelListeners(this.loadedScene.scene), ...this.listeners])
			timelineEvents().declareListener(this.runner!, listener);
	}

	/** Keyframes override the values that a hook has set. */
	afterHook(): void {
		this.player.invalidate();
	}

	applyProperties(time: number): void {
		this.player.applyProperties(time);
	}

	step(time: number): void {
		if (this.needsRebind) {
			this.needsRebind = false;
			const boundTracks = this.player.bindMissingObjects();
			this.player.declareClips(this.runner!, (track) => boundTracks.includes(track));
		}
		this.player.step(time);
	}

	applyIfAnimated(object: Instance, time: number): void {
		for (let instance: Instance | undefined = object; instance !== undefined; instance = instance.Parent)
			if (this.player.getBindings(instance) !== undefined) return this.player.applyProperties(time);
	}

	warnAboutConflict(label: CueLabel, object: Instance, property: string): void {
		const hasConflictingTrack = (instance: Instance): boolean =>
			this.player.getBindings(instance)?.some(({ track }) => {
				const affectsSameProperty =
					instance === object
						? track.property === property
						: affectsDescendantProperty(object, property, track.property) ||
							isWorldCFrame(instance, track.property);
				return affectsSameProperty && track.keys.some(({ value }) => value !== track.keys[0].value);
			}) === true;
		if (!hasConflictingTrack(object) && !(object.IsA("Model") && object.GetDescendants().some(hasConflictingTrack)))
			return;
		warnOnce(
			`${this.runner!.invoker.formatLabel(label)}: the timeline animates the same property, so a late joiner may see a different result. Animate ${property} with either the tween or the timeline.`,
		);
	}

	stop(): void {
		this.trove?.clean();
		this.trove = undefined;
		this.player.stop();
	}

	restore(onlyObject?: Instance): void {
		this.player.restore(onlyObject);
	}

	/** Restores the instances outside the scene's environments, which outlive the scene. */
	restorePlaceProperties(): void {
		const environmentResolver = new TargetResolver(getClonedRoots(this.loadedScene));
		for (const object of new Set(this.tracks.mapFiltered((track) => this.player.findObject(track))))
			if (environmentResolver.findRoot(object) === undefined) this.player.restore(object);
	}

	/** A target may stream in late, stream in again with the server's values, or be created by a script. */
	private onInstanceAdded(instance: Instance): void {
		this.player.invalidate(instance);
		const unboundTracks = this.player.getUnboundTracks();
		if (this.needsRebind || unboundTracks.isEmpty()) return;
		const id = instance.GetAttribute(TIMELINE_ID_ATTRIBUTE);
		this.needsRebind = unboundTracks.some(({ target }) => {
			const hasTargetName = instance.Name === target!.path[target!.path.size() - 1];
			return (
				this.roots[target!.root] !== undefined &&
				(id === undefined ? hasTargetName : id === target!.id || hasTargetName)
			);
		});
	}
}
