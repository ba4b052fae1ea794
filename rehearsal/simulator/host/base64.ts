// Base64 with padding (RFC 4648, section 4). Lune's standard library has no implementation.

const ALPHABET = buffer.fromstring("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/");
const PADDING_BYTE = "=".byte()[0];

const SEXTET_BY_BYTE = new Map<number, number>();
for (const sextet of $range(0, 63)) SEXTET_BY_BYTE.set(buffer.readu8(ALPHABET, sextet), sextet);

export function encodeBase64(bytes: string): string {
	const groupCount = math.ceil(bytes.size() / 3);
	// The extra byte lets the last group be read as a 32-bit integer.
	const input = buffer.create(groupCount * 3 + 1);
	const output = buffer.create(groupCount * 4);
	buffer.writestring(input, 0, bytes);
	for (const group of $range(0, groupCount - 1)) {
		const bits = bit32.byteswap(buffer.readu32(input, group * 3));
		for (const index of $range(0, 3))
			buffer.writeu8(output, group * 4 + index, buffer.readu8(ALPHABET, bit32.extract(bits, 26 - 6 * index, 6)));
	}
	const paddingLength = groupCount * 3 - bytes.size();
	buffer.fill(output, groupCount * 4 - paddingLength, PADDING_BYTE, paddingLength);
	return buffer.tostring(output);
}

/** Returns `undefined` if `encoded` is not padded Base64. */
export function decodeBase64(encoded: string): string | undefined {
	if (encoded.size() % 4 !== 0) return undefined;
	const groupCount = encoded.size() / 4;
	const paddingLength = encoded.sub(-2) === "==" ? 2 : encoded.sub(-1) === "=" ? 1 : 0;
	const input = buffer.fromstring(encoded);
	// The extra byte lets the last group be written as a 32-bit integer.
	const output = buffer.create(groupCount * 3 + 1);
	for (const group of $range(0, groupCount - 1)) {
		let bits = 0;
		for (const offset of $range(group * 4, group * 4 + 3)) {
			const isPadding = offset >= groupCount * 4 - paddingLength;
			const sextet = isPadding ? 0 : SEXTET_BY_BYTE.get(buffer.readu8(input, offset));
			if (sextet === undefined) return undefined;
			bits = bits * 64 + sextet;
		}
		buffer.writeu32(output, group * 3, bit32.byteswap(bits * 256));
	}
	return buffer.readstring(output, 0, groupCount * 3 - paddingLength);
}
