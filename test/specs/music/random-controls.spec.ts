import { FRAME_SECONDS } from "../../../rehearsal/simulator/runtime/settings";
import { expectDeepEqual } from "../../support/assertions";
import { getPlayingSounds, playMusic } from "../../support/music";
import { SWITCH_SETS } from "../../support/scenes";

interface Status {
	state: string;
	track?: { id: number };
	position: number;
	progress: number;
}

const RUN_RANDOM_CONTROLS = `local seed = ... local playlist, random, player = _G.playlist, Random.new(seed), game.Players:GetPlayers()[1]
	local function pickId() return random:NextInteger(1, 6) end
	local function pickBoolean() return random:NextNumber() < 0.5 end
	local actions = {
		playlist.skip, playlist.skip, playlist.previous, playlist.pause, playlist.resume, playlist.play, playlist.play, playlist.stop,
		function() playlist:seek(random:NextNumber(0, 10)) end,
		function() playlist:setShuffle(pickBoolean()) end,
		function() playlist:setRepeatMode(({ "Off", "One", "All" })[random:NextInteger(1, 3)]) end,
		function() playlist:setBlacklisted(pickId(), pickBoolean() and pickBoolean()) end,
		function() playlist:setTracks(if pickBoolean() and pickBoolean() then {} else { pickId(), pickId(), pickId() }) end,
		function() task.spawn(playlist.request, playlist, player, pickId()) end,
		function() playlist:voteSkip(player) end,
	}
	for _ = 1, random:NextInteger(0, 3) do actions[random:NextInteger(1, #actions)](playlist) end`;

export = () => {
	SWITCH_SETS.forEach((switches, index) => {
		it(`keeps the client in sync with the server after any sequence of controls (${switches.signals} signals)`, () => {
			const options = `tracks = { 1, 2, 3, 6 }, voteSkip = 1, fallbackLength = 10, ${index === 0 ? "crossfade = 3" : "gap = 1"}`;
			const [place, [client]] = playMusic(options, { switches, clients: [0.1], assets: { 6: { fails: true } } });
			let comparisonCount = 0;
			for (const seed of $range(1, 300)) {
				place.server.get(RUN_RANDOM_CONTROLS, seed);
				place.advance(0.5);
				const { state, track, position, progress } = place.server.get<Status>("return _G.playlist:getStatus()");
				const playingSounds = getPlayingSounds(client);
				if (state !== "Playing") expectDeepEqual([seed, playingSounds], [seed, []]);
				if (state !== "Playing" || position < 0.2 || progress > 0.99) continue;
				const isInSync = playingSounds.some(
					(sound) => sound.id === track!.id && math.abs(sound.position - position) < FRAME_SECONDS,
				);
				expectDeepEqual([seed, isInSync, playingSounds.size() <= 2 - index], [seed, true, true]);
				comparisonCount++;
			}
			expectDeepEqual([comparisonCount > 80, place.universe.errors], [true, []]);
		});
	});
};
