// Tests importing a file into a timeline that already has keys from it, through the editor's commands.
import { expectContains, expectDeepEqual } from "../../support/assertions";
import { MOON_PRELUDE, SCENE } from "../../support/moon-saves";
import { openPluginModules, PluginModuleDriver } from "../../support/plugin-modules";
import { PLUGIN_PATH } from "../../support/studio";

/** Returns a line for each key that plays, such as "Events 1 Confetti". */
const LIST_KEYS = `local lines = {} for _, track in readTracks() do for _, key in if track.muted then {} else track.keys do
	local value = if typeof(key.value) == "CFrame" then key.value.X else key.value
	table.insert(lines, (track.property or track.kind) .. " " .. roundValue(key.time) .. " " .. (key.text or key.name or key.count or (value and roundValue(value)) or "-"))
	end end table.sort(lines) return lines`;

/** `editKeys` replaces the keys of the first track of a kind or property with what `edit` makes of a copy of them. */
const EDIT_PRELUDE = `local function editKeys(name, edit) for _, track in readTracks() do if not track.muted and (track.property or track.kind) == name then
	local keys = {} for index, key in track.keys do keys[index] = table.clone(key) end
	edit(keys) table.sort(keys, function(a, b) return a.time < b.time end)
	track = table.clone(track) track.keys = keys saveTrack(track) return end end end\n`;

/** Builds a save with every kind of track. The second revision retimes its cues, and changes its curves. */
function getSaveSource(revision: 1 | 2): string {
	return `${MOON_PRELUDE} local frame = ${60 * revision}
	local sound = addItem("Workspace/Prop:Part/Sound") addKeys(sound, "Play", { [frame] = true })
	addValue("name", addFolder(frame, addFolder("MarkerTrack", sound)), "Confetti")
	addKeys(addItem("Workspace/Prop:Part/ParticleEmitter"), "Emit", { [frame] = 5 })
	addKeys(addItem("CoreGui/MoonAnimatorEffects:ScreenGui/Subtitles:TextLabel"), "Text", { [60] = "Line${revision}", [180] = "" })
	addKeys(addItem("Workspace/Prop:Part"), "Transparency", { [0] = 0.1, [240] = ${revision} / 3 })
	addKeys(addItem("Workspace/CurrentCamera:Camera"), "CFrame", { [0] = CFrame.new(${revision}, 0.1, 0) * CFrame.Angles(0.3, 1.1, 2), [300] = CFrame.new(9, 0, 0) })
	moonSave.Value = game.HttpService:JSONEncode({ Information = { Length = 300 }, Items = items })`;
}

const REVISED_KEYS = [
	"Audio 2 -",
	"Bursts 2 5",
	"CFrame 0 2",
	"CFrame 5 9",
	"Captions 1 Line2",
	"Events 2 Confetti",
	"Transparency 0 0.1",
	"Transparency 4 0.67",
];

function formatSrt(...captions: Array<[startSecond: number, text: string]>): string {
	return captions.map(([second, text]) => `00:00:0${second},000 --> 00:00:0${second},900\n${text}\n`).join("\n");
}

function openEditor(): PluginModuleDriver {
	const driver = openPluginModules([SCENE], { plugins: [PLUGIN_PATH] });
	driver.studio.click("Timeline", "Act");
	return driver;
}

/** Replaces the save "Take" with the one that `source` builds, and imports it. */
function importMoonSave(driver: PluginModuleDriver, source: string): void {
	driver.evaluate(`local previousSave = game.ServerStorage:FindFirstChild("Take") if previousSave then previousSave:Destroy() end
		${source} game.Selection:Set({ moonSave })`);
	driver.studio.trigger("Timeline: Import Moon Save");
}

function importCaptions({ studio }: PluginModuleDriver, fileName: string, text: string): void {
	studio.offerFile(fileName, text);
	studio.trigger("Timeline: Import Captions");
}

export = () => {
	it("changes nothing when a save is imported again after reopening Studio, or under a new name", () => {
		const firstDriver = openEditor();
		importMoonSave(firstDriver, getSaveSource(1));
		const expectedKeys = firstDriver.evaluate(LIST_KEYS);
		const driver = firstDriver.saveAndReopen();
		driver.studio.loadPlugin(PLUGIN_PATH);
		driver.studio.click("Timeline", "Act");
		importMoonSave(driver, getSaveSource(1));
		expectDeepEqual([driver.evaluate(LIST_KEYS), driver.studio.undoSteps()], [expectedKeys, []]);
		importMoonSave(driver, `${getSaveSource(1)} moonSave.Name = "Final"`);
		expectDeepEqual([driver.evaluate(LIST_KEYS), driver.evaluate(`return #readTracks()`)], [expectedKeys, 6]);
	});

	it("updates a revised save as one undo step, keeps the creator's keys, and reports the changes", () => {
		const driver = openEditor();
		importMoonSave(driver, getSaveSource(1));
		driver.evaluate(`${EDIT_PRELUDE} editKeys("Transparency", function(keys) table.insert(keys, { time = 2, value = 0.5 }) end)
			editKeys("Events", function(keys) local copy = table.clone(keys[1]) copy.time = 8 table.insert(keys, copy) end)`);
		const previousKeys = driver.evaluate(LIST_KEYS);
		importMoonSave(driver, getSaveSource(2));
		expectDeepEqual(
			driver.evaluate(LIST_KEYS),
			[...REVISED_KEYS, "Events 8 Confetti", "Transparency 2 0.5"].sort(),
		);
		expectContains(driver.studio.texts().join(" "), "replaced 6 keys, removed 0, added 0, and left 2 unchanged");
		driver.studio.undo();
		expectDeepEqual(driver.evaluate(LIST_KEYS), previousKeys);
	});

	it("keeps a moved import where it is, and removes only its own keys from a track that two saves share", () => {
		const driver = openEditor();
		const getSource = (
			keys: string,
			name = "Take",
		) => `${MOON_PRELUDE} addKeys(addItem("Workspace/Prop:Part"), ${keys})
			moonSave.Name, moonSave.Value = "${name}", game.HttpService:JSONEncode({ Information = { Length = 300 }, Items = items })`;
		importMoonSave(driver, getSource(`"Transparency", { [0] = 0, [60] = 1 }`));
		driver.evaluate(
			`${EDIT_PRELUDE} editKeys("Transparency", function(keys) for _, key in keys do key.time += 5 end end)`,
		);
		importMoonSave(driver, getSource(`"Transparency", { [0] = 0, [60] = 0.5 }`, "Other"));
		importMoonSave(driver, getSource(`"Transparency", { [0] = 0, [60] = 0.2, [120] = 1 }`));
		const otherKeys = ["Transparency 0 0", "Transparency 1 0.5"];
		expectDeepEqual(driver.evaluate(LIST_KEYS), [
			...otherKeys,
			"Transparency 5 0",
			"Transparency 6 0.2",
			"Transparency 7 1",
		]);
		importMoonSave(driver, getSource(`"Reflectance", { [0] = 1 }`));
		expectDeepEqual(driver.evaluate(LIST_KEYS), ["Reflectance 5 1", ...otherKeys]);
	});

	it("merges revised captions with the creator's corrections, and leaves another file's", () => {
		const driver = openEditor();
		importCaptions(driver, "speech.srt", formatSrt([1, "Helo"], [2, "Cut"], [3, "Mine"], [4, "Bye"]));
		importCaptions(driver, "song.vtt", `WEBVTT\n\n${formatSrt([2, "La"]).gsub(",", ".")[0]}`);
		driver.evaluate(`${EDIT_PRELUDE} for _, track in readTracks() do if track.name == "speech" then
			track = table.clone(track) track.keys = table.clone(track.keys)
			for index, text in { [1] = "Hello", [3] = "Edited" } do track.keys[index] = table.clone(track.keys[index]) track.keys[index].text = text end
			saveTrack(track) end end`);
		const revisedText = formatSrt([3, "Theirs"], [5, "Helo"], [6, "Bye"], [7, "New"]);
		importCaptions(driver, "speech.srt", revisedText);
		const expectedKeys = [
			"Captions 2 La",
			"Captions 3 Edited",
			"Captions 5 Hello",
			"Captions 6 Bye",
			"Captions 7 New",
		];
		expectDeepEqual(driver.evaluate(LIST_KEYS), expectedKeys);
		expectContains(driver.studio.texts().join(" "), "Kept your own version of 1 key");
		importCaptions(driver, "speech.srt", revisedText);
		importCaptions(driver, "song (1).srt", formatSrt([2, "La"]));
		expectDeepEqual(driver.evaluate(LIST_KEYS), expectedKeys);
	});

	describe("over keys without sources, as an earlier release imported them", () => {
		it("recognizes the same save, also if it was imported twice, and then updates it", () => {
			const driver = openEditor();
			driver.evaluate(`${getSaveSource(1)} importSave()
				for _, entry in Import.importMoonSave(moonSave, scene).tracks do if entry.track.kind ~= "Property" then saveTrack(entry.track, entry.target) end end`);
			importMoonSave(driver, getSaveSource(1));
			expectDeepEqual(driver.evaluate(`return #readTracks()`), 6);
			importMoonSave(driver, getSaveSource(2));
			expectDeepEqual(driver.evaluate(LIST_KEYS), REVISED_KEYS);
		});

		it("updates a revised save, and deletes no key that may be the creator's", () => {
			const driver = openEditor();
			driver.evaluate(`${getSaveSource(1)} importSave() ${EDIT_PRELUDE}
				editKeys("Events", function(keys) table.insert(keys, { time = 3, name = "Own" }) end)
				editKeys("Transparency", function(keys) table.insert(keys, { time = 9, value = 1 }) end)`);
			importMoonSave(driver, getSaveSource(2));
			expectDeepEqual(driver.evaluate(LIST_KEYS), [...REVISED_KEYS, "Events 3 Own", "Transparency 9 1"].sort());
			const countMutedKeys = `local count = 0 for _, track in readTracks() do if track.muted then count += #track.keys end end return count`;
			expectDeepEqual(driver.evaluate(countMutedKeys), 9);
		});

		it("leaves the cues of another save in the place", () => {
			const driver = openEditor();
			driver.evaluate(`${getSaveSource(1)} moonSave.Name = "Other" importSave()`);
			importMoonSave(driver, getSaveSource(2));
			expectDeepEqual(
				driver.evaluate(LIST_KEYS),
				[...REVISED_KEYS, "Audio 1 -", "Bursts 1 5", "Captions 1 Line1", "Events 1 Confetti"].sort(),
			);
		});
	});
};
