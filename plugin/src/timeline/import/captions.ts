// Imports SRT and WebVTT files with the runtime's caption parser.
import { roundTime } from "../../../../framework/src/timeline/encode";
import { generateId } from "../../../../framework/src/timeline/targets";
import { getHourOffset, MAX_CAPTION_FILE_BYTES, parseCaptions } from "../../../../framework/src/media/captions/parse";
import { getFileId } from "./key-source";
import { ImportWarnings, quoteText } from "./warnings";
import type { ImportResult, ImportOptions } from "./types";

/** Yields. Returns nil if the user cancels the prompt. */
export function promptCaptionFile(): { name: string; bytes: string } | undefined {
	const file = game.GetService("StudioService").PromptImportFileAsync(["srt", "vtt"]) as File | undefined;
	return file && { name: file.Name, bytes: file.GetBinaryContents() };
}

export function importCaptions(
	fileName: string,
	bytes: string,
	{ startTime = 0, sceneLength = 0 }: ImportOptions = {},
): ImportResult {
	const createFailure = (cause: string): ImportResult => ({
		ok: false,
		message: `${quoteText(fileName)} was not imported: ${cause}`,
	});
	if (bytes.size() > MAX_CAPTION_FILE_BYTES)
		return createFailure(`it has ${bytes.size()} bytes. Split it into files of up to ${MAX_CAPTION_FILE_BYTES}.`);
	const { captions, syntaxErrors } = parseCaptions(bytes);
	if (captions.isEmpty()) return createFailure(syntaxErrors[0] ?? "its captions have no text.");

	const warnings = new ImportWarnings();
	for (const problem of syntaxErrors) warnings.add(`In ${quoteText(fileName)}, ${problem}`);
	const timestampOffset = captions[0].startTime >= sceneLength ? getHourOffset(captions[0].startTime) : 0;
	if (timestampOffset > 0)
		warnings.add(
			`The timestamps start at hour ${timestampOffset / 3600}, as in a video editor's export. That offset was subtracted.`,
		);
	let endTime = 0;
	const keys = captions.mapFiltered(({ startTime: captionStart, endTime: captionEnd, text }) => {
		const clampedStart = math.max(captionStart, timestampOffset);
		if (captionEnd <= clampedStart)
			return warnings.add(`The caption ${quoteText(text)} ends before that hour, and was skipped.`);
		endTime = math.max(endTime, startTime + captionEnd - timestampOffset);
		return {
			time: roundTime(startTime + clampedStart - timestampOffset),
			duration: roundTime(captionEnd - clampedStart),
			text,
		};
	});
	const [trackName] = fileName.gsub("%.%a+$", "");
	const track = { kind: "Captions", id: generateId(), name: quoteText(trackName).sub(2, -2), keys } as const;
	return {
		ok: true,
		id: getFileId(fileName),
		tracks: [{ track, partName: "Captions" }],
		endTime,
		warnings: warnings.toArray(),
	};
}
