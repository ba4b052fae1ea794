// The inspector controls for the ease of property keys.
import {
	DEFAULT_AMPLITUDE,
	DEFAULT_OVERSHOOT,
	DEFAULT_PERIOD,
	EASE_DIRECTIONS,
	EASE_STYLES,
	hasDirection,
} from "../../../../framework/src/timeline/eases";
import type { Ease, EaseDirection, EaseStyle, PropertyKey } from "../../../../framework/src/timeline/types";
import { withField } from "../../state/with-field";
import { withEase } from "../edits/key-values";
import { formatNumber } from "../view/format";
import type { Control } from "./controls";
import type { KeyForm } from "./key-form";

type PropertyKeyForm = KeyForm<PropertyKey>;

const LINEAR_EASE: Ease = { style: "Linear" };

export function getEase({ ease }: PropertyKey): Ease {
	return ease ?? LINEAR_EASE;
}

function withEaseStyle(key: PropertyKey, style: EaseStyle): PropertyKey {
	const previousEase = getEase(key);
	if (style === previousEase.style) return key;
	const direction = hasDirection(previousEase.style)
		? previousEase.direction
		: style === "Back" || style === "Bounce" || style === "Elastic"
			? "Out"
			: "InOut";
	return withEase(key, { style, direction: hasDirection(style) ? direction : undefined });
}

export function createEaseControls(form: PropertyKeyForm): Control[] {
	const controls: Control[] = [
		form.createChoiceControl(
			"Ease",
			EASE_STYLES,
			(key) => getEase(key).style,
			(key, style) => withEaseStyle(key, style as EaseStyle),
		),
	];
	if (form.keys.every((key) => hasDirection(getEase(key).style))) {
		const setDirection = (key: PropertyKey, direction: string): PropertyKey =>
			withEase(key, { ...getEase(key), direction: direction as EaseDirection });
		controls.push(
			form.createChoiceControl(
				"Direction",
				EASE_DIRECTIONS,
				(key) => getEase(key).direction ?? "In",
				setDirection,
			),
		);
	}
	const addParameterControl = (
		label: string,
		name: "overshoot" | "amplitude" | "period",
		defaultValue: number,
	): void => {
		const setParameter = (key: PropertyKey, value?: number): PropertyKey =>
			withEase(key, withField(getEase(key), name, value));
		const options = { min: name === "overshoot" ? undefined : 0, placeholder: formatNumber(defaultValue) };
		controls.push(form.createNumberControl(label, (key) => getEase(key)[name], setParameter, options));
	};
	const style = form.getCommonValue((key) => getEase(key).style);
	if (style === "Back") addParameterControl("Overshoot", "overshoot", DEFAULT_OVERSHOOT);
	if (style === "Elastic") {
		addParameterControl("Amplitude", "amplitude", DEFAULT_AMPLITUDE);
		addParameterControl("Period", "period", DEFAULT_PERIOD);
	}
	return controls;
}
