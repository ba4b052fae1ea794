// Builds controls that display the common value of the selected keys, and edit all of them.
import { parseNumber, parseSeconds } from "../../../../framework/src/core/parsing/values";
import type { Key, Track } from "../../../../framework/src/timeline/types";
import { withField } from "../../state/with-field";
import { changeKeys } from "../commands/edit-keys";
import { INVALID_TIME_MESSAGE } from "../commands/playback";
import type { Editor } from "../editor";
import { forEachSelectedKey } from "../edits/selection";
import type { State } from "../state/store";
import { formatNumber, formatPreciseTime } from "../view/format";
import type { ChoiceControl, SwitchControl, TextControl } from "./controls";

export type SelectionSnapshot = Pick<State, "document" | "selection">;

/** The result of parsing input: a function that transforms a key, or an error message. */
export type ParseResult<K> = ((key: K, track: Track) => K) | string;

type FieldsOfType<K, Value> = { [Name in keyof K]-?: NonNullable<K[Name]> extends Value ? Name : never }[keyof K];

interface NumberOptions {
	min?: number;
	max?: number;
	isTime?: boolean;
	/** If set, the field may be empty, and this string describes the default. */
	placeholder?: string;
}

export class KeyForm<K extends Key> {
	private tracksByKey?: Map<Key, Track>;

	constructor(
		private readonly editor: Editor,
		readonly snapshot: SelectionSnapshot,
		readonly keys: readonly K[],
	) {}

	getTrack(key: K): Track {
		if (this.tracksByKey === undefined) {
			const tracksByKey = (this.tracksByKey = new Map<Key, Track>());
			const { document, selection } = this.snapshot;
			forEachSelectedKey(document.tracksById, selection, (selectedKey, track) =>
				tracksByKey.set(selectedKey, track),
			);
		}
		return this.tracksByKey.get(key)!;
	}

	/** Returns the value that all keys share, or nil if they differ. */
	getCommonValue<Value>(getValue: (key: K) => Value): Value | undefined {
		const firstValue = getValue(this.keys[0]);
		return this.keys.every((key) => getValue(key) === firstValue) ? firstValue : undefined;
	}

	createTextControl(
		label: string,
		formatKey: (key: K) => string,
		parseInput: (inputText: string) => ParseResult<K>,
	): TextControl {
		const onCommit = (inputText: string): void => {
			const parseResult = parseInput(inputText);
			if (typeIs(parseResult, "string")) this.editor.showToast("error", parseResult);
			else this.changeAllKeys(label, parseResult);
		};
		return { kind: "Text", label, text: this.getCommonValue(formatKey), onCommit };
	}

	createNumberControl(
		label: string,
		getValue: (key: K) => number | undefined,
		setValue: (key: K, value?: number) => K,
		options: NumberOptions,
	): TextControl {
		const { min = -math.huge, max = math.huge, isTime = false, placeholder } = options;
		const rangeText = max < math.huge ? ` from ${min} to ${max}` : min > -math.huge ? ` of ${min} or more` : "";
		const formatKey = (key: K): string => {
			const value = getValue(key);
			return value === undefined ? "" : (isTime ? formatPreciseTime : formatNumber)(value);
		};
		const control = this.createTextControl(label, formatKey, (inputText) => {
			if (placeholder !== undefined && inputText.find("%S")[0] === undefined)
				return (key) => setValue(key, undefined);
			const value = isTime ? parseSeconds(inputText) : parseNumber(inputText);
			if (value !== undefined && value >= min && value <= max) return (key) => setValue(key, value);
			return isTime ? INVALID_TIME_MESSAGE : `${label}: expected a number${rangeText}.`;
		});
		return { ...control, placeholder };
	}

	createNumberField(label: string, fieldName: FieldsOfType<K, number>, options: NumberOptions): TextControl {
		return this.createNumberControl(
			label,
			(key) => key[fieldName] as number | undefined,
			(key, value) => withField(key, fieldName, value as K[typeof fieldName]),
			options,
		);
	}

	createChoiceControl(
		label: string,
		optionNames: readonly string[],
		getValue: (key: K) => string,
		setValue: (key: K, name: string) => K,
	): ChoiceControl {
		const text = this.getCommonValue(getValue);
		const getItems: ChoiceControl["getItems"] = () =>
			optionNames.map((name) => ({
				text: name,
				isCurrent: name === text,
				run: () => this.changeAllKeys(label, (key) => setValue(key, name)),
			}));
		return { kind: "Choice", label, text, getItems };
	}

	/** Creates a switch for a boolean field. False is stored as nil. */
	createSwitch(label: string, tooltip: string, fieldName: FieldsOfType<K, boolean>): SwitchControl {
		const isOn = this.keys.every((key) => key[fieldName] === true);
		const value = (isOn ? undefined : true) as K[typeof fieldName];
		return {
			kind: "Switch",
			label,
			tooltip,
			isOn,
			onToggle: () => this.changeAllKeys(label, (key) => withField(key, fieldName, value)),
		};
	}

	changeAllKeys(label: string, transform: (key: K, track: Track) => K): void {
		changeKeys(this.editor, `Set ${label}`, this.snapshot, (key, track) => transform(key as K, track));
	}
}
