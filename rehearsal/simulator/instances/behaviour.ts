// Registers the methods, events and computed properties of engine classes. Names and signatures are type-checked against
// @rbxts/types.
import type { LifecycleHooks, Node, PropertyBehaviour } from "../object-model";

/** Widens instance types to Instance, because the simulator cannot prove the class of a result. */
type WidenInstances<T> = T extends Instance
	? Instance
	: T extends LuaTuple<unknown[]>
		? unknown
		: T extends ReadonlyArray<infer Item>
			? Array<WidenInstances<Item>>
			: T;

type Method<T> = T extends (...args: infer Args) => infer Result
	? (node: Node, ...args: Args) => WidenInstances<Result>
	: never;

type KeysOfType<T, Kind> = { [K in keyof T]-?: NonNullable<T[K]> extends Kind ? K : never }[keyof T] & string;

export interface Behaviour<T> extends LifecycleHooks {
	methods?: { [K in KeysOfType<T, Callback>]?: Method<T[K]> };
	/** Methods that scripts call but that the type definitions lack. */
	untypedMethods?: Record<string, (node: Node, ...args: never[]) => unknown>;
	/** Methods that only affect rendering or physics. They are no-ops, and getters among them return nil. */
	inert?: Array<KeysOfType<T, Callback>>;
	/** Events that the simulator fires. */
	events?: Array<KeysOfType<T, RBXScriptSignal> | "Changed">;
	/** The class's other events can be connected, but never fire because they require input or physics. */
	hasInertEvents?: boolean;
	callbacks?: Array<KeysOfType<T, Callback>>;
	properties?: Record<string, PropertyBehaviour>;
	/** Creates a child that the engine always provides, when a script first accesses it by name. */
	createLazyChild?: (node: Node, name: string) => Node | undefined;
	/** Maps each legacy name to the current member name. */
	aliases?: Record<string, string>;
}

/** A Behaviour with its class type erased. */
export interface UntypedBehaviour extends Omit<Behaviour<unknown>, "methods" | "inert" | "events" | "callbacks"> {
	methods?: Record<string, Callback>;
	inert?: string[];
	events?: string[];
	callbacks?: string[];
}

export const behavioursByClass = new Map<string, UntypedBehaviour[]>();

type InstanceTypesByName = Objects & { DataModel: DataModel };

export function registerBehaviour<K extends keyof InstanceTypesByName>(
	className: K,
	behaviour: Behaviour<InstanceTypesByName[K]>,
): void {
	behavioursByClass.set(className, [...(behavioursByClass.get(className) ?? []), behaviour as UntypedBehaviour]);
}
