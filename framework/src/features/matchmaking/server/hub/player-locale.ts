// A player's region and language, for a queue with `preferences`.
import { LocalizationService } from "@rbxts/services";

import { lookupQueue } from "../../../../cloud/service-queues";
import { FailureLogger } from "../../../../core/logger";

/** Two-letter country codes by region. An unlisted country is a region of its own. */
const COUNTRIES_BY_REGION = {
	NorthAmerica:
		"AG AI AW BB BL BM BQ BS BZ CA CR CU CW DM DO GD GL GP GT HN HT JM KN KY LC MF MQ MS MX NI PA PM PR SV SX TC TT US VC VG VI",
	SouthAmerica: "AR BO BR CL CO EC FK GF GY PE PY SR UY VE",
	Europe: "AD AL AT AX BA BE BG BY CH CY CZ DE DK EE ES FI FO FR GB GG GI GR HR HU IE IM IS IT JE LI LT LU LV MC MD ME MK MT NL NO PL PT RO RS RU SE SI SJ SK SM UA VA XK",
	MiddleEast: "AE AM AZ BH GE IL IQ IR JO KW LB OM PS QA SA SY TR YE",
	Africa: "AO BF BI BJ BW CD CF CG CI CM CV DJ DZ EG EH ER ET GA GH GM GN GQ GW KE KM LR LS LY MA MG ML MR MU MW MZ NA NE NG RE RW SC SD SH SL SN SO SS ST SZ TD TG TN TZ UG YT ZA ZM ZW",
	Asia: "AF BD BN BT CN HK ID IN JP KG KH KP KR KZ LA LK MM MN MO MV MY NP PH PK SG TH TJ TL TM TW UZ VN",
	Oceania: "AS AU CK FJ FM GU KI MH MP NC NF NR NU NZ PF PG PW SB TK TO TV VU WF WS",
};
const UNKNOWN_COUNTRY = "XX";

const regionsByPlayer = new WeakMap<Player, string>();
const failureLogger = new FailureLogger();

/** Yields on the first call for a player. Returns nil if the country is unknown, or its lookup fails. */
export function getRegion(player: Player): string | undefined {
	if (regionsByPlayer.has(player)) return regionsByPlayer.get(player);
	const outcome = lookupQueue.call(() => LocalizationService.GetCountryRegionForPlayerAsync(player));
	if (player.Parent !== undefined)
		failureLogger.recordOutcome(outcome, "look up a player's country, so they match any region");
	if (!outcome.ok || outcome.value.size() !== 2 || outcome.value.upper() === UNKNOWN_COUNTRY) return undefined;
	const country = outcome.value.upper();
	regionsByPlayer.set(player, country);
	for (const [region, countries] of pairs(COUNTRIES_BY_REGION))
		if (countries.split(" ").includes(country)) regionsByPlayer.set(player, region);
	return regionsByPlayer.get(player);
}

/** Returns "pt" for the locale "pt-br". */
export function getLanguage(player: Player): string | undefined {
	return player.LocaleId.lower().match("^%a+")[0] as string | undefined;
}
