// Tests what the replay renders.
import assert from "node:assert/strict";
import { describe } from "node:test";

import type { Page } from "playwright-core";

import { setUrlHash, waitForRender } from "./chromium.ts";
import { useBrowser } from "./pages.ts";
import { readPixel, readHue } from "./pixels.ts";

/** Just inside the corner of a 10-stud block at the origin, and outside a ball of that size. */
const CORNER_OFFSET = 0.17;

/** Returns the draw calls and the uploaded texture bytes of one seek. */
async function measureSeekCost(page: Page): Promise<{ calls: number; bytes: number }> {
	await setUrlHash(page, "second=1.5");
	const cost = await page.evaluateHandle(() => {
		const counters = { calls: 0, bytes: 0 };
		const gl = WebGL2RenderingContext.prototype as unknown as Record<string, (...args: unknown[]) => unknown>;
		for (const name of ["drawElements", "drawElementsInstanced", "drawArrays", "texSubImage2D"]) {
			const original = gl[name];
			gl[name] = function (...args) {
				const data = args.find(ArrayBuffer.isView) as Float32Array | undefined;
				if (data === undefined) counters.calls++;
				else counters.bytes += (args[4] as number) * (args[5] as number) * 4 * data.BYTES_PER_ELEMENT;
				return original.apply(this, args);
			};
		}
		return counters;
	});
	await setUrlHash(page, "second=2.5");
	return cost.jsonValue();
}

describe("the replay", () => {
	const testPage = useBrowser();

	testPage("renders shapes, colors and transparency when seeking in either direction", "gallery", async (page) => {
		const view = page.locator(".pane");
		const readHues = async (time: number): Promise<string[]> => {
			await setUrlHash(page, `second=${time}`);
			return [
				await readHue(view),
				await readHue(view, CORNER_OFFSET, CORNER_OFFSET),
				await readHue(view, -CORNER_OFFSET, CORNER_OFFSET),
			];
		};
		assert.deepEqual(await readHues(9.5), ["red", "red", "dark"], "a wedge");
		assert.deepEqual(await readHues(2.5), ["blue", "dark", "dark"], "a ball");
		assert.deepEqual(await readHues(1.5), ["red", "red", "red"], "a block");
		const [opaqueRed] = await readPixel(view);
		await setUrlHash(page, "second=3.5");
		const [transparentRed] = await readPixel(view);
		assert.ok(
			transparentRed > 40 && transparentRed < opaqueRed / 1.5,
			`The red channel is ${transparentRed} if transparent, and ${opaqueRed} if opaque.`,
		);
	});

	testPage("renders lights, beams, particles, SurfaceGuis and the sky", "gallery", async (page) => {
		const hues: Record<string, string> = {};
		for (const [caseName, time] of Object.entries({
			unlit: 4.5,
			lit: 5.5,
			beam: 6.5,
			fuse: 7,
			burst: 7.5,
			sign: 8.5,
			stored: 10.5,
		})) {
			await setUrlHash(page, `second=${time}`);
			hues[caseName] = await readHue(page.locator(".pane"));
		}
		await setUrlHash(page, "second=11.5");
		hues.noon = await readHue(page.locator(".pane"), 0.3, 0.3);
		assert.deepEqual(hues, {
			unlit: "dark",
			lit: "green",
			beam: "red",
			fuse: "dark",
			burst: "green",
			sign: "blue",
			stored: "dark",
			noon: "blue",
		});
	});

	testPage("shows two players side by side, each with their own view and caption", "difference", async (page) => {
		await setUrlHash(page, "second=3&players=101");
		await page.getByRole("button", { name: "Side by side" }).click();
		await waitForRender(page);
		const panes = await page.locator(".pane").all();
		assert.deepEqual([await readHue(panes[0]), await readHue(panes[1])], ["green", "red"]);
		assert.deepEqual(await page.locator(".caption").allTextContents(), ["Good evening", ""]);
		await page.getByLabel("Beside").selectOption("nobody");
		await waitForRender(page);
		assert.equal(await page.locator(".pane:visible").count(), 1);
	});

	testPage("overlays a letterbox and a cover, and follows the CameraSubject", "screen", async (page) => {
		const view = page.locator(".pane");
		const hues: string[] = [];
		for (const time of [0.9, 1.5, 2.5]) {
			await setUrlHash(page, `second=${time}`);
			hues.push(`${await readHue(view)} ${await readHue(view, 0, -0.45)}`);
		}
		await setUrlHash(page, "second=3.5");
		assert.deepEqual([...hues, await readHue(view)], ["red red", "red dark", "blue blue", "green"]);
	});

	testPage("moves the free camera, and switches back to the player's camera", "difference", async (page) => {
		const view = page.locator(".pane");
		await page.getByRole("button", { name: "Free camera" }).click();
		await waitForRender(page);
		assert.equal(await readHue(view), "red");
		for (let step = 0; step < 4; step++) await page.keyboard.press("d");
		await waitForRender(page);
		assert.equal(await readHue(view), "dark");
		await page.keyboard.press("c");
		await waitForRender(page);
		assert.equal(await readHue(view), "red");
	});

	testPage("shows an overview of a place without a SpawnLocation", "no-spawn", async (page) => {
		assert.equal(await readHue(page.locator(".pane")), "green");
	});

	testPage("shows name tags, and reports how many players were not recorded", "many-players", async (page) => {
		await setUrlHash(page, "second=1&camera=free");
		assert.match((await page.locator(".tag").first().textContent())!, /^Player1\d\d$/);
		assert.match(await page.locator(".replay").innerText(), /Meshes are drawn as boxes[^]*16 of the 18 players/);
	});

	testPage(
		"renders 13,000 parts in a few draw calls, and uploads only the changed texture row",
		"part-grid",
		async (page) => {
			const { calls, bytes } = await measureSeekCost(page);
			assert.ok(calls > 0 && calls < 40, `A step took ${calls} draw calls.`);
			assert.ok(bytes > 0 && bytes < 10_000, `A step sent ${bytes} bytes.`);
		},
	);
});
