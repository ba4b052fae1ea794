// Renders Beams as ribbons between their attachments.
import { CubicBezierCurve3, Vector3 } from "three";

import {
	clamp,
	getWorldMatrix,
	hasWorldPosition,
	sampleColors,
	sampleSequence,
	getLocalOpacity,
} from "../replay/conversions";
import type { ReplayInstance } from "../replay/replay-instance";
import { QuadMesh, type VertexStyle } from "./quad-mesh";

const SEGMENT_COUNT = 10;
const MAX_BEAM_COUNT = 1000;

export class BeamRenderer extends QuadMesh {
	constructor() {
		super(MAX_BEAM_COUNT * SEGMENT_COUNT);
	}

	update(beams: ReplayInstance[], cameraPosition: Vector3): void {
		this.rebuild(() => beams.forEach((beam) => this.addBeam(beam, cameraPosition)));
	}

	private addBeam(beam: ReplayInstance, cameraPosition: Vector3): void {
		const [startAttachment, endAttachment] = [beam.getReference("Attachment0"), beam.getReference("Attachment1")];
		if (!hasWorldPosition(startAttachment) || !hasWorldPosition(endAttachment)) return;
		const [start, end] = [getWorldMatrix(startAttachment), getWorldMatrix(endAttachment)];
		const curve = new CubicBezierCurve3(
			new Vector3().applyMatrix4(start),
			new Vector3(beam.getNumber("CurveSize0"), 0, 0).applyMatrix4(start),
			new Vector3(-beam.getNumber("CurveSize1"), 0, 0).applyMatrix4(end),
			new Vector3().applyMatrix4(end),
		);
		const isStraight = beam.getNumber("CurveSize0") === 0 && beam.getNumber("CurveSize1") === 0;
		const [startUp, endUp] = [start, end].map((matrix) => new Vector3().setFromMatrixColumn(matrix, 1));

		const crossSections = Array.from({ length: SEGMENT_COUNT + 1 }, (_, index) => {
			const fraction = index / SEGMENT_COUNT;
			const center = isStraight ? curve.v0.clone().lerp(curve.v3, fraction) : curve.getPoint(fraction);
			const halfWidth = beam.getBoolean("FaceCamera")
				? curve.getTangent(fraction).cross(center.clone().sub(cameraPosition))
				: startUp.clone().lerp(endUp, fraction);
			halfWidth.setLength((beam.getNumber("Width0") * (1 - fraction) + beam.getNumber("Width1") * fraction) / 2);
			const style: VertexStyle = {
				color: sampleColors(beam.getArray("Color"), fraction).multiplyScalar(beam.getNumber("Brightness")),
				opacity: (1 - clamp(sampleSequence(beam.getArray("Transparency"), fraction))) * getLocalOpacity(beam),
				emission: clamp(beam.getNumber("LightEmission")),
			};
			return { left: center.clone().sub(halfWidth), right: center.add(halfWidth), style };
		});
		for (let index = 0; index < SEGMENT_COUNT; index++) {
			for (const { left, right, style } of crossSections.slice(index, index + 2)) {
				this.addVertex(left, style, 0, 0);
				this.addVertex(right, style, 0, 0);
			}
		}
	}
}
