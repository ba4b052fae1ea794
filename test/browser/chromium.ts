// Opens a report in Chromium, with software WebGL and without network access.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

import { type Browser, chromium, type Page } from "playwright-core";

const EXECUTABLE_NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
const OFFLINE_FLAGS = [
	"--disable-quic",
	"--no-first-run",
	"--disable-background-networking",
	"--disable-component-update",
	"--disable-sync",
];
const SOFTWARE_WEBGL_FLAGS = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"];
/** Software WebGL is slow on a busy machine. */
const TIMEOUT_MILLISECONDS = 120_000;

export interface OpenedReport {
	page: Page;
	/** Errors that the page threw or logged, and any request other than for the page itself. */
	problems: string[];
}

function findChromium(): string {
	const directories = process.env.PATH?.split(path.delimiter) ?? [];
	const candidates = directories.flatMap((directory) => EXECUTABLE_NAMES.map((name) => path.join(directory, name)));
	const executablePath = process.env.CHROMIUM || candidates.find((file) => fs.existsSync(file));
	if (executablePath === undefined)
		throw new Error("There is no Chromium on PATH. Install it, or set CHROMIUM to its path.");
	return executablePath;
}

export function launchChromium(hasWebGl = true): Promise<Browser> {
	const args = [...OFFLINE_FLAGS, ...(hasWebGl ? SOFTWARE_WEBGL_FLAGS : ["--disable-3d-apis"])];
	return chromium.launch({ executablePath: findChromium(), args });
}

/** Waits until the replay has rendered the latest state. */
export async function waitForRender(page: Page): Promise<void> {
	await page.waitForSelector('.viewer[aria-busy="false"]');
}

/** `viewState` is the URL hash without the "#". */
export async function setUrlHash(page: Page, viewState: string): Promise<void> {
	await page.evaluate((hash) => {
		history.replaceState(null, "", `#${hash}`);
		dispatchEvent(new HashChangeEvent("hashchange"));
	}, viewState);
	await waitForRender(page);
}

export async function openReport(browser: Browser, file: string, width = 640, height = 560): Promise<OpenedReport> {
	const page = await browser.newPage({ viewport: { width, height }, offline: true });
	const url = pathToFileURL(file).href;
	const problems: string[] = [];
	page.setDefaultTimeout(TIMEOUT_MILLISECONDS);
	page.on("pageerror", (error) => problems.push(String(error)));
	page.on("console", (message) => message.type() === "error" && problems.push(message.text()));
	page.on("request", (request) => request.url() !== url && problems.push(`Unexpected request: ${request.url()}`));
	await page.goto(url);
	await waitForRender(page);
	return { page, problems };
}
