// The rules for where and when scripts start and stop.
import { throwError } from "../../host/errors";
import { pack, PackedValues, unpackAll, withPackedRest } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import { copyValues, SENDER_COPY_RULES } from "../../network/copy-values";
import type { Node } from "../../object-model";
import { createThreadOwner, getCurrentOwner, setCurrentOwner, ThreadOwner } from "../../runtime/scheduler";
import { runScript, VirtualMachine } from "../../runtime/scripts";

interface ScriptState {
	owner?: ThreadOwner;
	/** Owns the thread that moved the script's ancestor away, and what that thread creates afterwards. */
	survivingOwner?: ThreadOwner;
}

function createScriptState(): ScriptState {
	return {};
}

function hasAncestorOfClass(node: Node, ...classNames: string[]): boolean {
	return node.findAncestor((ancestor) => classNames.some((className) => ancestor.isA(className))) !== undefined;
}

function isInLocalPlayer(node: Node): boolean {
	const player = node.world.localPlayer;
	if (player === undefined) return false;
	if (node.isDescendantOf(player)) return hasAncestorOfClass(node, "PlayerScripts", "PlayerGui", "Backpack");
	return node.isDescendantOf(player.readProperty<Node | undefined>("Character"));
}

function shouldRun(node: Node): boolean {
	if (!node.isInGame || node.world.isEditor || node.readProperty<boolean>("Disabled")) return false;
	const { world } = node;
	const runContext = node.isA("LocalScript") ? "Local" : node.readProperty<EnumItem>("RunContext").Name;
	if (world.side === "server") {
		if (runContext === "Legacy")
			return hasAncestorOfClass(node, "Workspace", "ServerScriptService", "Backpack", "PlayerGui");
		return runContext === "Server" && !hasAncestorOfClass(node, "ServerStorage");
	}
	if (runContext !== "Local" && runContext !== "Client") return false;
	if (hasAncestorOfClass(node, "ReplicatedFirst")) return true;
	return world.isLoaded && (runContext === "Client" || isInLocalPlayer(node));
}

function stopOwner(owner: ThreadOwner | undefined): void {
	if (owner === undefined) return;
	owner.isStopped = true;
	for (const connection of [...owner.connections]) connection.disconnect();
}

function stopScript(node: Node): void {
	const state = node.getState(createScriptState);
	stopOwner(state.owner);
	stopOwner(state.survivingOwner);
	state.owner = state.survivingOwner = undefined;
}

/** Stops a script whose ancestor has been moved away. If the script did that itself, its running thread continues. */
function stopMovedScript(node: Node): void {
	const state = node.getState(createScriptState);
	if (state.owner === undefined) return;
	const isMovedByItself = getCurrentOwner() === state.owner;
	stopScript(node);
	if (isMovedByItself) setCurrentOwner((state.survivingOwner = createThreadOwner(node)));
}

function startIfRunnable(node: Node): void {
	const state = node.getState(createScriptState);
	if (state.owner !== undefined || !shouldRun(node)) return;
	const owner = createThreadOwner(node);
	state.owner = owner;
	node.world.scheduler.defer(owner, () => runScript(node, owner));
}

/** Starts the descendant scripts of `container` that have become runnable without being reparented. */
export function startDescendantScripts(container: Node): void {
	for (const node of container.world.shuffleIfEnabled(
		container.getDescendants().filter((descendant) => descendant.isA("BaseScript")),
	))
		startIfRunnable(node);
}

/** Runs the Source of `node`, a script that is not in the DataModel. */
export function runSource(node: Node, args: PackedValues, vm?: VirtualMachine): void {
	const owner = createThreadOwner(node);
	node.getState(createScriptState).owner = owner;
	runScript(node, owner, args, vm);
	node.world.scheduler.runDeferred();
}

registerBehaviour("BaseScript", {
	properties: {
		Disabled: {
			derivedProperties: ["Enabled", "Disabled"],
			onChanged: (node) => (node.readProperty<boolean>("Disabled") ? stopScript(node) : startIfRunnable(node)),
		},
		Enabled: {
			get: (node) => !node.readProperty<boolean>("Disabled"),
			set: (node, isEnabled: boolean) => node.writeProperty("Disabled", !isEnabled),
		},
	},
	onAncestryChanged: (node, root) => {
		// A script that is reparented directly keeps running; one whose ancestor is moved away stops.
		if (root !== node && !shouldRun(node)) stopMovedScript(node);
		startIfRunnable(node);
	},
	onDestroyed: stopScript,
});

function bindToMessage(actor: Node, topic: string, callback: Callback): RBXScriptConnection {
	return actor.getSignal(`Message:${topic}`).scriptSignal.Connect(callback);
}

// Parallel execution is not simulated.
registerBehaviour("Actor", {
	methods: {
		BindToMessage: bindToMessage,
		BindToMessageParallel: bindToMessage,
		SendMessage: withPackedRest((actor: Node, args) => {
			if (!actor.isInGame)
				throwError("Actor:SendMessage may only be called on Actors attached to the DataModel.");
			const values = copyValues(pack(unpackAll(args, 2)), SENDER_COPY_RULES);
			actor.world.scheduler.defer(actor, () => actor.fireEvent(`Message:${args[1]}`, values));
		}),
	},
});
