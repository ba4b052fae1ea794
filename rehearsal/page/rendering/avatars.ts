// The simulator's characters are gray blocks. This assigns colors by name, so that players can be distinguished.
import { Color } from "three";

import type { ReplayInstance } from "../replay/replay-instance";

const DEFAULT_PART_COLOR = "163,162,165";
const SHIRT_COLORS = [0xe5484d, 0x3e8bff, 0x30a46c, 0xf5a524, 0x9d5bd2, 0x12a5b8, 0xe54d9b, 0xeeeeee];
const SKIN_COLORS = [0xf2c9a0, 0xc68a5b, 0x8a5a3b, 0xe8b484];
const PANTS_COLOR = 0x36405c;

function isLimb(part: ReplayInstance): boolean {
	// Checking the name first avoids a sibling search for most parts.
	return (
		/Head|Torso|Arm|Hand|Leg|Foot/.test(part.name) && part.parent?.findChildOfBaseClass("Humanoid") !== undefined
	);
}

export function isHead(part: ReplayInstance): boolean {
	return part.name === "Head" && isLimb(part);
}

/** Returns undefined unless `part` is a limb that still has the default color. */
export function getLimbColor(part: ReplayInstance): Color | undefined {
	if (!isLimb(part) || part.getArray("Color").join() !== DEFAULT_PART_COLOR) return undefined;
	const nameHash = [...part.parent!.name].reduce((sum, letter) => sum + letter.codePointAt(0)!, 0);
	if (/Head|Hand|LowerArm/.test(part.name)) return new Color(SKIN_COLORS[nameHash % SKIN_COLORS.length]);
	return new Color(
		/Leg|Foot|LowerTorso/.test(part.name) ? PANTS_COLOR : SHIRT_COLORS[nameHash % SHIRT_COLORS.length],
	);
}
