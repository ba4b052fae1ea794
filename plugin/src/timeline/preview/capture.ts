// Converts the user's changes in the preview to the properties and values that tracks store.
import { Lighting } from "@rbxts/services";

import { isApproximatelyEqual } from "../../../../framework/src/scene/approximate-equality";
import { createAccessor, findPoseProperty, SCALED_PROPERTY_NAMES } from "../../../../framework/src/timeline/properties";
import type { KeyValue } from "../../../../framework/src/timeline/types";
import { isKeyValue } from "../../../../framework/src/timeline/values";
import type { PropertyBinding } from "../../../../framework/src/timeline/player/property-binding";
import { isWorldCFrame } from "../../../../framework/src/timeline/key-space";
import { SetLayout } from "../../../../framework/src/timeline/rest-pose";
import { applySimilarity, createSimilarity } from "../../../../framework/src/timeline/similarity";
import type { TimelinePlayer } from "../../../../framework/src/features/sequencer/cues/timeline/timeline-player";
import { isTeamCreate } from "../../place/team-create";
import { getJointEnds, isJoint, Joint, findAttachingJoint, getJointTransform } from "./joints";
import { CANONICAL_LIGHTING_PROPERTIES } from "./place-overrides";
import type { SceneClones } from "./scene-clones";
import type { PlaceEditTracker } from "./place-edits";
import { isKeyableProperty, getCanonicalName, PropertyRef, PropertySet } from "./properties";

/** The part of `PreviewEvaluator` that this module reads. */
export interface EvaluatorState {
	readonly time: number;
	readonly player: TimelinePlayer;
	readonly clones: SceneClones;
	readonly dirtyProperties: PropertySet;
	readonly placeEdits: PlaceEditTracker;
	readonly originalEdits: ReadonlyMap<Instance, Map<string, unknown>>;
	findLane(object: Instance, property: string): PropertyBinding | undefined;
	getRestValue(object: Instance, property: string): unknown;
	getChanges(): PropertyRef[];
	runUntracked<T>(write: () => T): T;
}

export interface CapturedProperty {
	/** The original object in the scene. */
	target: Instance;
	property: string;
	/** The value that a key must store. */
	value: KeyValue;
	/** The value from the timeline at the current time, or the rest value if the property has no track. */
	previousValue: KeyValue;
	isChanged: boolean;
}

function findJointLane(evaluator: EvaluatorState, joint: Instance): PropertyBinding | undefined {
	return evaluator.findLane(joint, "Transform") ?? evaluator.findLane(joint, "C1");
}

export function hasTrack(evaluator: EvaluatorState, [object, property]: PropertyRef): boolean {
	if (property === "Transform" && findJointLane(evaluator, object) !== undefined) return true;
	return (
		evaluator.player
			.getBindings(object)
			?.some(({ track }) => getCanonicalName(object, track.property) === property) === true
	);
}

/** Returns whether the property certainly has no change by the user. In Team Create, that is known only for clones. */
function isUntouched({ clones, dirtyProperties }: EvaluatorState, object: Instance, property: string): boolean {
	return (
		!dirtyProperties.has(object, getCanonicalName(object, property)) &&
		(clones.getOriginal(object) !== undefined || !isTeamCreate())
	);
}

function readJoint(evaluator: EvaluatorState, joint: Joint, property: string): [value: CFrame, previousValue: CFrame] {
	const [poseInstance, name] = findPoseProperty(joint)!;
	const restCFrame = evaluator.getRestValue(poseInstance, name) as CFrame;
	const [, limb] = getJointEnds(joint);
	const isLimbMoved =
		limb !== undefined && evaluator.dirtyProperties.has(limb, limb === joint ? "Transform" : "CFrame");
	const previousValue =
		(findJointLane(evaluator, joint)?.curve.getValue(evaluator.time) as CFrame | undefined) ?? CFrame.identity;
	// The rig's Scale track also changes the joint's offset.
	const pose =
		!isLimbMoved && isUntouched(evaluator, poseInstance, name)
			? previousValue
			: getJointTransform(joint, restCFrame, isLimbMoved);
	return property === "C1"
		? [restCFrame.mul(pose.Inverse()), restCFrame.mul(previousValue.Inverse())]
		: [pose, previousValue];
}

/** The tracks of a Model's parts move its pivot too, with its PrimaryPart or its bounding box, but not the Model. */
function readPivot(evaluator: EvaluatorState, model: Model): [value: CFrame, previousValue: CFrame] {
	const { player, clones, dirtyProperties, time } = evaluator;
	const layout = new SetLayout((object, property) => evaluator.getRestValue(object, property));
	const restPivot = layout.readCFrame(model);
	const previousValue =
		(evaluator.findLane(model, "CFrame")?.curve.getValue(time) as CFrame | undefined) ?? restPivot;
	const pivot = player.captureKeyValue(model, "CFrame") as CFrame;
	const parts = model.GetDescendants().filter((instance) => instance.IsA("BasePart"));
	const isMoved = (part: BasePart): boolean => dirtyProperties.has(part, "CFrame");
	const { PrimaryPart } = model;
	const primaryLane = PrimaryPart && evaluator.findLane(PrimaryPart, "CFrame");
	if (primaryLane === undefined) {
		const isUnmoved = clones.getOriginal(model) !== undefined && !parts.isEmpty() && !parts.some(isMoved);
		return [isUnmoved ? previousValue : pivot, previousValue];
	}
	if (!parts.every(isMoved)) return [previousValue, previousValue];
	const animatedPivot = (primaryLane.curve.getValue(time) as CFrame).mul(PrimaryPart!.PivotOffset);
	return [pivot.mul(animatedPivot.ToObjectSpace(restPivot)), previousValue];
}

/** Returns a previewed property's current value, and its value without the user's change. */
export function readProperty(
	evaluator: EvaluatorState,
	[object, property]: PropertyRef,
): [value: unknown, previousValue: unknown] {
	const isJointPose =
		isJoint(object) && (property === "Transform" || property === "C1") && findPoseProperty(object) !== undefined;
	if (isJointPose) return readJoint(evaluator, object, property);
	if (property === "CFrame" && object.IsA("Model")) return readPivot(evaluator, object);
	const value = evaluator.player.captureKeyValue(object, property);
	const lane = evaluator.findLane(object, property);
	if (lane !== undefined) {
		// The engine clamps and rounds values, so reading one back may not give the track's value. A part can also move
		// without a Changed event, through a joint.
		const trackValue = lane.curve.getValue(evaluator.time);
		const isTrackValue =
			(lane.accessor.isPlain === true && property !== "CFrame" && isUntouched(evaluator, object, property)) ||
			isApproximatelyEqual(value, trackValue);
		return [isTrackValue ? trackValue : value, trackValue];
	}
	const original = evaluator.clones.getOriginal(object);
	return [
		value,
		original === undefined ? evaluator.getRestValue(object, property) : createAccessor(original, property).read(),
	];
}

function isPropertyChanged(evaluator: EvaluatorState, propertyRef: PropertyRef): boolean {
	const [succeeded, values] = pcall(readProperty, evaluator, propertyRef);
	return succeeded && isKeyValue(values[0]) && !isApproximatelyEqual(values[0], values[1]);
}

/** Moving or scaling a Model changes all its parts, and counts as one change unless those parts are selected. */
export function listChanges(evaluator: EvaluatorState, selection: ReadonlySet<Instance>): PropertyRef[] {
	const { dirtyProperties, clones } = evaluator;
	const isTransformedByModel = new Map<Instance, boolean>();
	const isModelTransformed = (model: Model): boolean => {
		if (!isTransformedByModel.has(model)) {
			const isMoved = (): boolean => {
				const parts = model.GetDescendants().filter((instance) => instance.IsA("BasePart"));
				if (
					!parts.every((part) => dirtyProperties.has(part, "CFrame")) ||
					!isPropertyChanged(evaluator, [model, "CFrame"])
				)
					return false;
				return (
					selection.has(model) ||
					evaluator.findLane(model, "CFrame") !== undefined ||
					!parts.some((part) => selection.has(part))
				);
			};
			isTransformedByModel.set(model, isPropertyChanged(evaluator, [model, "Scale"]) || isMoved());
		}
		return isTransformedByModel.get(model)!;
	};
	const findTransformedAncestor = (instance: Instance): Model | undefined => {
		const model = instance.FindFirstAncestorOfClass("Model");
		const isPreviewed =
			model && (clones.getOriginal(model) !== undefined || evaluator.player.getBindings(model) !== undefined);
		return isPreviewed === true
			? (findTransformedAncestor(model!) ?? (isModelTransformed(model!) ? model : undefined))
			: undefined;
	};

	const changes = new PropertySet();
	for (const [object, properties] of dirtyProperties.byObject) {
		const transformedModel = findTransformedAncestor(object);
		const isScaled = transformedModel !== undefined && isPropertyChanged(evaluator, [transformedModel, "Scale"]);
		for (const property of properties) {
			const isPartCFrame = property === "CFrame" && object.IsA("BasePart");
			const isGeometry = property === "C1" || SCALED_PROPERTY_NAMES.includes(property);
			const isJointPose = isJoint(object) ? ["CFrame", "C1", "Transform"].includes(property) : isPartCFrame;
			const joint = isJointPose ? findAttachingJoint(object) : undefined;
			if (transformedModel !== undefined && (isScaled ? isGeometry : isPartCFrame))
				for (const name of ["CFrame", "Scale"]) changes.add(transformedModel, name);
			else if (joint !== undefined) changes.add(joint, "Transform");
			else if (isKeyableProperty(object, property)) changes.add(object, property);
		}
	}
	return changes.drain().filter((propertyRef) => isPropertyChanged(evaluator, propertyRef));
}

export function captureCamera({ player, time }: EvaluatorState, camera: Camera): CapturedProperty[] {
	const timelineView = player.getCameraView(time);
	const captureProperty = (
		property: "CFrame" | "FieldOfView",
		previousValue: KeyValue = camera[property],
	): CapturedProperty => {
		const value = camera[property];
		return {
			target: camera,
			property,
			value,
			previousValue,
			isChanged: !isApproximatelyEqual(value, previousValue),
		};
	};
	return [captureProperty("CFrame", timelineView?.cframe), captureProperty("FieldOfView", timelineView?.fieldOfView)];
}

/** Captures an original that the user selected and changed, in the Explorer or in a loaded environment folder. */
export function captureOriginal(evaluator: EvaluatorState, original: Instance, clone: Instance): CapturedProperty[] {
	const capturedProperties = captureObject(evaluator, clone);
	const edits = findAttachingJoint(clone) === undefined ? evaluator.originalEdits.get(clone) : undefined;
	for (const [property, previousValue] of edits ?? new Map<string, unknown>()) {
		const value = createAccessor(original, property).read();
		if (!isKeyValue(value) || !isKeyValue(previousValue) || isApproximatelyEqual(value, previousValue)) continue;
		if (!evaluator.runUntracked(() => property === "CFrame" || isKeyableProperty(clone, property))) continue;
		const index = capturedProperties.findIndex((capturedProperty) => capturedProperty.property === property);
		capturedProperties[index < 0 ? capturedProperties.size() : index] = {
			target: original,
			property,
			value,
			previousValue,
			isChanged: true,
		};
	}
	return capturedProperties;
}

/**
 * A selected ancestor Model is about to get its first pivot or scale key, so a descendant's key assumes its rest pose.
 */
function toRestPivotSpace(evaluator: EvaluatorState, object: Instance, cframe: CFrame, followsScale: boolean): CFrame {
	const model = object.FindFirstAncestorOfClass("Model");
	if (model === undefined) return cframe;
	const [pivotLane, scaleLane] = [evaluator.findLane(model, "CFrame"), evaluator.findLane(model, "Scale")];
	if (scaleLane !== undefined && followsScale) return cframe;
	if (!game.GetService("Selection").Get().includes(model))
		return pivotLane === undefined ? toRestPivotSpace(evaluator, model, cframe, followsScale) : cframe;
	// With a pivot track, `cframe` is already relative to the rest pivot.
	const [pivot, restPivot] = pivotLane ? [pivotLane.restPivot!, pivotLane.restPivot!] : readPivot(evaluator, model);
	const [scale, restScale] = readProperty(evaluator, [model, "Scale"]) as [number, number];
	return applySimilarity(createSimilarity(pivot, restPivot, scaleLane ? 1 : restScale / scale), cframe);
}

/** Returns whether other tracks determine the CFrame of a part that the user has not moved. A new track would override them. */
function isMovedByOtherTracks(evaluator: EvaluatorState, part: BasePart): boolean {
	if (evaluator.findLane(part, "CFrame") !== undefined || evaluator.dirtyProperties.has(part, "CFrame")) return false;
	return [part, ...part.GetConnectedParts(true)].some((member) => hasTrack(evaluator, [member, "CFrame"]));
}

/** Returns what Add Key stores for a previewed object: its CFrame or joint transform, and every changed property. */
export function captureObject(evaluator: EvaluatorState, selectedObject: Instance): CapturedProperty[] {
	const changes = evaluator.getChanges();
	const propertyRefs = new PropertySet();
	const joint = findAttachingJoint(selectedObject);
	if (joint !== undefined) propertyRefs.add(joint, "Transform");
	else if (
		selectedObject.IsA("Model") ||
		selectedObject.IsA("Attachment") ||
		(selectedObject.IsA("BasePart") &&
			!selectedObject.IsA("Terrain") &&
			!isMovedByOtherTracks(evaluator, selectedObject))
	)
		propertyRefs.add(selectedObject, "CFrame");
	const candidates =
		selectedObject === Lighting
			? CANONICAL_LIGHTING_PROPERTIES.map((name): PropertyRef => [Lighting, name])
			: changes;
	for (const propertyRef of candidates)
		if (propertyRef[0] === selectedObject && isPropertyChanged(evaluator, propertyRef))
			propertyRefs.add(selectedObject, propertyRef[1]);
	for (const name of (joint === undefined
		? evaluator.placeEdits.changedProperties.byObject.get(selectedObject)
		: undefined) ?? new Set<string>())
		if (
			isPropertyChanged(evaluator, [selectedObject, name]) &&
			evaluator.runUntracked(() => isKeyableProperty(selectedObject, name))
		)
			propertyRefs.add(selectedObject, name);
	return propertyRefs
		.drain()
		.sort(([, a], [, b]) => (a === "CFrame" || b === "CFrame" ? a === "CFrame" && b !== a : a < b))
		.map(([object, name]) => {
			const property = name === "Transform" && evaluator.findLane(object, "C1") !== undefined ? "C1" : name;
			const [currentValue, previousValue = currentValue] = readProperty(evaluator, [object, property]) as [
				KeyValue,
				KeyValue?,
			];
			const lane = evaluator.findLane(object, property);
			const value = isWorldCFrame(object, property)
				? toRestPivotSpace(evaluator, object, currentValue as CFrame, !lane || lane.track.rest !== undefined)
				: currentValue;
			const target = evaluator.clones.getOriginal(object) ?? object;
			return {
				target,
				property,
				value,
				previousValue,
				isChanged: !isApproximatelyEqual(value, previousValue),
			};
		});
}
