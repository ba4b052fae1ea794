// Tracks which panels are expanded. A small screen fits only one, so each panel can collapse when the other expands.
import { createSignal } from "../core/signal";

type PanelName = "SeekBar" | "Console";

const expandedPanels = new Set<PanelName>();
const expansionChanged = createSignal<[PanelName]>();

export function isPanelExpanded(panel: PanelName): boolean {
	return expandedPanels.has(panel);
}

export function setPanelExpanded(panel: PanelName, isExpanded: boolean): void {
	if (isExpanded === expandedPanels.has(panel)) return;
	if (isExpanded) expandedPanels.add(panel);
	else expandedPanels.delete(panel);
	expansionChanged.Fire(panel);
}

/** Returns a function that unsubscribes `listener`. */
export function onPanelExpandedChanged(panel: PanelName, listener: () => void): () => void {
	const connection = expansionChanged.Connect((name) => name === panel && listener());
	return () => connection.Disconnect();
}
