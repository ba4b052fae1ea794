import type { Track } from "../../../timeline/types";
import type { SceneModule } from "./scene-module";

/** One load of a scene, as the server or a client holds it. Loading the same scene again creates another. */
export interface LoadedScene {
	readonly id: number;
	readonly scene: Instance;
	/** The scene's name when it was loaded. */
	readonly name: string;
	readonly isInline: boolean;
	readonly module: SceneModule;
	/** The tracks of the scene's timeline, if it has one. */
	readonly tracks?: readonly Track[];
	/** The server's clone of Environment.Server. */
	readonly serverEnvironment?: Instance;
	/** This client's clone of Environment.Client. */
	readonly clientEnvironment?: Instance;
	/** Whether `serverEnvironment` fully replicated to this client before it was parented to Workspace. */
	readonly wasReplicatedEarly?: boolean;
	/** Whether the scene was scheduled before this client joined. */
	readonly isLateJoin?: boolean;
}
