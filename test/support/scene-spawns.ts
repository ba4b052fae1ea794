// Two scenes far from each other and from the lobby. Their OnSetup counts the server's lamps and lifts the character.
import { roblox } from "../../rehearsal/simulator/host/lune";
import type { InstanceSpec } from "./place-builder";
import type { PlaceSetup, Probe, TestPlace } from "./probe";
import { createFolder, openScenes, createPart, SceneSetup } from "./scenes";

export const LAMP_COUNT = 12;
export const LIFT_HEIGHT = 400;

export function createBlock(name: string, x: number, y: number, width: number, className = "Part"): InstanceSpec {
	const { CFrame: cframeLibrary, Vector3: vectorLibrary } = roblox as unknown as Record<string, { new: Callback }>;
	const properties = { Anchored: true, CFrame: cframeLibrary.new(x, y, 0), Size: vectorLibrary.new(width, 1, width) };
	return { className, name, properties };
}

export const LOBBY_WORKSPACE: InstanceSpec = {
	className: "Workspace",
	children: [createBlock("Lobby", 0, 0, 50, "SpawnLocation")],
};

/**
 * Its OnSetup logs the scene's name, the character's state ("spawn" if unfrozen on the spawn part) and the lamp count.
 */
export function createDistantScene(x: number, overrides: Partial<SceneSetup> = {}): SceneSetup {
	const lamps = table.create(LAMP_COUNT, 0).map((_, index) => createBlock("Lamp", x + 60 * index, 30, 2));
	return {
		length: 10,
		environment: [
			createFolder("Client", createPart("Prop")),
			createFolder("Server", createBlock("Stage", x, 0, 60), createFolder("Lamps", ...lamps)),
			createFolder("PlayerSpawns", createBlock("Pad", x, 0, 10)),
		],
		client: `Schema.OnSetup = function()
			local character = game.Players.LocalPlayer.Character
			local root = character and character.HumanoidRootPart
			local placement = if not root then "noCharacter" elseif math.abs(root.Position.X - ${x}) > 6 then "elsewhere" elseif root.Anchored then "frozen" else "spawn"
			log(script.Parent.Name, placement, #workspace.ScenesServer[script.Parent.Name].Lamps:GetChildren())
			_G.setUpAt = Sequencer.getStatus().time
			local pivot = CFrame.new(${x}, ${LIFT_HEIGHT}, 0)
			if root and workspace.AuthorityMode == Enum.AuthorityMode.Server then game.ReplicatedStorage.Lift:FireServer(pivot)
			elseif root then character:PivotTo(pivot) end
		end`,
		...overrides,
	};
}

export function openDistantScenes(setup: PlaceSetup = {}): TestPlace {
	return openScenes(
		{ One: createDistantScene(3000), Two: createDistantScene(-3000, { parentService: "ServerStorage" }) },
		{ ...setup, services: [LOBBY_WORKSPACE] },
	);
}

/** Returns the character's height and whether it is frozen, on its client and on the server. */
export function getCharacterState(place: TestPlace, client: Probe): unknown[] {
	const name = client.get<string>("return game.Players.LocalPlayer.Name");
	const source = `local root = workspace.${name}.HumanoidRootPart return math.round(root.Position.Y) .. (root.Anchored and " frozen" or "")`;
	return [client.get(source), place.server.get(source)];
}

/** Loads scenes in every supported way, with adverse engine switches. Returns a message for each failure. */
export function checkScenePlacement(seed: number): string[] {
	const place = openDistantScenes({ seed, harsh: true });
	// Under server authority a client cannot move its character, so the scene asks the server.
	place.server.get(`local remote = Instance.new("RemoteEvent")
		remote.Name, remote.Parent = "Lift", game.ReplicatedStorage
		remote.OnServerEvent:Connect(function(player, pivot) player.Character:PivotTo(pivot) end)`);
	const problems: string[] = [];
	const clients = [place.join(0.02), place.join(0.25)];
	const checkClients = (loadMethod: string, scene: string, seconds: number): void => {
		place.advance(seconds);
		for (const client of clients) {
			const [setupLog, state] = [client.takeLog().join(", "), getCharacterState(place, client) as string[]];
			if (
				setupLog !== `${scene} spawn ${LAMP_COUNT}` ||
				state.some((sideState) => sideState !== `${LIFT_HEIGHT}`)
			)
				problems.push(
					`seed ${seed}, ${loadMethod}: OnSetup saw "${setupLog}", and the player is at ${state.join(" and ")}`,
				);
		}
	};
	place.advance(4);
	place.server.get(`Sequencer.loadScene("One")`);
	checkClients("with a grace period", "One", 9);
	place.server.get(`Sequencer.loadScene("Two", 0)`);
	place.advance(0.5);
	clients.push(place.join(0.1));
	checkClients("with a start time", "Two", 9);
	place.server.get(
		`Showrunner.Show.schedule({ scenes = { "One", "Two" }, startsAt = workspace:GetServerTimeNow() + 3 })`,
	);
	place.advance(2.5);
	clients.push(place.join(0.15));
	place.advance(10);
	// The last client may have joined in time to run OnSetup of the previous scene.
	clients[3].log.remove(clients[3].log.findIndex((line) => line.sub(1, 3) === "Two"));
	checkClients("at a scheduled start", "One", 0);
	checkClients("at a scheduled change", "Two", 6);
	const { errors, warnings, falls } = place.universe;
	return [...problems, ...[...errors, ...warnings, ...falls].map((line) => `seed ${seed}: ${line}`)];
}
