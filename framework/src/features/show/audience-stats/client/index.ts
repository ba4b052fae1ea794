// Sends this client's report whenever the server collects audience statistics. It is loaded at the first collection.
import { ReplicatedStorage } from "@rbxts/services";

import { failedAssets } from "../../../../media/preload";
import { REMOTES_FOLDER } from "../../../../net/remotes";
import { getWorstSoundState } from "../../../../media/media-sync";
import {
	isAssetUri,
	MAX_FAULT_COUNT,
	getRecentErrors,
	REPORT_REMOTE_NAME,
	reportRemote,
	ROUND_ATTRIBUTE,
} from "../client-report";

export function watchStatsRequests(): void {
	const remote = ReplicatedStorage.WaitForChild(REMOTES_FOLDER, math.huge)!.WaitForChild(
		REPORT_REMOTE_NAME,
		math.huge,
	)!;
	const sendReport = (): void => {
		const round = remote.GetAttribute(ROUND_ATTRIBUTE) as number | undefined;
		if (round === undefined) return;
		// Sorted, so that clients with more failures than the limit all report the same ones.
		const assets = [...failedAssets]
			.filter(isAssetUri)
			.sort()
			.filter((_, index) => index < MAX_FAULT_COUNT);
		reportRemote.call({ round, sound: getWorstSoundState(), assets, errors: getRecentErrors() });
	};
	remote.GetAttributeChangedSignal(ROUND_ATTRIBUTE).Connect(sendReport);
	sendReport();
}
