// KeyframeSequence, Keyframe and Pose, which are plain instance trees, and the services that register clips.
import { throwError, throwNotSimulated } from "../../host/errors";
import { registerBehaviour } from "../../instances/behaviour";
import { checkNodeArgument, toInstance, toInstances } from "../../instances/proxy";
import { cloneNode, setParent } from "../../instances/tree";
import { loadAssetRoots } from "../../media/asset-files";
import type { Clip } from "../../media/clips/clip";
import { compileCurveAnimation, getCurveAnimationLength, toKeyframeSequence } from "../../media/clips/curve-clip";
import { compileKeyframeSequence } from "../../media/clips/keyframe-clip";
import type { Node } from "../../object-model";

const createChildGetter =
	(className: string) =>
	(node: Node): Instance[] =>
		toInstances(node.children.filter((child) => child.isA(className)));
const addChild = (node: Node, child: Instance): void => setParent(checkNodeArgument(child), node);
const removeChild = (_: Node, child: Instance): void => setParent(checkNodeArgument(child), undefined);

registerBehaviour("KeyframeSequence", {
	methods: { GetKeyframes: createChildGetter("Keyframe"), AddKeyframe: addChild, RemoveKeyframe: removeChild },
});
registerBehaviour("Pose", {
	methods: { GetSubPoses: createChildGetter("PoseBase"), AddSubPose: addChild, RemoveSubPose: removeChild },
});
registerBehaviour("Keyframe", {
	methods: {
		GetPoses: createChildGetter("PoseBase"),
		GetMarkers: createChildGetter("KeyframeMarker"),
		AddPose: addChild,
		AddMarker: addChild,
		RemovePose: removeChild,
		RemoveMarker: removeChild,
	},
});

registerBehaviour("CurveAnimation", { properties: { Length: { get: getCurveAnimationLength } } });

/** The clips that scripts have registered, by id. An id is valid only on the machine that created it. */
export function createClipRegistry(): Map<string, Clip> {
	return new Map();
}

function copyClip(source: Node): Node {
	return cloneNode(source) ?? throwNotSimulated("an AnimationClip that is not Archivable");
}

/** Returns an id for Animation.AnimationId. Later changes to `instance` have no effect on it. */
function registerClip({ world }: Node, instance: Instance): string {
	const source = copyClip(checkNodeArgument(instance, "AnimationClip"));
	const clip = source.isA("CurveAnimation") ? compileCurveAnimation(source) : compileKeyframeSequence(source);
	const clipId = "%032x".format(source.id);
	world.getState(createClipRegistry).set(clipId, clip);
	return clipId;
}

function registerActiveClip(provider: Node, instance: Instance): string {
	if (!provider.world.isEditor)
		throwError("Usage error: RegisterActiveKeyframeSequence can only be used in Solo mode.");
	return registerClip(provider, instance);
}

function getKeyframeSequence(provider: Node, assetUri: string): Instance {
	const clip = provider.world.getState(createClipRegistry).get(assetUri);
	if (clip === undefined) return loadAssetRoots(provider, assetUri, "GetKeyframeSequenceAsync")[0];
	return toInstance(
		clip.source.isA("CurveAnimation") ? toKeyframeSequence(provider.world, clip) : copyClip(clip.source),
	);
}

function getAnimationClip(provider: Node, assetUri: string): Instance {
	const clip = provider.world.getState(createClipRegistry).get(assetUri);
	return clip ? toInstance(copyClip(clip.source)) : loadAssetRoots(provider, assetUri, "GetAnimationClipAsync")[0];
}

registerBehaviour("KeyframeSequenceProvider", {
	methods: {
		RegisterKeyframeSequence: registerClip,
		RegisterActiveKeyframeSequence: registerActiveClip,
		GetKeyframeSequenceAsync: getKeyframeSequence,
	},
});
registerBehaviour("AnimationClipProvider", {
	methods: {
		RegisterAnimationClip: registerClip,
		RegisterActiveAnimationClip: registerActiveClip,
		GetAnimationClipAsync: getAnimationClip,
	},
});
