// One personal place on this server, and the players who are in it.
import { Players, Workspace } from "@rbxts/services";
import { Trove } from "@rbxts/trove";

import { pollUntil } from "../../../core/clock";
import { spawnDetached } from "../../../core/spawn-detached";
import {
	freezeCharacter,
	holdUntilFloorReady,
	releaseCharacter,
	moveCharacter,
} from "../../../net/character-placement/server";
import { sortByUserId, isPlayerPresent } from "../../../net/presence";
import { createSignal } from "../../../core/signal";
import type { PlaceBackend, OpenOutcome, PersonalPlace, PlaceSite } from "../types";

const OWNER_ATTRIBUTE = "PlaceOwnerId";
const SPAWN_TIMEOUT_SECONDS = 10;

export const placeLoaded = createSignal<[place: PersonalPlace]>();
export const limitCrossed = createSignal<[place: PersonalPlace, isOverLimit: boolean]>();
export const playerEntered = createSignal<[player: Player, place: PersonalPlace]>();
export const playerLeft = createSignal<[player: Player, place: PersonalPlace]>();

export class PlaceHost {
	readonly site: PlaceSite;
	private readonly playerTroves = new Map<Player, Trove>();

	constructor(
		backend: PlaceBackend,
		readonly ownerId: number,
		siteIndex: number,
		onLockLost: (host: PlaceHost) => void,
		prepareToReplicate: () => void,
	) {
		this.site = backend.createSite(ownerId, siteIndex, {
			onLoaded: (place) => {
				// A reload has replaced the floor under the players who are already here.
				for (const player of this.site.spawn === undefined ? [] : this.getPlayers())
					if (player.Character !== undefined) holdUntilFloorReady(player, player.Character);
				placeLoaded.Fire(place);
			},
			onLockLost: () => onLockLost(this),
			onLimitCrossed: (place, isOverLimit) => limitCrossed.Fire(place, isOverLimit),
			prepareToReplicate,
		});
	}

	hasPlayer(player: Player): boolean {
		return this.playerTroves.has(player);
	}

	getPlayers(): Player[] {
		return sortByUserId(this.playerTroves).map(([player]) => player);
	}

	/** Yields until the place is ready for the player. It does not add them. */
	openSite(player: Player): OpenOutcome {
		const isOwner = player.UserId === this.ownerId;
		const outcome = this.site.open(isOwner, () => isPlayerPresent(player));
		if (isPlayerPresent(player)) return outcome;
		// The owner may already have rejoined, as a new Player instance.
		if (isOwner && outcome.ok && Players.GetPlayerByUserId(this.ownerId) === undefined) this.site.handleOwnerLeft();
		return { ok: false, reason: "Left" };
	}

	addPlayer(player: Player): void {
		spawnDetached(() => {
			const trove = new Trove();
			trove.connect(player.CharacterAdded, (character) => this.placeCharacter(player, character));
			this.playerTroves.set(player, trove);
			if (player.Character !== undefined) this.placeCharacter(player, player.Character);
		});
		player.SetAttribute(OWNER_ATTRIBUTE, this.ownerId);
		playerEntered.Fire(player, this.site.place);
	}

	removePlayer(player: Player): void {
		const trove = this.playerTroves.get(player);
		if (trove === undefined) return;
		trove.clean();
		this.playerTroves.delete(player);
		player.SetAttribute(OWNER_ATTRIBUTE, undefined);
		playerLeft.Fire(player, this.site.place);
		if (player.UserId === this.ownerId) this.site.handleOwnerLeft();
	}

	private placeCharacter(player: Player, character: Model): void {
		const { spawn } = this.site;
		if (spawn === undefined) return;
		// A plot server may have no floor at the engine's spawn position.
		freezeCharacter(player, character);
		// CharacterAdded fires before the engine has parented the character and moved it to a SpawnLocation.
		pollUntil(SPAWN_TIMEOUT_SECONDS, () => (character.IsDescendantOf(Workspace) ? true : undefined));
		task.wait();
		if (this.hasPlayer(player) && player.Character === character) moveCharacter(character, spawn, true);
		else releaseCharacter(character);
	}
}
