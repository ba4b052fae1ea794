// Combines the creator's data and the data providers' values into one teleport data value.
import type { ProvidedValues } from "./data-providers";

const ENVELOPE_KEY = "__showrunner";
const FORMAT_VERSION = 2;

interface Envelope {
	/** The format version. The provided values of any other version are ignored. */
	v: number;
	providedValues: ProvidedValues;
	/** The creator's data, if it is not a non-empty dictionary to which `ENVELOPE_KEY` can be added. */
	wrapped?: unknown;
}

/** A dictionary keeps its fields at the top level, so a place without Showrunner can read them with `GetJoinData`. */
export function wrapTeleportData(data: unknown, providedValues: ProvidedValues): unknown {
	if (providedValues.isEmpty()) return data;
	const isDictionary = typeIs(data, "table") && !(1 in data) && next(data)[0] !== undefined;
	const envelope: Envelope = { v: FORMAT_VERSION, providedValues, wrapped: isDictionary ? undefined : data };
	return isDictionary ? { ...data, [ENVELOPE_KEY]: envelope } : { [ENVELOPE_KEY]: envelope };
}

/** Accepts any value, because teleport data passes through a client. */
export function unwrapTeleportData(teleportData: unknown): { data: unknown; providedValues?: ProvidedValues } {
	if (!typeIs(teleportData, "table") || !(ENVELOPE_KEY in teleportData)) return { data: teleportData };
	const otherFields = table.clone(teleportData) as unknown as Map<string, unknown>;
	const envelope = (
		typeIs(teleportData[ENVELOPE_KEY], "table") ? teleportData[ENVELOPE_KEY] : {}
	) as Partial<Envelope>;
	otherFields.delete(ENVELOPE_KEY);
	return {
		data: otherFields.isEmpty() ? envelope.wrapped : otherFields,
		providedValues:
			envelope.v === FORMAT_VERSION && typeIs(envelope.providedValues, "table")
				? envelope.providedValues
				: undefined,
	};
}
