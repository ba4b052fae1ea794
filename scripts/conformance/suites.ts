// The recordings of Intelfy-Co/rbx-headless that the simulator is compared with, and how each was made.

/** Which scripts ran: a server script with no player, with one player, with a LocalScript too, or a LocalScript alone. */
export type ProbeMode = "server" | "joined" | "paired" | "client";

export interface Suite {
	/** The recording's file name. A "-deferred" recording is of the same probe, with deferred signals. */
	name: string;
	mode: ProbeMode;
}

function toSuites(namesByMode: Record<ProbeMode, string>): Suite[] {
	return Object.entries(namesByMode).flatMap(([mode, names]) =>
		names.split(/\s+/).map((name) => ({ name, mode: mode as ProbeMode })),
	);
}

/** The suites on the classes that the framework depends on. */
export const CORE_SUITES = toSuites({
	server: "signals signals-deferred tracks trees trees-deferred tweens",
	joined: "looks pivots quits scales spawns spawns-deferred stands starters tagging tweens3",
	paired: "archives remotes remotes-deferred seats sounds soundsb turns",
	client: "renders",
});

/** The other suites that are not mainly about physics, rendering, layout, input, pathfinding or streaming. */
export const FURTHER_SUITES = toSuites({
	server: `arguments bends clips crossings defaults libraries members methods oddframes operators poses queries reports
		rotations sitters tolerances writes`,
	joined: "gear gear-deferred leavings leavings-deferred ousts quits-deferred scales2 scales3 sides",
	paired: "aliases chats chores extras later libs oddments odds reseat shown slips soundsf",
	client: "screens views",
});
