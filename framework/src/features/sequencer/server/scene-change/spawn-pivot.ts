// Chooses a character's position on a scene's spawn parts.
import { Workspace } from "@rbxts/services";

import { getPivotForRoot, getRootPart } from "../../../../net/character-placement/pending-placement";
import { warnAboutSetting } from "../../../../core/place-settings";

const R6_LEG_LENGTH = 2;

const random = new Random();

/**
 * Returns a pivot that stands `character` at a random position, or nil without spawn parts, a Humanoid or a root part.
 */
export function pickSpawnPivot(spawnParts: readonly BasePart[], character: Model): CFrame | undefined {
	const [humanoid, rootPart] = [character.FindFirstChildOfClass("Humanoid"), getRootPart(character)];
	if (humanoid === undefined || rootPart === undefined || spawnParts.isEmpty()) return undefined;
	const spawnPart = spawnParts[random.NextInteger(0, spawnParts.size() - 1)];
	const legLength = humanoid.HipHeight + (humanoid.RigType === Enum.HumanoidRigType.R6 ? R6_LEG_LENGTH : 0);
	const position = spawnPart.CFrame.PointToWorldSpace(
		spawnPart.Size.mul(new Vector3(random.NextNumber(-0.5, 0.5), 0.5, random.NextNumber(-0.5, 0.5))),
	);
	if (position.Y < Workspace.FallenPartsDestroyHeight)
		warnAboutSetting(
			"Workspace.FallenPartsDestroyHeight",
			`players die on ${spawnPart.GetFullName()}`,
			"a height below it",
		);
	const [, heading] = spawnPart.CFrame.ToOrientation();
	const rootCFrame = CFrame.Angles(0, heading, 0).add(
		position.add(new Vector3(0, legLength + rootPart.Size.Y / 2, 0)),
	);
	return getPivotForRoot(character, rootCFrame);
}
