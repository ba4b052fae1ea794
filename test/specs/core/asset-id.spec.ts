import { expectDeepEqual } from "../../support/assertions";
import { playScene } from "../../support/scenes";

export = () => {
	function resolveSoundIds(inputs: defined[]) {
		const [place] = playScene({ server: "_G.schema = Schema" });
		place.advance(0.1);
		return inputs.map((id) => {
			const cue = place.server.start(
				`local ok, cue = pcall(_G.schema.audio, _G.schema, { SoundId = ... }) task.wait(0.05) return ok and cue.Sound.SoundId`,
				id,
			);
			place.advance(0.1);
			return cue.value as defined;
		});
	}

	it("accepts an id as a number, a string of digits or a URL", () => {
		const inputs = [
			123456789012345,
			"123456789012345",
			" 123456789012345\r\n",
			"123,456,789,012,345",
			`${utf8.char(0xfeff)}123456789012345${utf8.char(0x200b, 0xa0)}`,
			"rbxassetid://123456789012345",
			"RBXASSETID://123456789012345",
			"http://www.roblox.com/asset/?id=123456789012345",
			"https://assetdelivery.roblox.com/v1/asset?version=2&ID=123456789012345",
			"https://www.roblox.com/library/123456789012345/Song-2",
			"https://create.roblox.com/store/asset/123456789012345/Song?pageNumber=1",
		];
		expectDeepEqual(
			resolveSoundIds(inputs),
			inputs.map(() => "rbxassetid://123456789012345"),
		);
	});

	it("rejects values that are not asset ids", () => {
		const inputs = [0, -4, 1.5, 0 / 0, "", "12 34", "rbxassetid://", "https://example.com/?id=5", true];
		expectDeepEqual(
			resolveSoundIds(inputs),
			inputs.map(() => false),
		);
	});
};
