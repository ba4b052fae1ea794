// Selects and validates the switches of a universe.
import { createSeededRandom } from "../datatypes/random";
import { throwError } from "../host/errors";
import { SWITCH_VALUES, Switches } from "../runtime/settings";

const VALUES_BY_SWITCH = SWITCH_VALUES as unknown as Map<string, string[]>;
const SWITCH_NAMES = [...VALUES_BY_SWITCH].map(([name]) => name).sort();
/** The probability that `--harsh` leaves a switch at its default. */
const DEFAULT_VALUE_PROBABILITY = 1 / 3;

function buildSwitches(selectValue: (name: string, values: string[]) => string): Switches {
	return new Map(
		SWITCH_NAMES.map((name) => [name, selectValue(name, VALUES_BY_SWITCH.get(name)!)]),
	) as unknown as Switches;
}

export function getDefaultSwitches(): Switches {
	return buildSwitches((_, values) => values[0]);
}

/** Each switch has a generator seeded with its name, so adding a switch does not change the others for a given `seed`. */
export function pickAdverseSwitches(seed: number): Switches {
	return buildSwitches((name, values) => {
		let hash = math.floor(seed);
		for (const index of $range(1, name.size())) hash = (hash * 31 + name.byte(index)[0]) % 2 ** 32;
		const random = createSeededRandom(hash);
		const isDefault = values[0] !== "place" && random.NextNumber() < DEFAULT_VALUE_PROBABILITY;
		return values[isDefault ? 0 : random.NextInteger(1, values.size() - 1)];
	});
}

export function applySwitches(changes: Partial<Switches>, target: Switches): void {
	for (const [name, value] of changes as Map<string, string>) {
		const values =
			VALUES_BY_SWITCH.get(name) ??
			throwError(`There is no switch "${name}". Valid switches: ${SWITCH_NAMES.join(", ")}.`);
		if (!values.includes(value))
			throwError(`The switch "${name}" cannot be "${value}". Valid values: ${values.join(", ")}.`);
		(target as unknown as Map<string, string>).set(name, value);
	}
}

/** Formats the switches that differ from their defaults as "name=value". */
export function formatSwitches(switches: Switches): string {
	const valueByName = switches as unknown as Map<string, string>;
	return SWITCH_NAMES.filter((name) => valueByName.get(name) !== VALUES_BY_SWITCH.get(name)![0])
		.map((name) => `${name}=${valueByName.get(name)}`)
		.join(" ");
}
