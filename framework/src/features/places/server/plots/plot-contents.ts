// The instances of a plot on this server: replaces them with stored ones, and takes snapshots of them.
import { Workspace } from "@rbxts/services";

import type { PersonalPlace, SaveOutcome } from "../../types";
import { capturePlot, CapturedInstance } from "./capture";
import type { Catalog } from "./catalog";
import { EncodedRows, encodeRows } from "./chunks";
import { cloneTemplate, deserializePlot } from "./deserializer";
import type { InstanceRow } from "./format";
import { insertInstances } from "./insertion";
import { InstanceCounter, MAX_INSTANCE_COUNT } from "./instance-counter";
import { serializePlot } from "./serializer";
import type { SkipReport } from "./skip-report";
import { StartupInstances } from "./startup-instances";
import { transformWorldSpaceProperties } from "./world-space";

/** `contents` is nil if nothing may be saved. */
export interface PlotSnapshot {
	contents?: EncodedRows;
	outcome: SaveOutcome;
}

export const TOO_LARGE_OUTCOME = {
	ok: false,
	reason: "TooLarge",
	message: `The plot has more than ${MAX_INSTANCE_COUNT} instances, and is not saved until some are removed. The last save is kept.`,
} as const;
const PLOT_MISSING_OUTCOME = {
	ok: false,
	reason: "PlotMissing",
	message: "The plot's Folder was removed. Clear its children instead. The last save is kept.",
} as const;
/** How many entries of `skipped` a message lists. */
const MAX_LISTED_SKIP_COUNT = 10;

export function formatSkippedMessage(skipped: string[]): string | undefined {
	if (skipped.isEmpty()) return undefined;
	const listed = skipped.filter((_, index) => index < MAX_LISTED_SKIP_COUNT).join(", ");
	const suffix = skipped.size() > MAX_LISTED_SKIP_COUNT ? " and more" : "";
	return `It was saved without ${listed}${suffix}. Clone what a script cannot create from the template or a catalog item.`;
}

function createOutcome({ skipped, firstLoss }: SkipReport, bytes: number): SaveOutcome {
	if (firstLoss === undefined) return { ok: true, bytes, skipped };
	const message = formatSkippedMessage([firstLoss, ...skipped.filter((description) => description !== firstLoss)]);
	return { ok: false, reason: "Incomplete", message, bytes, skipped };
}

export class PlotContents {
	readonly counter: InstanceCounter;
	private startupInstances = new StartupInstances([], []);

	constructor(
		private readonly place: PersonalPlace,
		private readonly catalog: Catalog,
		private readonly prepareToReplicate: () => void,
		onLimitCrossed: (isOverLimit: boolean) => void,
	) {
		this.counter = new InstanceCounter(place.container, onLimitCrossed);
	}

	/** Yields. Loads `rows`, or the template if that is nil. If a row cannot be decoded, it throws and changes nothing. */
	loadRows(rows: InstanceRow[] | undefined, savedOrigin: string | undefined): void {
		const { place, catalog } = this;
		const { container, origin } = place;
		catalog.templateSources.scanTemplate();
		const { topLevelInstances, startupInstances, sourceOrigin } =
			rows === undefined
				? cloneTemplate(catalog.templateSources.template, origin)
				: deserializePlot(rows, savedOrigin, place, catalog);
		const allInstances = [...topLevelInstances];
		for (const instance of topLevelInstances)
			for (const descendant of instance.GetDescendants()) allInstances.push(descendant);
		transformWorldSpaceProperties(allInstances, sourceOrigin, origin);
		this.startupInstances = new StartupInstances(allInstances, startupInstances);
		this.prepareToReplicate();
		container.ClearAllChildren();
		container.Parent = Workspace;
		insertInstances(topLevelInstances, allInstances, container);
	}

	/** Yields for one frame, in which the plot's scripts start. Call it after `loadRows`, before any player enters. */
	finishStartup(): void {
		task.wait();
		this.startupInstances.replaceDuplicates(this.place.container);
	}

	/** Does not yield. */
	isOverLimit(): boolean {
		return this.counter.getCount() > MAX_INSTANCE_COUNT && this.captureWithinLimit() === undefined;
	}

	/** Yields. */
	createSnapshot(): PlotSnapshot {
		const { place, catalog, startupInstances } = this;
		if (place.container.Parent === undefined) return { outcome: PLOT_MISSING_OUTCOME };
		const root = this.captureWithinLimit();
		if (root === undefined) return { outcome: TOO_LARGE_OUTCOME };
		const isStartupInstance = (instance: Instance): boolean => startupInstances.has(instance);
		const { rows, report } = serializePlot(root, { origin: place.origin, catalog, isStartupInstance });
		const contents = encodeRows(rows);
		return { contents, outcome: createOutcome(report, contents.byteCount) };
	}

	private captureWithinLimit(): CapturedInstance | undefined {
		const { root, countedInstances } = capturePlot(this.place.container);
		this.counter.reset(countedInstances);
		return this.counter.getCount() > MAX_INSTANCE_COUNT ? undefined : root;
	}
}
