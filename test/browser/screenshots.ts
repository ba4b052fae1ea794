// Takes screenshots of a report, to review a show or to update the README's image.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";

import { runMain } from "../../cli/process.ts";
import { setUrlHash, launchChromium, openReport } from "./chromium.ts";

const USAGE = `Usage: node test/browser/screenshots.ts REPORT.html PICTURE.png|jpg SECOND... [options]
  --players 101,108   the players to show   --width 700   the window width
  --page              captures the whole window instead of the replay only
Several times produce a contact sheet with three images per row.`;
const COLUMN_COUNT = 3;

runMain(async () => {
	const { values, positionals } = parseArgs({
		allowPositionals: true,
		options: { players: { type: "string" }, width: { type: "string" }, page: { type: "boolean" } },
	});
	const [reportPath, outputPath, ...times] = positionals;
	if (times.length === 0) throw new Error(USAGE);
	if (!fs.existsSync(reportPath)) throw new Error(`There is no file ${reportPath}.`);
	const width = Number(values.width ?? 700);

	const browser = await launchChromium();
	try {
		const { page, problems } = await openReport(browser, path.resolve(reportPath), width, 900);
		const images: string[] = [];
		for (const time of times) {
			await setUrlHash(page, `second=${time}&players=${values.players ?? ""}`);
			const screenshot = await (values.page === true ? page : page.locator(".screen")).screenshot();
			images.push(`<img src="data:image/png;base64,${screenshot.toString("base64")}">`);
		}
		const contactSheet = await browser.newPage();
		const grid = `display: inline-grid; gap: 2px; grid-template-columns: repeat(${Math.min(images.length, COLUMN_COUNT)}, auto)`;
		await contactSheet.setContent(`<main style="${grid}">${images.join("")}</main>`);
		await contactSheet.locator("main").screenshot({ path: outputPath });
		for (const problem of problems) console.error(problem);
		return problems.length === 0 ? 0 : 1;
	} finally {
		await browser.close();
	}
});
