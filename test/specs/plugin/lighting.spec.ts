import { database } from "../../../rehearsal/simulator/host/lune";
import { expectDeepEqual } from "../../support/assertions";
import { SceneManagerDriver, createSceneWithParts } from "../../support/studio";

const SET_NIGHT_LIGHTING = `Lighting.ClockTime = 1.5; Lighting.FogEnd = 80; Lighting.FogColor = Color3.new(0, 0, 1); Lighting.GlobalShadows = false; Instance.new("BloomEffect", Lighting).Size = 7`;
const SET_DAY_LIGHTING = `Lighting.ClockTime = 12; Lighting.FogEnd = 900; Lighting.FogColor = Color3.new(1, 1, 1); Lighting.GlobalShadows = true; Lighting.Bloom.Parent = nil; Instance.new("Sky", Lighting)`;
const READ_LIGHTING = `return { Lighting.ClockTime, Lighting.FogEnd, Lighting.FogColor.R, Lighting.GlobalShadows, getChildNames(Lighting) }`;
/** Uses the values from a place file that Studio wrote. */
const SET_BASEPLATE_LIGHTING = `local function setProperties(item, values) for name, value in values do item[name] = value end end
	local function addEffect(className, values) setProperties(Instance.new(className, Lighting), values) end
	local function createGray(level) return Color3.new(level, level, level) end
	local side = "rbxassetid://6444884337"
	setProperties(Lighting, { Ambient = createGray(0.274509817), OutdoorAmbient = createGray(0.274509817), FogColor = createGray(0.752941251), Brightness = 3, TimeOfDay = "14:30:00",
		EnvironmentDiffuseScale = 1, EnvironmentSpecularScale = 1, GeographicLatitude = 0, GlobalShadows = true, ShadowSoftness = 0.200000003 })
	addEffect("Sky", { MoonAngularSize = 11, MoonTextureId = "rbxassetid://6444320592", SkyboxBk = side, SkyboxFt = side, SkyboxLf = side, SkyboxRt = side,
		SkyboxDn = "rbxassetid://6444884785", SkyboxUp = "rbxassetid://6412503613", StarCount = 3000, SunAngularSize = 11, SunTextureId = "rbxassetid://6196665106" })
	addEffect("SunRaysEffect", { Name = "SunRays", Intensity = 0.00999999978, Spread = 0.100000001 })
	addEffect("Atmosphere", { Color = createGray(0.78039217), Decay = Color3.new(0.41568628, 0.43921569, 0.490196079), Density = 0.300000012, Glare = 0, Haze = 0, Offset = 0.25 })
	addEffect("BloomEffect", { Name = "Bloom", Intensity = 1, Size = 24, Threshold = 2 })
	addEffect("DepthOfFieldEffect", { Name = "DepthOfField", FarIntensity = 0.100000001, FocusDistance = 0.0500000007, InFocusRadius = 30, NearIntensity = 0.75, Enabled = false })`;

function openWithSavedLighting() {
	const editor = new SceneManagerDriver(["Night", "Day"]);
	editor.evaluate(
		`Instance.new("Atmosphere", Lighting):SetAttribute("SceneFrameworkIgnore", true); ${SET_NIGHT_LIGHTING}`,
	);
	editor.studio.click("Save Lighting", "Night");
	editor.evaluate(SET_DAY_LIGHTING);
	editor.studio.click("Save Lighting", "Day");
	return editor;
}

export = () => {
	it("saves exactly the writable, non-deprecated Lighting properties", () => {
		const editor = openWithSavedLighting();
		const restrictedProperties = ["Technology", "LightingStyle", "PrioritizeLightingQuality"];
		const writableProperties = [...database.GetClass("Lighting")!.Properties]
			.filter(
				([name, { Scriptability, Tags }]) =>
					Scriptability === "ReadWrite" &&
					!Tags.includes("Deprecated") &&
					!restrictedProperties.includes(name),
			)
			.map(([name]) => name);
		const savedAttributes = editor.evaluate<Map<string, unknown>>(
			`return scenes.Night.Environment.Lighting:GetAttributes()`,
		);
		expectDeepEqual([...savedAttributes].map(([name]) => name).sort(), writableProperties.sort());
		expectDeepEqual(
			editor.evaluate(
				`local saved = scenes.Night.Environment.Lighting return { saved.ClassName, getChildNames(saved) }`,
			),
			["Configuration", "Bloom"],
		);
	});

	it("loads saved lighting without confirmation, and the runtime applies the same values", () => {
		const editor = openWithSavedLighting();
		const nightValues = [1.5, 80, 0, false, "Atmosphere Bloom"];
		editor.studio.click("Load Lighting", "Night");
		expectDeepEqual(editor.evaluate(READ_LIGHTING), nightValues);
		editor.studio.click("Open", "Day");
		expectDeepEqual(editor.evaluate(READ_LIGHTING), [12, 900, 1, true, "Atmosphere Sky"]);
		const [server, client] = editor.publish();
		server.get(`playScene("Night")`);
		editor.universe.advance(1);
		expectDeepEqual(client.get(READ_LIGHTING), nightValues);
		editor.expectNoErrorsOrWarnings();
	});

	for (const [description, editSource] of [
		["a property", "Lighting.FogStart = 33"],
		["an effect's property", "Lighting.Sky.StarCount = 1"],
		["a new effect", `Instance.new("BlurEffect", Lighting)`],
	]) {
		it(`asks for confirmation before it overwrites ${description} that is unsaved`, () => {
			const editor = openWithSavedLighting();
			editor.evaluate(editSource);
			const contentBefore = editor.serializePlace();
			editor.studio.click("Load Lighting", "Night");
			editor.expectShown("Unsaved lighting", `the lighting in "Day"`);
			editor.studio.click("Load Server", "Night");
			editor.studio.click("Cancel");
			expectDeepEqual(editor.serializePlace(), contentBefore);
		});
	}

	for (const [description, setupSource, editSource] of [
		["an empty place", "", "Lighting.Brightness = 2.5"],
		["the Baseplate template", SET_BASEPLATE_LIGHTING, "Lighting.Atmosphere.Density = 0.31"],
	]) {
		it(`overwrites the lighting of ${description} without confirmation, unless it was changed`, () => {
			const attributes = { Brightness: 5, ClockTime: 3, FogEnd: 80 };
			const editor = new SceneManagerDriver([
				createSceneWithParts("Dusk", { className: "Configuration", name: "Lighting", attributes }),
			]);
			editor.evaluate(setupSource);
			editor.studio.click("Open", "Dusk");
			expectDeepEqual([editor.hasLabel("Cancel"), editor.evaluate("return Lighting.Brightness")], [false, 5]);
			editor.studio.undo();
			editor.evaluate(editSource);
			editor.studio.click("Open", "Dusk");
			editor.expectShown("Unsaved lighting");
			editor.expectNoErrorsOrWarnings();
		});
	}

	it("saves into the origin scene on Save First, in the same undo step as the load", () => {
		const editor = openWithSavedLighting();
		editor.evaluate(`Lighting.FogEnd = 555`);
		editor.saveAndReopen();
		editor.studio.click("Load Lighting", "Night");
		editor.studio.click("Save First");
		const READ_FOG = `return { Lighting.FogEnd, scenes.Day.Environment.Lighting:GetAttribute("FogEnd") }`;
		expectDeepEqual(editor.evaluate(READ_FOG), [80, 555]);
		editor.studio.undo();
		expectDeepEqual(editor.evaluate(READ_FOG), [555, 900]);
	});

	it("tracks the origin scene through a rename and the plugin's Duplicate, and uses a backup if it is ambiguous", () => {
		const editor = openWithSavedLighting();
		editor.studio.click("Duplicate", "Day");
		editor.evaluate(`Lighting.FogEnd = 555; scenes.Day.Name = "Noon"; scenes["Day 2"].Name = "Day"`);
		editor.studio.click("Load Lighting", "Night");
		editor.expectShown(`the lighting in "Noon"`);
		editor.studio.click("Cancel");
		editor.evaluate(`scenes.Noon:Clone().Parent = scenes`);
		editor.studio.click("Load Lighting", "Night");
		editor.expectShown(`a new scene, "Backup"`);
	});

	it("saves into a new scene on Save First when the origin scene is the one being loaded", () => {
		const editor = openWithSavedLighting();
		editor.evaluate(`Lighting.FogEnd = 555`);
		editor.studio.click("Load Lighting", "Day");
		editor.studio.click("Save First");
		expectDeepEqual(
			editor.evaluate(
				`return { Lighting.FogEnd, game.ServerStorage.Backup.Environment.Lighting:GetAttribute("FogEnd") }`,
			),
			[900, 555],
		);
	});

	it("changes nothing if the scene is deleted while the confirmation dialog is open", () => {
		const editor = openWithSavedLighting();
		editor.evaluate(`Lighting.FogEnd = 555`);
		editor.studio.click("Load Lighting", "Night");
		editor.evaluate(`scenes.Night.Parent = nil`);
		editor.studio.click("Load Anyway");
		editor.expectShown("no longer in the place");
		expect(editor.evaluate(`return Lighting.FogEnd`)).to.equal(555);
	});

	it("loads lighting that another plugin saved, and lists the properties that it cannot set", () => {
		const attributes = { Brightness: 5, TimeOfDay: "03:00:00", Technology: "Future" };
		const editor = new SceneManagerDriver([
			createSceneWithParts("Old", { className: "Configuration", name: "Lighting", attributes }),
			"Bare",
		]);
		editor.studio.click("Load Lighting", "Bare");
		editor.expectShown(`"Bare" has no lighting yet`);
		editor.studio.click("Load Lighting", "Old");
		editor.expectShown("cannot set Technology");
		expectDeepEqual(editor.evaluate(`return { Lighting.Brightness, Lighting.ClockTime }`), [5, 3]);
	});
};
