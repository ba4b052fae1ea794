// Switches for undocumented edit mode behaviour. They do not affect running games, so each Studio has its own.
import { throwError } from "../host/errors";
import type { World } from "../object-model";

/** The valid values of each switch; the first is its default. */
export const EDIT_SWITCH_VALUES = {
	frameEvents: ["drawing", "all"],
	widgetSeeks: ["work", "ignored"],
	waveforms: ["peaks", "points"],
	waveformSamples: ["any", "few"],
	zeroSteps: ["pose", "ignored"],
	jointTransforms: ["shown", "ignored"],
	videos: ["load", "blank"],
	unarchivable: ["local", "shared"],
	cameraChildren: ["local", "shared"],
	longAttributes: ["shared", "withheld"],
} as const;

export type EditSwitches = { -readonly [K in keyof typeof EDIT_SWITCH_VALUES]: (typeof EDIT_SWITCH_VALUES)[K][number] };

const VALUES_BY_SWITCH = EDIT_SWITCH_VALUES as unknown as Map<string, string[]>;
const SWITCH_NAMES = [...VALUES_BY_SWITCH].map(([name]) => name).sort();

function createEditSwitchState(): Map<string, string> {
	return new Map();
}

/** If `random` is passed, the switches that are not in `overrides` get random values. */
export function chooseEditSwitches(world: World, overrides: Partial<EditSwitches>, random?: Random): void {
	const valueByName = world.getState(createEditSwitchState);
	for (const name of SWITCH_NAMES) {
		const values = VALUES_BY_SWITCH.get(name)!;
		valueByName.set(name, values[random?.NextInteger(0, values.size() - 1) ?? 0]);
	}
	for (const [name, value] of overrides as Map<string, string>) {
		const values =
			VALUES_BY_SWITCH.get(name) ??
			throwError(`Studio has no switch "${name}". Valid switches: ${SWITCH_NAMES.join(", ")}.`);
		if (!values.includes(value))
			throwError(`The switch "${name}" cannot be "${value}". Valid values: ${values.join(", ")}.`);
		valueByName.set(name, value);
	}
}

/** Returns an empty table unless `world` is in edit mode. */
export function getEditSwitches(world: World): Partial<EditSwitches> {
	return (world.isSimulating ? {} : world.getState(createEditSwitchState)) as Partial<EditSwitches>;
}
