// One-click fixes, for the problems whose correction cannot lose data.
import { Workspace } from "@rbxts/services";

import { findMissingFolders, ProblemKind } from "../../../framework/src/timeline/scene-checks";
import { LENGTH_ATTRIBUTE, SCENE_TAG, getSpawnParts } from "../../../framework/src/scene/layout";
import { findLengthAttribute, parseSceneLength } from "../../../framework/src/scene/length";
import { ensureEnvironmentFolder, getUniqueSceneName, getLoadedFolders, moveToServerStorage } from "./scenes";

const DEFAULT_LENGTH_SECONDS = 60;

export interface Fix {
	/** The text of the fix's tooltip and the name of its undo step. */
	description: string;
	apply: (scene: Instance) => void;
}

function addSpawnPart(scene: Instance): void {
	const part = new Instance("Part");
	part.Name = "Spawn";
	part.Anchored = true;
	part.Size = new Vector3(12, 1, 12);
	part.CFrame = Workspace.FindFirstChildWhichIsA("SpawnLocation", true)?.CFrame ?? new CFrame(0, 0.5, 0);
	part.Parent = ensureEnvironmentFolder(scene, "PlayerSpawns");
}

export const FIXES_BY_PROBLEM_KIND: Partial<Record<ProblemKind, Fix>> = {
	NoLength: {
		description: `Set ${LENGTH_ATTRIBUTE}`,
		apply: (scene) => {
			const attributeName = findLengthAttribute(scene) ?? LENGTH_ATTRIBUTE;
			const parsedSeconds = parseSceneLength(scene.GetAttribute(attributeName));
			if (parsedSeconds !== undefined) scene.SetAttribute(attributeName, undefined);
			scene.SetAttribute(LENGTH_ATTRIBUTE, parsedSeconds ?? DEFAULT_LENGTH_SECONDS);
		},
	},
	ShadowedByName: {
		description: "Add a number to the name",
		apply: (scene) => (scene.Name = getUniqueSceneName(scene.Name)),
	},
	Misplaced: { description: "Move to ServerStorage", apply: moveToServerStorage },
	MissingFolders: {
		description: "Add the missing folders",
		apply: (scene) => {
			const loadedSides = getLoadedFolders(scene).map(({ side }) => side);
			for (const name of findMissingFolders(scene, loadedSides)) ensureEnvironmentFolder(scene, name);
		},
	},
	NoSpawn: { description: "Add a spawn part", apply: addSpawnPart },
	UnanchoredSpawn: {
		description: "Anchor the spawn parts",
		apply: (scene) => getSpawnParts(scene).forEach((part) => (part.Anchored = true)),
	},
};

export const ADD_TAG_FIX: Fix = { description: `Add the tag ${SCENE_TAG}`, apply: (scene) => scene.AddTag(SCENE_TAG) };
