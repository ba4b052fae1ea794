// Converts each Roblox datatype that consists of numbers to and from an array of them.

interface NumericCodec {
	tag: string;
	toNumbers: (value: never) => number[];
	fromNumbers: (numbers: number[]) => unknown;
}

function createCodec<T>(
	tag: string,
	toNumbers: (value: T) => number[],
	fromNumbers: (numbers: number[]) => T,
): NumericCodec {
	return { tag, toNumbers, fromNumbers };
}

function flatten(arrays: number[][]): number[] {
	const numbers: number[] = [];
	for (const array of arrays) for (const item of array) numbers.push(item);
	return numbers;
}

function mapChunks<T extends defined>(numbers: number[], chunkSize: number, createElement: (offset: number) => T): T[] {
	return numbers.mapFiltered((_, index) => (index % chunkSize === 0 ? createElement(index) : undefined));
}

function getCFrameNumbers(cframe: CFrame): number[] {
	return cframe.Rotation === CFrame.identity ? [cframe.X, cframe.Y, cframe.Z] : [...cframe.GetComponents()];
}

function createCFrame(numbers: number[]): CFrame {
	return new CFrame(...(numbers as [number, number, number]));
}

function getUDim2Numbers({ X, Y }: UDim2): number[] {
	return [X.Scale, X.Offset, Y.Scale, Y.Offset];
}

function createUDim2(numbers: number[], offset: number): UDim2 {
	return new UDim2(numbers[offset], numbers[offset + 1], numbers[offset + 2], numbers[offset + 3]);
}

/** For Faces and Axes, which are stored as one flag for each item of `getItems`. */
function createFlagCodec<Item extends EnumItem>(
	tag: string,
	getItems: () => Item[],
	createFlags: (items: Item[]) => unknown,
): NumericCodec {
	return {
		tag,
		toNumbers: (flags: Record<string, boolean>) => getItems().map(({ Name }) => (flags[Name] ? 1 : 0)),
		fromNumbers: (numbers) => createFlags(getItems().filter((_, index) => numbers[index] === 1)),
	};
}

/** The typings lack some of these fields. */
interface CurveKey<T> {
	Time: number;
	Value: T;
	Interpolation: Enum.KeyInterpolationMode;
	LeftTangent?: number;
	RightTangent?: number;
}

/** A tangent that is not set is stored as NaN. The value follows the four other numbers. */
function createCurveKeyCodec<T>(
	tag: string,
	toNumbers: (value: T) => number[],
	createKey: (time: number, valueNumbers: number[], mode: Enum.KeyInterpolationMode) => unknown,
): NumericCodec {
	return createCodec<CurveKey<T>>(
		tag,
		({ Time, Interpolation, LeftTangent = 0 / 0, RightTangent = 0 / 0, Value }) => [
			Time,
			Interpolation.Value,
			LeftTangent,
			RightTangent,
			...toNumbers(Value),
		],
		(numbers) => {
			const [time, mode, leftTangent, rightTangent] = numbers;
			const valueNumbers = numbers.filter((_, index) => index >= 4);
			const key = createKey(time, valueNumbers, Enum.KeyInterpolationMode.FromValue(mode)!) as CurveKey<T>;
			if (leftTangent === leftTangent) key.LeftTangent = leftTangent;
			if (rightTangent === rightTangent && key.Interpolation.Name === "Cubic") key.RightTangent = rightTangent;
			return key;
		},
	);
}

// The tags are part of the stored format.
export const CODECS: Record<string, NumericCodec | undefined> = {
	Vector2: createCodec<Vector2>(
		"v",
		({ X, Y }) => [X, Y],
		([x, y]) => new Vector2(x, y),
	),
	Vector3: createCodec<Vector3>(
		"V",
		({ X, Y, Z }) => [X, Y, Z],
		([x, y, z]) => new Vector3(x, y, z),
	),
	Color3: createCodec<Color3>(
		"C",
		({ R, G, B }) => [R, G, B],
		([r, g, b]) => new Color3(r, g, b),
	),
	BrickColor: createCodec<BrickColor>(
		"B",
		({ Number }) => [Number],
		([id]) => new BrickColor(id as 1),
	),
	UDim: createCodec<UDim>(
		"u",
		({ Scale, Offset }) => [Scale, Offset],
		([scale, offset]) => new UDim(scale, offset),
	),
	UDim2: createCodec<UDim2>("U", getUDim2Numbers, (numbers) => createUDim2(numbers, 0)),
	Rect: createCodec<Rect>(
		"R",
		({ Min, Max }) => [Min.X, Min.Y, Max.X, Max.Y],
		(numbers) => new Rect(numbers[0], numbers[1], numbers[2], numbers[3]),
	),
	NumberRange: createCodec<NumberRange>(
		"r",
		({ Min, Max }) => [Min, Max],
		([min, max]) => new NumberRange(min, max),
	),
	CFrame: createCodec<CFrame>("F", getCFrameNumbers, createCFrame),
	NumberSequence: createCodec<NumberSequence>(
		"q",
		({ Keypoints }) => flatten(Keypoints.map(({ Time, Value, Envelope }) => [Time, Value, Envelope])),
		(numbers) =>
			new NumberSequence(
				mapChunks(
					numbers,
					3,
					(offset) => new NumberSequenceKeypoint(numbers[offset], numbers[offset + 1], numbers[offset + 2]),
				),
			),
	),
	ColorSequence: createCodec<ColorSequence>(
		"Q",
		({ Keypoints }) => flatten(Keypoints.map(({ Time, Value }) => [Time, Value.R, Value.G, Value.B])),
		(numbers) =>
			new ColorSequence(
				mapChunks(
					numbers,
					4,
					(offset) =>
						new ColorSequenceKeypoint(
							numbers[offset],
							new Color3(numbers[offset + 1], numbers[offset + 2], numbers[offset + 3]),
						),
				),
			),
	),
	TweenInfo: createCodec<TweenInfo>(
		"T",
		({ Time, EasingStyle, EasingDirection, RepeatCount, Reverses, DelayTime }) => [
			Time,
			EasingStyle.Value,
			EasingDirection.Value,
			RepeatCount,
			Reverses ? 1 : 0,
			DelayTime,
		],
		([time, style, direction, repeatCount, reverses, delayTime]) =>
			new TweenInfo(
				time,
				Enum.EasingStyle.FromValue(style),
				Enum.EasingDirection.FromValue(direction),
				repeatCount,
				reverses === 1,
				delayTime,
			),
	),
	PhysicalProperties: createCodec<PhysicalProperties & { AcousticAbsorption?: number }>(
		"P",
		(value) => [
			value.Density,
			value.Friction,
			value.Elasticity,
			value.FrictionWeight,
			value.ElasticityWeight,
			value.AcousticAbsorption!,
		],
		// Version 2 stores only the first five numbers.
		(numbers) => new PhysicalProperties(...(numbers as [number, number, number])),
	),
	Ray: createCodec<Ray>(
		"y",
		({ Origin, Direction }) => [Origin.X, Origin.Y, Origin.Z, Direction.X, Direction.Y, Direction.Z],
		([x, y, z, dx, dy, dz]) => new Ray(new Vector3(x, y, z), new Vector3(dx, dy, dz)),
	),
	Faces: createFlagCodec(
		"a",
		() => [
			Enum.NormalId.Right,
			Enum.NormalId.Top,
			Enum.NormalId.Back,
			Enum.NormalId.Left,
			Enum.NormalId.Bottom,
			Enum.NormalId.Front,
		],
		(items) => new Faces(...items),
	),
	Axes: createFlagCodec(
		"A",
		() => [Enum.Axis.X, Enum.Axis.Y, Enum.Axis.Z],
		(items) => new Axes(...items),
	),
	Path2DControlPoint: createCodec<Path2DControlPoint>(
		"p",
		({ Position, LeftTangent, RightTangent }) =>
			flatten([Position, LeftTangent, RightTangent].map(getUDim2Numbers)),
		(numbers) => new Path2DControlPoint(createUDim2(numbers, 0), createUDim2(numbers, 4), createUDim2(numbers, 8)),
	),
	FloatCurveKey: createCurveKeyCodec<number>(
		"k",
		(value) => [value],
		(time, [value], mode) => new FloatCurveKey(time, value, mode),
	),
	RotationCurveKey: createCurveKeyCodec<CFrame>(
		"K",
		getCFrameNumbers,
		(time, numbers, mode) => new RotationCurveKey(time, createCFrame(numbers), mode),
	),
};
export const CODECS_BY_TAG = new Map<string, NumericCodec>();
for (const [, codec] of pairs(CODECS)) CODECS_BY_TAG.set(codec.tag, codec);
