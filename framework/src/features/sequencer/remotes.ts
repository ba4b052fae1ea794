// The remotes through which a player requests the seek bar and controls playback on their server.
import { t } from "@rbxts/t";

import { Remote, RemoteRefusal } from "../../net/remotes";

/** The argument of `Sequencer.requestControl`. */
export type ControlRequest =
	| {
			/** "seek" moves the current scene to `time`. */
			action: "seek";
			/** The scene time in seconds. */
			time: number;
	  }
	| {
			/** "load" loads `scene`, and starts it at time 0 without a grace period. */
			action: "load";
			/** The scene's name. */
			scene: string;
	  }
	| {
			/** "pause" pauses the current scene. */
			action: "pause";
	  }
	| {
			/** "resume" resumes the current scene. */
			action: "resume";
	  };

/** Why `Sequencer.requestControl` failed. */
export type ControlRefusal =
	/** `setSeekingPermissions` does not permit this player. */
	| "NotPermitted"
	/** The action needs a loaded scene, and there is none. */
	| "NoScene"
	/** The scene to load does not exist or is invalid. The result's `message` has the details. */
	| "BadScene"
	| RemoteRefusal;

const MAX_SCENE_NAME_BYTES = 100;

const isControlRequest = t.union(
	t.strictInterface({ action: t.literal("seek"), time: t.numberConstrained(0, 1e9) }),
	t.strictInterface({
		action: t.literal("load"),
		scene: (name: unknown): name is string => t.string(name) && name.size() <= MAX_SCENE_NAME_BYTES,
	}),
	t.strictInterface({ action: t.literal("pause", "resume") }),
) as t.check<ControlRequest>;

export const controlRemote = new Remote<ControlRequest, ControlRefusal>("SequencerControl", isControlRequest, {
	perSecond: 5,
	burst: 10,
});

export const seekBarAccessRemote = new Remote<undefined, "NotPermitted", { scenes: string[] }>(
	"SeekBarAccess",
	t.none,
	{
		perSecond: 1,
		burst: 5,
	},
);
