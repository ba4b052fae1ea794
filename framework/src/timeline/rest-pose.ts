// Derives how a track's parent Model has moved since the keys were made, from the track's rest pose and the instances.
// The pivot alone does not tell: it changes when it is edited, when the PrimaryPart changes, and with the bounding box.
import { Workspace } from "@rbxts/services";

import { areCFramesClose } from "./compare-values";
import { followsModel } from "./key-space";
import { applySimilarity, createSimilarity, IDENTITY_SIMILARITY, invertSimilarity, Similarity } from "./similarity";
import type { PropertyTrack, RestPose } from "./types";
import { deserializeValue, serializeValue } from "./values";

/** Returns a property's value without any track's effect, or nil if that is its current value. */
export type RestValueReader = (object: Instance, property: string) => unknown;

interface ModelParts {
	readonly parts: readonly BasePart[];
	readonly partsByCFrame: Map<string, BasePart[]>;
}

/** Rotation errors grow with the distance between two parts, so this is wider than the tolerance for one value. */
const LAYOUT_TOLERANCE_STUDS = 0.02;
const SCALE_TOLERANCE = 1e-4;

export function findParentModel(object: Instance): Model | undefined {
	const model = object.FindFirstAncestorWhichIsA("Model");
	return model === Workspace ? undefined : model;
}

/** Returns the part or Model whose pose a track's rest pose describes, or nil if the track follows no Model. */
export function findPosedObject(object: Instance, property: string): BasePart | Model | undefined {
	if (object === Workspace || !followsModel(object, property)) return undefined;
	const posedObject = object.IsA("PVInstance") ? object : object.FindFirstAncestorWhichIsA("BasePart");
	return posedObject?.IsA("Terrain") === true ? undefined : (posedObject as BasePart | Model | undefined);
}

function isSameScale(a: number, b: number): boolean {
	return math.abs(a / b - 1) <= SCALE_TOLERANCE;
}

function decodeCFrame(stored: readonly number[] | undefined): CFrame | undefined {
	return stored && (deserializeValue("CFrame", stored) as CFrame);
}

/** Returns the factor by which `size` is a uniformly scaled `restSize`, or nil if its proportions differ. */
function findUniformScale(size: Vector3, [x, y, z]: readonly number[]): number | undefined {
	const scale = size.X / x;
	return isSameScale(size.Y / y, scale) && isSameScale(size.Z / z, scale) ? scale : undefined;
}

/** Reads the layout of the set. It caches each Model's parts, so create a new one after the set has changed. */
export class SetLayout {
	private readonly partsByModel = new Map<Model, ModelParts>();

	constructor(private readonly readRestValue: RestValueReader = () => undefined) {}

	readCFrame(object: BasePart | Model): CFrame {
		if (object.IsA("BasePart")) return (this.readRestValue(object, "CFrame") ?? object.CFrame) as CFrame;
		const { PrimaryPart } = object;
		return PrimaryPart === undefined
			? ((this.readRestValue(object, "WorldPivot") ?? object.GetPivot()) as CFrame)
			: this.readCFrame(PrimaryPart).mul(PrimaryPart.PivotOffset);
	}

	/** Returns the similarity from the coordinates of the track's keys to those of the set. */
	getDisplacement({ rest, property }: PropertyTrack, object: Instance): Similarity {
		const posedObject = rest && findPosedObject(object, property);
		if (rest === undefined || posedObject === undefined) return IDENTITY_SIMILARITY;
		const model = findParentModel(posedObject);
		if (model === undefined && rest.pivot === undefined) return IDENTITY_SIMILARITY;
		const [restCFrame, cframe] = [decodeCFrame(rest.cframe)!, this.readCFrame(posedObject)];
		const ownScale = findUniformScale(this.readSize(posedObject), rest.size);
		const modelScale = this.getScaleRatio(rest, model);
		if (areCFramesClose(restCFrame, cframe) && (modelScale === 1 || isSameScale(ownScale ?? 0, 1)))
			return IDENTITY_SIMILARITY;
		// Without a match, the object is in another Model or in none, and only its own pose tells how it has moved.
		return (
			this.findModelDisplacement(rest, posedObject) ??
			createSimilarity(restCFrame, cframe, ownScale ?? modelScale)
		);
	}

	/** Returns the displacement on which two of the object, the parent Model's pivot and the siblings agree, if any. */
	findModelDisplacement(rest: RestPose, posedObject: BasePart | Model): Similarity | undefined {
		const [model, restPivot] = [findParentModel(posedObject), decodeCFrame(rest.pivot)];
		if (model === undefined || restPivot === undefined) return undefined;
		const [scale, pivot] = [this.getScaleRatio(rest, model), this.readCFrame(model)];
		const ownDisplacement = createSimilarity(decodeCFrame(rest.cframe)!, this.readCFrame(posedObject), scale);
		const isPivotUnmoved = scale === 1 && areCFramesClose(restPivot, pivot);
		const pivotDisplacement = isPivotUnmoved ? IDENTITY_SIMILARITY : createSimilarity(restPivot, pivot, scale);
		const agreesWithPivot = areCFramesClose(
			applySimilarity(ownDisplacement, restPivot),
			pivot,
			LAYOUT_TOLERANCE_STUDS,
		);
		// A pivot that belongs to the object itself is no independent evidence.
		const { PrimaryPart } = model;
		if (agreesWithPivot && PrimaryPart !== posedObject && PrimaryPart?.IsDescendantOf(posedObject) !== true)
			return ownDisplacement;
		let [bestDisplacement, maxMatchCount] = [undefined as Similarity | undefined, 0];
		for (const displacement of [pivotDisplacement, IDENTITY_SIMILARITY, ownDisplacement]) {
			if (displacement.scale !== scale) continue;
			const matchCount = this.countMatchingSiblings(rest, model, posedObject, displacement);
			if (matchCount > maxMatchCount) [bestDisplacement, maxMatchCount] = [displacement, matchCount];
		}
		return bestDisplacement ?? (agreesWithPivot ? ownDisplacement : isPivotUnmoved ? pivotDisplacement : undefined);
	}

	/** Returns the rest pose that describes the current layout, for keys that are displaced by `displacement`. */
	createRestPose(posedObject: BasePart | Model, displacement: Similarity): RestPose {
		const inverse = invertSimilarity(displacement);
		const encodePose = (object: BasePart | Model | undefined): number[] | undefined =>
			object && (serializeValue(applySimilarity(inverse, this.readCFrame(object))) as number[]);
		const model = findParentModel(posedObject);
		const siblings = model === undefined ? [] : this.findSiblings(model, posedObject);
		return {
			cframe: encodePose(posedObject)!,
			size: serializeValue(this.readSize(posedObject).mul(inverse.scale)) as number[],
			pivot: encodePose(model),
			scale: model && this.readScale(model) * inverse.scale,
			siblings: siblings.isEmpty() ? undefined : siblings.mapFiltered(encodePose),
		};
	}

	/** Returns whether `rest` still describes the layout: nothing in it has changed except by `displacement`. */
	isRestPoseCurrent(rest: RestPose, posedObject: BasePart | Model, displacement: Similarity): boolean {
		const model = findParentModel(posedObject);
		const hasPose = (object: BasePart | Model, stored: readonly number[]): boolean =>
			areCFramesClose(applySimilarity(displacement, decodeCFrame(stored)!), this.readCFrame(object));
		const ownScale = findUniformScale(this.readSize(posedObject), rest.size) ?? 0;
		if (!hasPose(posedObject, rest.cframe) || !isSameScale(ownScale, displacement.scale)) return false;
		if (model === undefined || rest.pivot === undefined) return model === undefined && rest.pivot === undefined;
		return (
			hasPose(model, rest.pivot) &&
			isSameScale(this.getScaleRatio(rest, model), displacement.scale) &&
			this.countMatchingSiblings(rest, model, posedObject, displacement) ===
				this.findSiblings(model, posedObject).size()
		);
	}

	private readScale(model: Model): number {
		return (this.readRestValue(model, "Scale") ?? model.GetScale()) as number;
	}

	private readSize(object: BasePart | Model): Vector3 {
		return object.IsA("BasePart")
			? ((this.readRestValue(object, "Size") ?? object.Size) as Vector3)
			: Vector3.one.mul(this.readScale(object));
	}

	private getScaleRatio({ scale }: RestPose, model: Model | undefined): number {
		const ratio = model === undefined || scale === undefined ? 1 : this.readScale(model) / scale;
		return isSameScale(ratio, 1) ? 1 : ratio;
	}

	private getModelParts(model: Model): ModelParts {
		const modelParts = this.partsByModel.get(model) ?? {
			parts: model.GetDescendants().filter((instance) => instance.IsA("BasePart")),
			partsByCFrame: new Map(),
		};
		this.partsByModel.set(model, modelParts);
		return modelParts;
	}

	/** The tracks in one Model ask for the same few CFrames, so each result is cached. */
	private findPartsAt(model: Model, cframe: CFrame): BasePart[] {
		const { parts, partsByCFrame } = this.getModelParts(model);
		const cacheKey = [...cframe.GetComponents()].map((component) => math.round(component * 200)).join(" ");
		const matches =
			partsByCFrame.get(cacheKey) ??
			parts.filter((part) => areCFramesClose(cframe, this.readCFrame(part), LAYOUT_TOLERANCE_STUDS));
		partsByCFrame.set(cacheKey, matches);
		return matches;
	}

	/** Finds a part of `model` that is not in `posedObject`, and passes `isMatch`. It searches from both ends in turn. */
	private findOtherPart(
		model: Model,
		posedObject: Instance,
		isMatch: (part: BasePart) => boolean,
	): BasePart | undefined {
		const { parts } = this.getModelParts(model);
		for (const step of $range(0, parts.size() - 1)) {
			const part = parts[step % 2 === 0 ? step / 2 : parts.size() - (step + 1) / 2];
			if (part !== posedObject && !part.IsDescendantOf(posedObject) && isMatch(part)) return part;
		}
		return undefined;
	}

	/**
	 * In a row of equally spaced parts, a wrong displacement may map one part onto another, but not both ends. The
	 * PrimaryPart would only repeat the pivot.
	 */
	private findSiblings(model: Model, posedObject: Instance): BasePart[] {
		const { PrimaryPart } = model;
		const first = this.findOtherPart(model, posedObject, (part) => part !== PrimaryPart);
		const second = this.findOtherPart(model, posedObject, (part) => part !== PrimaryPart && part !== first);
		return first === undefined ? [] : second === undefined ? [first] : [first, second];
	}

	/** Counts the siblings of `rest` for which `model` has a part where `displacement` puts them. */
	private countMatchingSiblings(
		rest: RestPose,
		model: Model,
		posedObject: Instance,
		displacement: Similarity,
	): number {
		const hasMatch = (stored: readonly number[]): boolean => {
			const cframe = applySimilarity(displacement, decodeCFrame(stored)!);
			return this.findPartsAt(model, cframe).some(
				(part) => part !== posedObject && !part.IsDescendantOf(posedObject),
			);
		};
		return (rest.siblings ?? []).filter(hasMatch).size();
	}
}

/** Returns the attributes in which the server publishes the displacement of a track's object. */
function getDisplacementAttributes({ id }: PropertyTrack): [cframeName: string, scaleName: string] {
	const suffix = id.gsub("%W", "")[0].sub(1, 32);
	return [`TimelineOffset_${suffix}`, `TimelineScale_${suffix}`];
}

export function publishDisplacement(track: PropertyTrack, object: Instance, { cframe, scale }: Similarity): void {
	const [cframeName, scaleName] = getDisplacementAttributes(track);
	object.SetAttribute(cframeName, cframe === CFrame.identity ? undefined : cframe);
	object.SetAttribute(scaleName, scale);
}

export function readPublishedDisplacement(track: PropertyTrack, object: Instance): Similarity | undefined {
	const [cframeName, scaleName] = getDisplacementAttributes(track);
	const [cframe, scale] = [object.GetAttribute(cframeName), object.GetAttribute(scaleName)];
	if (!typeIs(scale, "number")) return undefined;
	if (typeIs(cframe, "CFrame")) return { cframe, scale };
	return scale === 1 ? IDENTITY_SIMILARITY : { cframe: CFrame.identity, scale };
}
