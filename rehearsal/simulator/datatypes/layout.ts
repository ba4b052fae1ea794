// The datatypes for GUI layout and styling.
import { throwError, throwNotSimulated } from "../host/errors";
import { roblox } from "../host/lune";
import {
	checkType,
	compareByFields,
	defineDatatype,
	formatNumbers,
	toComponent,
	toFloat32,
	toInt32,
	getTypeName,
} from "./define";
import { checkEnumArgument, Enums } from "./enums";
import { createVector2 } from "./vectors";

/** Rounds toward zero, as the engine does for integer fields. */
export function truncate(value: number): number {
	return math.modf(value)[0];
}

const wrapUDim = defineDatatype<UDim>("UDim", {
	operators: {
		__add: (a: UDim, b: UDim) => createUDim(a.Scale + checkType(b, "UDim", "add").Scale, a.Offset + b.Offset),
		__sub: (a: UDim, b: UDim) => createUDim(a.Scale - checkType(b, "UDim", "sub").Scale, a.Offset - b.Offset),
		__unm: (a: UDim) => createUDim(-a.Scale, -a.Offset),
	},
	equals: compareByFields("Scale", "Offset"),
	format: ({ Scale, Offset }) => `${formatNumbers(Scale)}, ${"%d".format(Offset)}`,
});

export function createUDim(scale?: unknown, offset?: unknown): UDim {
	return wrapUDim({ Scale: toFloat32(toComponent(scale)), Offset: toInt32(toComponent(offset)) });
}

export function lerpUDim(a: UDim, b: UDim, alpha: number): UDim {
	return createUDim(a.Scale + (b.Scale - a.Scale) * alpha, a.Offset + (b.Offset - a.Offset) * alpha);
}

const wrapUDim2 = defineDatatype<UDim2>("UDim2", {
	methods: {
		Lerp: (a: UDim2, b: UDim2, alpha: number) =>
			createUDim2(lerpUDim(a.X, checkType(b, "UDim2", "Lerp").X, alpha), lerpUDim(a.Y, b.Y, alpha)),
	},
	aliases: { Width: "X", Height: "Y", x: "X", y: "Y", lerp: "Lerp" },
	operators: {
		__add: (a: UDim2, b: UDim2) => createUDim2(a.X.add(checkType(b, "UDim2", "add").X), a.Y.add(b.Y)),
		__sub: (a: UDim2, b: UDim2) => createUDim2(a.X.sub(checkType(b, "UDim2", "sub").X), a.Y.sub(b.Y)),
		__unm: (a: UDim2) => createUDim2().sub(a),
	},
	equals: compareByFields("X", "Y"),
	format: ({ X, Y }) => `{${X}}, {${Y}}`,
});

export function createUDim2(a?: unknown, b?: unknown, c?: unknown, d?: unknown): UDim2 {
	if (getTypeName(a) === "UDim") return wrapUDim2({ X: a, Y: checkType(b, "UDim", "new") });
	return wrapUDim2({ X: createUDim(a, b), Y: createUDim(c, d) });
}

const wrapRect = defineDatatype<Rect>("Rect", {
	getters: { Width: ({ Min, Max }) => Max.X - Min.X, Height: ({ Min, Max }) => Max.Y - Min.Y },
	equals: compareByFields("Min", "Max"),
	format: ({ Min, Max }) => `${Min}, ${Max}`,
});

export function createRect(a?: unknown, b?: unknown, c?: unknown, d?: unknown): Rect {
	const [first, second] =
		getTypeName(a) === "Vector2"
			? [a as Vector2, checkType(b, "Vector2", "new")]
			: [createVector2(a, b), createVector2(c, d)];
	return wrapRect({ Min: first.Min(second), Max: first.Max(second) });
}

const wrapFont = defineDatatype<Font>("Font", {
	getters: { Bold: (value) => value.Weight.Value >= Enums.FontWeight.SemiBold.Value },
	equals: compareByFields("Family", "Weight", "Style"),
	format: ({ Family, Weight, Style }) =>
		`Font { Family = ${Family}, Weight = ${Weight.Name}, Style = ${Style.Name} }`,
	setters: {
		Bold: (fontFace, isBold) =>
			(fontFace.Weight = isBold === true ? Enums.FontWeight.Bold : Enums.FontWeight.Regular),
	},
	convertAssigned: (key, value) => {
		if (key === "Family") return checkType(value, "string", key);
		return key === "Weight" || key === "Style"
			? checkEnumArgument(`Font${key}`, value)
			: throwError(`${key} cannot be assigned to`);
	},
});

export function createFont(family: string, weight: unknown = "Regular", style: unknown = "Normal"): Font {
	return wrapFont({
		Family: checkType(family, "string", "new"),
		Weight: checkEnumArgument("FontWeight", weight),
		Style: checkEnumArgument("FontStyle", style),
	});
}

export function fontFromEnum(item: Enum.Font): Font {
	const { Name } = checkEnumArgument("Font", item);
	const [isKnown, fontFace] = pcall(() => roblox.Font.fromEnum(roblox.Enum.Font[Name]) as Font);
	if (isKnown) return createFont(fontFace.Family, fontFace.Weight.Name, fontFace.Style.Name);
	if (Name === "Unknown") throwError("Enum.Font.Unknown has no font face");
	// The name of a font that is newer than Lune consists of its family and its weight.
	const weight = ["ExtraBold", "Bold", "Medium"].find((suffix) => Name.sub(-suffix.size()) === suffix);
	return createFont(`rbxasset://fonts/families/${Name.sub(1, -(weight ?? "").size() - 1)}.json`, weight);
}

const wrapContent = defineDatatype<Content>("Content", {
	getters: {
		Uri: () => undefined,
		Object: () => undefined,
		SourceType: ({ Uri }) => (Uri === undefined ? Enums.ContentSourceType.None : Enums.ContentSourceType.Uri),
	},
	equals: compareByFields("Uri"),
	format: ({ Uri }) => `Content{SourceType=${Uri === undefined ? "None" : `Uri, Uri=${Uri}`}}`,
});

export function createContent(uri?: string): Content {
	return wrapContent({ Uri: uri === "" ? undefined : uri });
}

export const layoutLibraries = {
	UDim: { new: createUDim },
	UDim2: {
		new: createUDim2,
		fromScale: (x?: number, y?: number) => createUDim2(x, 0, y, 0),
		fromOffset: (x?: number, y?: number) => createUDim2(0, x, 0, y),
	},
	Rect: { new: createRect },
	Font: {
		new: createFont,
		fromEnum: fontFromEnum,
		fromName: (name: string, weight: unknown, style: unknown) =>
			createFont(`rbxasset://fonts/families/${name}.json`, weight, style),
		fromId: (id: number, weight: unknown, style: unknown) => createFont(`rbxassetid://${id}`, weight, style),
	},
	Content: {
		none: createContent(),
		fromUri: createContent,
		fromObject: () => throwNotSimulated("Content.fromObject"),
		fromAssetId: (id: number) => createContent(id === 0 ? "" : `rbxassetid://${id}`),
	},
};
