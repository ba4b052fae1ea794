// AssetService: creating and saving places, and creating MeshParts.
import { NO_MODELS, PublishedPlace } from "../api/place";
import { requireSide } from "../classes/core/data-model";
import { checkType } from "../datatypes/define";
import { checkEnumArgument } from "../datatypes/enums";
import { throwError, throwNotSimulated } from "../host/errors";
import { registerBehaviour } from "../instances/behaviour";
import { captureTemplate } from "../instances/place-file";
import { toInstance } from "../instances/proxy";
import { createNode } from "../instances/tree";
import { getAssetKey } from "../media/downloads";
import { callCloud, getCloud, getPlayerCount } from "./cloud";
import type { InstanceTemplate, Node, World } from "../object-model";
import { createFleet } from "./fleet";
import { RateWindowMap } from "./rate-window";

const FIRST_PLACE_ID = 9_000_000_001;
const MAX_CREATES_PER_MINUTE = 5;
const MAX_SAVES_PER_MINUTE = 10;
const MAX_AVAILABILITY_DELAY_SECONDS = 10;
const SERVER_ERROR_MESSAGE = "HTTP 500 (Internal Server Error)";
/** The options of CreateMeshPartAsync. Each is also the name of a property and of its enum. */
const DEFAULT_FIDELITIES = { CollisionFidelity: "Default", RenderFidelity: "Automatic", FluidFidelity: "Automatic" };

/** Roblox does not document what a save includes. It is assumed to be every Archivable instance, except players and local properties. */
function stripSessionState(template: InstanceTemplate): InstanceTemplate {
	for (const [name, { isLocal }] of template.classInfo.properties)
		if (isLocal === true) template.values?.delete(name);
	return {
		...template,
		children: template.children.filter(({ classInfo }) => classInfo.name !== "Player").map(stripSessionState),
	};
}

function createPlaceRateWindows(): RateWindowMap {
	return new RateWindowMap();
}

/** Checks that `world` may make the call, and counts it against the server's per-minute `limit`. */
function consumeQuota(world: World, operation: string, limit: number): void {
	requireSide(world, "server", `${operation}Async`);
	if (world.studioAccess === "unpublished")
		throwError(`${operation}Async failed: you must publish this place first.`);
	if (world.isStudio) throwError(`Game:${operation} received an error: HTTP 403 (Forbidden)`);
	const window = world.getState(createPlaceRateWindows).getWindow(operation);
	if (window.getTotal(world.context.time) >= limit)
		getCloud(world).throwThrottled(`Game:${operation} requests limit reached`);
	window.add(world.context.time, 1);
}

function createPlace({ world }: Node, name: string, templateId: number): number {
	const cloud = getCloud(world);
	const { universe } = cloud.getState(createFleet);
	checkType(name, "string", "CreatePlaceAsync");
	checkType(templateId, "number", "CreatePlaceAsync");
	consumeQuota(world, "CreatePlace", MAX_CREATES_PER_MINUTE + getPlayerCount(world));
	return callCloud(world, "web", SERVER_ERROR_MESSAGE, () => {
		const template = universe.findPlace(templateId);
		if (template?.allowsCopying !== true) throwError("Game:CreatePlace received an error: HTTP 403 (Forbidden)");
		const id = FIRST_PLACE_ID + cloud.usage.placesCreated++;
		universe.addPlace(id, undefined, { maxPlayers: template.maxPlayers, allowsCopying: false, allowsSaving: true });
		const place = universe.findPlace(id)!;
		place.services = template.services;
		const models = template.getModels();
		place.getModels = () => models;
		const { switches, time } = world.context;
		if (switches.newPlaces === "late")
			place.opensAt = time + cloud.random.NextNumber(0, MAX_AVAILABILITY_DELAY_SECONDS);
		return id;
	});
}

function savePlace({ world }: Node, parameters?: object): void {
	if (parameters !== undefined) throwNotSimulated("the parameters of AssetService.SavePlaceAsync");
	const cloud = getCloud(world);
	consumeQuota(world, "SavePlace", MAX_SAVES_PER_MINUTE);
	const services = world.root.children
		.filter((child) => child.classInfo.isService)
		.mapFiltered(captureTemplate)
		.map(stripSessionState);
	callCloud(world, "web", SERVER_ERROR_MESSAGE, () => {
		const place: PublishedPlace = cloud
			.getState(createFleet)
			.universe.findPlace(world.root.readProperty("PlaceId"))!;
		if (!place.allowsSaving) throwError("Game:SavePlace received an error: HTTP 403 (Forbidden)");
		place.services = services;
		place.getModels = () => NO_MODELS;
		cloud.usage.placesSaved++;
	});
}

function createMeshPart({ world }: Node, mesh: Content, options?: object): Instance {
	const assetUri = checkType(mesh, "Content", "CreateMeshPartAsync").Uri ?? throwError("The mesh content is empty");
	const asset = world.context.assets.get(getAssetKey(assetUri));
	world.scheduler.sleep(getCloud(world).sampleLatency() + (asset?.loadTime ?? 0));
	if (asset?.fails === true) throwError("Failed to load mesh asset");
	const part = createNode(world, "MeshPart");
	part.values.set("MeshId", assetUri).set("MeshContent", mesh);
	for (const [name, defaultName] of pairs(DEFAULT_FIDELITIES))
		part.values.set(name, checkEnumArgument(name, (options as Record<string, unknown>)?.[name] ?? defaultName));
	return toInstance(part);
}

registerBehaviour("AssetService", {
	methods: {
		CreatePlaceAsync: createPlace,
		SavePlaceAsync: savePlace,
		CreateMeshPartAsync: createMeshPart,
		CreatePlaceInPlayerInventoryAsync: () => throwError("CreatePlaceInPlayerInventoryAsync has been removed."),
	},
});
