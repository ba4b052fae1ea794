// The Humanoid state machine of a character that stands still on a floor. A change takes effect at the next step, and a step
// is scheduled only after a change. The owner chooses the states, the server decides deaths, and other machines follow.
import { Enums } from "../datatypes/enums";
import { pack } from "../host/varargs";
import { toOptionalInstance } from "../instances/proxy";
import { replicateToClients, replicateToServer } from "../network/replicator";
import type { Node } from "../object-model";
import { FRAME_SECONDS } from "../runtime/settings";
import { scheduleRespawn } from "./character-loading";
import { ownsHumanoid } from "./character-ownership";
import { findCharacterOwner } from "./characters";
import { breakCharacterJoints, updateLimbCollisions } from "./ragdolls";
import { ROOT_PART_NAME } from "./rig-layout";
import { leaveSeat, syncSeatPart } from "./seat-welds";

export type StateName = Enum.HumanoidStateType["Name"];

interface StateMachine {
	/** None outside Workspace. */
	state: StateName;
	/** The time at which a transient state ends. */
	endsAt: number;
	/** The argument of the last ChangeState, until the next step. */
	requestedState?: StateName;
	/** The owner's state, on the other machines. */
	reportedState?: StateName;
	readonly disabledStates: Set<StateName>;
	isStepScheduled: boolean;
	/** True from entering Workspace until the first step. */
	isNew: boolean;
	/** A Humanoid without a player dies only if it was alive at some step. */
	hasBeenAlive: boolean;
	isNeckBroken: boolean;
}

/** The event that fires with true when a state is entered, and with false when it is left. */
const STATE_EVENTS: Partial<Record<StateName, string>> = {
	FallingDown: "FallingDown",
	Ragdoll: "Ragdoll",
	Physics: "Ragdoll",
	GettingUp: "GettingUp",
	Jumping: "Jumping",
	Freefall: "FreeFalling",
	Landed: "FreeFalling",
	Seated: "Seated",
	PlatformStanding: "PlatformStanding",
};
/** The state that follows each transient state. */
const NEXT_STATES: Partial<Record<StateName, StateName>> = {
	FallingDown: "GettingUp",
	Ragdoll: "GettingUp",
	Swimming: "GettingUp",
	GettingUp: "Running",
	Jumping: "Freefall",
	Freefall: "Landed",
	Landed: "Running",
	Climbing: "Running",
	Flying: "Running",
};
/** The other transient states last one frame, except for the Freefall of a jump. */
const DURATIONS_SECONDS: Partial<Record<StateName, number>> = { FallingDown: 3, Landed: 2 * FRAME_SECONDS };
const JUMP_SECONDS = 0.52;
const EPSILON_SECONDS = 1e-6;
/** The states that Jump can interrupt, or in which it is discarded. */
const JUMP_STATES = new Set<StateName>(["Running", "Landed", "Freefall", "Seated"]);

export function createStateMachine(): StateMachine {
	return {
		state: "None",
		endsAt: 0,
		disabledStates: new Set(),
		isStepScheduled: false,
		isNew: false,
		hasBeenAlive: false,
		isNeckBroken: false,
	};
}

export function scheduleStep(humanoid: Node): void {
	const machine = humanoid.getState(createStateMachine);
	if (machine.isStepScheduled || machine.state === "None" || !humanoid.world.isSimulating) return;
	machine.isStepScheduled = true;
	humanoid.world.scheduler.runAfter(0, () => runStep(humanoid, machine));
}

function fireStateEvent(humanoid: Node, state: StateName, isEntered: boolean): void {
	const seat = state === "Seated" ? toOptionalInstance(humanoid.readProperty("SeatPart")) : undefined;
	if (state === "Dead") humanoid.fireEvent("Died");
	else if (state === "Running" || (state === "Swimming" && isEntered)) humanoid.fireEvent(state, pack(0));
	else if (state === "Seated") humanoid.fireEvent(state, pack(isEntered, seat));
	else if (STATE_EVENTS[state] !== undefined) humanoid.fireEvent(STATE_EVENTS[state], pack(isEntered));
}

/** Clears the property that holds a Humanoid in `state`. */
function clearStateProperty(humanoid: Node, state: StateName): void {
	if (state === "Seated") leaveSeat(humanoid);
	else if (state === "PlatformStanding") humanoid.writeProperty("PlatformStand", false);
}

/** Also frees the seat of a Humanoid that has not entered the Seated state yet. */
function abandonState(humanoid: Node, state: StateName): void {
	clearStateProperty(humanoid, humanoid.readProperty("SeatPart") === undefined ? state : "Seated");
}

function receiveReport(humanoid: Node, state: StateName): void {
	if (state !== "Dead" && ownsHumanoid(humanoid)) return;
	humanoid.getState(createStateMachine).reportedState = state;
	scheduleStep(humanoid);
}

function reportState(humanoid: Node, state: StateName): void {
	// Jumping is too short for other machines to see.
	const applyReport = (target: Node): void => receiveReport(target, state === "Jumping" ? "Freefall" : state);
	if (humanoid.world.side === "server") replicateToClients(humanoid, applyReport);
	else if (ownsHumanoid(humanoid) && state !== "Dead") replicateToServer(humanoid, applyReport);
}

function enterState(humanoid: Node, machine: StateMachine, state: StateName): void {
	const { world } = humanoid;
	const previous = machine.state;
	const isOriginal = humanoid.originId === undefined;
	if (state === "Dead" && isOriginal) {
		humanoid.writeProperty("Jump", false);
		humanoid.writeProperty("Health", 0);
	}
	if (state === "Dead") abandonState(humanoid, previous);
	else if (ownsHumanoid(humanoid)) clearStateProperty(humanoid, previous);
	machine.state = state;
	const isJump = previous === "Jumping" && state === "Freefall";
	machine.endsAt = world.context.time + (isJump ? JUMP_SECONDS : (DURATIONS_SECONDS[state] ?? 0));
	reportState(humanoid, state);
	if (isOriginal) updateLimbCollisions(humanoid, previous, state);
	if (state === "Dead" && isOriginal) breakCharacterJoints(humanoid);
	const player = state === "Dead" && world.side === "server" ? findCharacterOwner(humanoid.parent) : undefined;
	if (player !== undefined) scheduleRespawn(player);
	fireStateEvent(humanoid, previous, false);
	fireStateEvent(humanoid, state, true);
	humanoid.fireEvent("StateChanged", pack(Enums.HumanoidStateType[previous], Enums.HumanoidStateType[state]));
}

function isDying(humanoid: Node, machine: StateMachine): boolean {
	if (humanoid.originId !== undefined) return machine.reportedState === "Dead";
	const hasHealth = !(humanoid.readProperty<number>("Health") <= 0);
	machine.hasBeenAlive ||= hasHealth || findCharacterOwner(humanoid.parent) !== undefined;
	return (machine.isNeckBroken || (!hasHealth && machine.hasBeenAlive)) && !machine.disabledStates.has("Dead");
}

/** Consumes Jump, and returns the state that it leads to, if any. */
function consumeJump(humanoid: Node, { state, disabledStates }: StateMachine): StateName | undefined {
	if (!humanoid.readProperty<boolean>("Jump") || disabledStates.has("Jumping") || !JUMP_STATES.has(state))
		return undefined;
	const isSeatedOnFloor = state === "Seated" && humanoid.readProperty("SeatPart") === undefined;
	clearStateProperty(humanoid, state);
	humanoid.writeProperty("Jump", false);
	return isSeatedOnFloor ? "Running" : state === "Freefall" ? undefined : "Jumping";
}

/** Returns the owner's next state, or its current state if nothing changes. */
function chooseState(humanoid: Node, machine: StateMachine): StateName {
	const { state, disabledStates } = machine;
	if (state === "Physics") return state;
	const [isSitting, isOnPlatform] = [
		humanoid.readProperty<boolean>("Sit"),
		humanoid.readProperty<boolean>("PlatformStand"),
	];
	if (!isSitting && humanoid.readProperty("SeatPart") !== undefined) leaveSeat(humanoid);
	const jumpState = consumeJump(humanoid, machine);
	if (jumpState !== undefined) return jumpState;
	if (state === "PlatformStanding") return isOnPlatform ? state : "Running";
	if (isSitting && state !== "Seated" && !disabledStates.has("Seated")) return "Seated";
	if (isOnPlatform && !disabledStates.has("PlatformStanding")) return "PlatformStanding";
	if (state === "Seated") return isSitting ? state : "Running";
	const isAnchored = humanoid.parent?.findChild(ROOT_PART_NAME)?.readProperty("Anchored") === true;
	if (machine.isNew && isAnchored && !disabledStates.has("FallingDown")) return "FallingDown";
	const nextState = NEXT_STATES[state];
	if (nextState === undefined || (nextState === "GettingUp" && disabledStates.has(nextState))) return state;
	if (state === "FallingDown" && isAnchored) return state;
	if (humanoid.world.context.time + EPSILON_SECONDS >= machine.endsAt) return nextState;
	scheduleStep(humanoid);
	return state;
}

function getNextState(humanoid: Node, machine: StateMachine): StateName {
	const { state, requestedState, reportedState, disabledStates } = machine;
	machine.requestedState = undefined;
	if (requestedState !== undefined && requestedState !== state) return requestedState;
	if (state === "Dead" || isDying(humanoid, machine)) return "Dead";
	if (ownsHumanoid(humanoid)) return chooseState(humanoid, machine);
	return reportedState === undefined || disabledStates.has(reportedState) ? state : reportedState;
}

function runStep(humanoid: Node, machine: StateMachine): void {
	machine.isStepScheduled = false;
	if (machine.state === "None" || !humanoid.readProperty<boolean>("EvaluateStateMachine")) return;
	if (humanoid.world.side === "client") syncSeatPart(humanoid);
	const [{ isNew }, state] = [machine, getNextState(humanoid, machine)];
	machine.isNew = false;
	if (!humanoid.isInGame) return;
	if (state !== machine.state) {
		enterState(humanoid, machine, state);
		scheduleStep(humanoid);
	} else if (state === "Dead" && humanoid.originId === undefined) {
		humanoid.writeProperty("Health", 0);
	} else if (isNew && ownsHumanoid(humanoid)) {
		if (humanoid.world.side === "client") reportState(humanoid, state);
		const { RunningNoPhysics, Running } = Enums.HumanoidStateType;
		humanoid.fireEvent("StateChanged", pack(RunningNoPhysics, Running));
	}
}

/** Implements ChangeState. Only the owner's request counts, but the server can always kill. */
export function requestState(humanoid: Node, state: StateName): void {
	const isOwner = ownsHumanoid(humanoid);
	if (state === "None" || (!isOwner && (state !== "Dead" || humanoid.world.side === "client"))) return;
	if (state === "Dead" && humanoid.originId !== undefined)
		return replicateToServer(humanoid, (original) => requestState(original, state));
	const isRunning = state === "RunningNoPhysics" || state === "StrafingNoPhysics";
	humanoid.getState(createStateMachine).requestedState = isRunning ? "Running" : state;
	scheduleStep(humanoid);
}

/** Starts or stops the state machine, without state events, if `humanoid` has entered or left Workspace. */
export function syncWithWorkspace(humanoid: Node): void {
	const machine = humanoid.getState(createStateMachine);
	const previous = machine.state;
	const isInWorkspace = humanoid.isDescendantOf(humanoid.world.getService("Workspace"));
	if (isInWorkspace === (previous !== "None")) return;
	machine.state = isInWorkspace ? "Running" : "None";
	machine.isNew = isInWorkspace;
	if (!isInWorkspace) return abandonState(humanoid, previous);
	humanoid.writeProperty("Jump", false);
	// A client that receives the Humanoid late has missed the reports.
	if (humanoid.originId !== undefined && humanoid.readProperty<number>("Health") <= 0) machine.reportedState = "Dead";
	else if (humanoid.originId !== undefined)
		machine.reportedState = humanoid.readProperty<boolean>("Sit") ? "Seated" : undefined;
	scheduleStep(humanoid);
}
