// These specs run on the server of a published place, and use unique topics.
import { waitUntil } from "../../self-check/probes/probe";
import { TemporaryStores } from "../../self-check/probes/temporary-stores";
import { expectDeepEqual, expectError, expectNear } from "../../support/assertions";

export = () => {
	const messaging = game.GetService("MessagingService");

	it("accepts a 950-byte message, and rejects 1,100 bytes or an 81-character topic", () => {
		const { name } = new TemporaryStores();
		messaging.PublishAsync(name, "x".rep(950));
		expectError(() => messaging.PublishAsync(name, "x".rep(1100)));
		expectError(() => messaging.PublishAsync("t".rep(81), ""));
	});

	// The ownMessages switch determines whether a server receives its own messages.
	it("delivers a message, if at all, with its data unchanged and its send time", () => {
		const { name } = new TemporaryStores();
		const sent = { id: 9_007_199_254_740_991, text: "né \u{1F3B5}" };
		const received: Array<{ Data: unknown; Sent: number }> = [];
		const subscription = messaging.SubscribeAsync(name, (message) => received.push(message));
		const sentAt = os.time();
		messaging.PublishAsync(name, sent);
		waitUntil(() => !received.isEmpty(), 5);
		subscription.Disconnect();
		for (const { Data, Sent } of received) {
			expectDeepEqual(Data, sent);
			expectNear(Sent, sentAt, 5);
		}
	});
};
