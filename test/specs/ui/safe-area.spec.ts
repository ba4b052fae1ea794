// A full-screen overlay must cover a phone's cutouts, and controls must avoid them.
import { expectDeepEqual } from "../../support/assertions";
import { DemoDriver } from "../../support/demo";
import { openWithInternalModules } from "../../support/framework-modules";
import { Probe } from "../../support/probe";

const LIST_INSETS = `local insets = {}
	for _, gui in game.Players.LocalPlayer.PlayerGui:GetChildren() do
		if gui:IsA("ScreenGui") and gui.Enabled then insets[gui.Name] = gui.ScreenInsets.Name end
	end
	return insets`;

export = () => {
	it("extends the demo's start screen beyond the safe area, and keeps its controls inside", () => {
		const demo = new DemoDriver();
		const player = demo.hub.join(102);
		const client = new Probe(player);
		demo.universe.advance(0.5);
		expectDeepEqual(client.get(LIST_INSETS), { Demo: "CoreUISafeInsets", DemoBackground: "None" });
		demo.pressButton(player, "Play");
		expectDeepEqual(client.get(LIST_INSETS), { Demo: "CoreUISafeInsets" });
	});

	it("extends the default start screen and the timeline's overlays beyond the safe area", () => {
		const place = openWithInternalModules();
		place.server.get("require(game.ReplicatedStorage.Showrunner).Entry.start()");
		const client = place.join();
		place.advance(1);
		client.get(`local overlays = import("timeline/overlays")
			for _, layer in { "Cover", "Letterbox", "Vignette" } do overlays.createOverlayAccessor(layer .. "Transparency").write(0) end`);
		const insets = [...client.get<Map<string, string>>(LIST_INSETS)].map(([, name]) => name);
		expectDeepEqual(insets, table.create(4, "None"));
	});
};
