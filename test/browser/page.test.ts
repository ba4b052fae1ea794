// Tests the page around the replay: findings, controls, and text from the place.
import assert from "node:assert/strict";
import { describe } from "node:test";

import type { Page } from "playwright-core";

import { setUrlHash, waitForRender } from "./chromium.ts";
import { useBrowser } from "./pages.ts";
import { readHue } from "./pixels.ts";

const PHONE_WIDTH_PIXELS = 360;
const MARKUP_TEXT = `</script><!--<b>bold</b><img src=x>&amp;%1$&\ufffd${"w".repeat(200)}`;

const readTimeDisplay = (page: Page): Promise<string> => page.locator(".clock").innerText();

async function clickFinding(page: Page, text: string): Promise<void> {
	await page.getByText(text).click();
	await waitForRender(page);
}

describe("a finding", () => {
	const testPage = useBrowser();

	testPage(
		"seeks to its time, and highlights the one of two same-named instances that differs",
		"difference",
		async (page) => {
			await clickFinding(page, "The lamp differs.");
			assert.equal(await readTimeDisplay(page), "0:03.0");
			const highlights = await page.locator(".marker").all();
			assert.deepEqual([await readHue(highlights[0]), await readHue(highlights[1])], ["green", "red"]);
			await page.keyboard.press("Escape");
			await waitForRender(page);
			assert.equal(await page.locator(".marker:visible").count(), 0);
		},
	);

	testPage(
		"moves the camera to an off-screen instance, and highlights where it is missing",
		"difference",
		async (page) => {
			await clickFinding(page, "The balloon is missing.");
			const highlights = await page.locator(".marker").all();
			assert.deepEqual([await readHue(highlights[0]), await readHue(highlights[1])], ["blue", "dark"]);
			assert.deepEqual(await page.locator(".marker").allInnerTexts(), ["Balloon", "Balloon is missing"]);
		},
	);

	testPage("highlights the part that contains its script", "difference", async (page) => {
		await clickFinding(page, "The balloon threw.");
		assert.equal(await readHue(page.locator(".marker")), "blue");
	});

	testPage("from the command shows the latecomer beside the reference player", "faulty", async (page) => {
		await page.locator(".finding.latecomer", { hasText: "Color" }).click();
		await waitForRender(page);
		const highlights = await page.locator(".marker").all();
		assert.deepEqual([await readHue(highlights[0]), await readHue(highlights[1])], ["green", "red"]);
		assert.match(await page.locator(".timeline").innerText(), /Act/);
	});

	testPage(
		"shows a difference that is newer than the last tick, and reports a target without a position",
		"difference",
		async (page) => {
			await clickFinding(page, "It differs between two ticks.");
			const panes = await page.locator(".pane").all();
			assert.deepEqual([await readHue(panes[0]), await readHue(panes[1])], ["green", "red"]);
			await clickFinding(page, "It threw.");
			assert.equal(await readTimeDisplay(page), "0:06.0");
			assert.match(await page.locator(".viewer").innerText(), /ServerScriptService.Main has no world position/);
		},
	);
});

describe("the page", () => {
	const testPage = useBrowser();

	testPage("seeks with the seek bar, the keyboard and the timeline", "difference", async (page) => {
		await page.getByLabel("Time", { exact: true }).fill("12");
		const times = [await readTimeDisplay(page)];
		for (const key of ["ArrowRight", "Shift+ArrowLeft", ".", "End", "Home"]) {
			await page.keyboard.press(key);
			times.push(await readTimeDisplay(page));
		}
		assert.deepEqual(times, ["0:12.0", "0:13.0", "0:03.0", "0:03.1", "0:30.0", "0:00.0"]);
		await page.locator(".row", { hasText: "Player102" }).locator(".track").click();
		await waitForRender(page);
		assert.match(await readTimeDisplay(page), /^0:1(4\.9|5\.0)$/);
		assert.match(await page.locator(".badge").innerText(), /^Player102 · Server 1/);
	});

	testPage("plays to the end, and stops there", "difference", async (page) => {
		await setUrlHash(page, "second=29");
		await page.keyboard.press("Space");
		await page.getByText("0:30.0").waitFor();
		assert.equal(await page.locator(".play").getAttribute("aria-label"), "Play");
	});

	testPage(
		"renders names and messages as plain text, tolerates NaN, and fits a phone screen",
		"markup",
		async (page) => {
			await setUrlHash(page, "second=1&players=101");
			assert.equal(await readHue(page.locator(".pane")), "red");
			await setUrlHash(page, "second=2&players=101");
			for (const selector of ["h1", ".finding .text", ".advice", ".caption", "option[value='102']"])
				assert.equal(await page.locator(selector).first().textContent(), MARKUP_TEXT, selector);
			assert.equal(await page.locator("b, img").count(), 0);
			await page.locator(".finding").click();
			await waitForRender(page);
			assert.equal(await page.locator(".marker .label").textContent(), MARKUP_TEXT);
			assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE_WIDTH_PIXELS);
		},
		PHONE_WIDTH_PIXELS,
	);

	testPage("shows the findings of a rehearsal without players", "no-players", async (page) => {
		assert.match(await page.locator("main").innerText(), /There is no replay[^]*The place did not start/);
	});
});

describe("without WebGL", () => {
	useBrowser(false)("the findings and the timeline still show", "difference", async (page) => {
		assert.match(await page.locator(".viewer").innerText(), /needs WebGL 2/);
		assert.equal(await page.locator(".finding:visible").count(), 6);
		assert.deepEqual(await page.locator(".rows .name").allInnerTexts(), ["Server 1", "Player101", "Player102"]);
		await clickFinding(page, "The lamp differs.");
		assert.equal(await readTimeDisplay(page), "0:03.0");
	});
});
