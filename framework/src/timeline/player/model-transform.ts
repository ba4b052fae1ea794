// Computes how the pivot and scale tracks of a Model and of its ancestors displace its descendants.
import { applySimilarity, createSimilarity, IDENTITY_SIMILARITY, Similarity } from "../similarity";

/** The part of `PropertyBinding` that this module reads. */
export interface ModelBinding {
	readonly initialValue: unknown;
	/** Returns the value that the binding has last given to the property. */
	getWrittenValue(): unknown;
}

export interface AnimatedModel {
	readonly model: Model;
	readonly restPivot: CFrame;
	readonly pivotBinding?: ModelBinding;
	readonly scaleBinding?: ModelBinding;
	/** The nearest ancestor that has a pivot or scale track. */
	readonly parent?: AnimatedModel;
}

/** Returns the similarity from the rest layout of the Model's descendants to their animated layout. */
export function getModelTransform({ restPivot, pivotBinding, scaleBinding, parent }: AnimatedModel): Similarity {
	const parentTransform = parent === undefined ? IDENTITY_SIMILARITY : getModelTransform(parent);
	return createSimilarity(
		restPivot,
		(pivotBinding?.getWrittenValue() as CFrame | undefined) ?? applySimilarity(parentTransform, restPivot),
		scaleBinding === undefined
			? parentTransform.scale
			: (scaleBinding.getWrittenValue() as number) / (scaleBinding.initialValue as number),
	);
}

function readScaleRatio({ model, scaleBinding, parent }: AnimatedModel): number {
	return scaleBinding === undefined
		? readScaleRatio(parent!)
		: model.GetScale() / (scaleBinding.initialValue as number);
}

/** Like `getModelTransform`, but reads the Model, so it includes the changes that a user has made in the editor. */
export function readModelTransform(animatedModel: AnimatedModel): Similarity {
	return createSimilarity(animatedModel.restPivot, animatedModel.model.GetPivot(), readScaleRatio(animatedModel));
}
