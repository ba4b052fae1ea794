// Computes the pose of a player's camera.
import { Box3, MathUtils, type PerspectiveCamera, Vector3 } from "three";

import { clamp, getWorldMatrix, getWorldPosition } from "../replay/conversions";
import type { ReplayInstance } from "../replay/replay-instance";
import type { ReplayScene } from "../rendering/replay-scene";

/** The initial distance and pitch of Roblox's default camera. */
const ZOOM_DISTANCE_STUDS = 12.5;
const PITCH_RADIANS = MathUtils.degToRad(15);
const HEAD_HEIGHT_STUDS = 1.5;
const ROOT_PART_NAME = "HumanoidRootPart";
const DEFAULT_FIELD_OF_VIEW = 70;
const OVERVIEW_DIRECTION = new Vector3(0.4, 0.45, 0.8).normalize();

/** Without a SpawnLocation, a character spawns here. The simulator has no gravity, so it would see only the sky. */
const DEFAULT_SPAWN_POSITION = new Vector3(0, 100, 0);
const DEFAULT_SPAWN_RADIUS_STUDS = 6;

function isAtDefaultSpawn(part: ReplayInstance): boolean {
	return getWorldPosition(part).distanceTo(DEFAULT_SPAWN_POSITION) < DEFAULT_SPAWN_RADIUS_STUDS;
}

function findRootPart(character: ReplayInstance | undefined): ReplayInstance | undefined {
	return [...(character?.children ?? [])].find(({ name, isRendered }) => isRendered && name === ROOT_PART_NAME);
}

/** Returns the part that Roblox's default camera follows: the CameraSubject's, or else the character's. */
function findSubjectPart(dataModel: ReplayInstance): ReplayInstance | undefined {
	const subject = dataModel.getReference("Camera")?.getReference("CameraSubject");
	if (subject?.schema.baseClass === "BasePart" && subject.isRendered) return subject;
	return (
		findRootPart(subject?.schema.baseClass === "Humanoid" ? subject.parent : undefined) ??
		findRootPart(dataModel.getReference("Character"))
	);
}

/** Targets the SpawnLocation, or else the center of the place. */
function getOverview({ instanceIndex }: ReplayScene): { target: Vector3; distance: number } {
	const bounds = new Box3();
	let partCount = 0;
	for (const part of instanceIndex.getAll("BasePart")) {
		if (part.schema.className === "SpawnLocation") return { target: getWorldPosition(part), distance: 60 };
		if (partCount++ < 200 && !isAtDefaultSpawn(part)) bounds.expandByPoint(getWorldPosition(part));
	}
	return {
		target: bounds.getCenter(new Vector3()),
		distance: clamp(bounds.getSize(new Vector3()).length(), 30, 400),
	};
}

/** Returns a label for the camera mode, which is empty for the default camera. */
export function applyPlayerCamera(camera: PerspectiveCamera, replayScene: ReplayScene): string {
	const { root } = replayScene.playhead;
	const recordedCamera = root.getReference("Camera");
	camera.fov = recordedCamera?.getNumber("FieldOfView") || DEFAULT_FIELD_OF_VIEW;
	if (recordedCamera?.getString("CameraType") === "Scriptable") {
		getWorldMatrix(recordedCamera).decompose(camera.position, camera.quaternion, new Vector3());
		return "scripted camera";
	}
	const subjectPart = findSubjectPart(root);
	if (subjectPart === undefined || isAtDefaultSpawn(subjectPart)) {
		const { target, distance } = getOverview(replayScene);
		camera.position.copy(target).addScaledVector(OVERVIEW_DIRECTION, distance);
		camera.lookAt(target);
		return subjectPart === undefined ? "no character" : "no spawn, so an overview";
	}
	const headPosition = getWorldPosition(subjectPart).add(
		new Vector3(0, subjectPart.name === ROOT_PART_NAME ? HEAD_HEIGHT_STUDS : 0, 0),
	);
	const backDirection = new Vector3().setFromMatrixColumn(getWorldMatrix(subjectPart), 2);
	camera.position
		.setFromSphericalCoords(
			ZOOM_DISTANCE_STUDS,
			Math.PI / 2 - PITCH_RADIANS,
			Math.atan2(backDirection.x, backDirection.z),
		)
		.add(headPosition);
	camera.lookAt(headPosition);
	return "";
}
