import type { Track } from "../../../../framework/src/timeline/types";
import type { SourcedKey } from "./key-source";

export interface ImportedTrack {
	track: Track;
	/** The object in the scene, if it was found. */
	target?: Instance;
}

export interface FileTrack extends ImportedTrack {
	/** Identifies the track in every revision of its file, whatever it is bound to. */
	partName: string;
}

/** A file's track, with the sources of its keys. */
export interface FilePart extends FileTrack {
	partId: string;
	keys: SourcedKey[];
}

export interface ImportedFile {
	id: string;
	tracks: FileTrack[];
	/** Returns whether keys with another file id came from this file, which has since been moved. */
	wasMovedFrom?: (otherFileId: string) => boolean;
	/** Returns the fingerprints of the keys in the place's other files of this type. */
	listOtherFingerprints?: () => Set<string>;
}

export interface ImportOptions {
	/** The time on the timeline at which the imported content starts. Defaults to 0. */
	startTime?: number;
	/** Captions that start after this time are assumed to have timestamps that are offset by whole hours. */
	sceneLength?: number;
}

export type ImportResult =
	| (ImportedFile & {
			ok: true;
			/** The time of the last key, or the end of the last caption. */
			endTime: number;
			/** Describes the content that was skipped or converted. */
			warnings: string[];
	  })
	| { ok: false; message: string };
