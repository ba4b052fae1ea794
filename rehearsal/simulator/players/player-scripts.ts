// Stubs for Roblox's player scripts, selected by the `playerScripts` switch. They produce no input.
import { createNode } from "../instances/tree";
import { hasServerAuthority } from "../network/server-authority";
import type { Node, World } from "../object-model";
import { IS_STUB_KEY } from "../problems/roblox-scripts";
import { getModuleResult } from "../runtime/scripts";
import type { Switches } from "../runtime/settings";
import { getCharacter } from "./characters";

// Scripts mostly use the classic PlayerModule to enable and disable the controls.
const CLASSIC_MODULE_SOURCE = `
local function createStub(name, members)
	return setmetatable({}, { __index = function(_, key)
		if members == nil or table.find(members:split(" "), key) then notSimulated(name .. "." .. tostring(key)) end
	end })
end
local controls = createStub("ControlModule", "activeControlModule activeController cameraRelative controllers GetClickToMoveController humanoid inputMoveVector IsJumping moveFunction OnRenderStepped SwitchToController touchControlFrame touchGui touchJumpController")
local cameras, controller = createStub("CameraModule"), createStub("BaseCharacterController")
controls.controlsEnabled = true
function controls:Enable(isEnabled) self.controlsEnabled = isEnabled ~= false end
function controls:Disable() self.controlsEnabled = false end
function controls:GetMoveVector() return Vector3.zero end
function controls:GetActiveController() return controller end
return { controls = controls, cameras = cameras, GetControls = function() return controls end, GetCameras = function() return cameras end, GetClickToMoveController = function() return controller end }`;

/** Server authority forces the Input Action System. */
function getPlayerScripts(world: World): Switches["playerScripts"] {
	const { playerScripts } = world.context.switches;
	return playerScripts === "classic" && hasServerAuthority(world) ? "input-actions" : playerScripts;
}

function addStubModule(parent: Node, source: string, name = "PlayerModule"): Node {
	const module = createNode(parent.world, "ModuleScript", name, parent);
	module.values.set("Source", source).set(IS_STUB_KEY, true);
	return module;
}

function createInputContexts(parent: Node): void {
	const folder = createNode(parent.world, "Folder", "InputContexts", parent);
	for (const name of ["CharacterContext", "CameraContext"])
		createNode(parent.world, "InputContext", name, folder).values.set("Enabled", true);
}

/** The Input Action System's PlayerModule is a child of StarterPlayer, and has no GetControls. */
export function addPlayerScripts(server: World): void {
	const playerScripts = getPlayerScripts(server);
	const starterPlayer = server.getService("StarterPlayer");
	if (
		playerScripts === "classic" ||
		playerScripts === "custom" ||
		starterPlayer.findChild("PlayerModule") !== undefined
	)
		return;
	const module = addStubModule(starterPlayer, "return {}");
	if (playerScripts === "input-actions") createInputContexts(module);
}

export function addInputContexts(player: Node): void {
	if (getPlayerScripts(player.world) === "input-actions-in-player") createInputContexts(player);
}

export function addClassicModule(playerScripts: Node): void {
	if (getPlayerScripts(playerScripts.world) !== "classic" || playerScripts.findChild("PlayerModule") !== undefined)
		return;
	const module = addStubModule(playerScripts, CLASSIC_MODULE_SOURCE);
	addStubModule(module, "return require(script.Parent):GetControls()", "ControlModule");
	addStubModule(module, "return {}", "CameraModule");
}

export function canMove(client: World): boolean {
	const player = client.localPlayer!;
	const character = getCharacter(player);
	const [humanoid, root] = [character?.findChildOfClass("Humanoid"), character?.findChild("HumanoidRootPart")];
	if (humanoid === undefined || root === undefined) return false;
	if (root.readProperty<boolean>("Anchored") || humanoid.readProperty<number>("WalkSpeed") <= 0) return false;

	const contextParents = [player, client.getService("StarterPlayer").findChild("PlayerModule") ?? player];
	const characterContext = contextParents
		.mapFiltered((contextParent) => contextParent.findChild("InputContexts")?.findChild("CharacterContext"))
		.shift();
	if (characterContext !== undefined) return characterContext.readProperty<boolean>("Enabled");
	const module = player.findChildOfClass("PlayerScripts")?.findChild("PlayerModule");
	const playerModule =
		module && (getModuleResult(module) as { controls?: { controlsEnabled?: boolean } } | undefined);
	return playerModule?.controls?.controlsEnabled !== false;
}
