// Generates a random timeline for the instances of the random scenes.
import type { InstanceSpec } from "./place-builder";
import { createPropertyTrack, StoredTrack, createStoredTarget, createTimelineFolder } from "./timelines";

const EASES = ["Linear", "Hold", "Smooth", "Smooth", "Sine InOut", "Back Out", "Bounce OutIn", "Elastic In", "Sextic"];

export function generateTimeline(random: Random, isOnServer: boolean): InstanceSpec {
	const root = isOnServer ? "Server" : "Client";
	const generateFraction = (): number => math.round(random.NextNumber() * 100) / 100;
	// Half of the times are integers, so that keys of several tracks coincide.
	const generateTime = (): number => (generateFraction() < 0.5 ? random.NextInteger(0, 11) : generateFraction() * 11);
	const generateVector = (): number[] => [generateFraction() * 20, generateFraction() * 20, generateFraction() * 20];
	const generateCFrame = (): number[] => [
		...generateVector(),
		generateFraction() * 80,
		generateFraction() * 360,
		generateFraction() < 0.5 ? 0 : generateFraction() * 90,
	];
	const generateTrack = (
		path: string,
		property: string,
		valueType: string,
		generateValue: () => unknown,
	): StoredTrack => {
		const keys = table
			.create(random.NextInteger(1, 5), 0)
			.map((): [number, unknown, string] => [
				generateTime(),
				generateValue(),
				EASES[random.NextInteger(0, EASES.size() - 1)],
			]);
		return createPropertyTrack(path, property, valueType, ...keys);
	};
	const generateClip = (): object => ({
		time: generateTime() / 2,
		duration: 1 + generateTime(),
		offset: generateFraction(),
		looped: generateFraction() < 0.5,
	});

	const environmentTracks = [
		generateTrack(`${root}.Float`, "CFrame", "CFrame", generateCFrame),
		generateTrack(`${root}.Float.Tower`, "CFrame", "CFrame", generateCFrame),
		generateTrack(`${root}.Float.Tower.Bell`, "CFrame", "CFrame", generateCFrame),
		generateTrack(`${root}.Float.Torch`, "Position", "Vector3", generateVector),
		generateTrack(`${root}.Float`, "Transparency", "number", generateFraction),
		generateTrack(`${root}.Float.Torch`, "Transparency", "number", generateFraction),
		generateTrack(`${root}.Float.Deck`, "Color", "Color3", generateVector),
		generateTrack(`${root}.Float.Deck`, "CastShadow", "boolean", () => generateFraction() < 0.5),
		{ kind: "Audio", keys: [{ ...generateClip(), soundId: 5 }] },
		{
			kind: "Animation",
			target: createStoredTarget(`${root}.Mime`),
			keys: [{ ...generateClip(), animationId: 6, speed: 0.5 + generateFraction() }],
		},
	];
	const captions = [1, 2, 3].map((line) => ({
		time: generateTime(),
		duration: 3 * generateFraction(),
		text: `Line ${line}`,
	}));
	return createTimelineFolder(
		generateTrack("Lighting", "Brightness", "number", generateFraction),
		generateTrack("Camera", "CFrame", "CFrame", generateCFrame),
		generateTrack("Camera", "FieldOfView", "number", () => 30 + generateFraction() * 60),
		{ kind: "Captions", keys: captions },
		{ kind: "Events", keys: [1, 2, 3, 4].map((data) => ({ time: generateTime(), name: "Note", data })) },
		...environmentTracks
			.filter(() => generateFraction() < 0.85)
			.map((stored) => ({ ...stored, server: isOnServer })),
	);
}
