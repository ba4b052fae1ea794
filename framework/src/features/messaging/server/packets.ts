// A packet is one publish: "<format version> <sender id> <batch number> <fragment number> <fragment count> <fragment>".
import { HttpService } from "@rbxts/services";

export interface Packet {
	senderId: string;
	batchId: string;
	/** Starts at 1. */
	fragmentNumber: number;
	fragmentCount: number;
	fragment: string;
}

const FORMAT_VERSION = 1;
/** Roblox allows "1 kB" without specifying how it is measured. With its header, a packet's JSON is under 950 bytes. */
export const MAX_FRAGMENT_BYTES = 912;
/** The largest batch has fewer fragments, even if every character needs escaping. */
const MAX_FRAGMENT_COUNT = 200;

/** A packet is encoded as JSON again, which doubles each quote and backslash. They are swapped with rarer characters. */
const CHARACTER_SWAPS = { '"': "`", "`": '"', "\\": "^", "^": "\\" };

function swapEscapedCharacters(text: string): string {
	return text.gsub('["`\\^]', CHARACTER_SWAPS)[0];
}

function getEscapedSize(text: string): number {
	return HttpService.JSONEncode([text]).size() - '[""]'.size();
}

/** Returns the number of bytes that `json` occupies in a packet. */
export function getPacketByteCount(json: string): number {
	return getEscapedSize(swapEscapedCharacters(json));
}

/** Returns the longest fragment from `startIndex` that has at most `maxBytes` in JSON, and ends on a code point boundary. */
function sliceFragment(text: string, startIndex: number, maxBytes: number): string {
	for (let length = maxBytes; ;) {
		const endIndex =
			startIndex + length > text.size() ? text.size() + 1 : utf8.offset(text, 0, startIndex + length)!;
		const fragment = text.sub(startIndex, endIndex - 1);
		const size = getEscapedSize(fragment);
		if (size <= maxBytes) return fragment;
		length = math.floor((fragment.size() * maxBytes) / size);
	}
}

/** Splits UTF-8 `text` into valid strings, each of which has at most `maxBytes` in JSON. */
export function splitIntoFragments(text: string, maxBytes: number): string[] {
	const fragments: string[] = [];
	for (let startIndex = 1; startIndex <= text.size(); startIndex += fragments[fragments.size() - 1].size())
		fragments.push(sliceFragment(text, startIndex, maxBytes));
	return fragments;
}

export function encodePackets(senderId: string, batchNumber: number, batch: string): string[] {
	const fragments = splitIntoFragments(swapEscapedCharacters(batch), MAX_FRAGMENT_BYTES);
	return fragments.map(
		(fragment, index) =>
			`${FORMAT_VERSION} ${senderId} ${batchNumber} ${index + 1} ${fragments.size()} ${fragment}`,
	);
}

/** Returns nil if `data` is not a packet of this format version. */
export function decodePacket(data: unknown): Packet | undefined {
	if (!typeIs(data, "string")) return undefined;
	const [senderId, batchNumber, fragmentNumberText, fragmentCountText, fragment] = data.match(
		`^${FORMAT_VERSION} (%w+) (%d+) (%d+) (%d+) (.*)$`,
	);
	if (senderId === undefined) return undefined;
	const [fragmentNumber, fragmentCount] = [tonumber(fragmentNumberText)!, tonumber(fragmentCountText)!];
	if (fragmentNumber < 1 || fragmentNumber > fragmentCount || fragmentCount > MAX_FRAGMENT_COUNT) return undefined;
	return {
		senderId: senderId as string,
		batchId: `${senderId} ${batchNumber}`,
		fragmentNumber,
		fragmentCount,
		fragment: swapEscapedCharacters(fragment as string),
	};
}
