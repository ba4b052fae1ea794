// Probes that a server can run without a client.
import { formatMilliseconds, Probes, createQuietSound, Observation, waitUntilOrThrow, waitUntil } from "./probe";

const players = game.GetService("Players");
const workspaceService = game.GetService("Workspace");
/** An arbitrary group, because only the latency of the lookup is measured. */
const GROUP_ID = 7;

function probeSignals(): Observation {
	const event = new Instance("BindableEvent");
	let hasRun = false;
	event.Event.Connect(() => (hasRun = true));
	event.Fire();
	return { value: hasRun ? "immediate" : "deferred" };
}

function probeServerAuthority(): Observation {
	// @rbxts/types does not declare this property.
	const { AuthorityMode } = workspaceService as unknown as { AuthorityMode: EnumItem };
	return { value: AuthorityMode.Name === "Server" ? "on" : "off" };
}

function probeServerSounds(): Observation {
	const sound = createQuietSound(game.GetService("ServerStorage"));
	const loadTime = waitUntil(() => sound.TimeLength > 0, 5);
	sound.Play();
	task.wait(0.5);
	const detail = `${loadTime === undefined ? "no length after 5 s" : `loaded in ${formatMilliseconds(loadTime)}`}, advanced ${formatMilliseconds(sound.TimePosition)} in 500 ms`;
	const isHeard = loadTime !== undefined && sound.TimePosition > 0;
	sound.Destroy();
	return { value: isHeard ? "heard" : "silent", detail };
}

function probeOrder(): Observation {
	const container = new Instance("Folder", game.GetService("ServerStorage"));
	for (const _ of $range(1, 12)) new Instance("Folder", container).AddTag("SelfCheckOrder");
	const createdFolders = container.GetChildren();
	const isNatural = game
		.GetService("CollectionService")
		.GetTagged("SelfCheckOrder")
		.every((item, index) => item === createdFolders[index]);
	container.Destroy();
	return { value: isNatural ? "natural" : "shuffled", detail: "of GetTagged" };
}

function probeAvatars(player: Player): Observation {
	let [addedAt, wasInWorkspace] = [0, false];
	player.CharacterAdded.Once((character) => {
		addedAt = os.clock();
		task.defer(() => (wasInWorkspace = character.Parent === workspaceService));
	});
	const previousCharacter = player.Character;
	task.spawn(() => player.LoadCharacterAsync());
	waitUntilOrThrow(
		"A respawn",
		() => addedAt > 0 && player.Character !== previousCharacter && player.Character?.Parent === workspaceService,
	);
	const delaySeconds = os.clock() - addedAt;
	task.wait();
	return {
		value: wasInWorkspace ? "instant" : "slow",
		detail: `${formatMilliseconds(delaySeconds)} from CharacterAdded to Workspace`,
	};
}

function probeLookups(player: Player): Observation {
	const [firstLatency, secondLatency] = [1, 2].map(() => {
		const startTime = os.clock();
		player.IsInGroupAsync(GROUP_ID);
		return os.clock() - startTime;
	});
	return {
		value: secondLatency < firstLatency / 10 ? "cached" : "fresh",
		detail: `a group took ${formatMilliseconds(firstLatency)}, then ${formatMilliseconds(secondLatency)}`,
	};
}

/** Records the state at server startup. Must be called before the script yields. */
export function watchServer(): { getProbes: (player: Player) => Probes } {
	const hadPlayerAtStartup = !players.GetPlayers().isEmpty();
	const partyIdsAtJoin = new Map<Player, string>();
	const recordPartyId = (player: Player): unknown => partyIdsAtJoin.set(player, player.PartyId);
	players.GetPlayers().forEach(recordPartyId);
	players.PlayerAdded.Connect(recordPartyId);

	function probePartyIds(player: Player): Observation {
		if (player.PartyId === "") return { detail: "join in a party to see it" };
		return { value: partyIdsAtJoin.get(player) === "" ? "late" : "at-join" };
	}

	const isStudio = game.GetService("RunService").IsStudio();
	return {
		getProbes: (player) => [
			["signals", probeSignals],
			["streaming", () => ({ value: workspaceService.StreamingEnabled ? "on" : "off" })],
			["serverAuthority", probeServerAuthority],
			["serverSounds", probeServerSounds],
			["order", probeOrder],
			["avatars", () => probeAvatars(player)],
			["lookUps", () => probeLookups(player)],
			["partyIds", () => probePartyIds(player)],
			[
				"studioPlayer",
				() => (isStudio ? { value: hadPlayerAtStartup ? "is-there" : "joins" } : { detail: "only in Studio" }),
			],
		],
	};
}

/** Calls `report` at shutdown, if the server had a player until then. */
export function watchShutdown(report: (observation: Observation) => void): void {
	let lastLeftAt = -math.huge;
	players.PlayerRemoving.Connect(() => (lastLeftAt = os.clock()));
	game.BindToClose((reason) => {
		if (reason === Enum.CloseReason.ServerEmpty) return;
		const hasLeft = os.clock() - lastLeftAt < 1;
		if (hasLeft || !players.GetPlayers().isEmpty()) report({ value: hasLeft ? "before" : "after" });
	});
}
