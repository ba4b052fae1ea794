import { throwCorrupt } from "./limits";

/** Reads binary data in sequence, and rejects the file if a count or a length exceeds the data. */
export class ByteReader {
	/** The number of bytes consumed. */
	offset = 0;

	/** `description` names the data in an error message. */
	constructor(
		readonly bytes: string,
		public description: string,
	) {}

	isAtEnd(): boolean {
		return this.offset === this.bytes.size();
	}

	skip(byteCount: number): void {
		this.offset += byteCount;
		if (this.offset > this.bytes.size()) throwCorrupt(`a count or length in ${this.description} exceeds its data`);
	}

	readByte(): number {
		this.skip(1);
		return this.bytes.byte(this.offset)[0];
	}

	readInteger(): number {
		this.skip(4);
		return string.unpack("<I4", this.bytes, this.offset - 3)[0] as number;
	}

	readBytes(byteCount: number): string {
		this.skip(byteCount);
		return this.bytes.sub(this.offset - byteCount + 1, this.offset);
	}

	readString(): string {
		return this.readBytes(this.readInteger());
	}

	/** Skips a count, and that many elements of `elementBytes` each. A string is an array of bytes. */
	skipArray(elementBytes = 1): void {
		this.skip(this.readInteger() * elementBytes);
	}

	/** The format stores the first bytes of all integers, then all second bytes, and so on. */
	readInterleavedIntegers(count: number): number[] {
		const planes = buffer.fromstring(this.readBytes(4 * count));
		const integers = new Array<number>(count, 0);
		for (const offset of $range(0, 4 * count - 1))
			integers[offset % count] = integers[offset % count] * 256 + buffer.readu8(planes, offset);
		return integers;
	}

	/** Instance ids are stored as zigzag-encoded differences. */
	readReferents(count: number): number[] {
		let referent = 0;
		return this.readInterleavedIntegers(count).map((encoded) => {
			// The sum wraps like a signed 32-bit integer.
			const difference = encoded % 2 === 0 ? encoded / 2 : -(encoded + 1) / 2;
			referent = ((referent + difference + 2 ** 31) % 2 ** 32) - 2 ** 31;
			return referent;
		});
	}
}
