// Validates a scene's timeline.
import { Lighting } from "@rbxts/services";

import { IGNORE_ATTRIBUTE, isAttributeEnabled } from "../scene/lighting";
import { TargetResolver, TargetRoots } from "./target-resolver";
import { createAccessor, getCanonicalProperty, findMismatch } from "./properties";
import { readTimeline, getTimelineDescendants } from "./read";
import { getSceneRoots } from "./targets";
import type { PropertyTrack, TrackTarget, Track } from "./types";

export interface TimelineProblem {
	kind: "TimelineRefused" | "TrackLost" | "TrackUnused";
	title: string;
	/** The rest of a sentence that begins with the scene's name. */
	message: string;
}

const MAX_LISTED_NAME_COUNT = 4;

export function formatTargetPath({ root, path }: TrackTarget): string {
	return [root, ...path].join(".");
}

/** Returns the track's name, or a default such as "Client.Lamp.Color" or "Audio". */
export function formatTrackName(track: Track): string {
	const suffix = track.kind === "Property" ? track.property : track.kind;
	return track.name ?? (track.target === undefined ? suffix : `${formatTargetPath(track.target)}.${suffix}`);
}

function formatNameList(names: Set<string>): string {
	const listedNames = [...names].sort().filter((_, index) => index < MAX_LISTED_NAME_COUNT);
	return (
		listedNames.join(", ") +
		(names.size() > MAX_LISTED_NAME_COUNT ? ` and ${names.size() - MAX_LISTED_NAME_COUNT} more` : "")
	);
}

export function checkTimeline(scene: Instance, sceneLength = math.huge, roots?: TargetRoots): TimelineProblem[] {
	const { tracks, readErrors } = readTimeline(scene);
	const problems: TimelineProblem[] = readErrors.map(({ isNewer, message }) => ({
		kind: "TimelineRefused",
		title: isNewer ? "Timeline from a newer release" : "Damaged timeline data",
		message: `skips a part of its timeline. ${message}`,
	}));

	const resolver = new TargetResolver(roots ?? getSceneRoots(scene));
	const lightingResolver = new TargetResolver({ Lighting });
	// A scene's saved lighting replaces all effects of the place that lack SceneFrameworkIgnore.
	const findPreservedEffect = (target: TrackTarget): Instance | undefined => {
		const effect = lightingResolver.find(target);
		return effect !== undefined && isAttributeEnabled(effect, IGNORE_ATTRIBUTE) ? effect : undefined;
	};
	const [missingTargets, tracksPastEnd, duplicateTracks] = [new Set<string>(), new Set<string>(), new Set<string>()];
	const addUnusedProblem = (title: string, message: string): number =>
		problems.push({ kind: "TrackUnused", title, message });
	const animatedProperties = new Map<Instance | "Camera", Set<string>>();
	const recordProperty = (object: Instance | "Camera", track: PropertyTrack): void => {
		const properties = animatedProperties.get(object) ?? new Set<string>();
		if (properties.has(getCanonicalProperty(track))) duplicateTracks.add(formatTrackName(track));
		animatedProperties.set(object, properties.add(getCanonicalProperty(track)));
	};
	for (const track of tracks) {
		const { target, keys } = track;
		if (track.muted === true || keys.isEmpty()) continue;
		if (track.kind !== "Property" && keys[keys.size() - 1].time > sceneLength)
			tracksPastEnd.add(formatTrackName(track));
		// The camera may have several CFrame tracks, which control it at different times.
		if (track.kind === "Property" && track.target.root === "Camera" && track.property !== "CFrame")
			recordProperty("Camera", track);
		if (target === undefined || target.root === "Camera") continue;
		const isLighting = target.root === "Lighting" && target.path.isEmpty();
		const object = isLighting ? Lighting : (resolver.find(target) ?? findPreservedEffect(target));
		if (object === undefined) missingTargets.add(formatTargetPath(target));
		if (object === undefined || track.kind !== "Property") continue;
		const mismatch = findMismatch(track, object, createAccessor(object, track.property));
		if (mismatch !== undefined)
			addUnusedProblem(
				"A track does not fit its object",
				`skips the track ${formatTrackName(track)}: ${mismatch}. Bind it to another object.`,
			);
		recordProperty(object, track);
	}
	if (!missingTargets.isEmpty()) {
		const title =
			missingTargets.size() === 1
				? "A track's object is gone"
				: `${missingTargets.size()} tracks' objects are gone`;
		const message = `has tracks whose object is gone: ${formatNameList(missingTargets)}. Their keys are kept. Open its timeline, and bind or delete them.`;
		problems.push({ kind: "TrackLost", title, message });
	}
	if (!duplicateTracks.isEmpty())
		addUnusedProblem(
			"Two tracks on one property",
			`has two tracks for ${formatNameList(duplicateTracks)}, and plays one. Delete or mute the other.`,
		);
	if (!tracksPastEnd.isEmpty())
		addUnusedProblem(
			"Keys after the end",
			`ends before the last key of ${formatNameList(tracksPastEnd)}. Move the key, or lengthen the scene.`,
		);
	for (const instance of getTimelineDescendants(scene)) {
		// Only tracks have names that end in an id, so the scene's own modules are not reported.
		if (!instance.IsA("ModuleScript") || instance.Name.find(`%-${"%x".rep(8)}$`)[0] === undefined) continue;
		addUnusedProblem(
			"A track is a ModuleScript",
			`has the track ${instance.Name} as a ModuleScript. End its file's name with .txt.`,
		);
	}
	return problems;
}
