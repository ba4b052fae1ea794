// Tests that the Scene Manager's actions leave a collaborator's work and preview intact.
import { expectContains, expectDeepEqual } from "../../support/assertions";
import { openPluginModules, PluginModuleDriver } from "../../support/plugin-modules";
import { createSceneWithParts, PLUGIN_PATH } from "../../support/studio";

const SAVED_LIGHTING = {
	className: "Configuration",
	name: "Lighting",
	attributes: { Brightness: 7 },
	children: [{ className: "BloomEffect" }],
};
const LIST_LOADED = `local names = {} for _, folder in workspace.ScenesClient:GetChildren() do table.insert(names, folder.Name) end table.sort(names) return names`;

function openSession(): [PluginModuleDriver, PluginModuleDriver] {
	const plugins = [PLUGIN_PATH];
	const host = openPluginModules([createSceneWithParts("Act", SAVED_LIGHTING), createSceneWithParts("Finale")], {
		teamCreate: true,
		plugins,
	});
	return [host, new PluginModuleDriver(host.universe, host.studio.invite({ plugins }))];
}

export = () => {
	it("leaves a collaborator's loaded scene after an undo, Open and Timeline", () => {
		const [host, guest] = openSession();
		host.studio.click("Load Client", "Act");
		guest.studio.click("Load Client", "Finale");
		host.studio.undo();
		expectDeepEqual(guest.evaluate(LIST_LOADED), ["Finale"]);
		host.studio.click("Open", "Act");
		expectDeepEqual(guest.evaluate(LIST_LOADED), ["Act", "Finale"]);
		host.studio.click("Timeline", "Finale");
		expectDeepEqual(guest.evaluate(LIST_LOADED), ["Act", "Finale"]);
		host.studio.click("Resume Preview");
		expectDeepEqual(guest.evaluate(LIST_LOADED), ["Act"]);
		for (const buttonText of ["Load Client", "Unload Client"]) guest.studio.click(buttonText, "Finale");
		host.studio.click("Close Timeline");
		expectDeepEqual(guest.evaluate(LIST_LOADED), ["Act"]);
	});

	it("keeps lighting that was loaded during a collaborator's preview of it, and backs up the place's own", () => {
		const [host, guest] = openSession();
		host.evaluate(`Lighting.Brightness = 4 createInstance("Sky", "Sky", Lighting)`);
		host.studio.click("Timeline", "Act");
		guest.studio.click("Save Lighting", "Finale");
		expectContains(guest.studio.texts().join(" "), "a collaborator's preview");
		guest.studio.click("Load Lighting", "Act");
		guest.studio.click("Save First");
		host.studio.click("Close Timeline");
		const readLighting = `local backup = game.ServerStorage.Backup.Environment.Lighting
			return { Lighting.Brightness, #Lighting:GetChildren(), Lighting.BloomEffect.Archivable, backup:GetAttribute("Brightness"), backup.Sky.Name }`;
		for (const driver of [host, guest]) expectDeepEqual(driver.evaluate(readLighting), [7, 1, true, 4, "Sky"]);
	});

	it("saves the place's terrain, not a collaborator's preview of it", () => {
		const [host, guest] = openSession();
		host.evaluate(
			`workspace.Terrain.WaterWaveSpeed = 3 addTrack(workspace.Terrain, "WaterWaveSpeed", 0, 50) openPreview()`,
		);
		guest.studio.click("Save Terrain", "Finale");
		expectDeepEqual(
			guest.evaluate(`return scene.Parent.Finale.Environment.Terrain:GetAttribute("WaterWaveSpeed")`),
			3,
		);
	});

	it("asks again if a collaborator changed the terrain while the confirmation was open", () => {
		const [host, guest] = openSession();
		host.studio.click("Save Terrain", "Act");
		host.evaluate(`Lighting.Brightness = 4`);
		host.studio.click("Open", "Act");
		guest.evaluate(`workspace.Terrain.WaterWaveSpeed = 3`);
		host.studio.click("Save First");
		expectContains(host.studio.texts().join(" "), "Unsaved lighting and terrain");
	});
};
