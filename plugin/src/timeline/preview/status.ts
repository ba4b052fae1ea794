// The status that a preview reports to its editor.

export interface PreviewStatus {
	isPlaying: boolean;
	isLookingThrough: boolean;
	/** The scene's environment is loaded for editing, so the clone is outside Workspace until `resume`. */
	isSuspended: boolean;
	/** The scene's objects that have unkeyed changes. */
	changedObjects: readonly Instance[];
	/** A warning for the user. It is set in only one status update. */
	warning?: string;
}

export interface PreviewListener {
	/** Called on each frame of playback. */
	onTime: (time: number) => void;
	onStatus: (status: PreviewStatus) => void;
}

export interface PlayRange {
	from: number;
	to: number;
	isLooped: boolean;
}

export function isSameStatus(a: PreviewStatus, b: PreviewStatus): boolean {
	const changedObjects = new Set(a.changedObjects);
	return (
		a.isPlaying === b.isPlaying &&
		a.isLookingThrough === b.isLookingThrough &&
		a.isSuspended === b.isSuspended &&
		changedObjects.size() === b.changedObjects.size() &&
		b.changedObjects.every((object) => changedObjects.has(object))
	);
}
