import { formatValue, isFinite, throwUsageError } from "../../../core/errors";
import type { CueLabel } from "./callback-invoker";
import type { CueRunner } from "./cue-runner";
import type { Ticker } from "./ticker-scheduler";
import { checkTargets } from "./tweens/targets";
import { getProgress, TweenTiming, createTweenTiming } from "./tweens/timing";
import type { TweenDefinition } from "./tweens/tween-engine";
import type { TweenConfig, TweenCue } from "../types";
import { copyConfig, parseStartTimes, throwInvalidCue } from "./config";

function parseTweenDefinition({ Tween: tween }: TweenCue, firstStartTime: number | undefined): TweenDefinition {
	if (!typeIs(tween, "table"))
		throwInvalidCue("Tween of Schema:tween", "a table with Object, Info and Properties", tween);
	const { Object: object, Info: info = new TweenInfo(), Properties: properties } = tween;
	if (!typeIs(object, "Instance")) throwInvalidCue("Tween.Object of Schema:tween", "an Instance", object);
	if (!typeIs(info, "TweenInfo")) throwInvalidCue("Tween.Info of Schema:tween", "a TweenInfo", info);
	if (!(isFinite(info.Time + info.DelayTime) && info.Time >= 0 && info.DelayTime >= 0)) {
		throwUsageError(
			"InvalidScene",
			`Tween.Info of Schema:tween: expected a Time and a DelayTime of 0 or more seconds, got ${formatValue(info.Time)} and ${formatValue(info.DelayTime)}.`,
		);
	}
	if (!typeIs(properties, "table"))
		throwInvalidCue("Tween.Properties of Schema:tween", "a table such as { Transparency = 1 }", properties);
	return {
		label: { kind: `tween of ${object.Name}`, time: firstStartTime },
		object,
		targets: checkTargets(object, properties),
		timing: createTweenTiming(info),
	};
}

/** Calls OnHeartbeat on each frame in which scene time has changed. */
class HeartbeatTicker implements Ticker {
	readonly callbackName = "OnHeartbeat";
	nextTickTime = -math.huge;
	private lastTickTime?: number;

	constructor(
		readonly label: CueLabel,
		readonly cue: TweenCue,
		private readonly timing: TweenTiming,
		private readonly startTime: number,
	) {}

	tick(time: number): void {
		if (time === this.lastTickTime) return;
		this.lastTickTime = time;
		this.cue.OnHeartbeat?.(this.cue, getProgress(this.timing, time - this.startTime));
	}

	stop(): void {}
}

function startTween(runner: CueRunner, cue: TweenCue, definition: TweenDefinition, startTime: number): void {
	const { tweens, invoker } = runner;
	const { label, timing } = definition;
	runner.host.timeline?.applyIfAnimated(definition.object, startTime);
	// As in Roblox's module, a tween without a delay reads its start values before OnStart runs.
	const propertyTweens = tweens.start(definition, startTime);
	if (timing.delay > 0) {
		runner.scheduleEvent(startTime + timing.delay, label, (time) => {
			runner.host.timeline?.applyIfAnimated(definition.object, time);
			tweens.endDelay(propertyTweens, time);
		});
	}
	invoker.call(label, "OnStart", cue.OnStart, cue);

	const heartbeat = cue.OnHeartbeat && new HeartbeatTicker(label, cue, timing, startTime);
	if (heartbeat !== undefined) runner.tickers.add(heartbeat);
	if (timing.totalSeconds === math.huge) return;
	runner.scheduleEvent(startTime + timing.totalSeconds, label, (endTime) => {
		if (heartbeat !== undefined) runner.tickers.remove(heartbeat);
		runner.host.timeline?.applyIfAnimated(definition.object, endTime);
		tweens.finish(propertyTweens, endTime);
		invoker.call(label, "OnHeartbeat", cue.OnHeartbeat, cue, timing.finalProgress);
		invoker.call(label, "OnEnd", cue.OnEnd, cue);
	});
}

export function declareTween(runner: CueRunner, config: TweenConfig): TweenCue {
	const cue = copyConfig("tween", config, ["OnStart", "OnHeartbeat", "OnEnd"]);
	const startTimes = parseStartTimes("tween", cue);
	const definition = parseTweenDefinition(cue, startTimes[0]);
	for (const target of definition.targets) {
		runner.tweens.originalValues.record(target);
		runner.host.timeline?.warnAboutConflict(definition.label, definition.object, target.property);
	}
	const onStart = (startTime: number): void => startTween(runner, cue, definition, startTime);
	for (const startTime of startTimes) runner.scheduleStart(startTime, definition.label, onStart);
	return cue;
}
