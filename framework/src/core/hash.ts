/** Returns a 32-bit hash that is the same on every server. It is not cryptographic. */
export function hashString(text: string): number {
	let hash = 0;
	for (const index of $range(1, text.size())) {
		hash = (hash * 31 + text.byte(index)[0]) % 2 ** 32;
		hash = bit32.bxor(hash, bit32.rrotate(hash, 7), bit32.rrotate(hash, 18));
	}
	return hash;
}
