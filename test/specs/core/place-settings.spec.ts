import { expectContains } from "../../support/assertions";
import { createBlock } from "../../support/scene-spawns";
import { createFolder, openScenes, playScene } from "../../support/scenes";

export = () => {
	it("warns of the chat setting that music commands depend on", () => {
		const properties = { CreateDefaultTextChannels: false };
		const place = openScenes({}, { services: [{ className: "TextChatService", properties }] });
		place.server.get(
			`Showrunner.Music.createPlaylist({ tracks = { { id = 7, length = 9 } }, commands = { "skip" } })`,
		);
		expectContains(place.universe.warnings.join(), "CreateDefaultTextChannels to true");
	});

	it("warns of a spawn below FallenPartsDestroyHeight", () => {
		const [place] = playScene({ environment: [createFolder("PlayerSpawns", createBlock("Cellar", 0, -900, 4))] });
		expectContains(place.universe.warnings.join(), "Cellar", "FallenPartsDestroyHeight");
	});
};
