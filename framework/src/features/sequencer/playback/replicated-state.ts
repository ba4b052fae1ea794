// Replicates the schedule and its scenes to clients, through instances that change only on a command, never over time.
import { HttpService, ReplicatedStorage } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { ReplicatedField } from "../../../net/replicated-field";
import { publishDescendantCount } from "../../../net/replication-wait";
import { STATE_ROOT_NAME } from "../names";
import type { PlaybackSchedule } from "./clock-segment";
import type { LoadedScene } from "./loaded-scene";

const SERVER_ENVIRONMENT_NAME = "ServerSet";

const sceneNameField = new ReplicatedField<string>("SceneName");

export type ReplicatedSceneInfo = Omit<
	LoadedScene,
	"module" | "clientEnvironment" | "wasReplicatedEarly" | "isLateJoin"
>;

export function createStateRoot(): StringValue {
	const stateRoot = new Instance("StringValue");
	stateRoot.Name = STATE_ROOT_NAME;
	stateRoot.Archivable = false;
	stateRoot.Parent = ReplicatedStorage;
	return stateRoot;
}

export function writeSchedule(stateRoot: StringValue, schedule: PlaybackSchedule): void {
	stateRoot.Value = HttpService.JSONEncode(schedule);
}

export function readSchedule(stateRoot: StringValue): PlaybackSchedule | undefined {
	return stateRoot.Value === "" ? undefined : (HttpService.JSONDecode(stateRoot.Value) as PlaybackSchedule);
}

function createObjectValue(name: string, target: Instance): ObjectValue {
	const objectValue = new Instance("ObjectValue");
	objectValue.Name = name;
	objectValue.Value = target;
	return objectValue;
}

/** Returns a function that unpublishes the scene. */
export function publishSceneInfo(
	stateRoot: StringValue,
	{ id: loadId, scene, name, isInline, serverEnvironment }: ReplicatedSceneInfo,
): () => void {
	const sceneReference = createObjectValue(`Load${loadId}`, scene);
	sceneNameField.write(sceneReference, name);
	sceneReference.SetAttribute("IsInline", isInline);
	sceneReference.SetAttribute("HasServerSet", serverEnvironment !== undefined);
	const trove = new Trove();
	trove.add(publishDescendantCount(scene, sceneReference, "SceneSize"));
	if (serverEnvironment !== undefined) {
		createObjectValue(SERVER_ENVIRONMENT_NAME, serverEnvironment).Parent = sceneReference;
		trove.add(publishDescendantCount(serverEnvironment, sceneReference, "ServerSetSize"));
		// A scene may destroy its own environment, and a late joiner must not wait for it then.
		trove.add(
			serverEnvironment.AncestryChanged.Connect(() =>
				sceneReference.SetAttribute("HasServerSet", serverEnvironment.IsDescendantOf(game)),
			),
		);
	}
	trove.add(sceneReference).Parent = stateRoot;
	return () => trove.clean();
}

/**
 * Returns nil until the scene's root has replicated. Unless `isOverdue`, the server environment's root must have too.
 */
export function readSceneInfo(
	stateRoot: StringValue,
	loadId: number,
	isOverdue: boolean,
): ReplicatedSceneInfo | undefined {
	const sceneReference = stateRoot.FindFirstChild(`Load${loadId}`) as ObjectValue | undefined;
	const scene = sceneReference?.Value;
	const name = sceneReference && sceneNameField.read(sceneReference);
	if (sceneReference === undefined || name === undefined || scene?.IsDescendantOf(game) !== true) return undefined;
	const serverEnvironment = (sceneReference.FindFirstChild(SERVER_ENVIRONMENT_NAME) as ObjectValue | undefined)
		?.Value;
	if (serverEnvironment === undefined && sceneReference.GetAttribute("HasServerSet") === true && !isOverdue)
		return undefined;
	return { id: loadId, scene, serverEnvironment, name, isInline: sceneReference.GetAttribute("IsInline") === true };
}

/** Returns a function that reads how many descendants a client must wait for. It outlasts the scene's publication. */
export function createDescendantCountReader(
	stateRoot: StringValue,
	loadId: number,
	rootName: "Scene" | "ServerSet",
): () => number {
	const sceneReference = stateRoot.FindFirstChild(`Load${loadId}`);
	return () => (sceneReference?.GetAttribute(`${rootName}Size`) as number | undefined) ?? 0;
}
