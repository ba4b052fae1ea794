// One player's entry state: held without a character, then spawned, and respawned as the engine would do.
import { Players } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { pollUntil } from "../../../../core/clock";
import { spawnDetached } from "../../../../core/spawn-detached";
import { createSignal } from "../../../../core/signal";
import type { PlayerSession } from "../../../../net/player-sessions";
import { FailureLogger } from "../../../../core/logger";
import { WAITING_ATTRIBUTE, waitingField } from "../shared";

const HUMANOID_TIMEOUT_SECONDS = 10;
const SPAWN_RETRY_DELAY_SECONDS = 2;
const SPAWN_HINT = "If it persists, check the place's StarterCharacter and avatar settings.";

const spawnFailureLogger = new FailureLogger();

export const playerEntered = createSignal<[player: Player]>();

export class EntrySession implements PlayerSession {
	isWaiting = true;
	private readonly playerTrove = new Trove();
	/** The connections to the current character. */
	private readonly characterTrove = new Trove();
	/** The number of characters so far. A scheduled respawn is dropped if it changes, because the game has respawned the player. */
	private spawnCount = 0;
	private isRespawnScheduled = false;
	private hasLeft = false;

	constructor(
		private readonly player: Player,
		private readonly shouldSkipScreen: (player: Player) => boolean,
	) {}

	begin(): void {
		const { player } = this;
		this.playerTrove.connect(player.CharacterAdded, (character) => this.handleCharacterAdded(character));
		this.playerTrove.connect(player.CharacterRemoving, () => this.scheduleRespawnIfRemoved());
		if (this.shouldSkipScreen(player)) this.admit();
		if (!this.isWaiting || this.hasLeft) return;
		this.publishIsWaiting();
		this.removeCharacter();
	}

	finish(): void {
		this.hasLeft = true;
		this.playerTrove.clean();
		this.characterTrove.clean();
	}

	/** Returns false if the player was already admitted or has left. */
	admit(): boolean {
		const { player } = this;
		if (!this.isWaiting || this.hasLeft) return false;
		this.isWaiting = false;
		this.publishIsWaiting();
		spawnDetached(() => {
			if (player.Character?.Parent !== undefined) return this.handleCharacterAdded(player.Character);
			// The game's own PlayerAdded handlers may not have connected to CharacterAdded yet.
			const { spawnCount } = this;
			task.wait();
			if (spawnCount === this.spawnCount) this.spawnCharacter();
		});
		playerEntered.Fire(player);
		return true;
	}

	/** The field is written first, because a handler of the attribute may call `Entry.isWaiting`. */
	private publishIsWaiting(): void {
		waitingField.write(this.player, this.isWaiting ? true : undefined);
		this.player.SetAttribute(WAITING_ATTRIBUTE, this.isWaiting);
	}

	private removeCharacter(): void {
		const character = this.player.Character;
		if (!this.isWaiting || character === undefined) return;
		this.player.Character = undefined;
		character.Destroy();
	}

	private spawnCharacter(): void {
		const { player, spawnCount } = this;
		while (!this.hasLeft && this.spawnCount === spawnCount) {
			const [succeeded, errorMessage] = pcall(() => player.LoadCharacterAsync());
			if (succeeded || this.hasLeft) return spawnFailureLogger.recordSuccess();
			spawnFailureLogger.recordFailure(
				`spawn ${player.Name}, and retries every ${SPAWN_RETRY_DELAY_SECONDS} s`,
				errorMessage,
				SPAWN_HINT,
			);
			task.wait(SPAWN_RETRY_DELAY_SECONDS);
		}
	}

	private handleCharacterAdded(character: Model): void {
		const spawnNumber = ++this.spawnCount;
		this.isRespawnScheduled = false;
		this.characterTrove.clean();
		if (this.isWaiting) {
			// The engine started this spawn before Entry.start. It must finish parenting the character before the removal.
			pollUntil(HUMANOID_TIMEOUT_SECONDS, () => character.Parent);
			task.wait();
			return this.removeCharacter();
		}
		this.characterTrove.connect(character.AncestryChanged, () => this.scheduleRespawnIfRemoved());
		const humanoid = pollUntil(HUMANOID_TIMEOUT_SECONDS, () => character.FindFirstChildOfClass("Humanoid"));
		if (humanoid === undefined || spawnNumber !== this.spawnCount || this.hasLeft) return;
		this.characterTrove.connect(humanoid.Died, () => this.scheduleRespawn());
		if (humanoid.Health <= 0) this.scheduleRespawn();
	}

	/** Humanoid.Died does not fire for a character that a script destroys. */
	private scheduleRespawnIfRemoved(): void {
		const { spawnCount } = this;
		task.delay(
			0,
			() =>
				spawnCount === this.spawnCount && this.player.Character?.Parent === undefined && this.scheduleRespawn(),
		);
	}

	private scheduleRespawn(): void {
		if (this.isRespawnScheduled || this.isWaiting || this.hasLeft) return;
		const { spawnCount } = this;
		this.isRespawnScheduled = true;
		task.delay(Players.RespawnTime, () => {
			if (spawnCount !== this.spawnCount) return;
			this.isRespawnScheduled = false;
			const character = this.player.Character;
			const hasRespawned =
				character?.Parent !== undefined && (character.FindFirstChildOfClass("Humanoid")?.Health ?? 0) > 0;
			if (!hasRespawned) this.spawnCharacter();
		});
	}
}
