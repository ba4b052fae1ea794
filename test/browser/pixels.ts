// Reads pixel colors from a screenshot of an element.
import type { Locator } from "playwright-core";

export type Rgb = [red: number, green: number, blue: number];

/** `x` and `y` are offsets from the center, as fractions of the element's height. Positive `y` is up. */
export async function readPixel(view: Locator, x = 0, y = 0): Promise<Rgb> {
	const screenshotBytes = [...(await view.screenshot())];
	return view.page().evaluate(
		async ([bytes, offsetX, offsetY]) => {
			const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
			const context = new OffscreenCanvas(image.width, image.height).getContext("2d")!;
			context.drawImage(image, 0, 0);
			const [left, top] = [image.width / 2 + offsetX * image.height, (0.5 - offsetY) * image.height];
			return [...context.getImageData(left, top, 1, 1).data.slice(0, 3)] as Rgb;
		},
		[screenshotBytes, x, y] as const,
	);
}

/** Returns "red", "green" or "blue" if one channel dominates, "dark" if none is bright, and otherwise "pale". */
export async function readHue(view: Locator, x = 0, y = 0): Promise<string> {
	const color = await readPixel(view, x, y);
	const [minChannel, , maxChannel] = [...color].sort((a, b) => a - b);
	if (maxChannel < 130) return "dark";
	return maxChannel - minChannel < 60 ? "pale" : ["red", "green", "blue"][color.indexOf(maxChannel)];
}
