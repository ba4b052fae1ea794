// The results of an inspection, as shown in the terminal, the JSON output and the report.

export type FindingKind =
	/** A script of the place threw or never yielded, or a scene could not play. */
	| "error"
	/** A script of the place, or the framework, logged a warning. */
	| "warning"
	/** A latecomer's state differs from that of a player who was present from the start. */
	| "latecomer"
	/** The state after a seek differs from uninterrupted playback. */
	| "seek"
	| "late-asset"
	| "leftover"
	| "fall"
	| "heavy-frame"
	| "quota"
	/** An unsupported feature or a placeholder value, with the problems that result from it. Never a defect of the place. */
	| "unsimulated";

export interface Finding {
	kind: FindingKind;
	/** A self-contained description that names the instance, the values and the script. It may contain untrusted text. */
	text: string;
	/** The suggested fix. */
	advice?: string;
	/** The number of occurrences. The fields below describe the first. */
	count: number;
	/** True if it occurred only with adverse engine switches. */
	isHarshOnly?: boolean;
	/** True if an `unsimulated` finding cut the place's start-up short, so that the place was not checked. */
	stopsStartup?: boolean;
	scene?: string;
	/** The scene time in seconds. */
	sceneTime?: number;
	/** Seconds since the recorded rehearsal started. Absent if it occurred in a run that was not recorded. */
	time?: number;
	/** The label of the server or client: "server 1", "client 101". */
	machine?: string;
	/** The label of the reference machine. */
	comparedWith?: string;
	/** The instance's path from the DataModel: ["Workspace", "Stage", "Curtain"]. */
	object?: string[];
	property?: string;
	/** The property's value on `comparedWith`. `actual` is its value on `machine`. */
	expected?: string;
	actual?: string;
	/** A description of the cue that is the likely cause. */
	cue?: string;
	/** The script's full name. */
	script?: string;
	line?: number;
}

/** The measurements of one scene, whether or not they produce a finding. */
export interface SceneMetrics {
	name: string;
	length: number;
	/** The number of seconds that were played. */
	played: number;
	/** The host CPU time of scripts and tweens, in descending order. */
	heaviestFrames: Array<{ machine: string; sceneTime: number; seconds: number }>;
	/** The peak fraction of each quota that was used during the scene, where 1 is the limit. */
	quotas: Array<{ name: string; share: number }>;
}

export const NOT_CHECKED_HEADING = "Not checked: the simulator cut the place's start-up short";

export const FINDING_HEADINGS: Record<FindingKind, string> = {
	error: "Errors",
	latecomer: "What a latecomer sees differently",
	seek: "What a seek shows differently",
	"late-asset": "Assets that are asked for too late",
	leftover: "What a scene leaves behind",
	fall: "Falls",
	"heavy-frame": "Heavy frames",
	quota: "Quotas",
	warning: "Warnings",
	unsimulated: "What the simulator lacks (not the place's fault)",
};
