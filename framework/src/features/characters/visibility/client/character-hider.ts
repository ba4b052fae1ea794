// Makes one character invisible on this client, including descendants that are added later.
import { Trove } from "@rbxts/trove";

import { overrideProperty } from "../../../../core/override-property";

/**
 * Visually zero, but a value that no game writes. If the server sets the value that a client already has, no event
 * fires, so the change would be lost when the original value is restored.
 */
const NEAR_ZERO = 2 ** -20;

/** For each class, the property values that hide it. LocalTransparencyModifier is preferred, because it does not replicate. */
const HIDDEN_PROPERTIES: ReadonlyArray<[classNames: Array<keyof Instances>, values: Record<string, defined>]> = [
	[
		["BasePart", "Decal", "ParticleEmitter", "Beam", "Trail", "Fire", "Smoke", "Sparkles"],
		{ LocalTransparencyModifier: 1 },
	],
	[["Light"], { Brightness: NEAR_ZERO }],
	[["BillboardGui", "SurfaceGui"], { MaxDistance: NEAR_ZERO }],
	[["Highlight"], { FillTransparency: 1 - NEAR_ZERO, OutlineTransparency: 1 - NEAR_ZERO }],
	[["ProximityPrompt"], { MaxActivationDistance: NEAR_ZERO }],
	[["Humanoid"], { DisplayDistanceType: Enum.HumanoidDisplayDistanceType.None }],
	[["ForceField"], { Visible: false }],
];

export class CharacterHider {
	private readonly restoreCallbacks = new Map<Instance, Array<() => void>>();
	private readonly trove = new Trove();

	constructor(readonly character: Model) {
		this.trove.connect(character.DescendantAdded, (descendant) => this.hideDescendant(descendant));
		this.trove.connect(character.DescendantRemoving, (descendant) => this.restoreDescendant(descendant));
		for (const descendant of character.GetDescendants()) this.hideDescendant(descendant);
	}

	destroy(): void {
		this.trove.clean();
		for (const [descendant] of this.restoreCallbacks) this.restoreDescendant(descendant);
	}

	private hideDescendant(descendant: Instance): void {
		const hiddenProperties = HIDDEN_PROPERTIES.find(([classNames]) =>
			classNames.some((className) => descendant.IsA(className)),
		);
		if (hiddenProperties === undefined || this.restoreCallbacks.has(descendant)) return;
		const restoreCallbacks: Array<() => void> = [];
		for (const [name, hiddenValue] of pairs(hiddenProperties[1]))
			restoreCallbacks.push(overrideProperty(descendant, name, hiddenValue));
		this.restoreCallbacks.set(descendant, restoreCallbacks);
	}

	private restoreDescendant(descendant: Instance): void {
		for (const restoreProperty of this.restoreCallbacks.get(descendant) ?? []) restoreProperty();
		this.restoreCallbacks.delete(descendant);
	}
}
