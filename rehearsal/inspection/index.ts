// Rehearses a place without a scenario.
import { formatSwitches } from "../simulator/api/switches";
import { Universe, UniverseOptions } from "../simulator/api/universe";
import { SWITCH_VALUES, Switches } from "../simulator/runtime/settings";
import type { Finding, SceneMetrics } from "./finding";
import { PlaceRun, PlaceRunOptions } from "./place-run";
import { FIRST_PLAYER_USER_ID } from "./scene/scene-run";
import { isCandidateUserId } from "./scene/comparison-scheduler";

export interface Inspection {
	findings: Finding[];
	notes: string[];
	scenes: SceneMetrics[];
}

export interface InspectionOptions extends Pick<UniverseOptions, "seed" | "harsh" | "switches" | "searchDirectories"> {
	file: string;
	placeId?: number;
	serverCount?: number;
	playersPerServer?: number;
	lengthSeconds?: number;
	sceneNames?: string[];
	/** Called for each universe while it is still empty. `Finding.time` refers to the first. */
	onUniverse?: (universe: Universe, isFirst: boolean) => void;
	onProgress?: (progressText: string) => void;
}

const DEFAULT_PLACE_RUN_SECONDS = 30;
/** The rest of the replay's player limit is reserved for latecomers and seek clients. */
const RECORDED_PLAYER_COUNT = 6;
/**
 * The default adverse run selects the unfavorable value of each behavior that Roblox leaves unspecified. It excludes the
 * creator's place settings, and frame timing, because clients are compared frame by frame.
 */
const EXCLUDED_SWITCHES: Array<keyof Switches> = [
	"playerScripts",
	"frameRates",
	"hitches",
	"studio",
	"studioPlayer",
	"animators",
];
/** Roblox's own templates depend on this behavior, so every run uses it. */
const TEMPLATE_SWITCHES: Partial<Switches> = { animators: "in-game" };

function getAdverseSwitches(): Partial<Switches> {
	const switches = new Map<string, string>();
	for (const [name, values] of pairs(SWITCH_VALUES))
		if (values[0] !== "place" && !EXCLUDED_SWITCHES.includes(name)) switches.set(name, values[1]);
	return switches as Partial<Switches>;
}

/** Selects the first few players, and the latecomers and seek clients that a finding can refer to. */
export function shouldRecordPlayer(userId: number): boolean {
	return (
		(userId >= FIRST_PLAYER_USER_ID && userId < FIRST_PLAYER_USER_ID + RECORDED_PLAYER_COUNT) ||
		isCandidateUserId(userId)
	);
}

export function inspectPlace(options: InspectionOptions): Inspection {
	const {
		file,
		seed,
		searchDirectories,
		switches,
		serverCount = 1,
		playersPerServer = 1,
		lengthSeconds,
		sceneNames = [],
		onUniverse,
		onProgress,
	} = options;
	const timedOutLoopIds = new Set<number>();

	function runPlace(
		progressPrefix: string,
		universeOptions: UniverseOptions,
		isFirst: boolean,
	): [PlaceRun, Universe] {
		const universe = new Universe({
			seed,
			searchDirectories,
			timedOutLoopIds,
			...universeOptions,
			switches: { ...TEMPLATE_SWITCHES, ...universeOptions.switches },
		});
		onUniverse?.(universe, isFirst);
		const runOptions: PlaceRunOptions = {
			file,
			placeId: options.placeId,
			serverCount,
			playersPerServer,
			requestedScenes: sceneNames,
			placeRunSeconds: lengthSeconds ?? DEFAULT_PLACE_RUN_SECONDS,
			maxSceneSeconds: lengthSeconds ?? math.huge,
			includesSeeks: isFirst,
			onProgress: (progressText) => onProgress?.(`${progressPrefix}${progressText}`),
		};
		const run = new PlaceRun(universe, runOptions);
		run.execute();
		return [run, universe];
	}

	const [{ findings, sceneMetrics }] = runPlace("", { switches }, true);
	const adverseRunOptions: UniverseOptions[] = [{ switches: { ...getAdverseSwitches(), ...switches } }];
	if (options.harsh === true) adverseRunOptions.push({ harsh: true, switches });
	const countHarshOnly = (): number =>
		findings
			.getSorted()
			.filter(({ isHarshOnly }) => isHarshOnly === true)
			.size();
	for (const universeOptions of adverseRunOptions) {
		const [run, universe] = runPlace("harsh switches, ", universeOptions, false);
		const previousCount = countHarshOnly();
		findings.mergeAdverseRun(run.findings);
		if (countHarshOnly() > previousCount || universeOptions.harsh === true) {
			const seedSuffix = universeOptions.harsh === true ? ` of seed ${universe.seed}` : "";
			findings.addNote(`Harsh switches${seedSuffix}: ${formatSwitches(universe.getSwitches())}`);
		}
	}
	return { findings: findings.getSorted(), notes: findings.notes, scenes: sceneMetrics };
}
