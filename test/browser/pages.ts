// Provides one browser for each test file, and for each test a page that must produce no errors or requests.
import assert from "node:assert/strict";
import { after, before, it } from "node:test";

import type { Browser, Page } from "playwright-core";

import { resolveFromRoot } from "../../scripts/lib/paths.ts";
import { launchChromium, openReport } from "./chromium.ts";

type DefinePageTest = (title: string, pageName: string, test: (page: Page) => Promise<void>, width?: number) => void;

/** `pageName` selects a page that test/support/write-report-pages.ts wrote. */
export function useBrowser(hasWebGl = true): DefinePageTest {
	let browser: Browser;
	before(async () => (browser = await launchChromium(hasWebGl)));
	after(() => browser.close());
	return (title, pageName, test, width) =>
		void it(title, async () => {
			const { page, problems } = await openReport(
				browser,
				resolveFromRoot("out/scratch/report-pages", `${pageName}.html`),
				width,
			);
			try {
				await test(page);
				assert.deepEqual(problems, []);
			} finally {
				await page.close();
			}
		});
}
