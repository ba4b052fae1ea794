// Implements Node: property storage, signals and tree queries.
import { STEP_COSTS, stepMeter } from "../host/step-meter";
import { pack, PackedValues } from "../host/varargs";
import type { BoundingSphere, ClassInfo, Node, World } from "../object-model";
import { Signal } from "../runtime/signal";
import { getDefaultValue } from "./property-types";
import { NIL_SENTINEL, SavedProperties } from "./saved-properties";

let lastId = 0;

export class InstanceNode implements Node {
	readonly id = ++lastId;
	name: string;
	parent?: Node;
	readonly children: Node[] = [];
	values = new Map<string, unknown>();
	savedProperties: SavedProperties;
	attributes?: Map<string, unknown>;
	tags?: string[];
	signals?: Map<string, Signal>;
	proxy?: Instance;
	originId?: number;
	boundingSphere?: BoundingSphere;
	isInGame = false;
	isParentLocked = false;
	isDestroyed = false;
	isReparenting = false;
	private stateByFactory?: Map<object, unknown>;

	constructor(
		readonly world: World,
		readonly classInfo: ClassInfo,
	) {
		stepMeter[0] -= STEP_COSTS.instance;
		this.name = classInfo.name;
		this.savedProperties = classInfo.defaults;
		for (const hooks of classInfo.lifecycleHooks) hooks.onCreated?.(this);
	}

	isA(className: string): boolean {
		return this.classInfo.classHierarchy.has(className);
	}

	getState<T>(factory: (node: Node) => T): T {
		const stateByFactory = (this.stateByFactory ??= new Map());
		if (!stateByFactory.has(factory)) stateByFactory.set(factory, factory(this));
		return stateByFactory.get(factory) as T;
	}

	readProperty<T = unknown>(name: string): T {
		const assignedValue = this.values.get(name);
		if (assignedValue !== undefined) return (assignedValue === NIL_SENTINEL ? undefined : assignedValue) as T;
		const savedValue = this.savedProperties.get(name);
		if (savedValue !== undefined) return savedValue as T;
		const property = this.classInfo.properties.get(name);
		return (property && getDefaultValue(property)) as T;
	}

	writeProperty(name: string, value: unknown): void {
		const previous = this.readProperty(name);
		if (previous === value) return;
		this.values.set(name, value ?? NIL_SENTINEL);
		const property = this.classInfo.properties.get(name);
		for (const observer of this.world.observers) observer.propertyChanged?.(this, name, previous);
		property?.onChanged?.(this);
		if (this.signals !== undefined) {
			const derivedNames = property?.derivedProperties;
			if (property?.isSilent !== true && derivedNames?.includes(name) !== true) this.firePropertyChanged(name);
			if (derivedNames !== undefined)
				for (const derivedName of derivedNames) this.firePropertyChanged(derivedName);
		}
		property?.onSignalsFired?.(this, previous as never);
	}

	firePropertyChanged(name: string): void {
		const { signals } = this;
		if (signals === undefined) return;
		// A value object's Changed event passes the new value instead: see classes/core/values.ts.
		if (!this.isA("ValueBase")) signals.get("Changed")?.fire(pack(name));
		signals.get(`Changed:${name}`)?.fire();
	}

	getSignal(name: string): Signal {
		const signals = (this.signals ??= new Map());
		if (!signals.has(name)) signals.set(name, new Signal(this.world, `${this.classInfo.name}.${name}`));
		return signals.get(name) as Signal;
	}

	hasListeners(name: string): boolean {
		return this.signals?.get(name)?.hasListeners() === true;
	}

	fireEvent(name: string, values?: PackedValues): void {
		this.signals?.get(name)?.fire(values);
	}

	findChild(name: string): Node | undefined {
		for (const child of this.children) if (child.name === name) return child;
		return undefined;
	}

	findChildForScript(name: string): Node | undefined {
		return this.findChild(name) ?? this.classInfo.createLazyChild?.(this, name);
	}

	findChildOfClass(className: string): Node | undefined {
		return this.children.find((child) => child.isA(className));
	}

	findAncestor(predicate: (node: Node) => boolean): Node | undefined {
		let ancestor = this.parent;
		while (ancestor !== undefined && !predicate(ancestor)) ancestor = ancestor.parent;
		return ancestor;
	}

	isDescendantOf(possibleAncestor: Node | undefined): boolean {
		let ancestor = this.parent;
		while (ancestor !== undefined && ancestor !== possibleAncestor) ancestor = ancestor.parent;
		return ancestor !== undefined;
	}

	getDescendants(output: Node[] = []): Node[] {
		for (const child of this.children) {
			output.push(child);
			child.getDescendants(output);
		}
		return output;
	}

	getFullName(): string {
		const { parent } = this;
		return parent === undefined || parent === this.world.root ? this.name : `${parent.getFullName()}.${this.name}`;
	}
}
