// Binds one property track to one instance.
import { createCurveMapping, isWorldCFrame, transformValue } from "../key-space";
import { MIN_MODEL_SCALE, PropertyAccessor, PropertyTable } from "../properties";
import type { Similarity } from "../similarity";
import type { KeyValue, PropertyTrack } from "../types";
import { KeyframeCurve } from "./curve";
import { AnimatedModel, getModelTransform } from "./model-transform";
import type { CurveMapping } from "./segment";

export class PropertyBinding {
	curve!: KeyframeCurve;
	/** The value that the property currently has, or nil if something else may have written it. */
	appliedValue?: KeyValue;
	isActive = false;
	hasFailed = false;
	isWritten = false;
	/** While the binding is inactive: the time at which its value starts to change again. */
	activationTime?: number;
	/** For a CFrame: the binding of the nearest ancestor Model's pivot. Keyframes assume that Model's initial pivot. */
	parentPivot?: PropertyBinding;
	/** True for a Model's pivot if its PrimaryPart has its own track, which also moves the pivot. */
	hasAnimatedPrimaryPart = false;
	/** The bindings whose properties change when this one is written. They are written again afterwards. */
	dependents?: PropertyBinding[];
	readonly initialValue: unknown;
	/** For a Model's pivot or scale: its pivot before any track was applied. */
	readonly restPivot?: CFrame;
	/** The nearest animated ancestor, if the track follows an ancestor's Scale track. It replaces `parentPivot`. */
	private scaledParent?: AnimatedModel;
	private lastWrittenValue: unknown;
	/** The instance itself if the property is a plain one, which is written without the accessor. */
	private directProperties?: PropertyTable;
	private readonly property: string;
	private readonly isWorldSpace: boolean;
	private readonly mapping: CurveMapping;

	/** `displacement` maps the coordinates of the track's keys to those of the set. */
	constructor(
		public track: PropertyTrack,
		readonly object: Instance,
		readonly accessor: PropertyAccessor,
		displacement: Similarity,
	) {
		this.property = track.property;
		this.lastWrittenValue = this.initialValue = accessor.read();
		this.directProperties = accessor.isPlain ? (object as unknown as PropertyTable) : undefined;
		this.isWorldSpace = isWorldCFrame(object, track.property);
		this.mapping = createCurveMapping(displacement, this.isWorldSpace, accessor.convert);
		this.restPivot = this.isPivot() || this.isScale() ? (object as Model).GetPivot() : undefined;
		this.setTrack(track);
		// A Model's pivot follows its bounding box until the pivot is first set.
		if (this.isPivot()) accessor.write(this.initialValue as never);
	}

	setTrack(track: PropertyTrack): void {
		this.track = track;
		this.curve = new KeyframeCurve(track.keys, this.mapping);
	}

	setScaledParent(scaledParent: AnimatedModel): void {
		this.scaledParent = scaledParent;
		this.directProperties = undefined;
	}

	isScale(): boolean {
		return this.property === "Scale" && this.object.IsA("Model");
	}

	isPivot(): boolean {
		return this.property === "CFrame" && this.object.IsA("Model");
	}

	write(value: unknown): void {
		const { parentPivot, directProperties, lastWrittenValue } = this;
		this.lastWrittenValue = value;
		this.isWritten = true;
		if (parentPivot === undefined && directProperties !== undefined) {
			directProperties[this.property] = value;
			return;
		}
		let result = parentPivot === undefined && this.scaledParent === undefined ? value : this.applyAncestors(value);
		if (this.hasAnimatedPrimaryPart) {
			const previousPivot = this.applyAncestors(lastWrittenValue) as CFrame;
			result = (result as CFrame)
				.mul(previousPivot.ToObjectSpace(this.accessor.read() as CFrame))
				.Orthonormalize();
		}
		this.accessor.write(result as never);
	}

	getWrittenValue(): unknown {
		const value = this.applyAncestors(this.lastWrittenValue);
		return this.isWorldSpace ? value : math.max(value as number, MIN_MODEL_SCALE);
	}

	restore(): void {
		this.appliedValue = undefined;
		if (this.accessor.restore !== undefined) this.accessor.restore();
		else this.write(this.initialValue);
		this.isWritten = false;
	}

	/** Returns the transform that this pivot's movement has applied to the Model's descendants. */
	getPivotTransform(): CFrame {
		const localTransform = (this.lastWrittenValue as CFrame).mul((this.initialValue as CFrame).Inverse());
		return this.parentPivot === undefined
			? localTransform
			: this.parentPivot.getPivotTransform().mul(localTransform);
	}

	private applyAncestors(value: unknown): unknown {
		const { scaledParent, parentPivot } = this;
		if (scaledParent !== undefined)
			return transformValue(getModelTransform(scaledParent), value as KeyValue, this.isWorldSpace);
		return parentPivot === undefined ? value : parentPivot.getPivotTransform().mul(value as CFrame);
	}
}
