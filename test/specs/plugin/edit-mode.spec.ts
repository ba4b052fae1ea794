// Tests the simulator's edit mode from a plugin, under each of its switches.
import { Universe } from "../../../rehearsal/simulator/api/universe";
import { fs, host, roblox } from "../../../rehearsal/simulator/host/lune";
import type { StudioOptions } from "../../../rehearsal/simulator/studio/studio";
import { EDIT_SWITCH_VALUES } from "../../../rehearsal/simulator/studio/switches";
import { expectError, expectNear, expectDeepEqual } from "../../support/assertions";
import { Probe } from "../../support/probe";

const PLUGIN_SOURCE = `local log = {}
	_G.eventLog, _G.plugin = log, plugin
	local widget = plugin:CreateDockWidgetPluginGuiAsync("Pad", DockWidgetPluginGuiInfo.new(Enum.InitialDockState.Float, true, false, 200, 100))
	_G.widget = widget
	local frame = Instance.new("Frame", widget)
	frame.Size = UDim2.fromScale(1, 1)
	local function createLogger(event) return function(input)
		if input.UserInputType == Enum.UserInputType.MouseMovement then return end
		local name = if input.KeyCode == Enum.KeyCode.Unknown then input.UserInputType.Name else input.KeyCode.Name
		table.insert(log, event .. " " .. name .. (if input:IsModifierKeyDown(Enum.ModifierKey.Shift) then " shift" else ""))
		input:GetPropertyChangedSignal("UserInputState"):Once(function() table.insert(log, input.UserInputState.Name .. " at " .. widget:GetRelativeMousePosition().X) end)
	end end
	frame.InputBegan:Connect(createLogger("began")) frame.InputChanged:Connect(createLogger("changed")) frame.InputEnded:Connect(createLogger("ended"))
	plugin:CreatePluginAction("go", "Go", "").Triggered:Connect(function() table.insert(log, "go") end)
	plugin.Unloading:Connect(function() table.insert(log, "unloading") end)`;

const RIG_SOURCE = `local rig = Instance.new("Model", workspace)
	local root, arm, joint = Instance.new("Part", rig), Instance.new("Part", rig), Instance.new("Motor6D", rig)
	rig.Name, arm.Name, root.Anchored, joint.Part0, joint.Part1 = "Rig", "Arm", true, root, arm
	Instance.new("Animator", Instance.new("AnimationController", rig))`;

function writePlugin(): string {
	const source = roblox.Instance.new("Script");
	(source as unknown as { Source: string }).Source = PLUGIN_SOURCE;
	const path = `${host.root}/out/edit-mode-plugin.rbxm`;
	fs.writeFile(path, roblox.serializeModel([source]));
	return path;
}

export = () => {
	const pluginPath = writePlugin();

	function openStudio(options: Partial<StudioOptions> = {}) {
		const universe = new Universe();
		universe.addPlace(1);
		const studio = universe.openStudio(1, { plugins: [pluginPath], ...options });
		const commandBar = new Probe(studio as never, "");
		const runAndWait = <T>(source: string) => {
			const result = commandBar.start(source);
			universe.advance(1);
			expectDeepEqual(universe.errors, []);
			return result.value as T;
		};
		const takeEventLog = () =>
			commandBar.get<string[]>(`local log = table.clone(_G.eventLog) table.clear(_G.eventLog) return log`);
		return { universe, studio, commandBar, runAndWait, takeEventLog };
	}

	it("reports a release outside the widget only through the press's InputObject", () => {
		const { studio, takeEventLog } = openStudio();
		studio.widget("Pad").drag(10, 10, 500, 10, { shift: true });
		expectDeepEqual(takeEventLog(), ["began MouseButton1 shift", "End at 500"]);
		studio.widget("Pad").click(10, 10, { button: "Right" });
		expectDeepEqual(takeEventLog(), ["began MouseButton2", "End at 10", "ended MouseButton2"]);
	});

	it("sends wheel input to a widget, and key input only after it was clicked", () => {
		const { studio, takeEventLog } = openStudio();
		const widget = studio.widget("Pad");
		widget.wheel(10, 10, -1);
		widget.key("Delete");
		expectDeepEqual(takeEventLog(), ["changed MouseWheel"]);
		widget.click(10, 10);
		takeEventLog();
		widget.key("Delete");
		expectDeepEqual(takeEventLog(), ["began Delete", "ended Delete"]);
	});

	it("supports actions, menus and file prompts, and does not fire Unloading on a crash", () => {
		const { studio, commandBar, runAndWait, takeEventLog } = openStudio();
		studio.trigger("Go");
		const menuChoice = commandBar.start(
			`local menu = _G.plugin:CreatePluginMenu("m") menu:AddNewAction("a", "Cut") return menu:ShowAsync().Text`,
		);
		expectDeepEqual(studio.menu(), ["Cut"]);
		studio.choose("Cut");
		const promptSource = `local file = game:GetService("StudioService"):PromptImportFileAsync({ "srt" }) return file and file:GetBinaryContents() or "none"`;
		studio.offerFile("a.SRT", "words");
		expectDeepEqual(
			[menuChoice.value, runAndWait(promptSource), runAndWait(promptSource), takeEventLog()],
			["Cut", "words", "none", ["go"]],
		);
		const log = commandBar.get<string[]>(`return _G.eventLog`);
		studio.crash();
		expectDeepEqual(log, []);
	});

	it("saves duplicates and the camera, but not unarchivable instances or a Motor6D's Transform", () => {
		const { universe, studio, commandBar } = openStudio();
		commandBar.get(`${RIG_SOURCE} joint.Transform = CFrame.new(0, 1, 0) workspace.CurrentCamera.FieldOfView = 20
			Instance.new("Folder", workspace).Archivable = false`);
		studio.duplicate(commandBar.get(`return workspace.Folder`)).Name = "Twin";
		studio.save();
		const savedValues = new Probe(universe.openStudio(1) as never, "").get(
			`return { workspace:FindFirstChild("Folder") ~= nil, workspace.Twin.Archivable, workspace.Rig.Motor6D.Transform.Y, workspace.CurrentCamera.FieldOfView }`,
		);
		expectDeepEqual(savedValues, [false, true, 0, 20]);
	});

	it("lowers the frame rate while Studio is unfocused", () => {
		const { studio, runAndWait } = openStudio();
		studio.setFocused(false);
		const countFramesSource = `local count = 0 game:GetService("RunService").Heartbeat:Connect(function() count += 1 end) task.wait(0.9) return count`;
		expectNear(runAndWait<number>(countFramesSource), 12, 2);
	});

	for (const valueIndex of [0, 1]) {
		const switches: Record<string, string> = {};
		for (const [name, values] of pairs(EDIT_SWITCH_VALUES)) switches[name] = values[valueIndex];
		const isDefault = valueIndex === 0;

		it(`plays media with the ${isDefault ? "default" : "alternative"} switches`, () => {
			const { studio, commandBar, runAndWait } = openStudio({ switches });
			const actual =
				runAndWait(`local fired = false game:GetService("RunService").PreSimulation:Connect(function() fired = true end)
				local sound, silent, video, player = Instance.new("Sound", _G.widget), Instance.new("Sound", workspace), Instance.new("VideoFrame", workspace), Instance.new("AudioPlayer", workspace)
				sound.SoundId, silent.SoundId, video.Video, player.Asset = "rbxassetid://1", "rbxassetid://2", "rbxassetid://3", "rbxassetid://4"
				local unloadedSampleCount = #player:GetWaveformAsync(NumberRange.new(0, 1), 10)
				task.wait(0.1) sound:Play() silent:Play() player:Play() sound.TimePosition = 60
				local minAmplitude = 1 for _, sample in player:GetWaveformAsync(NumberRange.new(0, 100), 100) do minAmplitude = math.min(minAmplitude, math.abs(sample)) end
				return { unloadedSampleCount, fired, sound.TimePosition > 59, video.IsLoaded, #player:GetWaveformAsync(NumberRange.new(0, 1), 999) > 0, minAmplitude > 0.3 }`);
			expectDeepEqual(actual, [0, !isDefault, isDefault, isDefault, isDefault, isDefault]);
			expectDeepEqual(
				studio.audible().map(({ asset }) => asset),
				["rbxassetid://1"],
			);

			const getArmAngle = () => studio.drawnAt(commandBar.get(`return workspace.Rig.Arm`)).ToEulerAnglesXYZ()[2];
			commandBar.get(`${RIG_SOURCE} joint.Transform = CFrame.Angles(0, 0, 1)`);
			expectNear(getArmAngle(), isDefault ? 1 : 0, 1e-4);
			runAndWait(`local animator, clip = workspace.Rig.AnimationController.Animator, Instance.new("Animation") clip.AnimationId = "rbxassetid://5"
				local track = animator:LoadAnimation(clip) track:Play() task.wait(0.1) track.TimePosition = 2 task.wait(0.5) animator:StepAnimations(0)`);
			expectNear(getArmAngle(), isDefault ? 0.2 : 0, 1e-4);
			commandBar.get(`workspace.Rig.AnimationController.Animator:StepAnimations(1)`);
			expectNear(getArmAngle(), 0.3, 1e-4);
		});

		it(`replicates Team Create changes with the ${isDefault ? "default" : "alternative"} switches`, () => {
			const { studio, commandBar, runAndWait } = openStudio({ switches, teamCreate: true });
			commandBar.get(RIG_SOURCE);
			const collaborator = new Probe(studio.invite() as never, "");
			collaborator.get(`workspace.Rig.Motor6D.Part1.Name = "Leg" Instance.new("Folder", workspace.CurrentCamera)
				local hidden = Instance.new("Folder") hidden.Archivable = false hidden.Parent = workspace
				workspace:SetAttribute("Long", string.rep("a", 51)) workspace.CurrentCamera.FieldOfView = 20`);
			const actual =
				runAndWait(`task.wait(0.5) return { game:GetService("RunService"):IsServer(), workspace.Rig.Motor6D.Part1.Name, workspace.CurrentCamera.FieldOfView,
				workspace:FindFirstChild("Folder") ~= nil, #workspace.CurrentCamera:GetChildren() > 0, workspace:GetAttribute("Long") == nil }`);
			expectDeepEqual(actual, [false, "Leg", 70, !isDefault, !isDefault, !isDefault]);
		});
	}

	it("rejects an unknown switch, and documents every switch", () => {
		expectError(() => openStudio({ switches: { video: "load" } as never }), `no switch "video"`);
		const page = fs.readFile(`${host.root}/docs/reference/simulator.md`);
		for (const [name] of pairs(EDIT_SWITCH_VALUES))
			expectDeepEqual([name, page.find(`\`${name}\``)[0] !== undefined], [name, true]);
	});
};
