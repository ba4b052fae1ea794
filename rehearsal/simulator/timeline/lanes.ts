// The events of each machine, as the timeline image and the report's page draw them.

export interface SceneSpan {
	scene: string;
	state: string;
	startTime: number;
	endTime: number;
}

export interface LaneMarker {
	kind: "cue" | "seek" | "teleport" | "error";
	time: number;
	text: string;
}

/** A server, or one player's session on a server. Times are in seconds since the universe started. */
export interface Lane {
	name: string;
	/** Undefined for a server. */
	userId?: number;
	isServer: boolean;
	isReserved: boolean;
	startTime: number;
	endTime: number;
	hasEnded: boolean;
	spans: SceneSpan[];
	markers: LaneMarker[];
	clients: Lane[];
}
