// Shows a clone of the server's start screen while the local player is waiting to enter.
import { Players, ReplicatedStorage } from "@rbxts/services";

import { waitForCount } from "../../../../net/replication-wait";
import { findPlayButton, entryRemote, DESCENDANT_COUNT_ATTRIBUTE, TEMPLATE_NAME, waitingField } from "../shared";

/** The template counts as replicated after this long without a new descendant. A script in it may have removed some. */
const REPLICATION_IDLE_TIMEOUT_SECONDS = 5;

/** Starts showing and hiding the start screen according to the local player's attribute. Yields. */
export function syncStartScreen(): void {
	const template = ReplicatedStorage.WaitForChild(TEMPLATE_NAME, math.huge)!;
	const getExpectedCount = (): number =>
		(template.GetAttribute(DESCENDANT_COUNT_ATTRIBUTE) as number | undefined) ?? math.huge;
	waitForCount(() => template.GetDescendants().size(), getExpectedCount, REPLICATION_IDLE_TIMEOUT_SECONDS);
	const player = Players.LocalPlayer;
	const playerGui = player.WaitForChild("PlayerGui");
	let screen: Instance | undefined;
	const updateScreen = (): void => {
		screen?.Destroy();
		// The server sets Archivable to false, to keep the template out of a saved place.
		template.Archivable = true;
		const isWaiting = waitingField.read(player) === true;
		// A screen without its Play button would block the player permanently.
		screen = isWaiting && findPlayButton(template) !== undefined ? template.Clone() : undefined;
		if (screen === undefined) return;
		findPlayButton(screen)!.Activated.Connect(() => entryRemote.call(undefined));
		screen.Parent = playerGui;
	};
	waitingField.watch(player, updateScreen);
	if (findPlayButton(template) === undefined) template.DescendantAdded.Connect(() => screen ?? updateScreen());
	updateScreen();
}
