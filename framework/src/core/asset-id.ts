import { throwInvalidArgument } from "./errors";
import { lazyImport } from "./lazy";

/** An asset id as a number, as a string of digits, as `rbxassetid://123`, or as a roblox.com URL. */
export type AssetId = number | string;

const ID_PATTERNS = [
	"^(%d+)$",
	"^rbxassetid://(%d+)/?$",
	"^[^?]*roblox%.com/[^?]*%?id=(%d+)",
	"^[^?]*roblox%.com/.*&id=(%d+)",
	"^[^?]*roblox%.com/[%a/-]+/(%d+)",
];
const MAX_ID = 2 ** 53;

const textCleanup = lazyImport(() => import("./parsing/text-cleanup"));
const valueParsers = lazyImport(() => import("./parsing/values"));

/** Returns the content id that the engine accepts, or nil if `id` is not an `AssetId`. */
export function parseAssetId(id: unknown): string | undefined {
	if (typeIs(id, "number")) return id > 0 && id < MAX_ID && id % 1 === 0 ? "rbxassetid://%.0f".format(id) : undefined;
	if (!typeIs(id, "string")) return undefined;
	const cleaned = id.find("[^ -~]")[0] === undefined ? id : textCleanup().cleanText(id);
	const text = (cleaned.match("^%s*(%S+)%s*$")[0] as string | undefined) ?? "";
	// Built-in content has a path instead of an id.
	if (text.find("^rbxasset://.")[0] !== undefined) return text;
	for (const pattern of ID_PATTERNS) {
		const [digits] = text.lower().match(pattern);
		if (digits !== undefined) return parseAssetId(tonumber(digits));
	}
	// Spreadsheets add thousands separators.
	return text.find("^[%d,]+,%d%d%d$")[0] === undefined ? undefined : parseAssetId(valueParsers().parseNumber(text));
}

export function checkAssetId(id: unknown, label: string): string {
	return parseAssetId(id) ?? throwInvalidArgument(label, 'an asset id, such as 123 or "rbxassetid://123"', id);
}
