import type { ReportData } from "../../report/format";
import { createDiv, createElement, createSpan } from "../dom";
import { getClientLanes } from "../lanes";
import { formatTime, formatCount } from "../formatting";

export function createHeader({ title, duration, servers, findings }: ReportData): HTMLElement {
	const playerCount = new Set(getClientLanes(servers).map(({ userId }) => userId)).size;
	const placeFindings = findings.filter(({ kind }) => kind !== "unsimulated");
	const errorCount = placeFindings.filter(({ kind }) => kind === "error").length;
	const otherFindingCount = placeFindings.length - errorCount;
	const isChecked = !findings.some(({ stopsStartup }) => stopsStartup === true);
	const summaryParts = [
		formatTime(duration),
		formatCount(servers.length, "server"),
		formatCount(playerCount, "player"),
	];
	return createElement(
		"header",
		{},
		createDiv(
			"heading",
			createSpan("brand", "Showrunner rehearsal"),
			createElement("h1", {}, title),
			createElement("p", {}, `Simulated · ${summaryParts.join(" · ")}`),
		),
		createDiv(
			"status-summary",
			!isChecked && createSpan("chip status-warning", "Not checked"),
			errorCount > 0
				? createSpan("chip status-error", formatCount(errorCount, "error"))
				: isChecked && createSpan("chip status-success", findings.length === 0 ? "No findings" : "No errors"),
			otherFindingCount > 0 &&
				createSpan(
					"chip status-warning",
					formatCount(otherFindingCount, errorCount > 0 ? "other finding" : "finding"),
				),
		),
	);
}
