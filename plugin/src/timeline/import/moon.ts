// Converts a Moon Animator save to tracks. It reads only values and names, so no code in a save can run.
import { removeErrorCode } from "../../../../framework/src/core/error-code";
import { isFinite } from "../../../../framework/src/core/errors";
import { decodeTimelineText } from "../../../../framework/src/timeline/decode";
import { encodeTrack, roundTime } from "../../../../framework/src/timeline/encode";
import { MAX_PARTICLE_COUNT } from "../../../../framework/src/timeline/fields";
import { createAccessor, findMismatch } from "../../../../framework/src/timeline/properties";
import { sortKeysByTime } from "../../../../framework/src/timeline/read";
import { CAMERA_TARGET, generateId } from "../../../../framework/src/timeline/targets";
import type { EventKey, KeyValue, PropertyTrack, Track } from "../../../../framework/src/timeline/types";
import { findJoint } from "./binding";
import { bakeCamera, extendToFullLength } from "./moon-camera";
import {
	createMarkerEvents,
	HUMANOID_ACTIONS,
	OVERLAY_PROPERTIES,
	toJsonValue,
	SOUND_ACTIONS,
	createSoundClips,
	createCaptionKeys,
	FrameTiming,
} from "./moon-cues";
import { MoonHeader, MoonItem } from "./moon-header";
import { MoonKey, readMoonKeys, readValue, applyCutHolds } from "./moon-keys";
import { TargetBinding, isCurrentCamera, MoonTargetResolver, findObjectAtPath } from "./moon-targets";
import { ImportWarnings, quoteText, rejectTrack } from "./warnings";
import type { FileTrack } from "./types";

/** The state of one item during the import. */
interface ItemContext extends TargetBinding {
	item: MoonItem;
	label: string;
	/** The tracks that have keys and are not yet converted, by name. */
	pendingTracks: Map<string, MoonKey[]>;
}

export class MoonImporter implements FrameTiming {
	readonly tracks: FileTrack[] = [];
	readonly warnings = new ImportWarnings();
	readonly lengthFrames: number;
	readonly frameToTime: FrameTiming["frameToTime"];
	lastFrame = 0;
	private readonly targetResolver: MoonTargetResolver;
	/** The path in the save of the item that is being read. */
	private itemPath = "";
	private readonly partCounts = new Map<string, number>();
	private readonly events: EventKey[] = [];
	private readonly importedOverlayProperties = new Set<string>();

	constructor(
		private readonly save: Instance,
		private readonly header: MoonHeader,
		scene: Instance,
		startTime: number,
	) {
		this.lengthFrames = header.lengthFrames;
		this.frameToTime = (frame) => roundTime(startTime + frame / header.fps);
		this.targetResolver = new MoonTargetResolver(scene);
		header.items.forEach((item, index) => {
			const folder = save.FindFirstChild(tostring(index + 1));
			this.itemPath = item.names.join("/");
			if (folder !== undefined) this.readItem(item, folder);
		});
		this.itemPath = "";
		if (!this.events.isEmpty())
			this.tryRead("The markers", () =>
				this.addTrack({ kind: "Events", id: generateId(), name: "Markers", keys: sortKeysByTime(this.events) }),
			);
		if (header.isLooped)
			this.warnings.add("The save loops, and a timeline plays once. Copy its keys to repeat them.");
	}

	/** Converts an error into a warning, so that one invalid track does not fail the import. */
	private tryRead(description: string, read: () => void): void {
		const [succeeded, errorMessage] = pcall(read);
		if (!succeeded)
			this.warnings.add(`${description} was skipped: ${removeErrorCode(errorMessage).gsub("%.$", "")[0]}.`);
	}

	private addTrack(track: Track, target?: Instance, jointPath = ""): void {
		if (track.keys.isEmpty()) return;
		for (const encodedChunk of encodeTrack(track)) {
			const content = decodeTimelineText(encodedChunk);
			if (content.kind === "Invalid") rejectTrack(content.cause);
		}
		const path = `${this.itemPath} ${jointPath} ${track.kind === "Property" ? track.property : track.kind}`;
		// Several items can have the same path.
		const partCount = (this.partCounts.get(path) ?? 0) + 1;
		this.partCounts.set(path, partCount);
		this.tracks.push({ track, target, partName: `${path} ${partCount}` });
	}

	private readTrackKeys(folder: Instance | undefined): MoonKey[] {
		const keys = readMoonKeys(folder, this.warnings);
		this.lastFrame = math.max(this.lastFrame, keys[keys.size() - 1]?.frame ?? 0);
		return keys;
	}

	private addPropertyTrack(
		{ target, object }: TargetBinding,
		property: string,
		moonKeys: readonly MoonKey[],
		jointPath?: string,
	): void {
		if (moonKeys.some(({ value }) => value === undefined || typeIs(value, "Instance")))
			rejectTrack("a key cannot store an Instance");
		if (property === "Source") rejectTrack("it contains code");
		const keys = moonKeys.map(({ frame, value, ease }) => ({
			time: this.frameToTime(frame),
			value: value as KeyValue,
			ease,
		}));
		const track: PropertyTrack = { kind: "Property", id: generateId(), target, property, keys };
		const mismatch = object && findMismatch(track, object, createAccessor(object, property));
		if (mismatch !== undefined) rejectTrack(mismatch);
		this.addTrack(track, object, jointPath);
	}

	private readItem(item: MoonItem, folder: Instance): void {
		const { names, classNames } = item;
		const label = quoteText(names[names.size() - 1]);
		const isOverlay = names[0] === "CoreGui" && names[1] === "MoonAnimatorEffects";
		const context: ItemContext = {
			...(isOverlay ? { target: CAMERA_TARGET } : this.targetResolver.resolveItem(item)),
			item,
			label,
			pendingTracks: new Map(),
		};
		for (const child of folder.GetChildren()) {
			this.tryRead(`The track ${quoteText(child.Name)} of ${label}`, () => {
				if (child.Name === "Rig") return this.readRig(context, child);
				const keys = child.Name === "MarkerTrack" ? this.readMarkers(child) : this.readTrackKeys(child);
				if (!keys.isEmpty()) context.pendingTracks.set(child.Name, keys);
			});
		}
		const className = classNames[classNames.size() - 1];
		this.tryRead(`A part of ${label}`, () => {
			if (isOverlay) this.readOverlay(context);
			else if (isCurrentCamera(item)) this.readCamera(context);
			else if (className === "Sound") this.readSound(context);
			else if (className === "ParticleEmitter") this.readEmitter(context);
			else if (className === "Humanoid") this.readHumanoid(context);
		});
		for (const [property, keys] of [...context.pendingTracks].sort(([a], [b]) => a < b))
			this.tryRead(`The track ${quoteText(property)} of ${label}`, () =>
				this.addPropertyTrack(context, property, applyCutHolds(keys)),
			);
	}

	private takePendingTrack({ pendingTracks }: ItemContext, name: string): MoonKey[] {
		const keys = pendingTracks.get(name) ?? [];
		pendingTracks.delete(name);
		return keys;
	}

	private readMarkers(track: Instance): MoonKey[] {
		for (const event of createMarkerEvents(track, this, this.warnings)) {
			this.events.push(event);
			this.lastFrame = math.max(this.lastFrame, (event.time - this.frameToTime(0)) * this.header.fps);
		}
		return [];
	}

	/**
	 * Each key is a joint's C1. The newer save format also has the rest C1, which yields a rig-independent Transform.
	 */
	private readRig({ object: rig, target, label }: ItemContext, folder: Instance): void {
		const joints = folder
			.GetChildren()
			.map((joint) => ({ joint, jointPath: tostring(readValue(joint.FindFirstChild("_hier")) ?? joint.Name) }));
		for (const { joint, jointPath } of joints.sort((a, b) => a.jointPath < b.jointPath)) {
			this.tryRead(`The joint ${quoteText(jointPath)} of ${label}`, () => {
				const keys = applyCutHolds(this.readTrackKeys(joint.FindFirstChild("_keyframes") ?? joint));
				if (keys.isEmpty()) return;
				if (!keys.every(({ value }) => typeIs(value, "CFrame"))) rejectTrack("its keys are not CFrames");
				const targetJoint = rig && findJoint(rig, jointPath);
				const path = [...target.path, jointPath];
				const binding = (targetJoint && this.targetResolver.createBinding(targetJoint)) ?? {
					target: { root: target.root, path, className: "Motor6D" },
				};
				if (rig !== undefined && targetJoint === undefined)
					this.warnings.add(
						`${label} has no joint for ${quoteText(jointPath)}. The track was imported unbound.`,
					);
				if (targetJoint?.IsA("Bone") === true)
					this.warnings.add(`${label} has Bones, whose keys are read as those of joints. Check its poses.`);
				const restCFrame =
					readValue(joint.FindFirstChild("default")) ??
					(targetJoint?.IsA("Bone") === true ? targetJoint.CFrame : undefined);
				if (!typeIs(restCFrame, "CFrame")) return this.addPropertyTrack(binding, "C1", keys, jointPath);
				this.addPropertyTrack(
					binding,
					"Transform",
					keys.map((key) => ({ ...key, value: (key.value as CFrame).ToObjectSpace(restCFrame) })),
					jointPath,
				);
			});
		}
	}

	private readOverlay(context: ItemContext): void {
		const overlay = context.item.names[2];
		if (overlay === "Subtitles")
			this.addTrack({
				kind: "Captions",
				id: generateId(),
				name: overlay,
				keys: createCaptionKeys(this.takePendingTrack(context, "Text"), this),
			});
		for (const [name, keys] of [...context.pendingTracks].sort(([a], [b]) => a < b)) {
			context.pendingTracks.delete(name);
			const property = OVERLAY_PROPERTIES[`${overlay}.${name}`];
			if (property === undefined) {
				const explanation =
					name === "MaxVisibleGraphemes"
						? "Captions have no typewriter effect"
						: "A timeline has no equivalent property";
				this.warnings.add(`The track ${quoteText(name)} of ${context.label} was skipped. ${explanation}.`);
			} else if (!this.importedOverlayProperties.has(property)) {
				// The two bars of a letterbox may be separate items.
				this.importedOverlayProperties.add(property);
				this.addPropertyTrack(context, property, applyCutHolds(keys));
			}
		}
	}

	private readCamera(context: ItemContext): void {
		let keys = applyCutHolds(this.takePendingTrack(context, "CFrame"));
		const [attachKeys, lookAtKeys] = [
			this.takePendingTrack(context, "AttachToPart"),
			this.takePendingTrack(context, "LookAtPart"),
		];
		const followKeys = [...attachKeys, ...lookAtKeys];
		if (followKeys.some(({ value }) => value !== undefined)) {
			keys = bakeCamera(keys, attachKeys, lookAtKeys, math.max(this.lengthFrames, this.lastFrame), (object) =>
				this.getCFrameKeys(object),
			);
			this.warnings.add(
				"The camera follows a part, which was baked into keys. They use the CFrame track of the part or its Model, and ignore joints.",
			);
		} else if (!followKeys.isEmpty()) {
			this.warnings.add(
				"The camera's AttachToPart and LookAtPart were skipped: the save no longer references their parts.",
			);
		}
		if (!keys.isEmpty()) this.addPropertyTrack(context, "CFrame", extendToFullLength(keys, this.lengthFrames));
	}

	/** Returns the keys of the object's CFrame track in the save. */
	private getCFrameKeys(object: Instance): MoonKey[] {
		const index = this.header.items.findIndex(
			(item) => (findObjectAtPath(item) ?? this.targetResolver.resolveItem(item).object) === object,
		);
		return applyCutHolds(
			readMoonKeys(this.save.FindFirstChild(tostring(index + 1))?.FindFirstChild("CFrame"), this.warnings),
		);
	}

	private readSound(context: ItemContext): void {
		const { target, object } = context;
		const keysByAction = new Map(
			[...SOUND_ACTIONS, "SoundId"].map((name) => [name, this.takePendingTrack(context, name)]),
		);
		if (!this.takePendingTrack(context, "PlaybackSpeed").isEmpty())
			this.warnings.add(
				`The track "PlaybackSpeed" of ${context.label} was skipped. A clip plays at normal speed.`,
			);
		const isLooped = object?.IsA("Sound") === true && object.Looped;
		const keys = sortKeysByTime(createSoundClips(keysByAction, this)).map((clip) => ({
			...clip,
			looped: isLooped || undefined,
		}));
		// Clips that have their own sound ids play without a bound Sound.
		const needsSound =
			object !== undefined ||
			context.pendingTracks.has("Volume") ||
			keys.some(({ soundId }) => soundId === undefined);
		this.addTrack({ kind: "Audio", id: generateId(), target: needsSound ? target : undefined, keys }, object);
	}

	private readEmitter(context: ItemContext): void {
		const keys = this.takePendingTrack(context, "Emit").mapFiltered(({ frame, value }) =>
			isFinite(value) && value >= 1
				? { time: this.frameToTime(frame), count: math.min(math.floor(value), MAX_PARTICLE_COUNT) }
				: undefined,
		);
		if (this.takePendingTrack(context, "Clear").some(({ value }) => value === true))
			this.warnings.add(
				`The action "Clear" of ${context.label} was skipped. Its particles last for their full lifetime.`,
			);
		this.addTrack({ kind: "Bursts", id: generateId(), target: context.target, keys }, context.object);
	}

	private readHumanoid(context: ItemContext): void {
		const { names } = context.item;
		for (const name of HUMANOID_ACTIONS) {
			for (const { frame, value } of this.takePendingTrack(context, name)) {
				if (value === false) continue;
				this.events.push({
					time: this.frameToTime(frame),
					name,
					data: { rig: names[names.size() - 2], value: toJsonValue(value) },
				});
				this.warnings.add(
					`The Humanoid action ${quoteText(name)} was imported as an event, which has no effect without a Schema:onEvent handler.`,
				);
			}
		}
	}
}
