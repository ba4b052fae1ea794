// Probes that require both sides. The client sends a request, the server acts, and the client observes what replicates.
import { ANIMATION_ID, formatMilliseconds, Probes, createQuietSound, Observation, waitUntilOrThrow } from "./probe";

const workspaceService = game.GetService("Workspace");
const [BRANCH_COUNT, LEAF_COUNT] = [20, 25];
const ROUND_COUNT = 12;
const STREAMED_PART_COUNT = 100;
const MAX_FAST_STREAMING_SECONDS = 0.75;
const DISTANT_POSITION = new Vector3(6000, 0, 0);
const CHAT_COMMAND = "/selfcheck";

export type RequestHandlers = Record<string, (player: Player, value: unknown) => unknown>;
type InvokeServer = (request: keyof ReturnType<typeof createNetworkHandlers>) => unknown;

function setNameAndParent<T extends Instance>(instance: T, name: string, parent?: Instance): T {
	instance.Name = name;
	instance.Parent = parent;
	return instance;
}

function addBlock(name: string, position: Vector3, parent: Instance): void {
	const part = new Instance("Part");
	part.Anchored = true;
	part.Size = Vector3.one;
	part.Position = position;
	setNameAndParent(part, name, parent);
}

/** Plays the animation with its Looped flag inverted, and returns the new value. */
function playWithInvertedLoop(): boolean {
	const rig = setNameAndParent(new Instance("Model"), "SelfCheckRig", workspaceService);
	addBlock("Root", new Vector3(0, 1, -20), rig);
	const animation = new Instance("Animation");
	animation.AnimationId = ANIMATION_ID;
	const track = new Instance("Animator", new Instance("AnimationController", rig)).LoadAnimation(animation);
	waitUntilOrThrow("The animation's loading", () => track.Length > 0);
	track.Looped = !track.Looped;
	track.Play(0, 1, 0.01);
	return track.Looped;
}

/** Returns the server's request handlers. */
export function createNetworkHandlers(
	root: Instance,
): Record<
	"buildTree" | "race" | "buildSet" | "changeSound" | "isSoundPlaying" | "playFlipped" | "getCommandTexts",
	RequestHandlers[string]
> {
	const orderingRemote = setNameAndParent(new Instance("RemoteEvent"), "Race", root);
	const sound = setNameAndParent(createQuietSound(root), "Shared", root);
	const commands: string[] = [];
	const command = new Instance("TextChatCommand");
	command.PrimaryAlias = CHAT_COMMAND;
	command.Triggered.Connect((_, text) => commands.push(text));
	command.Parent = game.GetService("TextChatService");
	return {
		buildTree: () => {
			const tree = new Instance("Folder");
			for (const _ of $range(1, BRANCH_COUNT)) {
				const branch = new Instance("Folder", tree);
				for (const _ of $range(1, LEAF_COUNT)) new Instance("Part", branch);
			}
			setNameAndParent(tree, "Tree", root);
		},
		race: (player) => {
			for (const round of $range(1, ROUND_COUNT)) {
				orderingRemote.SetAttribute("Round", round);
				orderingRemote.FireClient(player, round);
				task.wait(0.2);
			}
		},
		buildSet: () => {
			const partFolder = setNameAndParent(new Instance("Folder"), "SelfCheckSet", workspaceService);
			for (const index of $range(1, STREAMED_PART_COUNT))
				addBlock("Near", new Vector3(index % 10, 1, 20 + index.idiv(10)), partFolder);
			addBlock("Island", DISTANT_POSITION, partFolder);
		},
		changeSound: () => {
			sound.PlaybackSpeed = 1.5;
			sound.TimePosition = 30;
		},
		isSoundPlaying: () => sound.Playing,
		playFlipped: playWithInvertedLoop,
		getCommandTexts: () => commands,
	};
}

function probeReplication(root: Instance, invokeServer: InvokeServer): Observation {
	const expectedCount = BRANCH_COUNT * (LEAF_COUNT + 1);
	task.spawn(invokeServer, "buildTree");
	const tree = root.WaitForChild("Tree", 10) ?? error("The tree did not arrive", 0);
	const initialCount = tree.GetDescendants().size();
	const remainingSeconds = waitUntilOrThrow(
		"The arrival of the whole tree",
		() => tree.GetDescendants().size() === expectedCount,
	);
	if (initialCount === expectedCount) return { value: "whole", detail: `${expectedCount} instances` };
	return {
		value: "pieces",
		detail: `${initialCount} of ${expectedCount} instances came with the root, and the rest within ${formatMilliseconds(remainingSeconds)}`,
	};
}

function probeRemoteOrdering(root: Instance, invokeServer: InvokeServer): Observation {
	const orderingRemote = root.WaitForChild("Race") as RemoteEvent;
	let [lastReplicatedRound, earlyCount, frameEarlyCount] = [0, 0, 0];
	orderingRemote
		.GetAttributeChangedSignal("Round")
		.Connect(() => (lastReplicatedRound = orderingRemote.GetAttribute("Round") as number));
	orderingRemote.OnClientEvent.Connect((round: number) => {
		if (lastReplicatedRound >= round) return;
		earlyCount++;
		game.GetService("RunService").Heartbeat.Wait();
		if (lastReplicatedRound < round) frameEarlyCount++;
	});
	invokeServer("race");
	const detail = `${earlyCount} of ${ROUND_COUNT} remotes came before an earlier change, ${frameEarlyCount} of them by a frame or more`;
	return { value: frameEarlyCount > 0 ? "outrun" : earlyCount > 0 ? "overtake" : "in-order", detail };
}

function probeStreamingSpeed(invokeServer: InvokeServer): Observation {
	if (!workspaceService.StreamingEnabled) return { detail: "streaming is off" };
	invokeServer("buildSet");
	const countStreamedParts = (): number => workspaceService.FindFirstChild("SelfCheckSet")?.GetChildren().size() ?? 0;
	const nearbySeconds = waitUntilOrThrow(
		"The streaming of nearby parts",
		() => countStreamedParts() >= STREAMED_PART_COUNT,
		20,
	);
	const startTime = os.clock();
	game.GetService("Players").LocalPlayer.RequestStreamAroundAsync(DISTANT_POSITION, 10);
	const requestText = `a request returned after ${formatMilliseconds(os.clock() - startTime)} ${countStreamedParts() > STREAMED_PART_COUNT ? "with" : "without"} its area`;
	return {
		value: nearbySeconds > MAX_FAST_STREAMING_SECONDS ? "slow" : "fast",
		detail: `${STREAMED_PART_COUNT} parts nearby took ${formatMilliseconds(nearbySeconds)}, and ${requestText}`,
	};
}

function probeNotReplicated(root: Instance, invokeServer: InvokeServer): Observation {
	const sound = root.WaitForChild("Shared") as Sound;
	invokeServer("changeSound");
	task.wait(1);
	const [hasSpeed, hasPosition] = [sound.PlaybackSpeed > 1, sound.TimePosition > 1];
	return {
		value: hasSpeed && hasPosition ? "arrives" : "withheld",
		detail: `PlaybackSpeed arrived: ${hasSpeed}, TimePosition: ${hasPosition}`,
	};
}

function probeSoundFiltering(root: Instance, invokeServer: InvokeServer): Observation {
	const sound = root.WaitForChild("Shared") as Sound;
	sound.Play();
	task.wait(0.5);
	const isShared = invokeServer("isSoundPlaying") === true;
	sound.Stop();
	return {
		value: isShared ? "off" : "on",
		detail: `RespectFilteringEnabled is ${game.GetService("SoundService").RespectFilteringEnabled}`,
	};
}

function probeTrackLooped(invokeServer: InvokeServer): Observation {
	const isLooped = invokeServer("playFlipped");
	const findTrack = (): AnimationTrack | undefined =>
		workspaceService
			.FindFirstChild("SelfCheckRig")
			?.FindFirstChildWhichIsA("Animator", true)
			?.GetPlayingAnimationTracks()[0];
	waitUntilOrThrow("The track's arrival", () => (findTrack()?.Length ?? 0) > 0);
	task.wait(0.5);
	return { value: findTrack()!.Looped === isLooped ? "server" : "asset" };
}

function probeAnimators(): Observation {
	const rig = new Instance("Model");
	const animator = new Instance("Animator", new Instance("AnimationController", rig));
	const animation = new Instance("Animation");
	animation.AnimationId = ANIMATION_ID;
	const canLoad = (): boolean => pcall(() => animator.LoadAnimation(animation))[0];
	const loadsWithoutParent = canLoad();
	rig.Parent = game.GetService("ReplicatedStorage");
	const loadsInGame = canLoad();
	rig.Destroy();
	return { value: loadsWithoutParent ? "anywhere" : loadsInGame ? "in-game" : "in-workspace" };
}

function probeChatText(invokeServer: InvokeServer): Observation {
	const channels = game.GetService("TextChatService").WaitForChild("TextChannels", 5);
	const generalChannel =
		(channels?.FindFirstChild("RBXGeneral") as TextChannel | undefined) ?? error("There is no general channel", 0);
	const getReceivedText = (): string | undefined => (invokeServer("getCommandTexts") as string[])[0];
	// SendAsync never returns if a command consumes the message.
	task.spawn(() => generalChannel.SendAsync(`${CHAT_COMMAND} a<b`));
	waitUntilOrThrow("The chat command", () => getReceivedText() !== undefined, 2);
	return {
		value: getReceivedText() === "" ? "hidden" : "escaped",
		detail: `a command received "${getReceivedText()}"`,
	};
}

/** Returns the client's probes. */
export function getNetworkProbes(root: Instance, invokeServer: InvokeServer): Probes {
	return [
		["replication", () => probeReplication(root, invokeServer)],
		["remotes", () => probeRemoteOrdering(root, invokeServer)],
		["streamingSpeed", () => probeStreamingSpeed(invokeServer)],
		["notReplicated", () => probeNotReplicated(root, invokeServer)],
		["soundFiltering", () => probeSoundFiltering(root, invokeServer)],
		["trackLooped", () => probeTrackLooped(invokeServer)],
		["animators", probeAnimators],
		["chatText", () => probeChatText(invokeServer)],
	];
}
