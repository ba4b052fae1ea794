// The only module that calls MessagingService.
import { HttpService, MessagingService } from "@rbxts/services";

import type { RequestOptions, RequestOutcome } from "../../../cloud/request-queue/options";
import { createPlayerScaledLimit } from "../../../cloud/service-queues";
import { RequestQueue } from "../../../cloud/request-queue";
import { logFallback, isStudioAccessError, isUnpublishedStudio } from "../../../cloud/studio-fallback";
import type { SenderInfo } from "./batch";

const SENDER_ID_LENGTH = 12;

// A retry may duplicate a packet that was in fact published. Receivers discard duplicates.
const publishQueue = new RequestQueue({
	name: "Showrunner's publish queue",
	limit: createPlayerScaledLimit(500, 200),
	concurrency: 32,
	maxBacklog: 5000,
	retryDelay: 0.5,
	timeout: 20,
});
const subscribeQueue = new RequestQueue({ name: "Showrunner's subscribe queue", limit: 120, onError: "fail" });

let senderInfo: SenderInfo | undefined;
let wasAccessDenied = false;

export function getSenderInfo(): SenderInfo {
	senderInfo ??= {
		placeId: game.PlaceId,
		jobId: game.JobId,
		senderId: HttpService.GenerateGUID(false).sub(-SENDER_ID_LENGTH),
	};
	return senderInfo;
}

/** Returns whether this is Studio without access to MessagingService, where messages reach only this server. */
export function isMessagingOffline(): boolean {
	if (!wasAccessDenied && !isUnpublishedStudio()) return false;
	logFallback("Studio has no access to MessagingService, so messages reach this server only.");
	return true;
}

function callService(queue: RequestQueue, request: () => void, options?: RequestOptions): RequestOutcome<void> {
	return queue.call(() => {
		const [succeeded, thrown] = pcall(request);
		if (succeeded) return;
		wasAccessDenied ||= isStudioAccessError(thrown);
		if (!isMessagingOffline()) error(thrown, 0);
	}, options);
}

/** Yields. */
export function publishPacket(
	channelName: string,
	packet: string | object,
	options?: RequestOptions,
): RequestOutcome<void> {
	return callService(publishQueue, () => MessagingService.PublishAsync(channelName, packet), options);
}

/** Yields. `onConnected` may be called even after the request has timed out. */
export function subscribeChannel(
	channelName: string,
	onMessage: (data: unknown, sentAt: number) => void,
	onConnected: (connection: RBXScriptConnection) => void,
): RequestOutcome<void> {
	return callService(subscribeQueue, () =>
		onConnected(MessagingService.SubscribeAsync(channelName, ({ Data, Sent }) => onMessage(Data, Sent))),
	);
}
