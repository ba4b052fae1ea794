// Similarity transforms: a uniform scale followed by a rigid motion. PivotTo and ScaleTo apply these to a Model's parts.

export interface Similarity {
	readonly cframe: CFrame;
	readonly scale: number;
}

export const IDENTITY_SIMILARITY: Similarity = { cframe: CFrame.identity, scale: 1 };

export function scalePosition(cframe: CFrame, ratio: number): CFrame {
	return ratio === 1 ? cframe : cframe.Rotation.add(cframe.Position.mul(ratio));
}

/** Multiplies a number, a Vector3 or a CFrame's position by `ratio`. */
export function scaleLength<T>(value: T, ratio: number): T {
	return (typeIs(value, "CFrame") ? scalePosition(value, ratio) : (value as number) * ratio) as T;
}

/** Returns the similarity with the given `scale` that maps `from` to `to`. */
export function createSimilarity(from: CFrame, to: CFrame, scale: number): Similarity {
	return { cframe: to.mul(scalePosition(from.Inverse(), scale)), scale };
}

export function applySimilarity({ cframe, scale }: Similarity, value: CFrame): CFrame {
	return cframe.mul(scalePosition(value, scale));
}

export function invertSimilarity({ cframe, scale }: Similarity): Similarity {
	return { cframe: scalePosition(cframe.Inverse(), 1 / scale), scale: 1 / scale };
}
