// The findings panel, grouped by kind. Clicking a finding that has a time seeks the replay to it.
import { type Finding, FINDING_HEADINGS, NOT_CHECKED_HEADING } from "../../inspection/finding";
import { createDiv, createElement, createPanel, createSpan } from "../dom";
import type { ViewStore } from "../view-store";
import { formatTime } from "../formatting";

const INITIAL_FINDING_COUNT = 20;

function getDetailLabels({ scene, sceneTime, machine, count, isHarshOnly }: Finding): string[] {
	return [
		scene !== undefined && (sceneTime === undefined ? scene : `${scene} at ${sceneTime.toFixed(1)} s`),
		machine,
		count > 1 && `${count.toLocaleString("en")} times`,
		isHarshOnly === true && "only with --harsh",
	].filter((label) => typeof label === "string");
}

/** Lets a long instance path wrap after any of its dots. */
function insertWordBreaks(text: string): Array<string | HTMLElement> {
	return text.split(/(?<=\.)(?=[A-Z])/).flatMap((segment) => [segment, createElement("wbr")]);
}

function createCard(finding: Finding, store: ViewStore, replayPanel: HTMLElement): HTMLElement {
	const { kind, text, advice, time, expected, actual } = finding;
	const details = createDiv("detail-labels", ...getDetailLabels(finding).map((label) => createSpan("", label)));
	const card = createElement(
		"li",
		{ className: `finding ${kind}` },
		createElement("p", { className: "text" }, ...insertWordBreaks(text)),
		expected !== undefined &&
			actual !== undefined &&
			createElement(
				"dl",
				{},
				createElement("dt", {}, kind === "leftover" ? "Before" : "On time"),
				createElement("dd", {}, expected),
				createElement(
					"dt",
					{},
					kind === "seek" ? "After a seek" : kind === "latecomer" ? "Latecomer" : "After",
				),
				createElement("dd", {}, actual),
			),
		advice !== undefined && createElement("p", { className: "advice" }, advice),
		details,
	);
	if (time === undefined) return card;

	details.prepend(createElement("button", { className: "seek-button" }, `Go to ${formatTime(time, true)}`));
	card.classList.add("timed");
	card.onclick = () => {
		store.showFinding(finding);
		replayPanel.scrollIntoView({ block: "nearest" });
	};
	store.subscribe((state) => card.classList.toggle("selected", state.finding === finding));
	return card;
}

function createGroup(heading: string, findings: Finding[], toCard: (finding: Finding) => HTMLElement): HTMLElement {
	const list = createElement("ul", {}, ...findings.slice(0, INITIAL_FINDING_COUNT).map(toCard));
	const hiddenFindings = findings.slice(INITIAL_FINDING_COUNT);
	const showMoreButton = createElement("button", { className: "more" }, `Show ${hiddenFindings.length} more`);
	showMoreButton.onclick = () => {
		for (const finding of hiddenFindings) list.append(toCard(finding));
		showMoreButton.remove();
	};
	const summary = createElement("summary", {}, heading, createSpan("count", String(findings.length)));
	return createElement("details", { open: true }, summary, list, hiddenFindings.length > 0 && showMoreButton);
}

export function createFindingsPanel(store: ViewStore, replayPanel: HTMLElement): HTMLElement {
	const { findings } = store.report;
	const groups = [NOT_CHECKED_HEADING, ...Object.values(FINDING_HEADINGS)].flatMap((heading) => {
		const groupFindings = findings.filter(
			({ kind, stopsStartup }) =>
				heading === (stopsStartup === true ? NOT_CHECKED_HEADING : FINDING_HEADINGS[kind]),
		);
		return groupFindings.length === 0
			? []
			: [createGroup(heading, groupFindings, (finding) => createCard(finding, store, replayPanel))];
	});
	const emptyMessage = createElement("p", { className: "no-findings" }, "The rehearsal found no problems.");
	return createPanel("findings", "Findings", groups.length === 0 && emptyMessage, ...groups);
}
