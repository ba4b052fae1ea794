// The methods of the scenario API that replace the simulator's placeholder values with real ones. Universe inherits them.
import { getCloud } from "../cloud/cloud";
import { seedDataStore } from "../cloud/data-store";
import { checkEnumArgument } from "../datatypes/enums";
import { throwError } from "../host/errors";
import { registerMethodStub } from "../instances/method-stubs";
import type { World } from "../object-model";
import { GROUP_MEMBERSHIP_METHODS } from "../problems/placeholders";
import { CloudControls } from "./cloud-controls";
import { checkNonNegative, checkOptions } from "./options";

export interface ExperienceOptions {
	gameId: number;
	creatorId: number;
	creatorType: "User" | "Group";
	placeVersion: number;
}

/** Holds DataModel properties, by name. */
function createExperienceProperties(): Map<string, unknown> {
	return new Map();
}

/** Applies the values of `universe:setExperience` to a new server. An unpublished place has none. */
export function applyExperienceProperties(server: World): void {
	if (server.studioAccess === "unpublished") return;
	for (const [name, value] of getCloud(server).getState(createExperienceProperties))
		server.root.values.set(name, value);
}

export abstract class PlaceholderControls extends CloudControls {
	private readonly methodStubs: Callback[] = [];

	/** Applies to servers that start after the call. */
	setExperience(options: Partial<ExperienceOptions>): void {
		const { gameId, creatorId, creatorType, placeVersion } = checkOptions(
			options,
			{ gameId: "number", creatorId: "number", creatorType: "string", placeVersion: "number" },
			"setExperience",
		);
		const values = {
			GameId: gameId === undefined ? undefined : checkNonNegative(gameId, "gameId"),
			CreatorId: creatorId === undefined ? undefined : checkNonNegative(creatorId, "creatorId"),
			CreatorType: creatorType === undefined ? undefined : checkEnumArgument("CreatorType", creatorType),
			PlaceVersion: placeVersion === undefined ? undefined : checkNonNegative(placeVersion, "placeVersion"),
		};
		for (const [name, value] of pairs(values)) {
			this.cloud.getState(createExperienceProperties).set(name, value);
			this.cloud.context.problems.suppliedMembers.add(name);
		}
	}

	/** Stores `value` without a request. */
	setDataStoreValue(
		storeName: string,
		key: string,
		value: unknown,
		options?: { scope?: string; isOrdered?: boolean },
	): void {
		const { scope, isOrdered } = checkOptions(
			options,
			{ scope: "string", isOrdered: "boolean" },
			"setDataStoreValue",
		);
		seedDataStore(this.cloud, isOrdered === true ? "OrderedDataStore" : "DataStore", storeName, scope, key, value);
	}

	/** `path` is "Class.Method". `stub` receives the arguments after the instance, and runs in the calling thread. */
	stubMethod(path: string, stub: Callback): void {
		const [className, name] = tostring(path).match("^(%w+)[.:](%w+)$") as LuaTuple<[string?, string?]>;
		if (className === undefined || !typeIs(stub, "function"))
			throwError(`stubMethod expects "Class.Method" and a function, got ${path} and a ${typeOf(stub)}.`);
		registerMethodStub(this.cloud.context, className, name!, stub);
		this.methodStubs.push(stub);
		this.cloud.context.problems.suppliedMembers.add(name!);
	}

	override setGroupRoles(
		userId: number,
		groupId: number,
		roles: Parameters<CloudControls["setGroupRoles"]>[2],
	): void {
		super.setGroupRoles(userId, groupId, roles);
		for (const name of GROUP_MEMBERSHIP_METHODS) this.cloud.context.problems.suppliedMembers.add(name);
	}
}
