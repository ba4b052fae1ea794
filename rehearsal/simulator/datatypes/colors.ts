import { throwError } from "../host/errors";
import { roblox } from "../host/lune";
import { checkType, compareByFields, defineDatatype, toComponent, toInt32 } from "./define";
import { createNativeVector } from "./vectors";

function toHSV({ R, G, B }: Color3): LuaTuple<[number, number, number]> {
	const value = math.max(R, G, B);
	const chroma = value - math.min(R, G, B);
	if (chroma === 0 || value === 0) return $tuple(0, 0, value);
	const hueSector = value === R ? (G - B) / chroma : value === G ? 2 + (B - R) / chroma : 4 + (R - G) / chroma;
	// As recorded in Studio, the hue of pure red is 1.
	return $tuple(hueSector / 6 + (hueSector <= 0 ? 1 : 0), chroma / value, value);
}

function toByte(channel: number): number {
	return math.round(math.clamp(channel, 0, 1) * 255);
}

/** Returns the relative luminance of WCAG 2.1. */
function getLuminance({ R, G, B }: Color3): number {
	const [red, green, blue] = [R, G, B].map((channel) => {
		const clamped = math.clamp(channel, 0, 1);
		return clamped <= 0.04045 ? clamped / 12.92 : ((clamped + 0.055) / 1.055) ** 2.4;
	});
	return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function getContrastRatio(a: Color3, b: Color3): number {
	const [first, second] = [getLuminance(a), getLuminance(checkType(b, "Color3", "GetContrastRatio"))];
	return (math.max(first, second) + 0.05) / (math.min(first, second) + 0.05);
}

const wrapColor3 = defineDatatype<Color3>("Color3", {
	methods: {
		Lerp: (a: Color3, b: Color3, alpha: number) => {
			const { R, G, B } = checkType(b, "Color3", "Lerp");
			return createColor3(a.R + (R - a.R) * alpha, a.G + (G - a.G) * alpha, a.B + (B - a.B) * alpha);
		},
		GetLuminance: getLuminance,
		GetContrastRatio: getContrastRatio,
		GetContrastingColor: (color: Color3, ...candidates: Color3[]) =>
			(candidates.isEmpty() ? [createColor3(), createColor3(1, 1, 1)] : candidates).reduce((best, candidate) =>
				getContrastRatio(color, candidate) > getContrastRatio(color, best) ? candidate : best,
			),
		ToHSV: toHSV,
		ToHex: ({ R, G, B }: Color3) => "%02x%02x%02x".format(toByte(R), toByte(G), toByte(B)),
	},
	aliases: { r: "R", g: "G", b: "B", lerp: "Lerp" },
	equals: (a, b) => a.R === b.R && a.G === b.G && a.B === b.B,
	format: ({ R, G, B }) => "%.6g, %.6g, %.6g".format(R, G, B),
});

export function createColor3(red?: unknown, green?: unknown, blue?: unknown): Color3 {
	const { X, Y, Z } = createNativeVector(toComponent(red), toComponent(green), toComponent(blue));
	return wrapColor3({ R: X, G: Y, B: Z });
}

function fromRGB(red?: unknown, green?: unknown, blue?: unknown): Color3 {
	return createColor3(toComponent(red) / 255, toComponent(green) / 255, toComponent(blue) / 255);
}

/** Rounds `color` to one byte per channel, which is how a part stores it. */
export function toByteColor(color: Color3): Color3 {
	const { R, G, B } = color;
	const rounded = createNativeVector(toByte(R) / 255, toByte(G) / 255, toByte(B) / 255);
	return rounded === createNativeVector(R, G, B) ? color : createColor3(rounded.X, rounded.Y, rounded.Z);
}

function fromHSV(hue: number, saturation: number, value: number): Color3 {
	const getChannel = (offset: number): number => {
		const hueSector = (offset + hue * 6) % 6;
		return value * (1 - saturation * math.clamp(math.min(hueSector, 4 - hueSector), 0, 1));
	};
	return createColor3(getChannel(5), getChannel(3), getChannel(1));
}

function fromHex(hex: string): Color3 {
	const [digits = ""] = hex.match("^#?(%x+)$") as LuaTuple<[string?]>;
	const expandedDigits = digits.size() === 3 ? digits.gsub(".", "%0%0")[0] : digits;
	if (expandedDigits.size() !== 6) throwError("Unable to convert characters to hex value");
	return fromRGB(
		tonumber(expandedDigits.sub(1, 2), 16),
		tonumber(expandedDigits.sub(3, 4), 16),
		tonumber(expandedDigits.sub(5, 6), 16),
	);
}

const wrapBrickColor = defineDatatype<BrickColor>("BrickColor", {
	getters: { r: (brick) => brick.Color.R, g: (brick) => brick.Color.G, b: (brick) => brick.Color.B },
	aliases: { name: "Name", number: "Number" },
	equals: compareByFields("Number"),
	format: (brick) => brick.Name,
});

const MAX_BRICK_COLOR_NUMBER = 1032;
const MEDIUM_STONE_GREY = 194;
const brickColors: BrickColor[] = [];
/** Keyed by name, by number, and by the bytes of each color that has been looked up. */
const brickColorByKey = new Map<unknown, BrickColor>();

function getAllBrickColors(): BrickColor[] {
	if (!brickColors.isEmpty()) return brickColors;
	for (const number of $range(1, MAX_BRICK_COLOR_NUMBER)) {
		const { Number, Name, Color } = roblox.BrickColor.new(number) as unknown as BrickColor;
		if (Number !== number) continue;
		brickColors.push(wrapBrickColor({ Number, Name, Color: createColor3(Color.R, Color.G, Color.B) }));
	}
	// Iterates in reverse, so that a duplicate name maps to the lowest number.
	for (const index of $range(brickColors.size() - 1, 0, -1))
		brickColorByKey
			.set(brickColors[index].Name, brickColors[index])
			.set(brickColors[index].Number, brickColors[index]);
	return brickColors;
}

/** Accepts a name, a number, a Color3 or three channels. A color maps to the nearest BrickColor. */
export function getBrickColor(key: unknown, green?: number, blue?: number): BrickColor {
	const candidates = getAllBrickColors();
	const isSingleArgument = key !== undefined && green === undefined && blue === undefined;
	if (isSingleArgument && (typeIs(key, "string") || typeIs(key, "number")))
		return (
			brickColorByKey.get(typeIs(key, "number") ? toInt32(key) : key) ?? brickColorByKey.get(MEDIUM_STONE_GREY)!
		);
	const { R, G, B } = isSingleArgument ? checkType(key, "Color3", "new") : createColor3(key, green, blue);
	const colorKey = string.char(0, toByte(R), toByte(G), toByte(B));
	if (brickColorByKey.has(colorKey)) return brickColorByKey.get(colorKey)!;
	const rounded = toByteColor(createColor3(R, G, B));
	let [nearest, minDistance] = [candidates[0], math.huge];
	for (const brick of candidates) {
		const { Color } = brick;
		const distance = math.abs(Color.R - rounded.R) + math.abs(Color.G - rounded.G) + math.abs(Color.B - rounded.B);
		if (distance < minDistance) [nearest, minDistance] = [brick, distance];
	}
	brickColorByKey.set(colorKey, nearest);
	return nearest;
}

/** `index` is zero-based, as in the engine. Lune's palette is one-based. */
export function getPaletteColor(index: number): BrickColor {
	if (index < 0 || index > 127) throwError(`palette index out of bounds (${index})`);
	return getBrickColor(roblox.BrickColor.palette(index + 1).Number);
}

export const colorLibraries = {
	Color3: { new: createColor3, fromRGB, fromHSV, fromHex, toHSV },
	BrickColor: {
		new: getBrickColor,
		New: getBrickColor,
		palette: getPaletteColor,
		White: () => getBrickColor("White"),
		Gray: () => getBrickColor(MEDIUM_STONE_GREY),
		DarkGray: () => getBrickColor("Dark stone grey"),
		Black: () => getBrickColor("Black"),
		Red: () => getBrickColor("Bright red"),
		Yellow: () => getBrickColor("Bright yellow"),
		Green: () => getBrickColor("Dark green"),
		Blue: () => getBrickColor("Bright blue"),
	},
};
