// TweenService and Tween, as recorded in Studio. Assumption: a reversal mirrors the forward curve.
import { checkType, toNumberOrDefault } from "../../datatypes/define";
import { checkEnumArgument, Enums } from "../../datatypes/enums";
import { buildTweenInfo, checkTweenStyle } from "../../datatypes/tween-info";
import { throwError } from "../../host/errors";
import { pack, PackedValues } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import { getProperty, toInstance, checkNodeArgument, setProperty } from "../../instances/proxy";
import { createNode } from "../../instances/tree";
import { applyEasing } from "../../media/easing";
import { applySmoothDamp } from "../../media/smooth-damp";
import { checkGoals, TweenGoal } from "../../media/tween-goals";
import type { Node, World } from "../../object-model";

const EPSILON_SECONDS = 1e-6;

type StateName = Enum.PlaybackState["Name"];

interface ActiveGoal extends TweenGoal {
	/** Read when the first delay is over, and kept for every repeat. */
	startValue?: unknown;
}

interface TweenState {
	readonly node: Node;
	target?: Node;
	info: TweenInfo;
	goals: TweenGoal[];
	/** The goals of this run whose properties no later tween has taken over. */
	activeGoals: ActiveGoal[];
	stateName: StateName;
	elapsedSeconds: number;
	/** True during a delay, which elapses even while the tween is paused. */
	isWaiting: boolean;
	isScheduled: boolean;
	/** The arguments of Completed while it fires. Later handlers see a state that an earlier one has set. */
	completedArgs?: PackedValues;
}

const DEFAULT_TWEEN_INFO = buildTweenInfo();

function createTweenState(node: Node): TweenState {
	return {
		node,
		info: DEFAULT_TWEEN_INFO,
		goals: [],
		activeGoals: [],
		stateName: "Begin",
		elapsedSeconds: 0,
		isWaiting: false,
		isScheduled: false,
	};
}

const isRunning = ({ stateName }: TweenState): boolean => stateName === "Playing" || stateName === "Delayed";
const isUnfinished = (tween: TweenState): boolean => isRunning(tween) || tween.stateName === "Paused";

function createScheduledTweens(world: World): { tweens: TweenState[] } {
	const scheduled = { tweens: [] as TweenState[] };
	const keepIfAdvancing = (tween: TweenState): boolean =>
		(tween.isScheduled = isRunning(tween) || (isUnfinished(tween) && (tween.isWaiting || isSuperseded(tween))));
	world.frameCallbacks.push(() => {
		if (scheduled.tweens[0] === undefined) return;
		for (const tween of table.clone(scheduled.tweens)) stepTween(tween, world.deltaSeconds);
		scheduled.tweens = scheduled.tweens.filter(keepIfAdvancing);
	});
	return scheduled;
}

function scheduleTween(tween: TweenState): void {
	if (!tween.isScheduled) tween.node.world.getState(createScheduledTweens).tweens.push(tween);
	tween.isScheduled = true;
}

function setState(tween: TweenState, stateName: StateName): void {
	if (tween.stateName === stateName) return;
	tween.stateName = stateName;
	if (tween.completedArgs !== undefined) tween.completedArgs[1] = Enums.PlaybackState[stateName];
	tween.node.firePropertyChanged("PlaybackState");
}

function finishTween(tween: TweenState, stateName: "Completed" | "Cancelled"): void {
	setState(tween, stateName);
	tween.completedArgs = pack(Enums.PlaybackState[stateName]);
	tween.node.fireEvent("Completed", tween.completedArgs);
	tween.completedArgs = undefined;
}

/** Returns whether later tweens have taken over all of the tween's properties. */
function isSuperseded({ goals, activeGoals }: TweenState): boolean {
	return activeGoals[0] === undefined && goals[0] !== undefined;
}

function readStartValues({ target, activeGoals }: TweenState): void {
	for (const goal of activeGoals) goal.startValue ??= getProperty(target!, goal.property);
}

function writeGoals(tween: TweenState, progress: number): void {
	const { target, activeGoals, info } = tween;
	const alpha = applyEasing(progress, info.EasingStyle.Name, info.EasingDirection.Name);
	for (const goal of activeGoals) {
		const { property, goalValue } = goal;
		goal.startValue ??= getProperty(target!, property);
		setProperty(target!, property, alpha === 1 ? goalValue : goal.interpolate(goal.startValue, goalValue, alpha));
	}
}

function stepTween(tween: TweenState, deltaSeconds: number): void {
	if (!isUnfinished(tween)) return;
	if (isSuperseded(tween)) return finishTween(tween, "Cancelled");
	if (tween.stateName === "Paused" && !tween.isWaiting) return;
	const { Time, DelayTime, RepeatCount, Reverses } = tween.info;
	const [moveSeconds, delaySeconds] = [math.max(Time, 0), math.max(DelayTime, 0)];
	const cycleSeconds = delaySeconds + moveSeconds * (Reverses ? 2 : 1);
	const finalProgress = Reverses ? 0 : 1;
	tween.elapsedSeconds += deltaSeconds;
	const elapsedSeconds = tween.elapsedSeconds + EPSILON_SECONDS;
	const isFinished = cycleSeconds <= 0 || (RepeatCount >= 0 && elapsedSeconds >= cycleSeconds * (RepeatCount + 1));
	const movedSeconds =
		(elapsedSeconds < cycleSeconds ? elapsedSeconds : elapsedSeconds % cycleSeconds) - delaySeconds;

	const wasWaiting = tween.isWaiting;
	tween.isWaiting = !isFinished && movedSeconds < 0;
	if (tween.isWaiting) {
		if (wasWaiting) return;
		// The final value of a cycle remains throughout the next delay.
		writeGoals(tween, finalProgress);
		if (isRunning(tween)) setState(tween, "Delayed");
		return;
	}
	setState(tween, "Playing");
	const progress = math.max(0, movedSeconds - EPSILON_SECONDS) / moveSeconds;
	writeGoals(tween, isFinished ? finalProgress : progress > 1 ? 2 - progress : progress);
	if (isFinished && isUnfinished(tween)) finishTween(tween, "Completed");
}

/** Maps each property of a node to the tween that last played on it. */
function createTweenByProperty(): Map<string, TweenState> {
	return new Map();
}

/** Takes each property from the tween that animates it. A tween with no property left is cancelled in the next frame. */
function claimProperties(tween: TweenState, target: Node): void {
	const tweenByProperty = target.getState(createTweenByProperty);
	for (const { property } of tween.goals) {
		const previousTween = tweenByProperty.get(property.name);
		tweenByProperty.set(property.name, tween);
		if (previousTween === undefined || !isUnfinished(previousTween)) continue;
		previousTween.activeGoals = previousTween.activeGoals.filter((goal) => goal.property !== property);
		scheduleTween(previousTween);
	}
	target.world.tracer?.onTweenPlayed(
		target,
		tween.goals.map(({ property }) => property.name),
	);
}

function playTween(node: Node): void {
	const tween = node.getState(createTweenState);
	if (isRunning(tween)) return;
	if (tween.stateName !== "Paused") {
		if (tween.target !== undefined) claimProperties(tween, tween.target);
		tween.activeGoals = tween.goals.map((goal) => table.clone(goal));
		tween.elapsedSeconds = 0;
		tween.isWaiting = tween.info.DelayTime > 0;
		if (!tween.isWaiting) readStartValues(tween);
	}
	scheduleTween(tween);
	// A tween that has played before waits in the state Playing.
	setState(tween, tween.isWaiting && tween.stateName === "Begin" ? "Delayed" : "Playing");
}

function createTween(world: World, target: Node | undefined, info: TweenInfo, goalValues: object): Node {
	const goals = checkGoals(target, goalValues as Map<unknown, unknown>);
	const node = createNode(world, "Tween");
	const tween = node.getState(createTweenState);
	[tween.target, tween.info, tween.goals] = [target, info, goals];
	return node;
}

function checkPresent<T>(value: T | undefined, position: number): T {
	return value ?? throwError(`Argument ${position} missing or nil`);
}

registerBehaviour("TweenService", {
	methods: {
		Create: ({ world }, target: Instance | undefined, info, goalValues) =>
			toInstance(
				createTween(
					world,
					target && checkNodeArgument(target),
					checkType(checkPresent(info, 2), "TweenInfo", "Create"),
					checkType(checkPresent(goalValues, 3), "table", "Create"),
				),
			),
		GetValue: (_, alpha, style, direction) => {
			const progress = toNumberOrDefault(checkPresent(alpha, 1), 0, "GetValue");
			const easingStyle = checkEnumArgument("EasingStyle", style);
			checkTweenStyle(easingStyle, "TweenService:GetValue");
			return applyEasing(progress, easingStyle.Name, checkEnumArgument("EasingDirection", direction).Name);
		},
	},
	untypedMethods: {
		SmoothDamp: ({ world }, current, target, velocity, smoothTime, maxSpeed, deltaTime) => {
			[current, target, velocity] = [
				checkPresent(current, 1),
				checkPresent(target, 2),
				checkPresent(velocity, 3),
			];
			const [value, newVelocity] = applySmoothDamp(current, target, velocity, {
				smoothSeconds: toNumberOrDefault(checkPresent(smoothTime, 4), 0, "SmoothDamp"),
				maxSpeed: toNumberOrDefault(maxSpeed, math.huge, "SmoothDamp"),
				deltaSeconds: toNumberOrDefault(deltaTime, world.deltaSeconds, "SmoothDamp"),
			});
			return $tuple(value, newVelocity);
		},
	},
});

registerBehaviour("TweenBase", {
	properties: { PlaybackState: { get: (node) => Enums.PlaybackState[node.getState(createTweenState).stateName] } },
	methods: {
		Play: playTween,
		Pause: (node) => {
			const tween = node.getState(createTweenState);
			if (tween.stateName === "Playing") setState(tween, "Paused");
		},
		// A completed tween can also be cancelled.
		Cancel: (node) => {
			const tween = node.getState(createTweenState);
			if (tween.stateName !== "Begin" && tween.stateName !== "Cancelled") finishTween(tween, "Cancelled");
		},
	},
	events: ["Completed"],
	aliases: { play: "Play" },
});

registerBehaviour("Tween", {
	properties: {
		Instance: { get: (node) => node.getState(createTweenState).target },
		TweenInfo: { get: (node) => node.getState(createTweenState).info },
	},
});

/** Maps each property of a GuiObject to its last tween from TweenPosition, TweenSize or TweenSizeAndPosition. */
function createGuiTweenByProperty(): Map<string, TweenState> {
	return new Map();
}

/** Returns false, and does nothing, if such a tween is running on a property and `overrides` is not true. */
function tweenGui(
	node: Node,
	goalValues: Record<string, unknown>,
	direction: unknown = "Out",
	style: unknown = "Quad",
	seconds?: number,
	overrides?: boolean,
	callback?: Callback,
): boolean {
	if (!node.isInGame) throwError("Can only tween objects in the workspace");
	const info = buildTweenInfo(
		toNumberOrDefault(seconds, 1, "Tween"),
		checkEnumArgument("EasingStyle", style),
		checkEnumArgument("EasingDirection", direction),
	);
	const tween = createTween(node.world, node, info, goalValues).getState(createTweenState);
	const tweenByProperty = node.getState(createGuiTweenByProperty);
	const previousTweens = tween.goals.mapFiltered(({ property }) => tweenByProperty.get(property.name));
	if (overrides !== true && previousTweens.some(isRunning)) return false;
	for (const { property } of tween.goals) tweenByProperty.set(property.name, tween);
	if (callback !== undefined)
		tween.node
			.getSignal("Completed")
			.once((state: EnumItem) =>
				callback(Enums.TweenStatus[state.Name === "Completed" ? "Completed" : "Canceled"]),
			);
	playTween(tween.node);
	return true;
}

registerBehaviour("GuiObject", {
	methods: {
		TweenPosition: (node, Position, direction, style, seconds, overrides, callback) =>
			tweenGui(node, { Position }, direction, style, seconds, overrides, callback),
		TweenSize: (node, Size, direction, style, seconds, overrides, callback) =>
			tweenGui(node, { Size }, direction, style, seconds, overrides, callback),
		TweenSizeAndPosition: (node, Size, Position, direction, style, seconds, overrides, callback) =>
			tweenGui(node, { Size, Position }, direction, style, seconds, overrides, callback),
	},
});
