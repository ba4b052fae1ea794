// Tests whether a character stands on or in a part. It uses positions, because Touched misses a character that stands
// still, and toggles with every step.

/** The distance from a character's root part to the floor, at the top of a jump. */
const MAX_HEIGHT_STUDS = 11;
const AXES = ["X", "Y", "Z"] as const;

/** A part's geometry, read once per update for all players. */
export interface PadZone {
	cframe: CFrame;
	center: Vector3;
	halfSize: Vector3;
	/** No point farther than this from `center` is in the zone. */
	boundingRadius: number;
	isCylinder: boolean;
}

export function createZone(part: BasePart): PadZone {
	const [cframe, halfSize] = [part.CFrame, part.Size.div(2)];
	const isCylinder = part.IsA("Part") && part.Shape === Enum.PartType.Cylinder;
	return {
		cframe,
		center: cframe.Position,
		halfSize,
		boundingRadius: halfSize.Magnitude + MAX_HEIGHT_STUDS,
		isCylinder,
	};
}

/** Returns whether a downward ray of `MAX_HEIGHT_STUDS` from `point` intersects the part, in any orientation. */
export function isInZone({ cframe, center, halfSize, boundingRadius, isCylinder }: PadZone, point: Vector3): boolean {
	if (!(point.sub(center).Magnitude <= boundingRadius)) return false;
	const rayOrigin = cframe.PointToObjectSpace(point);
	const downDirection = cframe.VectorToObjectSpace(new Vector3(0, -1, 0));
	let [entryDistance, exitDistance] = [0, MAX_HEIGHT_STUDS];
	for (const axis of AXES) {
		if (math.abs(downDirection[axis]) < 1e-6) {
			if (math.abs(rayOrigin[axis]) > halfSize[axis]) return false;
			continue;
		}
		const [firstPlaneDistance, secondPlaneDistance] = [
			(-halfSize[axis] - rayOrigin[axis]) / downDirection[axis],
			(halfSize[axis] - rayOrigin[axis]) / downDirection[axis],
		];
		entryDistance = math.max(entryDistance, math.min(firstPlaneDistance, secondPlaneDistance));
		exitDistance = math.min(exitDistance, math.max(firstPlaneDistance, secondPlaneDistance));
	}
	if (entryDistance > exitDistance) return false;
	if (!isCylinder) return true;
	// The axis of a cylinder is its X axis.
	const { Y, Z } = rayOrigin.add(downDirection.mul((entryDistance + exitDistance) / 2));
	return Y ** 2 + Z ** 2 <= math.min(halfSize.Y, halfSize.Z) ** 2;
}
