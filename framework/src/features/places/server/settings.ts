import { t } from "@rbxts/t";

import { checkOptions, OptionRules } from "../../../core/options";
import { throwUsageError } from "../../../core/errors";
import { EXPECTED_ACCESS_VALUES, isPlaceAccess, isIntegerId } from "../requests";
import type { PlaceAccess } from "../types";

/** The `plot` option of `Places.configure`. */
export interface PlotOptions {
	/** The shared place in which plots are loaded. Defaults to the current place. */
	placeId?: number;
	/** The plot's world CFrame. Contents are stored relative to it, so it can be changed later. Defaults to the world origin. */
	origin?: CFrame;
	/** The contents of a new plot. A Model's pivot, or for a Folder the world origin, is moved to `origin`. Defaults to an empty plot. */
	template?: Folder | Model;
	/** A Folder of prefabricated items. A clone of one is stored as its name and its edits, so it keeps its scripts and unions. Defaults to none. */
	catalog?: Instance;
	/** Where players spawn, relative to `origin`. Defaults to 5 studs above it. */
	spawn?: CFrame;
	/** The studs between plots in Studio, where they share one server. Defaults to 512. */
	spacing?: number;
}

/** The options of `Places.configure`. Exactly one of `templatePlaceId` and `plot` is required. */
export interface PlacesOptions {
	/** The place of which each player gets a copy. Required unless `plot` is set. */
	templatePlaceId?: number;
	/** Gives each player a plot, on a reserved server of one shared place. Required unless `templatePlaceId` is set. */
	plot?: PlotOptions;
	/** The destination of `returnToLobby`. Defaults to the place from which the personal place was first visited. */
	lobbyPlaceId?: number;
	/** The access level of owners who have not set one. Defaults to "Nobody". */
	defaultAccess?: PlaceAccess;
	/** Whether clients may use `Places.request`. Defaults to false. */
	allowRequests?: boolean;
	/** Returns the name of a new copy, of 1 to 50 Unicode code points. Defaults to the owner's name followed by "'s place". */
	placeName?: (owner: Player) => string;
}

const PLACE_ID_RULE = [(value: unknown): boolean => isIntegerId(value) && value >= 0, "a place id"] as const;
const OPTION_RULES: OptionRules<PlacesOptions> = {
	templatePlaceId: PLACE_ID_RULE,
	plot: [t.table, "a table, which may be empty"],
	lobbyPlaceId: PLACE_ID_RULE,
	defaultAccess: [isPlaceAccess, EXPECTED_ACCESS_VALUES],
	allowRequests: [t.boolean, "true or false"],
	placeName: [t.callback, "a function that takes a Player and returns a string"],
};
const PLOT_OPTION_RULES: OptionRules<PlotOptions> = {
	placeId: PLACE_ID_RULE,
	origin: [t.CFrame, "a CFrame"],
	template: [t.union(t.instanceIsA("Folder"), t.instanceIsA("Model")), "a Folder or a Model"],
	catalog: [t.Instance, "a Folder of Models and parts"],
	spawn: [t.CFrame, "a CFrame"],
	spacing: [t.numberConstrained(1, 1e5), "a number of studs, from 1 to 100000"],
};

export function checkSettings(options: PlacesOptions): PlacesOptions {
	if (typeIs(options, "table") && "inPlayerInventory" in options) {
		throwUsageError(
			"Unsupported",
			"Places cannot put a place into a player's inventory: Roblox has removed " +
				"CreatePlaceInPlayerInventoryAsync, and there is no replacement. Remove the option inPlayerInventory.",
		);
	}
	const settings = checkOptions(options, OPTION_RULES, "Places.configure");
	if ((settings.templatePlaceId === undefined) === (settings.plot === undefined)) {
		throwUsageError(
			"InvalidArgument",
			"Places.configure needs exactly one of templatePlaceId and plot. " +
				"Pass { templatePlaceId = 123 } for copies of a place, or { plot = {} } for plots in a shared one.",
		);
	}
	return {
		...settings,
		plot: settings.plot && checkOptions(settings.plot, PLOT_OPTION_RULES, "plot in Places.configure"),
	};
}
