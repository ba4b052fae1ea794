// Reads the data that the rehearsal embedded in the page.
import type { Replay, ReportData } from "../report/format";

function readElementText(id: string): string {
	return document.getElementById(id)?.textContent ?? "";
}

export function readReport(): ReportData {
	return JSON.parse(readElementText("report")) as ReportData;
}

export async function readReplay(): Promise<Replay> {
	const compressedData = atob(readElementText("replay"));
	const bytes = new Uint8Array(compressedData.length).map((_, index) => compressedData.charCodeAt(index));
	const jsonStream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
	return (await new Response(jsonStream).json()) as Replay;
}
