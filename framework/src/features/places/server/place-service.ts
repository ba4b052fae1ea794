// Teleports players to personal places and back, and controls admission if this server is a personal place.
import { RunService } from "@rbxts/services";

import { getServerTime } from "../../../core/clock";
import { spawnDetached } from "../../../core/spawn-detached";
import { getRootPart } from "../../../net/character-placement/pending-placement";
import { moveCharacter } from "../../../net/character-placement/server";
import type { Outcome } from "../../../core/outcome";
import { TokenBucket } from "../../../net/rate-limit";
import { isShuttingDown } from "../../../cloud/shutdown";
import { PlayerSession, PlayerSessions } from "../../../net/player-sessions";
import { logFallback } from "../../../cloud/studio-fallback";
import { FailureLogger } from "../../../core/logger";
import { sendPlayers } from "../../teleports/internal";
import type { SendOptions, TeleportRefusal } from "../../teleports/internal";
import { AccessControl, evaluateAccess } from "./access-control";
import { EntryGuard, KICK_MESSAGE } from "./entry-guard";
import { withGuestPasses } from "./guest-pass";
import { PlaceDirectory } from "./place-directory";
import { PlaceHost } from "./place-host";
import { ServerIdentity } from "./server-identity";
import type { PlacesOptions } from "./settings";
import { freezeWhileWaiting } from "./freeze-without-floor";
import type { LobbyRefusal, PlaceBackend, OpenOutcome, PlaceAccess, PlaceAddress, VisitRefusal } from "../types";

const TELEPORT_HINT = "Check that the place ids in Places.configure are published places of this experience.";
const ADMISSION_HINT = "No stored data was changed. If it persists, restart the servers of this place.";
/** Failure reasons that the player caused, or that are logged elsewhere. */
const UNLOGGED_REASONS = new Set<string>([
	"NotAllowed",
	"Left",
	"Locked",
	"AlreadyTeleporting",
	"SaveFailed",
	"TooLarge",
	"Incomplete",
	"PlotMissing",
	"NotInStudio",
	"BeingCreated",
]);

class VisitorSession implements PlayerSession {
	isVisiting = false;
	/** Limits the calls that cost a DataStore request. */
	readonly rateLimit = new TokenBucket({ perSecond: 1 / 4, burst: 5 });
	/** In Studio: the CFrame of the character's root part before it entered its first plot. */
	returnCFrame?: CFrame;

	constructor(
		readonly player: Player,
		private readonly service: PlaceService,
	) {}

	begin(): void {
		this.service.guard?.screenPlayer(this.player);
		this.service.freezeUntilAdmitted(this.player);
		this.service.admitOrEject(this.player);
	}

	finish(): void {
		this.service.findHost(this.player)?.removePlayer(this.player);
		this.service.guard?.removePlayer(this.player);
	}
}

/** A copy's owner and guests meet on its public server, even if one of them came from a purchased server. */
function getSendOptions({ placeId, accessCode }: PlaceAddress): SendOptions {
	return { placeId, accessCode, forcePublicServer: accessCode === undefined };
}

function teleportPlayer(player: Player, options: SendOptions, mayBeNewPlace = false): Outcome<TeleportRefusal> {
	const outcome = sendPlayers(player, options, mayBeNewPlace).get(player)!;
	if (outcome.ok) return { ok: true };
	return {
		...outcome,
		message: outcome.message === undefined ? undefined : `${outcome.message} (place ${options.placeId})`,
	};
}

export class PlaceService {
	readonly accessControl: AccessControl;
	readonly identity: ServerIdentity;
	/** Nil in a lobby and in Studio, and until this server's owner is known. */
	guard?: EntryGuard;
	private readonly directory: PlaceDirectory;
	/** A live server has at most one host. */
	private readonly hostsByOwnerId = new Map<number, PlaceHost>();
	private readonly sessions = new PlayerSessions((player): VisitorSession => new VisitorSession(player, this));
	private readonly failureLoggers = {
		admission: new FailureLogger(),
		redirect: new FailureLogger(),
		lobby: new FailureLogger(),
		requests: new FailureLogger(),
	};
	/** The host of the personal place that this server is. Nil in a lobby and in Studio. */
	private serverHost?: PlaceHost;

	constructor(
		private readonly backend: PlaceBackend,
		private readonly settings: PlacesOptions,
	) {
		this.accessControl = new AccessControl(backend, settings.defaultAccess ?? "Nobody");
		this.identity = new ServerIdentity(backend);
		this.directory = new PlaceDirectory(backend);
	}

	start(): void {
		const savedAccess = RunService.IsStudio() ? undefined : this.backend.savedAccess?.read();
		if (savedAccess !== undefined) {
			this.guard = this.createGuard(savedAccess.ownerId);
			this.guard.cache.seedState(savedAccess.access, savedAccess.guestIds);
		}
		this.sessions.start();
		this.identity.startLookup(({ ownerId }) => {
			if (this.guard?.ownerId !== ownerId) this.guard = this.createGuard(ownerId);
			this.guard.cache.startPolling();
			this.serverHost = this.getOrCreateHost(ownerId);
			for (const { player } of this.sessions.getSessions()) task.spawn(() => this.admitOrEject(player));
		});
	}

	findHost(player: Player): PlaceHost | undefined {
		for (const [, host] of this.hostsByOwnerId) if (host.hasPlayer(player)) return host;
		return undefined;
	}

	visitPlace(player: Player, ownerId: number): Outcome<VisitRefusal> {
		const session = this.sessions.getSession(player);
		if (session === undefined) return { ok: false, reason: "Left" };
		if (session.isVisiting) return { ok: false, reason: "AlreadyVisiting" };
		if ((this.serverHost ?? this.findHost(player))?.ownerId === ownerId)
			return { ok: false, reason: "AlreadyThere" };
		if (!session.rateLimit.tryTake(getServerTime())) return { ok: false, reason: "TooFast" };
		session.isVisiting = true;
		try {
			return RunService.IsStudio() ? this.enterLocally(session, ownerId) : this.teleportToPlace(player, ownerId);
		} finally {
			session.isVisiting = false;
		}
	}

	returnToLobby(player: Player): Outcome<LobbyRefusal> {
		if (RunService.IsStudio()) return this.leaveLocally(player);
		const identity = this.identity.waitForResult();
		if (identity.ok)
			return teleportPlayer(player, { placeId: this.settings.lobbyPlaceId ?? identity.lobbyPlaceId });
		return identity.reason === "Unavailable"
			? { ...identity, reason: "Unavailable" }
			: { ok: false, reason: "NotInAPlace" };
	}

	setAccess(owner: Player, access: PlaceAccess): Outcome<"Unavailable" | "TooFast" | "Left"> {
		const session = this.sessions.getSession(owner);
		if (session === undefined) return { ok: false, reason: "Left" };
		if (!session.rateLimit.tryTake(getServerTime())) return { ok: false, reason: "TooFast" };
		const outcome = this.accessControl.setAccess(owner.UserId, access);
		if (this.guard?.ownerId === owner.UserId) {
			this.applyAccess(this.guard, outcome.ok ? access : undefined);
			return outcome;
		}
		// Only Studio has a host without a guard.
		const host = this.hostsByOwnerId.get(owner.UserId);
		if (!outcome.ok || host === undefined) return outcome;
		for (const guest of host.getPlayers().filter((player) => player !== owner))
			spawnDetached(() => evaluateAccess(guest, owner.UserId, access).ok || this.ejectPlayer(guest));
		return outcome;
	}

	/** Logs the message of a failed client request, because the client receives only the reason. */
	logRequestOutcome(player: Player, action: string, outcome: Outcome<string>): void {
		if (outcome.ok || (outcome.message !== undefined && !UNLOGGED_REASONS.has(outcome.reason)))
			this.failureLoggers.requests.recordOutcome(
				outcome,
				`perform "${action}" of Places.request for ${player.Name}`,
				TELEPORT_HINT,
			);
	}

	/** Yields. `access` is nil after a write that failed, which may still have been applied. */
	private applyAccess({ cache }: EntryGuard, access: PlaceAccess | undefined): void {
		if (access === undefined) return spawnDetached(() => cache.refreshState(true));
		// The next server of a copy starts with the saved access level.
		if (this.backend.savedAccess !== undefined && access !== cache.access)
			spawnDetached(() => this.serverHost?.site.save());
		cache.setAccess(access);
	}

	private createGuard(ownerId: number): EntryGuard {
		return new EntryGuard(ownerId, this.accessControl, this.backend.savedAccess?.write, (guest) =>
			this.ejectPlayer(guest),
		);
	}

	private getOrCreateHost(ownerId: number): PlaceHost {
		const onLockLost = (lostHost: PlaceHost): void =>
			lostHost.getPlayers().forEach((player) => spawnDetached(() => this.ejectPlayer(player)));
		const host =
			this.hostsByOwnerId.get(ownerId) ??
			new PlaceHost(this.backend, ownerId, this.hostsByOwnerId.size(), onLockLost, () =>
				this.guard?.prepareToReplicate(),
			);
		this.hostsByOwnerId.set(ownerId, host);
		return host;
	}

	private teleportToPlace(player: Player, ownerId: number): Outcome<VisitRefusal> {
		if (ownerId === player.UserId) {
			const addressOutcome = this.directory.findOrCreateAddress(player, () => this.findLobbyPlaceId());
			return addressOutcome.ok
				? teleportPlayer(player, getSendOptions(addressOutcome.address), this.backend.needsCreationLease)
				: addressOutcome;
		}
		const accessOutcome = this.accessControl.checkGuest(player, ownerId);
		if (!accessOutcome.ok) return accessOutcome;
		const address = accessOutcome.record?.address;
		if (address === undefined || !this.backend.acceptsAddress(address)) return { ok: false, reason: "NoPlace" };
		return withGuestPasses([player], ownerId, accessOutcome.access, () =>
			teleportPlayer(player, getSendOptions(address), this.backend.needsCreationLease),
		);
	}

	private findLobbyPlaceId(): number | undefined {
		if (this.settings.lobbyPlaceId !== undefined) return this.settings.lobbyPlaceId;
		const identity = this.identity.waitForResult();
		if (identity.ok) return identity.lobbyPlaceId;
		return identity.reason === "NotAPersonalPlace" ? game.PlaceId : undefined;
	}

	freezeUntilAdmitted(player: Player): void {
		if (this.settings.plot === undefined || RunService.IsStudio() || this.backend.getServerKey() === undefined)
			return;
		const isAdmitted = (): boolean => this.findHost(player) !== undefined;
		const isWaiting = (): boolean => !isAdmitted() && (this.serverHost !== undefined || !this.identity.isKnown());
		spawnDetached(() => freezeWhileWaiting(player, isWaiting, isAdmitted));
	}

	/** Players can arrive without `Places.visit`, such as by following a friend, so access is checked again here. */
	admitOrEject(player: Player): void {
		const { serverHost: host, guard } = this;
		if (host === undefined || guard === undefined) return;
		const isOwner = player.UserId === host.ownerId;
		// The owner may have changed the access level on another server.
		if (isOwner && guard.cache.hasAttemptedRead) spawnDetached(() => guard.cache.refreshState());
		const accessOutcome = isOwner ? ({ ok: true } as const) : guard.checkGuest(player);
		const openOutcome: OpenOutcome | typeof accessOutcome = accessOutcome.ok
			? host.openSite(player)
			: accessOutcome;
		// The guard removes a guest whom it has kicked, or whose access was revoked while the place was opening.
		if (guard.isKicked(player) || (accessOutcome.ok && !guard.isAllowed(player))) return;
		const redirectAccessCode = "redirectAccessCode" in openOutcome ? openOutcome.redirectAccessCode : undefined;
		if (redirectAccessCode !== undefined) this.redirectPlayer(player, host, redirectAccessCode);
		if (this.sessions.getSession(player) === undefined) return;
		if (
			openOutcome.ok ||
			(openOutcome.reason !== "NotAllowed" && openOutcome.reason !== "Left" && redirectAccessCode === undefined)
		)
			this.failureLoggers.admission.recordOutcome(
				openOutcome,
				`open the place of user ${host.ownerId} for ${player.Name}`,
				ADMISSION_HINT,
			);
		if (openOutcome.ok) host.addPlayer(player);
		// During shutdown, the player is about to leave or to be moved to the replacement server.
		else if (!isShuttingDown()) this.ejectPlayer(player);
	}

	/** Yields. The guests are redirected together with the owner, because this server's place is out of date. */
	private redirectPlayer(player: Player, host: PlaceHost, accessCode: string): void {
		const players = player.UserId === host.ownerId ? [player, ...host.getPlayers()] : [player];
		const access = this.guard!.cache.access ?? "Nobody";
		const outcome = withGuestPasses(players, host.ownerId, access, () => sendPlayers(players, { accessCode })).get(
			player,
		)!;
		const operation = `redirect ${player.Name} to the up-to-date server of place ${game.PlaceId}`;
		const isOverflow = !outcome.ok && outcome.reason === "GameFull" && player.UserId !== host.ownerId;
		if (outcome.ok || !(isOverflow || UNLOGGED_REASONS.has(outcome.reason)))
			this.failureLoggers.redirect.recordOutcome(outcome, operation);
	}

	private ejectPlayer(player: Player): void {
		if (!RunService.IsStudio()) this.findHost(player)?.removePlayer(player);
		const outcome = this.returnToLobby(player);
		if (RunService.IsStudio() || (!outcome.ok && outcome.reason === "Left")) return;
		if (outcome.ok || !UNLOGGED_REASONS.has(outcome.reason))
			this.failureLoggers.lobby.recordOutcome(
				outcome,
				`send ${player.Name} to the lobby, and kicks them`,
				TELEPORT_HINT,
			);
		if (!outcome.ok) player.Kick(KICK_MESSAGE);
	}

	private enterLocally(session: VisitorSession, ownerId: number): Outcome<VisitRefusal> {
		const { player } = session;
		if (!this.backend.worksInStudio) {
			const message =
				"A copy of a place cannot be visited in Studio. Publish the experience, or configure Places with plot.";
			logFallback(message);
			return { ok: false, reason: "NotInStudio", message };
		}
		const accessOutcome =
			ownerId === player.UserId ? ({ ok: true } as const) : this.accessControl.checkGuest(player, ownerId);
		if (!accessOutcome.ok) return accessOutcome;
		logFallback("In Studio, plots are loaded on this same server instead of a reserved one.");
		const host = this.getOrCreateHost(ownerId);
		const outcome = host.openSite(player);
		if (!outcome.ok) return outcome;
		const previousHost = this.findHost(player);
		if (previousHost === undefined) session.returnCFrame = getRootPart(player.Character)?.CFrame;
		previousHost?.removePlayer(player);
		host.addPlayer(player);
		return outcome;
	}

	private leaveLocally(player: Player): Outcome<LobbyRefusal> {
		const host = this.findHost(player);
		if (host === undefined) return { ok: false, reason: "NotInAPlace" };
		host.removePlayer(player);
		const [character, returnCFrame] = [player.Character, this.sessions.getSession(player)?.returnCFrame];
		if (character !== undefined && returnCFrame !== undefined) moveCharacter(character, returnCFrame);
		else if (character !== undefined) player.LoadCharacterAsync();
		return { ok: true };
	}
}
