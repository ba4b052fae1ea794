// PartyService.Settings, which a script can assign at any time.
import { applySettings, settings } from "../../features/parties/internal";
import { warnAboutKeyTypos } from "../key-typos";

/** The settings that are aliases of `Parties` settings. */
const PARTIES_SETTING_NAMES = new Map<unknown, "ticketTime" | "arrivalTime">([
	["TeleportDataValidTime", "ticketTime"],
	["PlayerLostTime", "arrivalTime"],
]);

const SETTING_NAMES = [
	"DefaultRank",
	"RanksAddedByDefault",
	"TeleportDataValidTime",
	"PlayerLostTime",
	"PollingCooldown",
	"SplitUpGroups",
	"QueueExpiration",
];

export interface ServiceSettings {
	/** The rank of new members. Defaults to "Members". */
	DefaultRank: string;
	/** The ranks of a new party. Defaults to `{ "Members" }`. */
	RanksAddedByDefault: string[];
	/** An alias of the `Parties` setting `ticketTime`, in seconds. Defaults to 300. */
	TeleportDataValidTime: number;
	/** An alias of the `Parties` setting `arrivalTime`, in seconds. Defaults to 120. */
	PlayerLostTime: number;
	/** Has no effect. Defaults to 3. */
	PollingCooldown?: number;
	/** Whether a queued group can be split across the teams of a match. Defaults to true. */
	SplitUpGroups: boolean;
	/** Has no effect. Defaults to 300. */
	QueueExpiration?: number;
}

export const Settings = setmetatable(
	{
		DefaultRank: "Members",
		RanksAddedByDefault: ["Members"],
		SplitUpGroups: true,
		PollingCooldown: 3,
		QueueExpiration: 300,
	} as ServiceSettings,
	{
		__index: (_, key) => (PARTIES_SETTING_NAMES.has(key) ? settings[PARTIES_SETTING_NAMES.get(key)!] : undefined),
		__newindex: (settingsTable, key, value) => {
			if (PARTIES_SETTING_NAMES.has(key))
				applySettings({ [PARTIES_SETTING_NAMES.get(key)!]: value }, `PartyService.Settings.${key}`);
			else {
				warnAboutKeyTypos("PartyService.Settings", [key as defined], SETTING_NAMES);
				rawset(settingsTable, key, value);
			}
		},
	},
);
