// Cues need only a side, a time and a parent instance, so the plugin can run them without a running game.
import { expectNear, expectDeepEqual } from "../../support/assertions";
import { SceneManagerDriver } from "../../support/studio";

export = () => {
	it("runs cues to any time in Studio's edit mode", () => {
		const editor = new SceneManagerDriver([]);
		const actual = editor.evaluate<Record<string, number | string>>(`
			local root = game.ServerScriptService.Showrunner.ReplicatedStorage.Showrunner
			local function import(...) return require(root.include.RuntimeLib).import(root, root.framework.features.sequencer, ...) end
			local soundParent, captionParent = Instance.new("Folder", workspace), Instance.new("Folder")
			local lamp, result = Instance.new("Part", soundParent), {}
			local runner = import("cues", "cue-runner").CueRunner.new({ side = "Client", soundParent = soundParent, captionParent = captionParent }, import("cues", "callback-invoker").CallbackInvoker.new("Preview"), 0, 1)
			import("cues", "tween").declareTween(runner, { StartTimes = { 1 }, Tween = { Object = lamp, Info = TweenInfo.new(4, Enum.EasingStyle.Linear), Properties = { Transparency = 1 } } })
			import("cues", "schedule").declareSchedule(runner, { StartTimes = { 2 }, OnStart = function() lamp.Name = "Lit" end })
			import("cues", "audio").declareAudio(runner, { SoundId = 1, Captions = { CaptionString = "00:00:02,000 --> 00:00:04,000\\nHello" } })
			import("client", "camera", "camera-cue").declareCamera(runner, { EndTime = 9, Keyframes = { { Time = 0, CFrame = CFrame.new(0, 7, 0) } } })
			runner:advance(3)
			result.transparency, result.name, result.height = lamp.Transparency, lamp.Name, workspace.CurrentCamera.CFrame.Y
			result.sound, result.caption = soundParent:FindFirstChildOfClass("Sound").SoundId, captionParent:FindFirstChild("Caption", true).Text
			runner:stop()
			runner.tweens.originalValues:restore()
			result.leftoverCount = lamp.Transparency + #soundParent:GetChildren() - 1 + #captionParent:GetChildren()
			return result`);
		expectNear(actual.transparency as number, 0.5);
		expectDeepEqual(
			[actual.name, actual.height, actual.sound, actual.caption, actual.leftoverCount],
			["Lit", 7, "rbxassetid://1", "Hello", 0],
		);
		expectDeepEqual([...editor.universe.errors, ...editor.universe.warnings], []);
	});
};
