import type { SceneSummary, PlaceSummary } from "../place/place-summary";

function getFingerprint({ name, length, loadedSides, problems }: SceneSummary): string {
	return `${name}\n${length}\n${loadedSides.join()}\n${problems.map(({ kind, message }) => kind + message).join("\n")}`;
}

/** Reuses the previous table for each unchanged scene, so that its card does not render again. */
export function reuseUnchangedSummaries(
	placeSummary: PlaceSummary,
	previousPlaceSummary: PlaceSummary | undefined,
): PlaceSummary {
	const previousByScene = new Map(
		(previousPlaceSummary?.scenes ?? []).map((summary) => [summary.scene, summary] as const),
	);
	const scenes = placeSummary.scenes.map((summary) => {
		const previous = previousByScene.get(summary.scene);
		return previous !== undefined && getFingerprint(previous) === getFingerprint(summary) ? previous : summary;
	});
	return { ...placeSummary, scenes };
}
