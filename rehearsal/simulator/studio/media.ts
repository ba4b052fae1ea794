// Audio output, animation stepping and joint rendering in edit mode.
import { createLoadedTracks, createTrackState, stepAnimator } from "../classes/media/track-playback";
import { getCFrame } from "../classes/geometry/parts";
import { fromAngles, IDENTITY } from "../datatypes/cframe";
import { checkType } from "../datatypes/define";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance } from "../instances/proxy";
import type { Node, World } from "../object-model";
import { FRAME_SECONDS } from "../runtime/settings";
import { requireEditor } from "./editor";
import { getEditSwitches } from "./switches";

const LIMITED_SAMPLE_COUNT = 256;
/** The synthetic audio is a tone whose amplitude peaks and decays twice per second. */
const [BEAT_SECONDS, TONE_HERTZ] = [0.5, 441.7];

export interface AudibleSound {
	asset: string;
	position: number;
	volume: number;
}

function getLoudness(time: number): number {
	return (0.9 - 1.4 * (time % BEAT_SECONDS)) * (0.7 + 0.3 * math.sin(time / 2));
}

function generateWaveform(node: Node, { Min, Max }: NumberRange, sampleCount: number): number[] {
	const { IsReady, TimeLength } = toInstance<AudioPlayer>(node);
	const { waveforms, waveformSamples } = getEditSwitches(node.world);
	checkType(sampleCount, "number", "GetWaveformAsync");
	node.world.scheduler.sleep(FRAME_SECONDS);
	if (!IsReady || Min >= TimeLength || (waveformSamples === "few" && sampleCount > LIMITED_SAMPLE_COUNT)) return [];
	const sampleSeconds = (Max - Min) / sampleCount;
	const values: number[] = [];
	for (const index of $range(0, sampleCount - 1)) {
		const sampleTime = Min + index * sampleSeconds;
		const tone = math.sin(2 * math.pi * TONE_HERTZ * sampleTime);
		const peak = math.max(
			getLoudness(sampleTime),
			getLoudness(math.min(sampleTime + sampleSeconds, math.ceil(sampleTime / BEAT_SECONDS) * BEAT_SECONDS)),
		);
		values.push(
			sampleTime >= TimeLength
				? 0
				: waveforms === "points"
					? getLoudness(sampleTime) * tone
					: tone < 0
						? -peak
						: peak,
		);
	}
	return values;
}

export function listAudibleSounds(world: World): AudibleSound[] {
	const nodes = world.root.getDescendants();
	const reachesOutput = (source: Node): boolean =>
		source.isA("AudioDeviceOutput") ||
		nodes.some((wire) => {
			if (!wire.isA("Wire") || wire.readProperty("SourceInstance") !== source) return false;
			const target = wire.readProperty<Node | undefined>("TargetInstance");
			return target !== undefined && reachesOutput(target);
		});
	return nodes.mapFiltered((node) => {
		const isPlayer = node.isA("AudioPlayer") && reachesOutput(node);
		const isSound = node.isA("Sound") && node.findAncestor((ancestor) => ancestor.isA("PluginGui")) !== undefined;
		if (!isPlayer && !isSound) return undefined;
		const { IsPlaying, TimeLength, TimePosition, Volume } = toInstance<Sound>(node);
		if (!IsPlaying || TimeLength === 0) return undefined;
		return {
			asset: node.readProperty<string>(isSound ? "SoundId" : "Asset"),
			position: TimePosition,
			volume: Volume,
		};
	});
}

/** Holds the Transform that StepAnimations last set on a joint, which is rendered regardless of `jointTransforms`. */
function createSteppedPoseState(): { transform?: CFrame } {
	return {};
}

function getRenderedTransform(joint: Node): CFrame {
	if (!joint.classInfo.properties.has("Transform")) return IDENTITY;
	const transform = joint.readProperty<CFrame>("Transform");
	const isShown = getEditSwitches(joint.world).jointTransforms !== "ignored";
	return isShown || joint.getState(createSteppedPoseState).transform === transform ? transform : IDENTITY;
}

/** Returns the joint's parent part and its offset there, then its child part and its offset there. */
function getJointEnds(joint: Node): [Node | undefined, CFrame, Node | undefined, CFrame] | undefined {
	if (joint.isA("JointInstance"))
		return [
			joint.readProperty("Part0"),
			joint.readProperty("C0"),
			joint.readProperty("Part1"),
			joint.readProperty("C1"),
		];
	if (!joint.isA("AnimationConstraint")) return undefined;
	const [attachment0, attachment1] = [
		joint.readProperty<Node | undefined>("Attachment0"),
		joint.readProperty<Node | undefined>("Attachment1"),
	];
	return (
		attachment0 &&
		attachment1 && [attachment0.parent, getCFrame(attachment0), attachment1.parent, getCFrame(attachment1)]
	);
}

/** Returns where `part` is rendered, according to its joints. The simulator does not update a jointed part's CFrame. */
export function getRenderedCFrame(part: Node, visited = new Set<Node>()): CFrame {
	if (part.readProperty<boolean>("Anchored") || visited.has(part)) return getCFrame(part);
	for (const joint of part.world.getService("Workspace").getDescendants()) {
		const ends = getJointEnds(joint);
		if (ends === undefined) continue;
		const [parent, parentOffset, child, childOffset] = ends;
		if (child !== part || parent === undefined || !joint.readProperty<boolean>("Enabled")) continue;
		return getRenderedCFrame(parent, visited.add(part))
			.mul(parentOffset)
			.mul(getRenderedTransform(joint))
			.mul(childOffset.Inverse());
	}
	return getCFrame(part);
}

/** An asset has no poses, so its track rotates every joint about its Z axis by 0.1 radians per second of its position. */
function stepAnimations(animator: Node, seconds: number): void {
	requireEditor(animator, "StepAnimations");
	stepAnimator(animator, checkType(seconds, "number", "StepAnimations"));
	const positions = animator.getState(createLoadedTracks).mapFiltered((node) => {
		const { isPlaying, length, clip, playhead } = node.getState(createTrackState);
		return isPlaying && length > 0 && clip === undefined ? playhead.getPosition() : undefined;
	});
	if (positions.isEmpty() || (seconds <= 0 && getEditSwitches(animator.world).zeroSteps === "ignored")) return;
	const transform = fromAngles(0, 0, positions[positions.size() - 1] / 10, "XYZ");
	for (const joint of animator.parent?.parent?.getDescendants() ?? []) {
		if (!joint.isA("Motor6D") && !joint.isA("Bone") && !joint.isA("AnimationConstraint")) continue;
		joint.getState(createSteppedPoseState).transform = transform;
		joint.writeProperty("Transform", transform);
	}
}

registerBehaviour("AudioPlayer", { methods: { GetWaveformAsync: generateWaveform } });
registerBehaviour("Animator", { methods: { StepAnimations: stepAnimations } });
