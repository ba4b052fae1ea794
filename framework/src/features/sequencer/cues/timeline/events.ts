// Implements Schema:onEvent. Timeline events run like Schema:schedule cues, so a late joiner receives the past ones
// too.
import { warnOnce } from "../../../../core/logger";
import { copyPlainData } from "../../../../core/plain-data";
import type { EventKey, Track } from "../../../../timeline/types";
import { throwInvalidCue } from "../config";
import { LATE_THRESHOLD_SECONDS, TimelineEventListener, CueRunner } from "../cue-runner";

/** A module's top level runs only once, so its listeners apply to every load of its scene. */
const topLevelListenersByScene = new Map<Instance, TimelineEventListener[]>();

function getEventKeys(tracks: readonly Track[], includesMuted: boolean): EventKey[] {
	const events: EventKey[] = [];
	for (const track of tracks)
		if (track.kind === "Events" && (includesMuted || !track.muted)) for (const key of track.keys) events.push(key);
	return events;
}

function checkListener(
	name: unknown,
	handler: unknown,
	logPrefix: string,
	tracks: readonly Track[],
): TimelineEventListener {
	if (!typeIs(name, "string")) throwInvalidCue("The name of Schema:onEvent", "a string", name);
	if (!typeIs(handler, "function")) throwInvalidCue("The handler of Schema:onEvent", "a function", handler);
	const eventNames = [...new Set(getEventKeys(tracks, true).map((event) => event.name))].sort();
	if (!eventNames.includes(name)) {
		const suggestion = import("../../../../core/parsing").expect().formatSuggestion(name, eventNames);
		warnOnce(`${logPrefix}: its timeline has no event "${name}".${suggestion} Add one, or correct Schema:onEvent.`);
	}
	return { name, handler };
}

export function declareListener(runner: CueRunner, { name, handler }: TimelineEventListener): void {
	const { timeline } = runner.host;
	for (const { name: eventName, time, data, skippable } of getEventKeys(timeline?.tracks ?? [], false)) {
		if (eventName !== name) continue;
		const label = { kind: `event "${name}"`, time };
		runner.scheduleStart(time, label, () => {
			if (skippable === true && runner.time - time > LATE_THRESHOLD_SECONDS) return;
			runner.syncProperties(time);
			// The data is copied, so that a handler's changes do not affect the next run.
			runner.invoker.call(label, "its handler", handler, copyPlainData(data, "An event's data"), time);
		});
	}
}

export function addTopLevelListener(scene: Instance, name: unknown, handler: unknown): void {
	const { tracks } = import("../../../../timeline/read").expect().readTimeline(scene);
	const listener = checkListener(name, handler, `Scene "${scene.Name}"`, tracks);
	for (const [cachedScene] of topLevelListenersByScene)
		if (!cachedScene.IsDescendantOf(game)) topLevelListenersByScene.delete(cachedScene);
	topLevelListenersByScene.set(scene, [...getTopLevelListeners(scene), listener]);
}

export function getTopLevelListeners(scene: Instance): readonly TimelineEventListener[] {
	return topLevelListenersByScene.get(scene) ?? [];
}

/** A listener from OnSetup lasts until the scene ends. One from OnRun or a callback lasts until the next seek. */
export function addRunnerListener(runner: CueRunner, name: unknown, handler: unknown): void {
	const { timeline } = runner.host;
	const listener = checkListener(name, handler, runner.invoker.logPrefix, timeline?.tracks ?? []);
	if (timeline?.isSettingUp === true) timeline.listeners.push(listener);
	else declareListener(runner, listener);
}
