// Random generators that make two machines comparable. Each call site produces the same sequence on every machine, so
// randomness never distinguishes a latecomer. The control's values are shifted by half the range, so they always differ.
import { createSeededRandom } from "../../simulator/datatypes/random";

const CONTROL_SHIFT = 0.5;

export class CallSiteRandom {
	private readonly generators = new Map<string, Random>();
	private readonly createdCounts = new Map<string, number>();

	constructor(
		private readonly seed: number,
		private readonly isControl: boolean,
	) {}

	/** Returns the generator that all calls from `site` share. */
	getSharedGenerator(callSiteKey: string): Random {
		if (!this.generators.has(callSiteKey))
			this.generators.set(callSiteKey, this.createSeededGenerator(callSiteKey));
		return this.generators.get(callSiteKey)!;
	}

	createGenerator(callSiteKey: string): Random {
		const createdCount = (this.createdCounts.get(callSiteKey) ?? 0) + 1;
		this.createdCounts.set(callSiteKey, createdCount);
		return this.createSeededGenerator(`${callSiteKey} ${createdCount}`);
	}

	/** Restarts the sequences of the scene's call sites, as required after a seek. */
	resetGenerators(isSceneCallSite: (callSiteKey: string) => boolean): void {
		for (const [callSiteKey] of this.generators)
			if (isSceneCallSite(callSiteKey)) this.generators.delete(callSiteKey);
		for (const [callSiteKey] of this.createdCounts)
			if (isSceneCallSite(callSiteKey)) this.createdCounts.delete(callSiteKey);
	}

	private createSeededGenerator(seedKey: string): Random {
		let hash = math.floor(this.seed);
		for (const index of $range(1, seedKey.size())) hash = (hash * 31 + seedKey.byte(index)[0]) % 2 ** 32;
		return createSeededRandom(hash, this.isControl ? CONTROL_SHIFT : 0);
	}
}
