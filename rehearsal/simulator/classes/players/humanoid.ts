// Humanoid health, states and property limits.
import { checkType } from "../../datatypes/define";
import { checkEnumArgument, Enums } from "../../datatypes/enums";
import { ZERO } from "../../datatypes/vectors";
import { pack } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import type { Node, PropertyBehaviour } from "../../object-model";
import { findFloor, getStandingHeight } from "../../players/floors";
import { scheduleRegeneration } from "../../players/health-regeneration";
import {
	createStateMachine,
	requestState,
	scheduleStep,
	StateName,
	syncWithWorkspace,
} from "../../players/humanoid-states";
import { ROOT_PART_NAME } from "../../players/rig-layout";
import { getCFrame } from "../geometry/parts";

/** A floor counts as being under a character's feet up to this far below them. */
const MAX_FLOOR_GAP_STUDS = 1.5;
const GROUNDED_STATES = new Set<StateName>(["Running", "Landed", "Jumping", "Freefall"]);
const STEP_TRIGGER: PropertyBehaviour = { onChanged: scheduleStep };

function toSinglePrecision(value: number): number {
	return string.unpack("f", string.pack("f", value))[0] as number;
}

function createClampedProperty(name: string, min: number, max = math.huge): PropertyBehaviour {
	// The comparison also maps NaN to `min`.
	return { set: (node, value: number) => node.writeProperty(name, value > min ? math.min(value, max) : min) };
}

function checkStateArgument(state: unknown): Enum.HumanoidStateType {
	return checkEnumArgument("HumanoidStateType", state) as Enum.HumanoidStateType;
}

function setHealth(humanoid: Node, health: number): void {
	const maxHealth = humanoid.readProperty<number>("MaxHealth");
	humanoid.writeProperty("Health", health < 0 ? 0 : health > maxHealth ? maxHealth : health);
}

function fireHealthChanged(humanoid: Node): void {
	humanoid.fireEvent("HealthChanged", pack(humanoid.readProperty("Health")));
}

function hasForceField({ parent: character }: Node): boolean {
	const containers = character === undefined ? [] : [character, character.findChild(ROOT_PART_NAME) ?? character];
	return containers.some((container) => container.findChildOfClass("ForceField") !== undefined);
}

/** Without a HumanoidRootPart, the torso is the root part. */
function findRootPart(humanoid: Node): Node | undefined {
	const torsoName = humanoid.readProperty<EnumItem>("RigType").Name === "R6" ? "Torso" : "UpperTorso";
	return humanoid.parent?.findChild(ROOT_PART_NAME) ?? humanoid.parent?.findChild(torsoName);
}

function getFloorMaterial(humanoid: Node): unknown {
	const rootPart = humanoid.parent?.findChild(ROOT_PART_NAME);
	const { state, endsAt } = humanoid.getState(createStateMachine);
	const isInAir = state === "Freefall" && humanoid.world.context.time < endsAt;
	if (rootPart === undefined || isInAir || !GROUNDED_STATES.has(state)) return Enums.Material.Air;
	const floor = findFloor(humanoid.parent!, getCFrame(rootPart).Position);
	const isOnFloor =
		floor !== undefined && floor.distance <= getStandingHeight(humanoid, rootPart) + MAX_FLOOR_GAP_STUDS;
	return isOnFloor ? floor.material : Enums.Material.Air;
}

registerBehaviour("Humanoid", {
	properties: {
		Health: {
			set: setHealth,
			onChanged: (humanoid) => {
				scheduleStep(humanoid);
				scheduleRegeneration(humanoid);
			},
			onSignalsFired: fireHealthChanged,
			default: 100,
		},
		// Lowering MaxHealth does not lower Health.
		MaxHealth: {
			...createClampedProperty("MaxHealth", 0),
			onChanged: scheduleRegeneration,
			onSignalsFired: fireHealthChanged,
		},
		WalkSpeed: createClampedProperty("WalkSpeed", 0),
		JumpPower: createClampedProperty("JumpPower", 0, 1000),
		JumpHeight: createClampedProperty("JumpHeight", 0),
		HipHeight: createClampedProperty("HipHeight", -math.huge, 2048),
		MaxSlopeAngle: createClampedProperty("MaxSlopeAngle", 0, toSinglePrecision(89.9)),
		NameDisplayDistance: createClampedProperty("NameDisplayDistance", 0),
		HealthDisplayDistance: createClampedProperty("HealthDisplayDistance", 0),
		Sit: STEP_TRIGGER,
		Jump: STEP_TRIGGER,
		PlatformStand: STEP_TRIGGER,
		EvaluateStateMachine: STEP_TRIGGER,
		RootPart: { get: findRootPart },
		MoveDirection: { default: ZERO },
		FloorMaterial: { get: getFloorMaterial },
	},
	methods: {
		// Unlike an assignment, damage is not clamped.
		TakeDamage: (humanoid, amount) => {
			const health = humanoid.readProperty<number>("Health") - checkType(amount, "number", "TakeDamage");
			if (!hasForceField(humanoid)) humanoid.writeProperty("Health", toSinglePrecision(health));
		},
		GetState: (humanoid) => {
			const { state } = humanoid.getState(createStateMachine);
			const isSuspended = state !== "None" && !humanoid.readProperty<boolean>("EvaluateStateMachine");
			return Enums.HumanoidStateType[isSuspended ? "FallingDown" : state];
		},
		ChangeState: (humanoid, state) => requestState(humanoid, checkStateArgument(state ?? "None").Name),
		GetStateEnabled: (humanoid, state) =>
			!humanoid.getState(createStateMachine).disabledStates.has(checkStateArgument(state).Name),
		SetStateEnabled: (humanoid, state, isEnabled) => {
			const stateItem = checkStateArgument(state);
			const { disabledStates } = humanoid.getState(createStateMachine);
			if (disabledStates.has(stateItem.Name) !== isEnabled) return;
			if (isEnabled) disabledStates.delete(stateItem.Name);
			else disabledStates.add(stateItem.Name);
			humanoid.fireEvent("StateEnabledChanged", pack(stateItem, isEnabled));
			scheduleStep(humanoid);
		},
		PlayEmote: () => false,
		PlayEmoteAsync: () => false,
	},
	beforeAncestrySignal: (humanoid) => {
		syncWithWorkspace(humanoid);
		scheduleRegeneration(humanoid);
	},
	inert: ["Move", "BuildRigFromAttachments"],
	hasInertEvents: true,
	aliases: { maxHealth: "MaxHealth", takeDamage: "TakeDamage" },
});
