// Physics is not simulated, so characters do not fall. Instead, an unanchored character without a floor on its own client is reported.
import { getCFrame } from "../classes/geometry/parts";
import type { ClientLink } from "../network/client-link";
import type { Node } from "../object-model";
import { getCharacter } from "./characters";
import { findFloor, FloorHit, MAX_FLOOR_DISTANCE_STUDS } from "./floors";
import { createSpawnState } from "./spawn-locations";

/** How often, and for how long, the search is repeated for a stationary character without a floor. */
const RETRY_INTERVAL_SECONDS = 0.25;
const RETRY_DURATION_SECONDS = 5;
const NO_FLOOR_CAUSE = "there is no floor";

export class FallDetector {
	private root?: Node;
	private floor?: Node;
	/** The inputs of the last evaluation. */
	private rootCFrame?: CFrame;
	private floorValues?: { cframe: unknown; canCollide: unknown; voxels: unknown };
	private isFalling = false;
	private nextRetryAt = 0;
	private retriesEndAt = 0;

	constructor(private readonly link: ClientLink) {}

	/** Called after every client frame, so it returns early if nothing has changed. */
	checkFloor(): void {
		const { client } = this.link;
		if (this.root?.isInGame !== true) {
			this.root = getCharacter(client.localPlayer!)?.findChild("HumanoidRootPart");
			this.rootCFrame = undefined;
			this.isFalling = false;
		}
		const { root } = this;
		if (root?.isInGame !== true) return;
		if (root.values.get("Anchored") === true) {
			this.rootCFrame = undefined;
			this.isFalling = false;
			return;
		}
		const { time } = client.context;
		const cframe = getCFrame(root);
		const hasMoved = !rawequal(cframe, this.rootCFrame);
		if (this.isFalling) {
			if (time < this.nextRetryAt || (!hasMoved && time > this.retriesEndAt)) return;
		} else if (!hasMoved && this.isFloorUnchanged()) {
			return;
		}
		if (hasMoved) this.retriesEndAt = time + RETRY_DURATION_SECONDS;
		this.nextRetryAt = time + RETRY_INTERVAL_SECONDS;
		this.rootCFrame = cframe;
		this.evaluateFloor(root.parent!, cframe.Position);
	}

	private isFloorUnchanged(): boolean {
		const { floor, floorValues } = this;
		if (floor === undefined) return this.link.client.context.time < this.nextRetryAt;
		const { values } = floor;
		return (
			floor.isInGame &&
			rawequal(values.get("CFrame"), floorValues!.cframe) &&
			values.get("CanCollide") === floorValues!.canCollide &&
			values.get("Voxels") === floorValues!.voxels
		);
	}

	private evaluateFloor(character: Node, position: Vector3): void {
		const humanoid = character.findChildOfClass("Humanoid");
		const canFall =
			humanoid !== undefined &&
			humanoid.readProperty<number>("Health") > 0 &&
			!humanoid.readProperty<boolean>("Sit");
		const floor = canFall ? findFloor(character, position, this.floor) : undefined;
		const values = floor?.part.values;
		this.floor = floor?.part;
		this.floorValues = values && {
			cframe: values.get("CFrame"),
			canCollide: values.get("CanCollide"),
			voxels: values.get("Voxels"),
		};
		const cause = canFall ? this.findCause(character, position, floor) : undefined;
		if (cause !== undefined && !this.isFalling) {
			const { label, context } = this.link.client;
			const formattedPosition = "%d, %d, %d".format(
				math.round(position.X),
				math.round(position.Y),
				math.round(position.Z),
			);
			context.falls.push(
				`[${label}] Fell at ${formattedPosition} in second ${"%.1f".format(context.time)}: ${cause}.`,
			);
		}
		this.isFalling = cause !== undefined;
		// Retrying is useful only if the floor has yet to replicate.
		if (cause === NO_FLOOR_CAUSE) this.retriesEndAt = 0;
	}

	private findCause(character: Node, position: Vector3, floor: FloorHit | undefined): string | undefined {
		if (floor !== undefined && floor.distance <= MAX_FLOOR_DISTANCE_STUDS) return undefined;
		const serverCharacter = this.link.findOriginal(character);
		const serverFloor = serverCharacter && findFloor(serverCharacter, position);
		if (serverFloor === undefined) return floor === undefined ? NO_FLOOR_CAUSE : undefined;
		// If the engine spawned the character here, it guarantees that the floor arrives in time.
		if (serverCharacter!.getState(createSpawnState).position?.FuzzyEq(position, 0.01) === true) return undefined;
		const hasArrived =
			!serverFloor.part.isA("Terrain") &&
			this.link.replicaStore.findReplica(serverFloor.part.id)?.isInGame === true;
		const isMissingOnClient =
			floor === undefined || (serverFloor.distance <= MAX_FLOOR_DISTANCE_STUDS && !hasArrived);
		return isMissingOnClient
			? `the server has the floor ${serverFloor.part.getFullName()} there, and the client does not`
			: undefined;
	}
}
