// Writes the report: one HTML page with a rehearsal's findings, timeline and replay. The page's code is in ../page.
import type { Finding, SceneMetrics } from "../inspection/finding";
import type { Universe } from "../simulator/api/universe";
import { encodeBase64 } from "../simulator/host/base64";
import { throwError } from "../simulator/host/errors";
import { encodeJson } from "../simulator/host/json";
import { fs, host, serde } from "../simulator/host/lune";
import type { ReportData } from "./format";
import { Recording } from "./recording";
import { SAFE_JSON_FORMAT } from "./safe-json";

export type { Recording };

export interface ReportContents {
	title: string;
	findings: Finding[];
	scenes: SceneMetrics[];
	recording: Recording;
}

const TEMPLATE_PATH = "out/page/page.html";
const DATA_PLACEHOLDER = "<!--data-->";
/** Higher levels take several times as long, and save only 5%. */
const COMPRESSION_LEVEL = 6;

/** Must be called before any server starts. `shouldRecordPlayer` selects the clients to record. */
export function startRecording(universe: Universe, shouldRecordPlayer?: (userId: number) => boolean): Recording {
	return new Recording(universe, shouldRecordPlayer);
}

/** Ends the recording, and writes the page. */
export function writeReport(path: string, { title, findings, scenes, recording }: ReportContents): void {
	const templatePath = `${host.root}/${TEMPLATE_PATH}`;
	if (!fs.isFile(templatePath))
		throwError(
			`The report template ${templatePath} is missing. In a checkout, run npm run build. Otherwise reinstall the package.`,
		);
	const { replay, omissions } = recording.finish();
	const { context } = recording.universe;
	const servers = recording.timeline.servers;
	const data: ReportData = { title, duration: context.time, findings, scenes, servers, omissions };
	const encodedReplay = encodeBase64(serde.compress("zlib", replay, COMPRESSION_LEVEL));

	const [htmlBeforeData, htmlAfterData] = fs.readFile(templatePath).split(DATA_PLACEHOLDER);
	const page = [
		htmlBeforeData,
		`<script id="report" type="application/json">${encodeJson(data, SAFE_JSON_FORMAT)}</script>\n`,
		`<script id="replay" type="text/plain">${encodedReplay}</script>`,
		htmlAfterData,
	].join("");
	fs.writeFile(path, page);
}
