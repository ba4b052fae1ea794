// HumanoidDescription's emotes and accessories. Applying one stores it, but does not change the rig.
import { throwError } from "../../host/errors";
import { pack } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import { checkNodeArgument, toInstance } from "../../instances/proxy";
import { cloneNode, createNode } from "../../instances/tree";
import type { Node } from "../../object-model";
import { storeDescription } from "../../players/character-loading";

function applyDescription(humanoid: Node, description: Instance): void {
	const { world } = humanoid;
	const snapshot = cloneNode(checkNodeArgument(description, "HumanoidDescription"))!;
	if (!humanoid.isInGame) throwError("Humanoid::ApplyDescription() DataModel was not available");
	if (coroutine.running() !== world.context.scenarioThread) world.scheduler.sleep(0);
	storeDescription(humanoid, snapshot);
	humanoid.fireEvent("ApplyDescriptionFinished", pack(description));
}

/** Stores the table in `Node.values`, so that it is cloned and replicated. */
function createStoredAccessors<T extends object>(
	name: string,
): { get: (node: Node) => T; set: (node: Node, value: T) => void } {
	return {
		get: (node) => table.clone(node.readProperty<T | undefined>(name) ?? ({} as T)),
		set: (node, value) => node.writeProperty(name, table.clone(value)),
	};
}

const emotes = createStoredAccessors<Map<string, number[]>>("#Emotes");
const equippedEmotes = createStoredAccessors<Array<string | { Name: string; Slot: number }>>("#EquippedEmotes");
const accessories = createStoredAccessors<object[]>("#Accessories");

registerBehaviour("HumanoidDescription", {
	untypedMethods: {
		GetEmotes: emotes.get,
		SetEmotes: emotes.set,
		AddEmote: (node, name: string, id: number) => emotes.set(node, emotes.get(node).set(name, [id])),
		RemoveEmote: (node, name: string) => emotes.set(node, emotes.get(node).set(name, undefined!)),
		GetEquippedEmotes: (node) =>
			equippedEmotes
				.get(node)
				.map((emote, index) => (typeIs(emote, "string") ? { Name: emote, Slot: index + 1 } : emote)),
		SetEquippedEmotes: equippedEmotes.set,
		GetAccessories: accessories.get,
		SetAccessories: accessories.set,
	},
	hasInertEvents: true,
});

registerBehaviour("Humanoid", {
	methods: {
		ApplyDescription: applyDescription,
		ApplyDescriptionAsync: applyDescription,
		GetAppliedDescription: (humanoid) => {
			const applied = humanoid.findChildOfClass("HumanoidDescription");
			return toInstance((applied && cloneNode(applied)) ?? createNode(humanoid.world, "HumanoidDescription"));
		},
	},
	aliases: { ApplyDescriptionReset: "ApplyDescription", ApplyDescriptionResetAsync: "ApplyDescriptionAsync" },
});
