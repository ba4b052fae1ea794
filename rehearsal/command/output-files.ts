// The files that the options name: asset inputs, and the report and timeline outputs. The output paths are temporary:
// cli/rehearse.ts moves the files to the user's paths.
import type { Inspection } from "../inspection";
import { Recording, startRecording, writeReport } from "../report";
import type { Universe } from "../simulator/api/universe";
import { getFirstLine } from "../simulator/host/errors";
import { fs } from "../simulator/host/lune";
import { TimelineRecorder } from "../simulator/timeline/recorder";
import { drawTimeline } from "../simulator/timeline/svg";
import type { RehearseOptions } from "./options";

export function registerAssetFiles(universe: Universe, { assetFilesById }: RehearseOptions): void {
	for (const [id, file] of pairs(assetFilesById)) universe.setAsset(tonumber(id) ?? id, { file });
}

export class OutputFiles {
	private universe?: Universe;
	private recording?: Recording;
	private timelineRecorder?: TimelineRecorder;

	constructor(private readonly options: RehearseOptions) {}

	/** Must be called before any server starts. */
	attachRecorders(universe: Universe, shouldRecordPlayer?: (userId: number) => boolean): void {
		this.universe = universe;
		if (this.options.report !== undefined) this.recording = startRecording(universe, shouldRecordPlayer);
		if (this.options.timeline !== undefined)
			this.timelineRecorder = this.recording?.timeline ?? new TimelineRecorder(universe);
	}

	/** Returns an error message if a file could not be written. */
	writeFiles(title: string, { findings, scenes }: Inspection): string | undefined {
		const { options, recording, timelineRecorder, universe } = this;
		const [isWritten, cause] = pcall(() => {
			if (timelineRecorder !== undefined) {
				timelineRecorder.recordSample();
				fs.writeFile(options.timeline!, drawTimeline(title, timelineRecorder.servers, universe!.context.time));
			}
			if (recording !== undefined) writeReport(options.report!, { title, findings, scenes, recording });
		});
		return isWritten ? undefined : `The output files could not be written: ${getFirstLine(cause)}`;
	}
}
