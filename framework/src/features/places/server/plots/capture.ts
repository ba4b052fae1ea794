// Captures, in one frame, the state of a plot that must be consistent: its tree, positions, sizes, values and attributes.
// A save reads the other properties over several frames.
import { ITEM_ATTRIBUTE, PIECE_ATTRIBUTE, TEMPLATE_MARKER_PREFIX } from "./format";

export interface CapturedInstance {
	instance: Instance;
	children: CapturedInstance[];
	attributes: Map<string, AttributeValue>;
	/** The captured properties, which take precedence over the current ones. */
	values?: Record<string, unknown>;
	/** For a Model or a catalog item. */
	pivot?: CFrame;
	/** For a Model. */
	scale?: number;
	/** Whether it is a catalog item or a descendant of one. */
	isInItem: boolean;
}

export interface CapturedPlot {
	root: CapturedInstance;
	/** The instances that count against the instance limit. */
	countedInstances: Set<Instance>;
}

type InstanceKind = "Part" | "Model" | "Value" | "Weld" | "Transient" | "Other";

/** The engine adds and removes instances of these classes. A restored Explosion would break the plot's joints. */
const TRANSIENT_CLASSES = new Set(["TouchTransmitter", "Status", "Explosion"]);

const kindsByClass = new Map<string, InstanceKind>();

function classifyInstance(instance: Instance): InstanceKind {
	if (TRANSIENT_CLASSES.has(instance.ClassName)) return "Transient";
	if (instance.IsA("BasePart")) return "Part";
	if (instance.IsA("Model")) return "Model";
	if (instance.IsA("Weld")) return "Weld";
	return instance.IsA("ValueBase") && instance.ClassName !== ("BinaryStringValue" as string) ? "Value" : "Other";
}

/** Returns "Transient" for an instance that is not Archivable, or that the engine manages. A plot omits its subtree. */
export function getInstanceKind(instance: Instance): InstanceKind {
	const { ClassName } = instance;
	let kind = kindsByClass.get(ClassName);
	if (kind === undefined) kindsByClass.set(ClassName, (kind = classifyInstance(instance)));
	return !instance.Archivable || (kind === "Weld" && instance.Name === "SeatWeld") ? "Transient" : kind;
}

/** A catalog item counts as one instance, so its pieces do not count. `marker` is the instance's `PIECE_ATTRIBUTE`. */
export function isCounted(marker: unknown, isParentInItem: boolean): boolean {
	return (
		!isParentInItem ||
		!typeIs(marker, "string") ||
		marker.sub(1, TEMPLATE_MARKER_PREFIX.size()) === TEMPLATE_MARKER_PREFIX
	);
}

function captureInstance(instance: Instance, kind: InstanceKind, isParentInItem: boolean): CapturedInstance {
	const attributes = instance.GetAttributes();
	const isItem = attributes.has(ITEM_ATTRIBUTE) && (kind === "Part" || kind === "Model");
	const captured: CapturedInstance = { instance, children: [], attributes, isInItem: isItem || isParentInItem };
	if (isItem || kind === "Model") captured.pivot = (instance as PVInstance).GetPivot();
	if (kind === "Part") captured.values = { CFrame: (instance as Part).CFrame, Size: (instance as Part).Size };
	else if (kind === "Value") captured.values = { Value: (instance as NumberValue).Value };
	else if (kind === "Model") {
		captured.values = { WorldPivot: (instance as Model).WorldPivot };
		captured.scale = (instance as Model).GetScale();
	}
	return captured;
}

/** Does not yield. */
export function capturePlot(container: Instance): CapturedPlot {
	const root = captureInstance(container, "Other", false);
	const [queue, countedInstances] = [[root], new Set<Instance>()];
	// The array grows during the loop. A breadth-first traversal cannot overflow the stack on deep nesting.
	for (let index = 0; index < queue.size(); index++) {
		const { instance, children, isInItem } = queue[index];
		for (const child of instance.GetChildren()) {
			const kind = getInstanceKind(child);
			if (kind === "Transient") continue;
			const captured = captureInstance(child, kind, isInItem);
			if (isCounted(captured.attributes.get(PIECE_ATTRIBUTE), isInItem)) countedInstances.add(child);
			children.push(captured);
			queue.push(captured);
		}
	}
	return { root, countedInstances };
}
