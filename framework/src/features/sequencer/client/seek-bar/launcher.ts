// Asks the server whether this player may use the seek bar. Its UI, Roact and Flipper load only if access is granted.
import type { SceneStatus } from "../../types";
import { SEEK_BAR_REVISION_ATTRIBUTE } from "../../names";
import { seekBarAccessRemote } from "../../remotes";
import type { MountedSeekBar } from "./mount";

const RETRY_DELAY_SECONDS = 1;

export function watchSeekBarAccess(stateRoot: Instance, readStatus: () => SceneStatus | undefined): void {
	let seekBar: MountedSeekBar | undefined;
	let isRequesting = false;
	let isStale = false;

	function requestAccess(): void {
		const outcome =
			stateRoot.GetAttribute(SEEK_BAR_REVISION_ATTRIBUTE) === undefined
				? undefined
				: seekBarAccessRemote.call(undefined);
		if (outcome?.ok === true) {
			seekBar ??= import("./mount").expect().mountSeekBar({ readStatus, refreshAccess });
			seekBar.setScenes(outcome.scenes);
		} else if (outcome?.reason === "TooFast") {
			isStale = true;
			task.wait(RETRY_DELAY_SECONDS);
		} else {
			seekBar?.unmount();
			seekBar = undefined;
		}
	}

	function refreshAccess(): void {
		isStale = true;
		if (isRequesting) return;
		isRequesting = true;
		task.spawn(() => {
			try {
				while (isStale) {
					isStale = false;
					requestAccess();
				}
			} finally {
				isRequesting = false;
			}
		});
	}

	stateRoot.GetAttributeChangedSignal(SEEK_BAR_REVISION_ATTRIBUTE).Connect(refreshAccess);
	refreshAccess();
}
