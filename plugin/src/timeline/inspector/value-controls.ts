// The inspector controls for the value of property keys. They show a value as it is in the set.
import { getKeyOrientation } from "../../../../framework/src/timeline/player/orientation";
import { isLiteralStep } from "../../../../framework/src/timeline/player/segment";
import type { KeyValue, PropertyKey, PropertyTrack } from "../../../../framework/src/timeline/types";
import { withField } from "../../state/with-field";
import { getCycle, toStoredAngles, withTypedRotation, withTypedValue, withValue } from "../edits/key-values";
import { findLowerBound } from "../edits/keys";
import { TrackSpace, TrackSpaces } from "../edits/track-space";
import { formatKeyValue, formatNumber, parseKeyValue } from "../view/format";
import type { Control, SwitchControl, TextControl } from "./controls";
import type { KeyForm } from "./key-form";

type PropertyKeyForm = KeyForm<PropertyKey>;
type SpaceGetter = (track: PropertyTrack) => TrackSpace;

function getTrack(form: PropertyKeyForm, key: PropertyKey): PropertyTrack {
	return form.getTrack(key) as PropertyTrack;
}

function createSpaceGetter(form: PropertyKeyForm): SpaceGetter {
	const spaces = new TrackSpaces(form.snapshot.document);
	const spacesByTrack = new Map<PropertyTrack, TrackSpace>();
	return (track) => {
		if (!spacesByTrack.has(track)) spacesByTrack.set(track, spaces.getSpace(track));
		return spacesByTrack.get(track)!;
	};
}

function getKeyIndex({ keys }: PropertyTrack, key: PropertyKey): number {
	return keys.indexOf(key, findLowerBound(keys, key.time));
}

function formatParseError(exampleValue: KeyValue): string {
	return `Expected a ${typeOf(exampleValue)}, such as ${formatKeyValue(exampleValue)}`;
}

/** Edits a CFrame's position, or the whole of any other value. */
function createValueControl(form: PropertyKeyForm, label: string): TextControl {
	const getSpace = createSpaceGetter(form);
	const getShownValue = (key: PropertyKey): KeyValue => {
		const value = getSpace(getTrack(form, key)).toSetValue(key.value);
		return typeIs(value, "CFrame") ? value.Position : value;
	};
	const exampleValue = getShownValue(form.keys[0]);
	const control = form.createTextControl(
		label,
		(key) => formatKeyValue(getShownValue(key)),
		(inputText) => {
			const typedValue = parseKeyValue(inputText, exampleValue);
			if (typedValue === undefined) return formatParseError(exampleValue);
			// The set may have changed since the control was created.
			const getCurrentSpace = createSpaceGetter(form);
			return (key, track) => {
				const { toKeyValue } = getCurrentSpace(track as PropertyTrack);
				if (!typeIs(key.value, "CFrame"))
					return withTypedValue(key, toKeyValue(typedValue), track as PropertyTrack);
				const { Position } = toKeyValue(new CFrame(typedValue as Vector3)) as CFrame;
				return withValue(key, key.value.Rotation.add(Position));
			};
		},
	);
	return {
		...control,
		isWide: !typeIs(exampleValue, "number"),
		swatchColor: typeIs(exampleValue, "Color3") && control.text !== undefined ? exampleValue : undefined,
	};
}

function createRotationControl(form: PropertyKeyForm): TextControl {
	const formatRotation = (key: PropertyKey): string => {
		const track = getTrack(form, key);
		const angles = key.rotation ?? toStoredAngles(getKeyOrientation(track.keys, getKeyIndex(track, key)));
		return angles.map(formatNumber).join(", ");
	};
	const control = form.createTextControl("Rotation", formatRotation, (inputText) => {
		const angles = parseKeyValue(inputText, Vector3.zero) as Vector3 | undefined;
		if (angles === undefined) return formatParseError(new Vector3(0, 360, 0));
		return (key, track) => {
			const propertyTrack = track as PropertyTrack;
			return withTypedRotation(key, angles, propertyTrack.keys, getKeyIndex(propertyTrack, key));
		};
	});
	return { ...control, isWide: true };
}

function createShortestPathSwitch(form: PropertyKeyForm, cycle: number): SwitchControl {
	const isOn = !form.keys.some(isLiteralStep);
	const label = "Short way";
	return {
		kind: "Switch",
		label,
		tooltip: `Reaches this key by the shorter way around ${cycle}. If off, the value goes straight from the previous number to this one.`,
		isOn,
		onToggle: () =>
			form.changeAllKeys(label, (key) =>
				withField<PropertyKey, "literal">(
					{ ...withValue(key, key.value), cycle },
					"literal",
					isOn || undefined,
				),
			),
	};
}

export function createValueControls(form: PropertyKeyForm): Control[] {
	const firstValue = form.keys[0].value;
	if (form.getCommonValue(({ value }) => (typeIs(value, "EnumItem") ? value.EnumType : typeOf(value))) === undefined)
		return [];
	if (typeIs(firstValue, "CFrame")) return [createValueControl(form, "Position"), createRotationControl(form)];
	if (typeIs(firstValue, "boolean"))
		return [
			form.createChoiceControl(
				"Value",
				["true", "false"],
				({ value }) => tostring(value),
				(key, name) => withValue(key, name === "true"),
			),
		];
	if (typeIs(firstValue, "EnumItem")) {
		const enumItems: EnumItem[] = firstValue.EnumType.GetEnumItems();
		return [
			form.createChoiceControl(
				"Value",
				enumItems.map(({ Name }) => Name),
				({ value }) => (value as EnumItem).Name,
				(key, name) =>
					withValue(
						key,
						enumItems.find(({ Name }) => Name === name)!,
					),
			),
		];
	}
	const cycle = form.getCommonValue((key) => getCycle(getTrack(form, key)));
	return [createValueControl(form, "Value"), ...(cycle === undefined ? [] : [createShortestPathSwitch(form, cycle)])];
}
