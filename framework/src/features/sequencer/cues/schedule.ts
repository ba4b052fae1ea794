import { LATE_THRESHOLD_SECONDS, CueRunner } from "./cue-runner";
import type { ScheduleConfig, ScheduleCue } from "../types";
import { copyConfig, parseStartTimes } from "./config";

export function declareSchedule(runner: CueRunner, config: ScheduleConfig): ScheduleCue {
	const cue = copyConfig("schedule", config, ["OnStart"]);
	cue.Skippable ??= false;
	for (const startTime of parseStartTimes("schedule", cue)) {
		const label = { kind: "schedule", time: startTime };
		runner.scheduleStart(startTime, label, () => {
			if (
				cue.OnStart === undefined ||
				(cue.Skippable === true && runner.time - startTime > LATE_THRESHOLD_SECONDS)
			)
				return;
			runner.syncProperties(startTime);
			runner.invoker.call(label, "OnStart", cue.OnStart, cue);
		});
	}
	return cue;
}
