// Drives the built demo place through its players' screens.
import { Universe } from "../../rehearsal/simulator/api/universe";
import type { Server, SimulatedPlayer } from "../../rehearsal/simulator/api/types";
import type { Switches } from "../../rehearsal/simulator/runtime/settings";
import { expectDeepEqual, expectContains } from "./assertions";
import { DOCUMENTED_SWITCHES, Probe } from "./probe";

/** The user id of the place's owner, who has staff permissions. */
export const OWNER_USER_ID = 101;

export class DemoDriver {
	readonly universe: Universe;
	readonly hub: Server;

	constructor(switches?: Partial<Switches>, isStudio = false) {
		this.universe = new Universe({ switches: { ...DOCUMENTED_SWITCHES, ...switches } });
		this.universe.addPlace(1, "build/demo-place.rbxl", { creatorId: OWNER_USER_ID });
		this.hub = this.universe.startServer(1, { studio: isStudio });
	}

	/** Joins the server, and presses Play. */
	joinAndPlay(userId: number, server = this.hub, name?: string): SimulatedPlayer {
		const player = server.join(userId, { name, frameRate: 30 });
		this.universe.advance(0.5);
		this.pressButton(player, "Play");
		return player;
	}

	pressButton(player: SimulatedPlayer, text: string, nearbyText?: string): void {
		player.press(text, nearbyText);
		this.universe.advance(0.5);
	}

	/** Runs a command from the console's first tab and confirms it, which takes two simulated seconds. */
	runConsoleCommand(player: SimulatedPlayer, command: string, confirmLabel: string): void {
		for (const text of ["Console", command, confirmLabel, "Close"]) this.pressButton(player, text);
	}

	/** Moves the character onto one of the hub's attractions, or onto "Spawn". */
	moveCharacter(player: SimulatedPlayer, destinationName: string): void {
		new Probe(player.server!).get(
			`local player, to = ...; player.Character:PivotTo(CFrame.new(workspace.Hub:FindFirstChild(to, true).Position + Vector3.yAxis * 3))`,
			player.instance!,
			destinationName,
		);
		this.universe.advance(0.5);
	}

	/** Advances until `text` is on the player's screen, and fails after `timeoutSeconds`. */
	waitForText(player: SimulatedPlayer, text: string, timeoutSeconds = 0): void {
		const readScreen = (): string => (player.server && player.game!.IsLoaded() ? player.read().join(" | ") : "");
		for (
			let elapsedSeconds = 0;
			elapsedSeconds < timeoutSeconds && readScreen().find(text, 1, true)[0] === undefined;
			elapsedSeconds += 0.25
		)
			this.universe.advance(0.25);
		expectContains(readScreen(), text);
	}

	/** Returns the player's scene and playback position, such as "Opening 3.00". */
	getSceneStatus(player: SimulatedPlayer): string {
		return new Probe(player).get(
			`local status = require(game.ReplicatedStorage.Showrunner).Sequencer.getStatus()
			return status and string.format("%s %.2f", status.scene, status.time) or "nothing"`,
		);
	}

	expectNoErrorsOrWarnings(): void {
		expectDeepEqual([...this.universe.errors, ...this.universe.warnings], []);
	}
}

export function getPlayerGui(player: SimulatedPlayer): Instance {
	return player.game!.GetService("Players").LocalPlayer.FindFirstChild("PlayerGui")!;
}
