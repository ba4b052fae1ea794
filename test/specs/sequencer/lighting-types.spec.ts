import { expectContains } from "../../support/assertions";
import { createFolder, playScene } from "../../support/scenes";

export = () => {
	it("keeps a numeric Lighting property, and warns, if the scene's attribute is not a number", () => {
		const lighting = { className: "Configuration", name: "Lighting", attributes: { Brightness: "bright" } };
		const [place, client] = playScene({ environment: [createFolder("Client"), createFolder("Server"), lighting] });
		place.advance(1);
		expect(client.get("return game.Lighting.Brightness")).to.equal(
			place.server.get("return game.Lighting.Brightness"),
		);
		expectContains(place.universe.warnings.join(), "cannot set Brightness");
	});
};
