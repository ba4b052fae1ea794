// Reserved servers, and the return to a purchased server.
import type { SimulatedPlayer } from "../../../rehearsal/simulator/api/types";
import { expectDeepEqual, expectError } from "../../support/assertions";
import { QueuePlace } from "../../support/queues";
import { TravelPlace } from "../../support/travel";

const SEND_ALL = "Teleports.send(game.Players:GetPlayers(), ...)";
const PARTY_SIZE = "local party = Parties.getPartyOf(101) return party and #party:getPlayers()";

export = () => {
	/** Users 101 and 102 are a party on a purchased hub, and 103 is on a public hub. All of them may join the purchased one. */
	function createFixture(place = new TravelPlace({ boot: "Parties.start()", frameRate: 20 })) {
		const purchasedHub = place.universe.startServer(1, { privateServerOwnerId: 101 });
		const [owner, guest] = place.addPlayers(2, {}, purchasedHub);
		const [stranger] = place.addPlayers(1);
		purchasedHub.setAllowedUsers([102, 103]);
		const runNear = (player: SimulatedPlayer, source: string, options: object = {}): unknown => {
			const result = place.runUntilDone(source, place.getServerProbe(player.server), options);
			place.advance(5);
			return result;
		};
		runNear(owner, "Parties.create(getPlayer(101)).party:add(getPlayer(102))");
		const getServerKinds = (): string[] =>
			[owner, guest, stranger].map(({ server }) => {
				if (server === purchasedHub) return "purchased";
				return server!.privateServerId === "" ? "public" : "other";
			});
		const gatherInArena = (): void => {
			for (const player of [owner, stranger])
				runNear(player, SEND_ALL, { placeId: 2, reservedServerId: "arena" });
		};
		return { place, purchasedHub, owner, guest, stranger, runNear, getServerKinds, gatherInArena };
	}

	it("reserves without yielding, and reaches that server by its access code or its id", () => {
		const { place, owner, stranger, runNear } = createFixture();
		const reserved = place.server.get<{ accessCode: string; privateServerId: string }>(
			"return Teleports.reserve(2)",
		);
		runNear(owner, SEND_ALL, { placeId: 2, accessCode: reserved.accessCode });
		runNear(stranger, SEND_ALL, { placeId: 2, reservedServerId: reserved.privateServerId });
		expectDeepEqual(
			[owner.server === stranger.server, owner.server!.privateServerId],
			[true, reserved.privateServerId],
		);
		expectError(() => place.server.get(SEND_ALL, { reserve: true, vipServerId: "a" }), "reserve, vipServerId");
	});

	it("rejects an access code for another place, and one that is passed as an id", () => {
		const { place, purchasedHub, owner, runNear } = createFixture();
		const { accessCode } = place.server.get<{ accessCode: string }>("return Teleports.reserve(2)");
		const reason = runNear(
			owner,
			"local player = getPlayer(101) return Teleports.send(player, ...)[player].reason",
			{ accessCode },
		);
		expectDeepEqual([reason, owner.server === purchasedHub], ["Unauthorized", true]);
		expectError(() => place.server.get(SEND_ALL, { reservedServerId: accessCode }), "not its accessCode");
	});

	it("returns a party to its purchased server after two teleports and a retry, and nobody else", () => {
		const { place, owner, guest, runNear, getServerKinds, gatherInArena } = createFixture();
		gatherInArena();
		runNear(owner, SEND_ALL, { reserve: true });
		guest.failTeleports(["Failure"]);
		runNear(owner, SEND_ALL, { placeId: 1 });
		expectDeepEqual([getServerKinds(), runNear(owner, PARTY_SIZE)], [["purchased", "purchased", "public"], 2]);
		place.expectNoErrorsOrWarnings();
	});

	it("keeps a party together on a public server if a member was not on the purchased one", () => {
		const { owner, guest, runNear, getServerKinds, gatherInArena } = createFixture();
		gatherInArena();
		guest.failTeleports(["Stall"]);
		runNear(owner, `Parties.getPartyOf(101):add(getPlayer(103)) ${SEND_ALL}`, { placeId: 1 });
		expectDeepEqual([getServerKinds(), runNear(owner, PARTY_SIZE)], [["public", "public", "public"], 3]);
	});

	it("sends a player who has lost access to a public server, without a failure", () => {
		const { place, purchasedHub, owner, runNear, getServerKinds, gatherInArena } = createFixture();
		gatherInArena();
		purchasedHub.setAllowedUsers([]);
		const reason = runNear(owner, `local guest = getPlayer(102) return getReason(${SEND_ALL}[guest])`, {
			placeId: 1,
		});
		expectDeepEqual([getServerKinds(), reason], [["purchased", "public", "public"], "ok"]);
		place.expectNoErrorsOrWarnings();
	});

	it("does not return players with forcePublicServer", () => {
		const { owner, runNear, getServerKinds, gatherInArena } = createFixture();
		gatherInArena();
		runNear(owner, "Teleports.send(getPlayer(102), ...)", { placeId: 1, forcePublicServer: true });
		runNear(owner, SEND_ALL, { placeId: 1, forcePublicServer: true });
		expectDeepEqual(getServerKinds(), ["public", "public", "public"]);
	});

	it("returns the players of a match to the hubs that they came from", () => {
		const place = new QueuePlace("{ placeId = 2, minPlayers = 3, maxPlayers = 3 }", {
			boot: "Parties.start()",
			frameRate: 20,
		});
		const { owner, guest, stranger, runNear, getServerKinds } = createFixture(place);
		for (const players of [[owner, guest], [stranger]]) place.joinQueue(players);
		place.advance(15);
		place.getMatchServer(owner, guest, stranger);
		runNear(owner, "_G.match:start() _G.match:finish() _G.match:returnToHub()");
		expectDeepEqual(getServerKinds(), ["purchased", "purchased", "public"]);
	});

	it("passes each routing field through the PartyService and PartySystem adapters", () => {
		const { place, purchasedHub, owner, stranger, runNear, getServerKinds } = createFixture();
		const teleportSource = `local options = Instance.new("TeleportOptions") for name, value in ... do options[name] = value end
			return Showrunner.Compat.PartyService:TeleportAsync(1, game.Players:GetPlayers(), options).PrivateServerId`;
		expect(runNear(owner, teleportSource, { ReservedServerId: "lounge" })).to.equal("lounge");
		expect(owner.server!.privateServerId).to.equal("lounge");
		runNear(owner, teleportSource, { ForcePublicServer: true });
		runNear(stranger, "Showrunner.Compat.PartySystem.new(getPlayer(103)):TeleportMembers(1, ...)", {
			vipServerId: purchasedHub.privateServerId,
		});
		expectDeepEqual(getServerKinds(), ["public", "public", "purchased"]);
		runNear(owner, teleportSource, { VipServerId: purchasedHub.privateServerId });
		expectDeepEqual(getServerKinds(), ["purchased", "purchased", "purchased"]);
		place.expectNoErrorsOrWarnings();
	});

	it("delivers value types in teleport data, and rejects an instance", () => {
		const { place, owner, runNear } = createFixture();
		const data = "{ at = CFrame.new(1, 2, 3), styles = { Color3.new(1, 0, 0), Enum.Material.Neon } }";
		runNear(owner, `Teleports.send(game.Players:GetPlayers(), { placeId = 2, data = ${data} })`);
		const readSource = `local data = Teleports.getArrival(getPlayer(101)).data return { data.at.Z, data.styles[1].R, data.styles[2].Name }`;
		expectDeepEqual(runNear(owner, readSource), [3, 1, "Neon"]);
		expectError(
			() => place.server.get("Teleports.send(getPlayer(103), { data = { workspace } })"),
			"Teleport data.1",
		);
	});
};
