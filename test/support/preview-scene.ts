// The scene and tracks that the preview's specs share.
import { EDIT_SWITCH_VALUES, EditSwitches } from "../../rehearsal/simulator/studio/switches";
import { createScriptSpec } from "./place-builder";
import { openPluginModules, PluginModuleDriver } from "./plugin-modules";
import { createFolder, createPart, createSceneItem } from "./scenes";

export const SCENE = createSceneItem("Act", {
	client: `_G.ran = true`,
	environment: [
		createFolder("Client", createPart("Prop", { className: "PointLight" }, createScriptSpec("Script", "Spin", ""))),
		createFolder("Server", {
			className: "Model",
			name: "Truss",
			children: [createPart("Beam"), createPart("Lamp")],
		}),
		{
			className: "Configuration",
			name: "Lighting",
			attributes: { Brightness: 7 },
			children: [{ className: "BloomEffect" }],
		},
	],
});

export const CREATE_TRACKS = `createInstance("Sky", "Sky", Lighting) Lighting.Brightness, Lighting.ClockTime = 3, 12
	addTrack(findInScene("Prop"), "CFrame", 0, CFrame.new(), 4, CFrame.new(8, 0, 0))
	addTrack(findInScene("Truss"), "CFrame", 1, CFrame.new(), 3, CFrame.new(0, 10, 0) * CFrame.Angles(0, 1, 0))
	addTrack(findInScene("Lamp"), "CFrame", 0, CFrame.new(), 2, CFrame.new(3, 0, 0))
	addTrack(findInScene("BloomEffect"), "Size", 0, 0, 4, 40) addTrack(Lighting, "ClockTime", 0, 0, 4, 8)
	addTrack(createInstance("Part", "Door", workspace, { Anchored = true }), "Material", 1, Enum.Material.Wood, 2, Enum.Material.Neon)
	addTrack(workspace.CurrentCamera, "CFrame", 0, CFrame.new(0, 5, 0), 4, CFrame.new(0, 45, 0))
	addTrack(workspace.CurrentCamera, "FieldOfView", 0, 20, 4, 40)`;

/** Reads all the state that a preview could fail to restore. */
export const READ_PLACE_STATE = `local lines = { Lighting.Brightness, Lighting.ClockTime, findUnique("Door").Material.Name, #findAll("Prop"), #game:GetService("CollectionService"):GetTagged("ShowrunnerKept") }
	for _, item in { Lighting, game.ServerStorage, findUnique("Door") } do
		for name in item:GetAttributes() do table.insert(lines, name) end
		for _, child in item:GetChildren() do table.insert(lines, child.Name) end
	end
	return lines`;

/** Returns a title and a driver factory for the default switches, and for Team Create with the alternative ones. */
export function listStudioVariants(): Array<[title: string, openDriver: () => PluginModuleDriver]> {
	return [false, true].map((teamCreate) => {
		const switches: Record<string, string> = {};
		for (const [name, values] of pairs(EDIT_SWITCH_VALUES)) switches[name] = values[teamCreate ? 1 : 0];
		return [
			teamCreate ? "in Team Create, with the alternative switches" : "with the default switches",
			() =>
				openPluginModules(
					[SCENE],
					{ teamCreate, switches: switches as Partial<EditSwitches> },
					{ signals: teamCreate ? "deferred" : "immediate" },
				),
		];
	});
}
