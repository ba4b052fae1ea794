// Pads are parts that players walk onto to teleport together. This feature also maps a touched part to its player.
import { RunService } from "@rbxts/services";
import { t } from "@rbxts/t";

import { checkOptions, OptionRules } from "../../core/options";
import { startOnClients } from "../../net/client-features";
import { checkPlayer, rejectColonCall, requireServerCall, throwInvalidArgument } from "../../core/errors";
import { lazyImport, createLazySignal } from "../../core/lazy";
import type { Outcome } from "../../core/outcome";
import type { RemoteRefusal } from "../../net/remotes";
import type { ReadonlySignal } from "../../core/signal";
import type { TeleportOutcome } from "../teleports";
import type { PadService } from "./server/pad-service";
import { leaveRemote } from "./player-state";
import { connectTouchHandler, findPlayerFromPart, TouchHandler } from "./touch";
import type { PadLeaveReason, PadRefusal, PadsOptions, PadStatus, TouchOptions } from "./types";

export type * from "./types";

const OPTION_RULES: OptionRules<PadsOptions> = {
	canJoin: [t.callback, "a function that takes a player and a pad, and returns a boolean"],
	showsPanel: [t.boolean, "true or false"],
};

const loadPadService = lazyImport(() => import("./server/pad-service"));
const loadSettings = lazyImport(() => import("./server/settings"));
let padService: PadService | undefined;

function checkCall(functionName: string, firstArgument: unknown): string {
	requireServerCall(firstArgument, Pads, `Pads.${functionName}`);
	return `Pads.${functionName}`;
}

/** Walk-in queues. Server-only, except for `leave`, `getPlayerFromPart` and `onTouch`. */
export const Pads = {
	/**
	 * Server. Runs a pad for every part that has, or later gets, the tag ShowrunnerPad. Does not yield.
	 * @param options Applies to all pads. A later call replaces the options.
	 * @example
	 * local pad = Instance.new("Part")
	 * pad.Anchored, pad.Position, pad.Parent = true, Vector3.new(40, 0, 0), workspace
	 * pad:AddTag("ShowrunnerPad")
	 * Showrunner.Pads.start({ showsPanel = true })
	 */
	start: (options?: PadsOptions): void => {
		const checkedOptions = checkOptions(options, OPTION_RULES, checkCall("start", options));
		if (padService !== undefined) {
			padService.options = checkedOptions;
			return;
		}
		padService = new (loadPadService().PadService)(checkedOptions);
		padService.start();
		loadSettings().warnAboutMisspelledTags();
		startOnClients("Pads");
	},

	/**
	 * Server. Returns the pad on which a player has a seat. Does not yield.
	 * @param player The player to look up.
	 * @returns The pad's part, or nil.
	 * @example
	 * local pad = Showrunner.Pads.getPadOf(player)
	 * print(pad and pad.Name)
	 */
	getPadOf: (player: Player): BasePart | undefined => {
		checkPlayer(player, checkCall("getPadOf", player));
		return padService?.getSeatedPad(player);
	},

	/**
	 * Server. Returns a pad's phase, seated players and departure time. Does not yield.
	 * @param pad The pad's part.
	 * @returns The status, or nil if the part is not a running pad.
	 * @example
	 * for _, pad in game:GetService("CollectionService"):GetTagged("ShowrunnerPad") do
	 *     local status = Showrunner.Pads.getStatus(pad)
	 *     print(pad.Name, status and status.phase)
	 * end
	 */
	getStatus: (pad: BasePart): PadStatus | undefined => {
		checkCall("getStatus", pad);
		if (!typeIs(pad, "Instance")) throwInvalidArgument("The pad of Pads.getStatus", "a BasePart", pad);
		return padService?.pads.get(pad)?.getStatus();
	},

	/**
	 * Both sides. Removes a player and their party from their pad, as the Leave button does. Yields on a client.
	 * @param player The player to remove. Required on the server, and ignored on a client.
	 * @returns A success, or a failure reason such as "NotOnPad".
	 * @example
	 * print(Showrunner.Pads.leave(player).ok)
	 */
	leave: (
		player?: Player,
	): Outcome<
		/** The player has no seat on a pad. */
		"NotOnPad" | RemoteRefusal
	> => {
		rejectColonCall(player, Pads, "Pads.leave");
		if (!RunService.IsServer()) return leaveRemote.call(undefined);
		const checkedPlayer = checkPlayer(player, "Pads.leave");
		return padService?.leavePad(checkedPlayer) ?? { ok: false, reason: "NotOnPad" };
	},

	/**
	 * Both sides. Returns the player whose character contains a part at any depth, such as a limb, an accessory or an
	 * equipped tool. Does not yield.
	 * @param part The part to look up, or nil.
	 * @returns The player, or nil.
	 * @example
	 * local rootPart = player.Character and player.Character.PrimaryPart
	 * print(Showrunner.Pads.getPlayerFromPart(rootPart))
	 */
	getPlayerFromPart: (part: Instance | undefined): Player | undefined => {
		rejectColonCall(part, Pads, "Pads.getPlayerFromPart");
		if (part !== undefined && !typeIs(part, "Instance"))
			throwInvalidArgument("The part of Pads.getPlayerFromPart", "a BasePart or nil", part);
		return findPlayerFromPart(part);
	},

	/**
	 * Both sides. Calls a handler when a player with a living character touches a part. Does not yield.
	 * @param part The part to watch.
	 * @param handler Receives the player, and the part of their character that made the contact.
	 * @param options Limits how often the handler is called for each player.
	 * @returns A function that disconnects the handler.
	 * @example
	 * local coin = Instance.new("Part")
	 * coin.Parent = workspace
	 * Showrunner.Pads.onTouch(coin, function(finder) print(finder.Name) end, { once = true })
	 */
	onTouch: (part: BasePart, handler: TouchHandler, options?: TouchOptions): (() => void) => {
		rejectColonCall(part, Pads, "Pads.onTouch");
		return connectTouchHandler(part, handler, options);
	},

	/**
	 * Server. Fires when a player gets a seat.
	 * @example
	 * Showrunner.Pads.onJoined:Connect(function(seatedPlayer, pad) print(seatedPlayer.Name, pad.Name) end)
	 */
	onJoined: createLazySignal(() => loadPadService().padEvents.joined) as ReadonlySignal<
		[player: Player, pad: BasePart]
	>,
	/**
	 * Server. Fires when a player loses their seat, other than by the pad's departure.
	 * @example
	 * Showrunner.Pads.onLeft:Connect(function(leavingPlayer, pad, reason) print(leavingPlayer.Name, reason) end)
	 */
	onLeft: createLazySignal(() => loadPadService().padEvents.left) as ReadonlySignal<
		[player: Player, pad: BasePart, reason: PadLeaveReason]
	>,
	/**
	 * Server. Fires when a player stands on a pad and gets no seat. They are seated as soon as the reason no longer
	 * applies.
	 * @example
	 * Showrunner.Pads.onRefused:Connect(function(waitingPlayer, pad, reason) print(waitingPlayer.Name, reason) end)
	 */
	onRefused: createLazySignal(() => loadPadService().padEvents.refused) as ReadonlySignal<
		[player: Player, pad: BasePart, reason: PadRefusal]
	>,
	/**
	 * Server. Fires when a pad's teleport has finished, with the outcome of each player.
	 * @example
	 * Showrunner.Pads.onDeparted:Connect(function(pad, outcomes)
	 *     for sentPlayer, outcome in outcomes do print(sentPlayer.Name, outcome.ok) end
	 * end)
	 */
	onDeparted: createLazySignal(() => loadPadService().padEvents.departed) as ReadonlySignal<
		[pad: BasePart, outcomes: Map<Player, TeleportOutcome>]
	>,
};
