// Generates random scenes, and compares the resulting state of two machines.
import { createSeededRandom } from "../../rehearsal/simulator/datatypes/random";
import { InstanceSpec } from "./place-builder";
import { Probe, TestPlace } from "./probe";
import { generateTimeline } from "./random-timelines";
import { createFolder, openScenes, createPart, createRig, SWITCH_SETS, getUnexpectedWarnings } from "./scenes";

const SCENE_SECONDS = 12;
/** Long enough for a pause to reach a high-latency client, even with a frame hitch. */
const PAUSE_SECONDS = 0.8;
const createModel = (name: string, ...children: InstanceSpec[]): InstanceSpec => ({
	className: "Model",
	name,
	children,
});
const ENVIRONMENT_ITEMS = [
	createPart("Lamp", { className: "ParticleEmitter" }),
	createPart("Sign"),
	createModel("Ship", createPart("Hull"), createModel("Mast", createPart("Flag"), createPart("Pole"))),
	createRig("Dancer"),
	createModel(
		"Float",
		createPart("Deck"),
		createPart("Torch"),
		createModel("Tower", createPart("Bell"), createPart("Roof"), createPart("Vane")),
	),
	createRig("Mime"),
];

const READ_SNAPSHOT = `
	local isPaused = Sequencer.getStatus().state == "Paused"
	local set, snapshot = workspace[if game.Players.LocalPlayer then "ScenesClient" else "ScenesServer"].Act, {}
	for _, item in set:GetDescendants() do
		if item:IsA("BasePart") then
			snapshot[item.Name] = { item.Transparency, item.Color.R, item.Color.G, item.Size.X, item.CastShadow and 1 or 0, item.CFrame:GetComponents() }
		end
	end
	snapshot.emitter = { set.Lamp.ParticleEmitter.Size.Keypoints[1].Value }
	for _, sound in workspace:GetChildren() do
		if sound:IsA("Sound") and (sound.IsPlaying or isPaused and sound.IsLoaded) then snapshot[sound.SoundId] = { sound.TimePosition } end
	end
	for _, rig in { set.Dancer, set.Mime } do
		local animator = rig:FindFirstChild("Animator", true)
		for _, track in animator and animator:GetPlayingAnimationTracks() or {} do
			local turn = 2 * math.pi * track.TimePosition / track.Length
			if track.IsPlaying then snapshot[track.Animation.AnimationId] = { math.cos(turn), math.sin(turn) } end
		end
	end
	snapshot.events = { set:GetAttribute("Events") or 0 }
	local player, camera = game.Players.LocalPlayer, workspace.CurrentCamera
	local caption = player and player.PlayerGui:FindFirstChild("Caption", true)
	if caption then snapshot[caption.Text] = {} end
	if player then snapshot.lighting = { game.Lighting.Brightness } end
	if player and camera.CameraType.Name == "Scriptable" then snapshot.camera = { camera.FieldOfView, camera.CFrame:GetComponents() } end
	return snapshot`;

function generateCueSource(random: Random): string {
	const pickOne = (...choices: string[]): string => choices[random.NextInteger(0, choices.size() - 1)];
	// Half of the numbers are integers, so that start and end times coincide.
	const generateNumber = (max: number): string =>
		random.NextNumber() < 0.5 ? `${random.NextInteger(0, max)}` : "%.3f".format(random.NextNumber(0, max));
	const generateFraction = (): string => "%.2f".format(random.NextNumber());
	const generatePosition = (): string =>
		`Vector3.new(${generateNumber(20)}, ${generateNumber(20)}, ${generateNumber(20)})`;
	const generateCFrame = (): string =>
		`CFrame.new(${generatePosition()}) * CFrame.Angles(${generateFraction()}, ${generateFraction()}, ${generateFraction()})`;
	const generateGoal = (): string =>
		pickOne(
			`Transparency = ${generateFraction()}`,
			`Color = Color3.new(${generateFraction()}, ${generateFraction()}, 0)`,
			`Position = ${generatePosition()}`,
			`CFrame = ${generateCFrame()}`,
			`Size = Vector3.one + ${generatePosition()}`,
			`CastShadow = ${pickOne("true", "false")}`,
		);

	const lines = [
		`local music = Schema:audio({ StartTime = ${generateNumber(4)}, SoundId = 1 })`,
		`Schema:audio({ SoundId = 2, SyncToAudio = { Audio = music, StartAtAudioTime = ${generateNumber(6)} } })`,
	];
	for (const id of [3, 4]) {
		lines.push(
			`Schema:animate({ Rig = set.Dancer, AnimationId = ${id}, StartTime = ${generateNumber(5)}, EndTime = 6 + ${generateNumber(6)}, Speed = 0.5 + ${generateFraction()}, Looped = ${pickOne("true", "false")} })`,
		);
	}
	for (const _ of $range(1, random.NextInteger(6, 16))) {
		const object = pickOne("Lamp", "Lamp", "Sign", "Ship", "Ship.Mast", "Ship.Mast.Flag", "Lamp.ParticleEmitter");
		const isModel = object === "Ship" || object === "Ship.Mast";
		const goals = isModel
			? `CFrame = ${generateCFrame()}`
			: object === "Lamp.ParticleEmitter"
				? `Size = NumberSequence.new(${generateNumber(5)})`
				: `${generateGoal()}, ${generateGoal()}`;
		const easing = `Enum.EasingStyle.${pickOne("Linear", "Sine", "Back", "Bounce", "Quint")}, Enum.EasingDirection.${pickOne("In", "Out", "InOut")}`;
		const info = `TweenInfo.new(${generateNumber(4)}, ${easing}, ${pickOne("0", "0", "1", "2", "-1")}, ${pickOne("true", "false", "false")}, ${pickOne("0", "0", generateNumber(1))})`;
		const times = `{ ${generateNumber(8)}${pickOne("", `, ${generateNumber(10)}`)} }`;
		const timing = pickOne(
			`StartTimes = ${times}`,
			`SyncToAudio = { Audio = music, StartAtAudioTimes = ${times} }`,
		);
		lines.push(
			`Schema:tween({ ${timing}, Tween = { Object = set.${object}, Info = ${info}, Properties = { ${goals} } } })`,
		);
	}
	// The Vane is tweened inside a Model that the timeline moves, and each event records the Deck's position.
	lines.push(
		`Schema:tween({ StartTimes = { 2.5 }, Tween = { Object = set.Float.Tower.Vane, Info = TweenInfo.new(3), Properties = { CFrame = CFrame.new(3, 4, 5) } } })`,
		`set:SetAttribute("Events", 0) Schema:onEvent("Note", function(data) set:SetAttribute("Events", set:GetAttribute("Events") / 2 + data + set.Float.Deck.Position.X) end)`,
	);
	return `Schema.OnRun = function() local set = Sequencer.getCurrentSceneEnvironment()\n${lines.join("\n")}\nend`;
}

function hasSceneStarted(client: Probe): boolean {
	return client.start(`return (Sequencer.getStatus() or { state = "Loading" }).state ~= "Loading"`).value === true;
}

function formatNumbers(values: number[] = []): string {
	return values.map((value) => "%.2f".format(value)).join(" ");
}

function findDifferences(expected: Probe, actual: Probe): string[] {
	const [expectedSnapshot, actualSnapshot] = [expected, actual].map((probe) =>
		probe.get<Map<string, number[]>>(READ_SNAPSHOT),
	);
	const names = new Set([
		...[...expectedSnapshot].map(([name]) => name),
		...[...actualSnapshot].map(([name]) => name),
	]);
	return [...names].mapFiltered((name) => {
		const [expectedValues, actualValues] = [expectedSnapshot.get(name), actualSnapshot.get(name)];
		const isSame =
			expectedValues !== undefined &&
			actualValues !== undefined &&
			expectedValues.every((value, index) => math.abs(value - actualValues[index]) < 0.01);
		return isSame
			? undefined
			: `${name}: expected ${formatNumbers(expectedValues)}, got ${formatNumbers(actualValues)}`;
	});
}

/**
 * Plays a random scene without interruption on one server, which late joiners also join. A second server seeks randomly
 * and then returns to the same time. Returns the differences between their snapshots. With `harsh` (adverse engine
 * switches) no two clients render at the same time, so both servers pause for each snapshot.
 */
export function compareWithUninterruptedPlayback(seed: number, harsh = false): string[] {
	const random = createSeededRandom(seed);
	const isOnServer = seed % 4 === 0;
	const cues = generateCueSource(random);
	const place: TestPlace = openScenes(
		{
			Act: {
				length: SCENE_SECONDS,
				environment: [
					createFolder("Client", ...ENVIRONMENT_ITEMS),
					createFolder("Server", ...ENVIRONMENT_ITEMS),
				],
				extraChildren: [generateTimeline(createSeededRandom(seed + 1000), isOnServer)],
				[isOnServer ? "server" : "client"]: cues,
			},
		},
		harsh ? { seed, harsh } : { seed, switches: SWITCH_SETS[isOnServer ? 0 : seed % 2] },
	);
	for (const id of $range(1, 4)) place.universe.setAsset(id, { length: random.NextNumber(1, 9) });
	for (const id of $range(5, 6)) place.universe.setAsset(id, { length: 2 + (seed % 5) });
	const [referenceServer, seekingServer] = [place.server, place.startServer()];
	const [referenceClient, seekingClient] = [
		place.join(0.03, referenceServer),
		place.join(random.NextNumber(0, 0.2), seekingServer),
	];
	place.advance(1);
	for (const server of [referenceServer, seekingServer]) server.get(`Sequencer.loadScene("Act", 0)`);
	let startedAt = place.universe.now();

	const problems: string[] = [];
	while (place.universe.now() - startedAt < SCENE_SECONDS) {
		for (const _ of $range(1, random.NextInteger(0, 3))) {
			seekingServer.get(`Sequencer.seek(${random.NextNumber(0, SCENE_SECONDS + 1)})`);
			place.advance(random.NextNumber(0, 0.4));
		}
		seekingServer.get(`Sequencer.seek(...)`, place.universe.now() - startedAt);
		const lateJoiner = place.join(random.NextNumber(0, 0.2), referenceServer);
		place.advance(random.NextNumber(0.4, 1.5));
		while (!hasSceneStarted(lateJoiner)) place.advance(0.2);
		// The late joiner's cues have only just requested their assets.
		if (!isOnServer) place.advance(0.3);
		if (harsh) {
			for (const server of [referenceServer, seekingServer]) server.get(`Sequencer.pause()`);
			place.advance(PAUSE_SECONDS);
			startedAt += PAUSE_SECONDS;
		}
		const comparisons = isOnServer
			? [["a seek", referenceServer, seekingServer] as const]
			: [
					["a seek", referenceClient, seekingClient] as const,
					["a late join", referenceClient, lateJoiner] as const,
				];
		for (const [operation, expected, actual] of comparisons) {
			for (const difference of findDifferences(expected, actual))
				problems.push(
					`seed ${seed}, after ${operation}, at ${place.universe.now() - startedAt} s: ${difference}`,
				);
		}
		lateJoiner.machine.leave();
		if (harsh) for (const server of [referenceServer, seekingServer]) server.get(`Sequencer.resume()`);
	}
	return [...problems, ...place.universe.errors, ...getUnexpectedWarnings(place.universe)];
}
