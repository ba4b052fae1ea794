import { toFloat32 } from "../../datatypes/define";
import { createVector3 } from "../../datatypes/vectors";
import { throwError } from "../../host/errors";
import { pack } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import type { Node } from "../../object-model";

const SECONDS_PER_DAY = 86400;

/** Only TimeOfDay is saved and replicated, so ClockTime has a resolution of one second. */
function getClockHours(node: Node): number {
	return parseTimeOfDay(node.readProperty<string>("TimeOfDay")) / 3600;
}

function parseTimeOfDay(text: string): number {
	const [hours, minutes = 0, seconds = 0] = text.split(":").mapFiltered((part) => tonumber(part));
	return hours === undefined
		? throwError("bad lexical cast: source type value could not be interpreted as target")
		: hours * 3600 + minutes * 60 + seconds;
}

function setTimeOfDay(node: Node, seconds: number): void {
	// The tolerance keeps a ClockTime that was read, in single precision, from losing a second when it is assigned.
	const wholeSeconds = math.floor(seconds + 0.01) % SECONDS_PER_DAY;
	node.writeProperty(
		"TimeOfDay",
		"%02d:%02d:%02d".format(wholeSeconds.idiv(3600), wholeSeconds.idiv(60) % 60, wholeSeconds % 60),
	);
}

function getSunDirection(node: Node): Vector3 {
	const angle = (getClockHours(node) / 24) * 2 * math.pi;
	const tilt = math.rad(node.readProperty<number>("GeographicLatitude") - 23.5);
	return createVector3(math.sin(angle) * math.cos(tilt), -math.cos(angle) * math.cos(tilt), math.sin(tilt));
}

/** LightingChanged fires before the changed signals of all properties but these. For the last two it fires after them. */
const PROPERTIES_WITHOUT_EARLY_EVENT = [
	"FogColor",
	"FogEnd",
	"FogStart",
	"GlobalShadows",
	"GeographicLatitude",
	"TimeOfDay",
];

const fireLightingChanged = (lighting: Node): void => lighting.fireEvent("LightingChanged", pack(false));

registerBehaviour("Lighting", {
	onCreated: (lighting) => {
		// The reflection database has the Brightness of a new place, which is not that of a place without Lighting.
		(lighting.classInfo.defaults.source as unknown as Lighting).Brightness = 1;
		lighting.world.observers.push({
			propertyChanged(node, name) {
				if (node === lighting && !PROPERTIES_WITHOUT_EARLY_EVENT.includes(name)) fireLightingChanged(lighting);
			},
		});
	},
	events: ["LightingChanged"],
	properties: {
		TimeOfDay: {
			set: (node, text: string) => setTimeOfDay(node, parseTimeOfDay(text)),
			derivedProperties: ["ClockTime"],
			onSignalsFired: fireLightingChanged,
		},
		GeographicLatitude: { onSignalsFired: fireLightingChanged },
		ClockTime: {
			get: (node) => toFloat32(getClockHours(node)),
			// As recorded in Studio, a value outside the day is midnight. It does not wrap, as TimeOfDay does.
			set: (node, hours: number) => setTimeOfDay(node, hours > 0 && hours < 24 ? hours * 3600 : 0),
		},
	},
	methods: {
		GetMinutesAfterMidnight: (node) => getClockHours(node) * 60,
		SetMinutesAfterMidnight: (node, minutes) => setTimeOfDay(node, minutes * 60),
		GetSunDirection: getSunDirection,
		GetMoonDirection: (node) => getSunDirection(node).mul(createVector3(-1, -1, 1)),
	},
	aliases: { getMinutesAfterMidnight: "GetMinutesAfterMidnight", setMinutesAfterMidnight: "SetMinutesAfterMidnight" },
});
