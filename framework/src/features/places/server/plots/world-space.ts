// Transforms the properties that are in world space, and that PivotTo leaves unchanged, when a plot's origin changes.
import { trySetProperty } from "./edits";
import { asPropertyTable } from "./format";
import { spendWorkBudget } from "./work-budget";

type TransformKind = "Point" | "Direction" | "Orientation" | "CFrame";

interface WorldSpaceRule {
	kindsByProperty: Record<string, TransformKind>;
	/** Returns whether the instance uses the properties, and in world space. Nil means always. */
	isInWorldSpace?: (instance: never) => boolean;
}

/** In instances. Most of them only need a cached lookup of their class. */
const VISIT_COST = 0.1;

function isRelativeToWorld({ RelativeTo }: VectorForce): boolean {
	return RelativeTo === Enum.ActuatorRelativeTo.World;
}

function hasOneAttachment({ Mode }: AlignPosition | AlignOrientation): boolean {
	return Mode.Name === "OneAttachment";
}

/** A rule also applies to subclasses. */
const RULES_BY_CLASS: Record<string, WorldSpaceRule> = {
	AlignOrientation: { kindsByProperty: { CFrame: "Orientation" }, isInWorldSpace: hasOneAttachment },
	AlignPosition: { kindsByProperty: { Position: "Point" }, isInWorldSpace: hasOneAttachment },
	AngularVelocity: { kindsByProperty: { AngularVelocity: "Direction" }, isInWorldSpace: isRelativeToWorld },
	Attachment: {
		kindsByProperty: { CFrame: "CFrame" },
		isInWorldSpace: (attachment: Attachment) =>
			!attachment.FindFirstAncestorWhichIsA("PVInstance") && !attachment.FindFirstAncestorWhichIsA("Attachment"),
	},
	BasePart: {
		kindsByProperty: { AssemblyLinearVelocity: "Direction", AssemblyAngularVelocity: "Direction" },
		isInWorldSpace: ({ Anchored }: BasePart) => Anchored,
	},
	BodyAngularVelocity: { kindsByProperty: { AngularVelocity: "Direction" } },
	BodyForce: { kindsByProperty: { Force: "Direction" } },
	BodyGyro: { kindsByProperty: { CFrame: "Orientation" } },
	BodyPosition: { kindsByProperty: { Position: "Point" } },
	BodyVelocity: { kindsByProperty: { Velocity: "Direction" } },
	LinearVelocity: {
		kindsByProperty: {
			LineDirection: "Direction",
			PrimaryTangentAxis: "Direction",
			SecondaryTangentAxis: "Direction",
			VectorVelocity: "Direction",
		},
		isInWorldSpace: isRelativeToWorld,
	},
	RocketPropulsion: {
		kindsByProperty: { TargetOffset: "Point" },
		isInWorldSpace: (instance: Instance) => asPropertyTable(instance).Target === undefined,
	},
	Torque: { kindsByProperty: { Torque: "Direction" }, isInWorldSpace: isRelativeToWorld },
	VectorForce: { kindsByProperty: { Force: "Direction" }, isInWorldSpace: isRelativeToWorld },
};

const rulesByClassName = new Map<string, WorldSpaceRule | false>();

function findRule(instance: Instance): WorldSpaceRule | undefined {
	const { ClassName } = instance;
	if (!rulesByClassName.has(ClassName)) {
		rulesByClassName.set(ClassName, false);
		for (const [className, rule] of pairs(RULES_BY_CLASS))
			if (instance.IsA(className as keyof Instances)) rulesByClassName.set(ClassName, rule);
	}
	return rulesByClassName.get(ClassName) || undefined;
}

function transformValue(value: unknown, kind: TransformKind, transform: CFrame): unknown {
	if (kind === "Point") return transform.PointToWorldSpace(value as Vector3);
	if (kind === "Direction") return transform.VectorToWorldSpace(value as Vector3);
	return (kind === "Orientation" ? transform.Rotation : transform).mul(value as CFrame);
}

/** Yields. `instances` must not be in the plot's container yet. Their values are those of a plot at `sourceOrigin`. */
export function transformWorldSpaceProperties(instances: Instance[], sourceOrigin: CFrame, origin: CFrame): void {
	if (sourceOrigin === origin) return;
	const transform = origin.mul(sourceOrigin.Inverse());
	for (const instance of instances) {
		spendWorkBudget(VISIT_COST);
		const rule = findRule(instance);
		if (rule === undefined || rule.isInWorldSpace?.(instance as never) === false) continue;
		for (const [name, kind] of pairs(rule.kindsByProperty)) {
			const value = asPropertyTable(instance)[name];
			const transformedValue = transformValue(value, kind, transform);
			if (transformedValue !== value) trySetProperty(instance, name, transformedValue);
		}
	}
}
