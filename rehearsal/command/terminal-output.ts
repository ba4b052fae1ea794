// Formats a rehearsal's result for the terminal.
import type { Inspection } from "../inspection";
import { Finding, FINDING_HEADINGS, NOT_CHECKED_HEADING, SceneMetrics } from "../inspection/finding";
import { formatCount, formatDecimal } from "../inspection/formatting";

const MAX_FINDINGS_PER_SECTION = 25;
const MAX_TEXT_BYTES = 2000;
const HARSH_HEADING = "Only with the harsh switches";

/** Marks each line after the first, so that a place's text cannot pass for a line of ours. cli/terminal.ts escapes the rest. */
export function markContinuationLines(text: string): string {
	return text.gsub("\r?\n", "\n  | ")[0];
}

/** Truncates a string from a place, and marks its continuation lines. */
export function formatPlaceText(text: string): string {
	return markContinuationLines(
		text.size() > MAX_TEXT_BYTES
			? `${text.sub(1, MAX_TEXT_BYTES).gsub("[\xC0-\xFF][\x80-\xBF]*$", "")[0]}...`
			: text,
	);
}

function formatFinding({ kind, text, advice, count, scene, sceneTime, machine }: Finding): string {
	const locationParts = [
		scene ?? "",
		sceneTime === undefined ? "" : `${formatDecimal(sceneTime)} s`,
		kind === "latecomer" || kind === "seek" ? "" : (machine ?? ""),
		count > 1 && (kind === "error" || kind === "warning" || kind === "fall" || kind === "heavy-frame")
			? `${count} times`
			: "",
	].filter((part) => part !== "");
	const message = `${locationParts.isEmpty() ? "" : `[${locationParts.join(", ")}] `}${text}`;
	return `- ${formatPlaceText(message)}${advice === undefined ? "" : `\n  ${formatPlaceText(advice)}`}`;
}

function formatSceneMetrics({ name, played, heaviestFrames, quotas }: SceneMetrics): string {
	const frameTexts = heaviestFrames.map(
		({ machine, sceneTime, seconds }) =>
			`${formatDecimal(seconds * 1000)} ms at ${formatDecimal(sceneTime)} s (${machine.split(" ")[0]})`,
	);
	const quotaTexts = quotas
		.filter(({ share }) => share > 0)
		.map(({ name: quota, share }) => `${quota} ${math.ceil(share * 100)}%`);
	return [
		`- ${formatPlaceText(name)}, ${formatDecimal(played)} s`,
		`  Heaviest frames: ${frameTexts.isEmpty() ? "none" : frameTexts.join(", ")}`,
		`  Share of each quota: ${quotaTexts.isEmpty() ? "0% of MemoryStore, DataStore, MessagingService and remote calls" : `${quotaTexts.join(", ")}, all others 0%`}`,
	].join("\n");
}

export function formatFindings(findings: Finding[]): string[] {
	const sections = new Map<string, Finding[]>();
	const headings: string[] = [];
	const isInHarshSection = ({ kind, isHarshOnly }: Finding): boolean =>
		isHarshOnly === true && kind !== "unsimulated";
	const orderedFindings = [
		...findings.filter(({ stopsStartup }) => stopsStartup === true),
		...findings.filter((finding) => !isInHarshSection(finding) && finding.kind !== "unsimulated"),
		...findings.filter(isInHarshSection),
		...findings.filter(({ kind, stopsStartup }) => kind === "unsimulated" && stopsStartup !== true),
	];
	for (const finding of orderedFindings) {
		const heading = isInHarshSection(finding)
			? `${HARSH_HEADING}: ${FINDING_HEADINGS[finding.kind].lower()}`
			: finding.stopsStartup === true
				? NOT_CHECKED_HEADING
				: FINDING_HEADINGS[finding.kind];
		if (!sections.has(heading)) headings.push(heading);
		sections
			.set(heading, sections.get(heading) ?? [])
			.get(heading)!
			.push(finding);
	}
	return headings.map((heading) => {
		const sectionFindings = sections.get(heading)!;
		const lines = sectionFindings.filter((_, index) => index < MAX_FINDINGS_PER_SECTION).map(formatFinding);
		if (sectionFindings.size() > MAX_FINDINGS_PER_SECTION)
			lines.push(
				`...and ${sectionFindings.size() - MAX_FINDINGS_PER_SECTION} more. --json and --report have them all.`,
			);
		return `${heading}\n${lines.join("\n")}`;
	});
}

export function formatInspection(title: string, { findings, notes, scenes }: Inspection): string {
	const placeFindings = findings.filter(({ kind }) => kind !== "unsimulated");
	const errorCount = placeFindings.filter(({ kind, isHarshOnly }) => kind === "error" && isHarshOnly !== true).size();
	const paragraphs = [`${formatPlaceText(title)}. All of it is simulated.`, ...formatFindings(findings)];
	if (!scenes.isEmpty()) paragraphs.push(`Scenes\n${scenes.map(formatSceneMetrics).join("\n")}`);
	if (!notes.isEmpty()) paragraphs.push(`Notes\n${notes.map((note) => `- ${formatPlaceText(note)}`).join("\n")}`);
	const playedText = `${formatCount(scenes.size(), "scene")} played`;
	const countsText = `${formatCount(errorCount, "error")}, ${formatCount(placeFindings.size() - errorCount, "other finding")}`;
	const uncheckedText = `${NOT_CHECKED_HEADING}. ${playedText}${errorCount === 0 ? "" : `, and the code that ran has ${countsText}`}.`;
	const isChecked = !findings.some(({ stopsStartup }) => stopsStartup === true);
	paragraphs.push(isChecked ? `${playedText}: ${countsText}.` : uncheckedText);
	return paragraphs.join("\n\n");
}
