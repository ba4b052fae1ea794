// A timeline's screen overlays: the vignette, the letterbox and the cover, in the framework's order and sizes.
import { createDiv } from "../dom";
import type { ReplayInstance } from "../replay/replay-instance";

const LAYER_NAMES = ["Vignette", "Letterbox", "Cover"];

export class ScreenLayers {
	private readonly layers = LAYER_NAMES.map((name) => createDiv(name.toLowerCase()));
	readonly root = createDiv("pane-overlay layers", ...this.layers);

	/** Hides all layers if `dataModel` is undefined. */
	show(dataModel: ReplayInstance | undefined): void {
		this.layers.forEach((layer, index) => {
			layer.style.color = dataModel?.getString(LAYER_NAMES[index]) ?? "";
			layer.hidden = layer.style.color === "";
		});
	}
}
