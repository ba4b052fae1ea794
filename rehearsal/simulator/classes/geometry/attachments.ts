// Attachments and bones, and the CFrames by which a Tool or an Accessory attaches.
import { cframeLibrary, IDENTITY } from "../../datatypes/cframe";
import { registerBehaviour } from "../../instances/behaviour";
import type { Node, PropertyBehaviour } from "../../object-model";
import {
	CFrameGetter,
	CFrameSetter,
	createAnglesProperty,
	createAxisProperties,
	createPositionProperty,
} from "./cframe-properties";
import { getCFrame } from "./parts";

function getParentCFrame({ parent }: Node): CFrame {
	if (parent?.isA("Attachment") === true) return getWorldCFrame(parent);
	return parent?.isA("BasePart") === true ? getCFrame(parent) : IDENTITY;
}

export function getWorldCFrame(node: Node): CFrame {
	return getParentCFrame(node).mul(getCFrame(node));
}

const setCFrame: CFrameSetter = (node, cframe) => node.writeProperty("CFrame", cframe);
const setWorldCFrame: CFrameSetter = (node, cframe) => setCFrame(node, getParentCFrame(node).ToObjectSpace(cframe));

/** Fires the signals of only those views of the CFrame that have changed, each followed by its world-space one. */
function fireCFrameSignals(attachment: Node, previous: CFrame): void {
	if (attachment.signals === undefined) return;
	const { Position, Rotation, XVector, YVector } = getCFrame(attachment);
	const changedNames = [
		XVector !== previous.XVector && "Axis",
		YVector !== previous.YVector && "SecondaryAxis",
		Rotation !== previous.Rotation && "Orientation",
		Position !== previous.Position && "Position",
		"CFrame",
	];
	for (const name of changedNames) {
		if (name === false) continue;
		attachment.firePropertyChanged(name);
		attachment.firePropertyChanged(`World${name}`);
	}
}

const [Axis, SecondaryAxis] = createAxisProperties(getCFrame, setCFrame);
const [WorldAxis, WorldSecondaryAxis] = createAxisProperties(getWorldCFrame, setWorldCFrame);

registerBehaviour("Attachment", {
	properties: {
		CFrame: { isSilent: true, onSignalsFired: fireCFrameSignals },
		Position: createPositionProperty(getCFrame, setCFrame),
		Orientation: createAnglesProperty(getCFrame, setCFrame, "YXZ"),
		Rotation: createAnglesProperty(getCFrame, setCFrame, "XYZ"),
		WorldCFrame: { get: getWorldCFrame, set: setWorldCFrame },
		WorldPosition: createPositionProperty(getWorldCFrame, setWorldCFrame),
		WorldOrientation: createAnglesProperty(getWorldCFrame, setWorldCFrame, "YXZ"),
		Axis,
		SecondaryAxis,
		WorldAxis,
		WorldSecondaryAxis,
	},
});

registerBehaviour("Bone", {
	properties: {
		Transform: { isLocal: true, isSilent: true },
		TransformedCFrame: { get: (node) => getCFrame(node).mul(node.readProperty<CFrame>("Transform")) },
		TransformedWorldCFrame: { get: (node) => getWorldCFrame(node).mul(node.readProperty<CFrame>("Transform")) },
	},
});

/** Creates the properties `<prefix>Pos`, `Right`, `Up` and `Forward`, which are views of the property `cframeName`. */
function createGripProperties(prefix: string, cframeName: string): Record<string, PropertyBehaviour> {
	const getter: CFrameGetter = (node) => node.readProperty(cframeName);
	const setter: CFrameSetter = (node, cframe) => node.writeProperty(cframeName, cframe);
	const createAxisView = (name: "RightVector" | "UpVector" | "LookVector"): PropertyBehaviour => ({
		get: (node) => getter(node)[name],
		set: (node, axis: Vector3) => {
			const { Position, Rotation } = getter(node);
			if (axis.Magnitude > 0)
				setter(
					node,
					cframeLibrary.fromRotationBetweenVectors(Rotation[name], axis).mul(Rotation).add(Position),
				);
		},
	});
	return {
		[`${prefix}Pos`]: createPositionProperty(getter, setter),
		[`${prefix}Right`]: createAxisView("RightVector"),
		[`${prefix}Up`]: createAxisView("UpVector"),
		[`${prefix}Forward`]: createAxisView("LookVector"),
	};
}

registerBehaviour("Tool", { properties: createGripProperties("Grip", "Grip") });
registerBehaviour("Accoutrement", { properties: createGripProperties("Attachment", "AttachmentPoint") });
