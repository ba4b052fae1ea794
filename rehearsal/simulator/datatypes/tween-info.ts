import { throwError } from "../host/errors";
import { PackedValues, withPackedArgs } from "../host/varargs";
import { compareByFields, defineDatatype, toFloat32 } from "./define";
import { Enums, toEnumItem } from "./enums";
import { truncate } from "./layout";

const wrapTweenInfo = defineDatatype<TweenInfo>("TweenInfo", {
	equals: compareByFields("Time", "EasingStyle", "EasingDirection", "RepeatCount", "Reverses", "DelayTime"),
	format: (info) =>
		"Time:%g DelayTime:%g RepeatCount:%d Reverses:%s EasingDirection:%s EasingStyle:%s".format(
			info.Time,
			info.DelayTime,
			info.RepeatCount,
			info.Reverses ? "True" : "False",
			info.EasingDirection.Name,
			info.EasingStyle.Name,
		),
});

/** Throws for the styles that only style sheet transitions support. */
export function checkTweenStyle(style: EnumItem, operation: string): void {
	if (style.Name === "Spring" || style.Name === "Bezier")
		throwError(`${operation} does not support Enum.EasingStyle.Spring or Enum.EasingStyle.Bezier`);
}

export function buildTweenInfo(
	time = 1,
	style: EnumItem = Enums.EasingStyle.Quad,
	direction: EnumItem = Enums.EasingDirection.Out,
	repeatCount = 0,
	reverses = false,
	delayTime = 0,
): TweenInfo {
	checkTweenStyle(style, "TweenInfo.new");
	return wrapTweenInfo({
		Time: toFloat32(time),
		EasingStyle: style,
		EasingDirection: direction,
		RepeatCount: truncate(repeatCount),
		Reverses: reverses,
		DelayTime: toFloat32(delayTime),
	});
}

const toNumberArgument = (value: unknown): number | undefined => (typeIs(value, "number") ? value : undefined);
const toBooleanArgument = (value: unknown): boolean | undefined => (typeIs(value, "boolean") ? value : undefined);
const createEnumConverter =
	(enumName: string) =>
	(value: unknown): EnumItem | undefined =>
		typeIs(value, "string") ? undefined : toEnumItem(enumName, value);

/** An argument may be omitted, but an explicit nil is an error. Strings are not converted. */
function constructTweenInfo(args: PackedValues): TweenInfo {
	const readArgument = <T>(position: number, convert: (value: unknown) => T, message: string): T | undefined =>
		position > args.n ? undefined : (convert(args[position]) ?? throwError(`TweenInfo.new ${message}`));
	return buildTweenInfo(
		readArgument(1, toNumberArgument, "first argument expects a number for time."),
		readArgument(2, createEnumConverter("EasingStyle"), "second argument expects Enum.EasingStyle input"),
		readArgument(3, createEnumConverter("EasingDirection"), "third argument expects Enum.EasingDirection input"),
		readArgument(4, toNumberArgument, "fourth argument expects a number for repeatCount."),
		readArgument(5, toBooleanArgument, "fifth argument expects a boolean for reverses."),
		readArgument(6, toNumberArgument, "sixth argument expects a number for delayTime."),
	);
}

/** Implements `TweenInfo.new`. */
export const createTweenInfo = withPackedArgs(constructTweenInfo);
