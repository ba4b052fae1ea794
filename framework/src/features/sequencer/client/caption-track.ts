// The captions of one audio or video cue. They follow scene time, so they appear even if the asset never loads.
import { warnOnce } from "../../../core/logger";
import type { CueLabel } from "../cues/callback-invoker";
import { throwInvalidCue } from "../cues/config";
import type { CueRunner } from "../cues/cue-runner";
import type { CaptionsConfig } from "../types";
import { showCaption } from "../../../media/captions/display";
import {
	Caption,
	getHourOffset,
	MAX_CAPTION_FILE_BYTES,
	parseCaptions,
	ParsedCaptions,
} from "../../../media/captions/parse";

const MAX_CACHED_FILE_COUNT = 8;

/** Avoids parsing a file again at each seek, which redeclares every cue. */
const parseCache: Array<{ source: string; parsed: ParsedCaptions }> = [];

function parseWithCache(source: string): ParsedCaptions {
	const cached = parseCache.find((file) => file.source === source);
	if (cached !== undefined) return cached.parsed;
	const parsed = parseCaptions(source);
	if (parseCache.push({ source, parsed }) > MAX_CACHED_FILE_COUNT) parseCache.shift();
	return parsed;
}

export class CaptionTrack {
	private text?: string;
	/** The half-open interval of file time in which `text` does not change. */
	private validFrom = math.huge;
	private validUntil = -math.huge;
	/** The time in the caption file that corresponds to the cue's start. */
	private fileTimeOffset = 0;
	private durationLimit?: number;

	constructor(
		private readonly captions: readonly Caption[],
		private readonly onChange: (text: string | undefined) => void,
		private readonly logWarning: (message: string) => void,
	) {}

	/**
	 * Video editors start at 01:00:00. If no caption starts within `limitSeconds`, such a whole-hour offset is
	 * subtracted.
	 */
	setDurationLimit(limitSeconds: number): void {
		if (limitSeconds === this.durationLimit || this.captions.isEmpty()) return;
		this.durationLimit = limitSeconds;
		const firstStartTime = this.captions[0].startTime;
		this.fileTimeOffset = firstStartTime >= limitSeconds ? getHourOffset(firstStartTime) : 0;
		const hasVisibleCaption = this.captions.some(
			({ startTime, endTime }) => startTime - this.fileTimeOffset < limitSeconds && endTime > this.fileTimeOffset,
		);
		// The message omits the limit, which shrinks when the asset loads and would defeat deduplication.
		if (!hasVisibleCaption)
			this.logWarning(
				`the first is at ${"%g".format(firstStartTime)} s, after the cue's end. Make caption times relative to the cue's start.`,
			);
	}

	update(elapsedSeconds: number): void {
		const fileTime = this.fileTimeOffset + elapsedSeconds;
		if (fileTime >= this.validFrom && fileTime < this.validUntil) return;
		const texts: string[] = [];
		this.validFrom = fileTime;
		this.validUntil = math.huge;
		for (const { startTime, endTime, text } of this.captions) {
			if (endTime <= fileTime) continue;
			this.validUntil = math.min(this.validUntil, startTime > fileTime ? startTime : endTime);
			if (startTime > fileTime) break;
			texts.push(text);
		}
		this.setText(texts.isEmpty() ? undefined : texts.join("\n"));
	}

	clear(): void {
		this.setText(undefined);
	}

	private setText(text: string | undefined): void {
		if (text === this.text) return;
		this.text = text;
		this.onChange(text);
	}
}

/**
 * Validates a cue's Captions. A syntax error in the file skips that caption with a warning, and the cue still plays.
 */
export function createCaptionTrack(runner: CueRunner, label: CueLabel, config: CaptionsConfig): CaptionTrack {
	const { invoker } = runner;
	const location = `of Schema:${label.kind}`;
	if (!typeIs(config, "table"))
		throwInvalidCue(`Captions ${location}`, "a table such as { CaptionString = srtText }", config);
	const { CaptionString: source, Visible: isVisible = true, OnChange: onChange } = config;
	if (!typeIs(source, "string") || source.size() > MAX_CAPTION_FILE_BYTES)
		throwInvalidCue(
			`Captions.CaptionString ${location}`,
			`the contents of an SRT or WebVTT file, up to ${MAX_CAPTION_FILE_BYTES} bytes`,
			source,
		);
	if (!typeIs(isVisible, "boolean")) throwInvalidCue(`Captions.Visible ${location}`, "true or false", isVisible);
	if (onChange !== undefined && !typeIs(onChange, "function"))
		throwInvalidCue(`Captions.OnChange ${location}`, "a function", onChange);

	const logWarning = (message: string): void =>
		warnOnce(`${invoker.formatLabel(label)}: in its captions, ${message}`);
	const { captions, syntaxErrors } = parseWithCache(source);
	if (!syntaxErrors.isEmpty())
		logWarning(
			syntaxErrors[0] + (syntaxErrors.size() > 1 ? ` This is the first of ${syntaxErrors.size()} errors.` : ""),
		);
	const displayCaption = (text: string | undefined): void => {
		if (isVisible) showCaption(label, text, runner.host.captionParent);
		invoker.call(label, "Captions.OnChange", onChange, text);
	};
	return new CaptionTrack(captions, displayCaption, logWarning);
}
