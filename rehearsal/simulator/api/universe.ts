// The root of the scenario API: places, servers, and the virtual clock that they share.
import "../classes";
import "../cloud";

import { Cloud, createCloud } from "../cloud/cloud";
import { FleetHost, createFleet, getFleet } from "../cloud/fleet";
import { createSeededRandom } from "../datatypes/random";
import type { FileKind } from "../files/open";
import { throwError } from "../host/errors";
import { host } from "../host/lune";
import { findFile } from "../host/paths";
import { readFile } from "../instances/place-file";
import { getAssetKeyFromId, readAssetFile } from "../media/asset-files";
import type { InstanceTemplate, UniverseContext } from "../object-model";
import { classifyProblems } from "../problems/error-attribution";
import { ProblemLog } from "../problems/problem-log";
import type { Problems } from "../problems/types";
import { Asset, START_TIMESTAMP, FRAMES_PER_SECOND, Switches } from "../runtime/settings";
import { Timers } from "../runtime/timers";
import { DEFAULT_SCRIPT_TIMEOUT_SECONDS } from "../runtime/watchdog";
import { Studio, StudioHost, StudioOptions } from "../studio/studio";
import { checkNonNegative, checkOptions } from "./options";
import { PlaceholderControls } from "./placeholder-controls";
import type { ModelSet, PublishedPlace } from "./place";
import type { Server, ServerAllocation, ServerOptions, SimulatedPlayer } from "./types";
import { ServerHandle } from "./server";
import { applySwitches, getDefaultSwitches, pickAdverseSwitches } from "./switches";

export interface UniverseOptions {
	seed?: number;
	/** Picks every switch from the seed, except those in `switches`. */
	harsh?: boolean;
	switches?: Partial<Switches>;
	/** The directories in which a relative path is resolved, before the checkout. */
	searchDirectories?: string[];
	/** Share one set between universes of the same place, so that a loop that timed out in one is stopped early in the others. */
	timedOutLoopIds?: Set<number>;
	/** Called for each `print` of a script. */
	onPrint?: (line: string) => void;
}

interface PlaceOptions {
	maxPlayers: number;
	/** The user id of the owner. */
	creatorId: number;
	/** Whether the place can be the template of CreatePlaceAsync. Default: true. */
	allowsCopying: boolean;
	/** Whether SavePlaceAsync works in the place. Default: false. Copies always allow it. */
	allowsSaving: boolean;
	/** Model files to insert into ServerScriptService. */
	models: string[];
}

const DEFAULT_MAX_PLAYERS = 50;

export class Universe extends PlaceholderControls implements FleetHost, StudioHost {
	readonly errors: string[] = [];
	readonly warnings: string[] = [];
	readonly falls: string[] = [];
	readonly seed: number;
	readonly context: UniverseContext;
	readonly cloud: Cloud;
	/** Every server that has not stopped. */
	servers: Server[] = [];
	private readonly places = new Map<number, PublishedPlace>();
	private readonly serverListeners: Array<(server: Server) => void> = [];
	private readonly joinListeners: Array<(player: SimulatedPlayer, server: Server) => void> = [];
	private startedServerCount = 0;
	private serverFrameRate = FRAMES_PER_SECOND;
	private maxClockErrorSeconds = 0;
	private frameCount = 0;
	/** The total time passed to `advance`. The clock has run the whole frames within it. */
	private requestedSeconds = 0;

	constructor(private readonly options: UniverseOptions = {}) {
		super();
		this.seed = options.seed ?? 1;
		this.context = {
			time: 0,
			scenarioThread: coroutine.running(),
			random: createSeededRandom(this.seed),
			switches: options.harsh === true ? pickAdverseSwitches(this.seed) : getDefaultSwitches(),
			assets: new Map(),
			timers: new Timers(),
			falls: this.falls,
			problems: new ProblemLog(),
			scriptTimeout: DEFAULT_SCRIPT_TIMEOUT_SECONDS,
			timedOutLoopIds: options.timedOutLoopIds ?? new Set(),
			log: (kind, side, message) => {
				const line = `[${side}] ${message}`;
				if (kind === "print") options.onPrint?.(line);
				else (kind === "error" ? this.errors : this.warnings).push(line);
			},
		};
		this.cloud = createCloud(this.context);
		this.cloud.getState(createFleet).universe = this;
		this.setSwitches(options.switches ?? {});
	}

	/** Applies to servers that start after the call. */
	setSwitches(switches: Partial<Switches>): void {
		applySwitches(switches, this.context.switches);
	}

	getSwitches(): Switches {
		return { ...this.context.switches };
	}

	/** Returns the distinct errors so far, separating the place's own from those caused by unsupported features. */
	getProblems(): Problems {
		return classifyProblems(this.context.problems);
	}

	/** Sets how long a script may run without yielding. The time is measured in execution steps, not with a clock. */
	setScriptTimeout(seconds: number): void {
		this.context.scriptTimeout = checkNonNegative(seconds, "The script timeout");
	}

	/** Without `file`, the place is empty. */
	addPlace(id: number, file?: string, options?: Partial<PlaceOptions>): void {
		checkNonNegative(id, "The place id");
		const {
			maxPlayers = DEFAULT_MAX_PLAYERS,
			creatorId = 0,
			models = [],
			allowsCopying = true,
			allowsSaving = false,
		} = checkOptions(
			options,
			{
				maxPlayers: "number",
				creatorId: "number",
				models: "table",
				allowsCopying: "boolean",
				allowsSaving: "boolean",
			},
			"addPlace",
		);
		const services = file === undefined ? [] : this.readTemplates(file, "place");
		const modelSet = this.readModels(models);
		this.places.set(id, {
			id,
			maxPlayers,
			creatorId,
			allowsCopying,
			allowsSaving,
			services,
			getModels: () => modelSet,
		});
	}

	/** Replaces the place's models. If `files` is a function, it is called each time that a server starts. */
	setModels(placeId: number, files: string[] | (() => string[])): void {
		const place = this.requirePlace(placeId);
		const modelSet = typeIs(files, "function") ? undefined : this.readModels(files);
		place.getModels = () => modelSet ?? this.readModels((files as () => string[])());
	}

	findPlace(id: number): PublishedPlace | undefined {
		return this.places.get(id);
	}

	startServer(placeId: number, options?: Partial<ServerOptions>): Server {
		const optionTypes = {
			studio: "boolean",
			clockError: "number",
			models: "table",
			closesWhenEmpty: "boolean",
			privateServerOwnerId: "number",
		} as const;
		const { privateServerOwnerId: ownerId = 0, studio } = checkOptions(options, optionTypes, "startServer");
		if (ownerId !== 0 && studio === true) throwError("A server in Studio cannot have a privateServerOwnerId.");
		const fleet = this.cloud.getState(createFleet);
		const privateServerId = ownerId === 0 ? undefined : fleet.purchaseServer(ownerId);
		const server = this.launchServer(placeId, { ...options, privateServerId });
		getFleet(server.world).registerServer(server, options?.closesWhenEmpty ?? false);
		return server;
	}

	/** Opens the place in Studio's edit mode, with the plugins' widgets open. */
	openStudio(placeId: number, options?: Partial<StudioOptions>): Studio {
		return new Studio(this, this.requirePlace(placeId), options, this.options.harsh);
	}

	/** Starts a server on behalf of a scenario or a teleport. */
	launchServer(placeId: number, options: Partial<ServerOptions & ServerAllocation>): Server {
		const place = this.requirePlace(placeId);
		const models = options.models === undefined ? place.getModels() : this.readModels(options.models);
		const { maxClockErrorSeconds: maxErrorSeconds, context } = this;
		const server = new ServerHandle(context, place, ++this.startedServerCount, models, {
			frameRate: this.serverFrameRate,
			clockError: maxErrorSeconds > 0 ? context.random.NextNumber(-maxErrorSeconds, maxErrorSeconds) : 0,
			...options,
		});
		this.servers = [...this.servers, server];
		server.start();
		for (const listener of this.serverListeners) listener(server);
		return server;
	}

	/** Applies to servers that start after the call. A lower rate makes a long rehearsal cheaper. */
	setServerFrameRate(frameRate: number): void {
		if (!(checkNonNegative(frameRate, "A frame rate") >= 1 && frameRate <= FRAMES_PER_SECOND))
			throwError(`setServerFrameRate: expected 1 to ${FRAMES_PER_SECOND} frames per second, got ${frameRate}.`);
		this.serverFrameRate = frameRate;
	}

	/** Gives each later server without a `clockError` option a random clock error of up to `maxErrorSeconds`. */
	setClockErrors(maxErrorSeconds: number): void {
		this.maxClockErrorSeconds = checkNonNegative(maxErrorSeconds, "The maximum clock error");
	}

	/** Calls `listener` for each later server, before any player joins it. */
	onServerStarted(listener: (server: Server) => void): void {
		this.serverListeners.push(listener);
	}

	/** Calls `listener` for each later join or teleport arrival. `player:run` then targets the new client. */
	onPlayerJoined(listener: (player: SimulatedPlayer, server: Server) => void): void {
		this.joinListeners.push(listener);
	}

	notifyPlayerJoined(player: SimulatedPlayer, server: Server): void {
		for (const listener of this.joinListeners) listener(player, server);
	}

	advance(seconds: number): void {
		if (checkNonNegative(seconds, "The time for universe:advance") === math.huge)
			throwError("universe:advance expects a finite duration.");
		this.requestedSeconds += seconds;
		const lastFrame = math.floor(this.requestedSeconds * FRAMES_PER_SECOND + 1e-4);
		while (this.frameCount < lastFrame) {
			this.context.time = ++this.frameCount / FRAMES_PER_SECOND;
			this.context.timers.runDue(this.context.time);
			for (const server of this.servers) if (server.state !== "stopped") server.runFrame();
		}
		this.servers = this.servers.filter((server) => server.state !== "stopped");
	}

	/** Returns the virtual time as a Unix timestamp in seconds. */
	now(): number {
		return START_TIMESTAMP + this.context.time;
	}

	setAsset(id: number | string, options: Partial<Asset & { file: string }>): void {
		const optionTypes = {
			length: "number",
			loadTime: "number",
			fails: "boolean",
			looped: "boolean",
			name: "string",
			assetType: "number",
			file: "string",
		} as const;
		const {
			length = 180,
			loadTime = 0,
			fails = false,
			looped,
			name,
			assetType,
			file,
		} = checkOptions(options, optionTypes, "setAsset");
		const asset = {
			length: checkNonNegative(length, "An asset's length"),
			loadTime: checkNonNegative(loadTime, "An asset's loadTime"),
			fails,
			looped,
			name,
			assetType,
			templates: file === undefined ? undefined : readAssetFile(this.findFile(file)),
		};
		this.context.assets.set(getAssetKeyFromId(id), asset);
	}

	findFile(path: string): string {
		return findFile(path, [...(this.options.searchDirectories ?? []), host.root]);
	}

	private readTemplates(file: string, kind: FileKind): InstanceTemplate[] {
		const { templates, skippedProperties } = readFile(this.findFile(file), kind);
		for (const propertyName of skippedProperties)
			this.context.problems.registerUnsupported(
				`reading ${propertyName} from a file`,
				"It is saved in a newer format, and was skipped.",
			);
		return templates;
	}

	private readModels(files: string[]): ModelSet {
		if (!typeIs(files, "table")) throwError(`Expected an array of model files, got ${tostring(files)}.`);
		const templates: InstanceTemplate[] = [];
		for (const file of files) for (const template of this.readTemplates(file, "model")) templates.push(template);
		return { files: [...files], templates };
	}

	private requirePlace(id: number): PublishedPlace {
		return this.findPlace(id) ?? throwError(`There is no place ${id}. Call universe:addPlace(${id}, file) first.`);
	}
}
