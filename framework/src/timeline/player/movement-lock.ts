// Disables and enables the local player's movement, with any kind of player scripts.
import { Players, StarterPlayer } from "@rbxts/services";

import { spawnDetached } from "../../core/spawn-detached";
import { overrideProperty } from "../../core/override-property";

interface PlayerControls {
	controlsEnabled?: boolean;
	Enable(): void;
	Disable(): void;
}

/** How often to check for player scripts that load late, and for a new character. */
const POLL_INTERVAL_SECONDS = 0.25;

/** For each locked object, the function that unlocks it. */
const unlockCallbacks = new Map<object, () => void>();
/** The value is false for a PlayerModule that has no controls or is still loading. */
const controlsByModule = new WeakMap<Instance, PlayerControls | false>();
let isLocked = false;
let isPolling = false;

/** Returns the controls of the classic PlayerModule, if it has loaded. */
function findPlayerControls(): PlayerControls | undefined {
	const playerModule = Players.LocalPlayer.FindFirstChild("PlayerScripts")?.FindFirstChild("PlayerModule");
	if (playerModule === undefined) return undefined;
	if (!controlsByModule.has(playerModule)) {
		controlsByModule.set(playerModule, false);
		// A game's own module of this name may yield, throw or return anything.
		task.spawn(pcall, () => {
			const controls = (require(playerModule as ModuleScript) as { GetControls(): PlayerControls }).GetControls();
			if (typeIs(controls["Disable" as never], "function")) controlsByModule.set(playerModule, controls);
		});
	}
	return controlsByModule.get(playerModule) || undefined;
}

/**
 * Returns whether this module holds a lock on the classic controls. Controls that the game disabled are not touched.
 */
function lockPlayerControls(): boolean {
	const controls = findPlayerControls();
	if (controls === undefined) return false;
	if (!unlockCallbacks.has(controls) && controls.controlsEnabled !== false && pcall(() => controls.Disable())[0])
		unlockCallbacks.set(controls, () => controls.Enable());
	return unlockCallbacks.has(controls);
}

/**
 * Disables the Input Action System's CharacterContext, which has three possible parents. Returns whether any is locked.
 */
function lockInputContexts(): boolean {
	const player = Players.LocalPlayer;
	const contextParents = [
		player,
		StarterPlayer.FindFirstChild("PlayerModule") ?? player,
		player.FindFirstChild("PlayerScripts")?.FindFirstChild("PlayerModule") ?? player,
	];
	let isAnyLocked = false;
	for (const parent of contextParents) {
		const context = parent.FindFirstChild("InputContexts")?.FindFirstChild("CharacterContext");
		if (context?.IsA("InputContext") !== true) continue;
		if (!unlockCallbacks.has(context) && (context as InputContext).Enabled)
			unlockCallbacks.set(context, overrideProperty(context, "Enabled", false));
		isAnyLocked ||= unlockCallbacks.has(context);
	}
	return isAnyLocked;
}

/** The fallback for custom player scripts, which have no known API: sets the character's speed and jump to 0. */
function lockCharacter(): void {
	for (const instance of Players.LocalPlayer.Character?.GetChildren() ?? []) {
		const isHumanoid = instance.IsA("Humanoid");
		if (unlockCallbacks.has(instance) || !(isHumanoid || instance.IsA("ControllerManager"))) continue;
		const propertyNames = isHumanoid ? ["WalkSpeed", "JumpHeight", "JumpPower"] : ["BaseMoveSpeed"];
		const restoreCallbacks = propertyNames.map((name) => overrideProperty(instance, name, 0));
		unlockCallbacks.set(instance, () => restoreCallbacks.forEach((release) => release()));
	}
}

function lockMovement(): void {
	const [hasControls, hasContexts] = [lockPlayerControls(), lockInputContexts()];
	if (!hasControls && !hasContexts) lockCharacter();
}

/** Never yields and never throws. */
export function setControlsLocked(shouldLock: boolean): void {
	if (shouldLock === isLocked) return;
	isLocked = shouldLock;
	if (!shouldLock) {
		for (const [, release] of unlockCallbacks) spawnDetached(release);
		unlockCallbacks.clear();
		return;
	}
	spawnDetached(() => {
		lockMovement();
		if (isPolling) return;
		isPolling = true;
		for (task.wait(POLL_INTERVAL_SECONDS); isLocked; task.wait(POLL_INTERVAL_SECONDS)) lockMovement();
		isPolling = false;
	});
}
