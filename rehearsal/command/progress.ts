// Prints the progress of a long run at intervals. A run shorter than one interval prints nothing.
import { stdio } from "../simulator/host/lune";
import { formatPlaceText } from "./terminal-output";

/** `intervalSeconds` is in wall-clock time. */
export function createProgressLogger(intervalSeconds: number): (progressText: string) => void {
	let lastPrintTime = os.clock();
	return (progressText) => {
		if (os.clock() - lastPrintTime < intervalSeconds) return;
		lastPrintTime = os.clock();
		stdio.ewrite(`Rehearsing: ${formatPlaceText(progressText)}\n`);
	};
}
