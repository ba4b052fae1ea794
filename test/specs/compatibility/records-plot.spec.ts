// The plot samples from version 3 on. If a test here fails, change the code, never the sample.
import { readSample, restoreSample } from "../../compatibility/records/samples";
import { expectDeepEqual } from "../../support/assertions";
import { PlacesHub } from "../../support/personal-places";

const SETUP_SOURCE = `local template = Instance.new("Folder") local arch = Instance.new("UnionOperation", template) arch.Name, arch.Size = "Arch", Vector3.new(1, 2, 3)
	Instance.new("SoundGroup", game.SoundService).Name = "Mix"
	Showrunner.Places.onLoaded:Connect(function(place) Instance.new("ClickDetector", place.container.Arch) end)`;

export = () => {
	it("loads a version 3 plot from its chunk, with a union of the template and a link that leaves the plot", () => {
		// The sample was generated with seed 1, and at another origin.
		const hub = new PlacesHub("{ plot = { template = template, origin = CFrame.new(0, 100, 0) } }", SETUP_SOURCE, {
			seed: 2,
		});
		restoreSample(hub, readSample("plot.v3"));
		const actual = hub.runAsPlayer(
			hub.enterPlace(hub.addPlayers(1)[0]),
			`local arch = plot.Arch return { arch.ClassName, tostring(arch.Position), #arch:GetChildren(), arch.Sound.SoundId, arch.Sound.SoundGroup.Name,
				plot.Wire.TargetInstance:GetDistanceAttenuation()[12.5], tostring(plot.Handles.Faces), #plot:FindFirstChildOfClass("StringValue").Value, plot.MeshPart.CollisionFidelity.Name }`,
		);
		expectDeepEqual(actual, [
			"UnionOperation",
			"4, 105, 6",
			3,
			"rbxassetid://7",
			"Mix",
			0.25,
			"Top",
			100_000,
			"Hull",
		]);
		hub.expectNoErrorsOrWarnings();
	});
};
