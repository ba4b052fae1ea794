// One seeded matchmaking run with failed calls, lost messages, an outage, crashes and stalls.
import { Universe } from "../../rehearsal/simulator/api/universe";
import type { Server, SimulatedPlayer } from "../../rehearsal/simulator/api/types";
import { createSeededRandom } from "../../rehearsal/simulator/datatypes/random";
import { FRAME_SECONDS } from "../../rehearsal/simulator/runtime/settings";
import { MatchmakingInvariantChecker, QUEUES } from "./matchmaking-invariants";
import { writePlace } from "./place-builder";
import { SWITCH_SETS } from "./scenes";

const MODEL_PATH = "build/Showrunner.rbxm";
const FAULT_PHASE_SECONDS = 80;
const OUTAGE_SECONDS = 30;
const RECOVERY_PHASE_SECONDS = 30;
const FAILURE_RATES = { memoryStore: 0.1, messaging: 0.3, teleport: 0.1 };
/** The probability of a crash or a stall before and after the work of each cloud call. */
const SERVER_FAULT_PROBABILITY = 0.002;
/** Events per second. */
const EVENT_RATES = { join: 0.6, cancel: 0.25, leave: 0.08, serverFault: 0.03 };

const PRELUDE = `local checker = ...; local Matchmaking = require(game.ReplicatedStorage:WaitForChild("Showrunner")).Matchmaking;`;

const HUB_SOURCE = `${PRELUDE} local _, hasReadyCheck = ...
Matchmaking.defineQueue("Duos", { placeId = 2, teams = { count = 2, size = 2 }, arrivalTimeout = 20, rejoinTime = 15 })
Matchmaking.defineQueue("Brawl", {
	placeId = 2, minPlayers = 3, maxPlayers = 5, countdown = 4, timeout = 45, readyCheck = hasReadyCheck and 4 or nil,
})
Matchmaking.onReadyCheck:Connect(function(ticket)
	local answer = checker:chooseReadyAnswer(ticket)
	task.wait(math.random())
	for _, player in ticket.players do if answer ~= nil then Matchmaking.setReady(player, answer) end end
end)
Matchmaking.onReturned:Connect(function(player, reason)
	checker:countEvent("sent back as " .. reason .. (Matchmaking.getTicket(player) and ", into the queue" or ""))
end)
Matchmaking.onTicketEnded:Connect(function(ticket, outcome) checker:onTicketEnded(ticket, outcome) end)
game.Players.PlayerAdded:Connect(function(player)
	player.OnTeleport:Connect(function(state)
		if state == Enum.TeleportState.RequestedFromServer then checker:onTeleported(player) end
	end)
end)`;

const MATCH_SERVER_SOURCE = `${PRELUDE}
	Matchmaking.hostMatch(function(match)
		match.onPlayerArrived:Connect(function(player, seat) checker:onArrived(match, seat) end)
		match:waitForPlayers()
		match:start({ joinable = match.queue == "Duos" })
	end)`;

const JOIN_SOURCE = `${PRELUDE} local _, party = ...
	local outcome = Matchmaking.join(party.queue, party.players, { data = party.index })
	party.ticket = outcome.ticket or error(outcome.reason)
	party.getStatus = function() return Matchmaking.getStatus(party.players[1]) end`;

const CANCEL_SOURCE = `${PRELUDE} local _, party = ...
	if Matchmaking.cancel(party.players[1]).ok then checker:onCancelled(party) end`;

export interface ChaosResult {
	problems: string[];
	/** How often each event occurred, which shows that the run exercised it. */
	counts: Map<string, number>;
}

let placeFile: string | undefined;

export interface ChaosOptions {
	/** Enough hubs and players for the queues to add stripes and remove them again. */
	isLarge?: boolean;
	/** Draws every simulator switch from the seed. */
	hasAdverseSwitches?: boolean;
	hasReadyCheck?: boolean;
}

export function runChaos(
	seed: number,
	{ isLarge, hasAdverseSwitches, hasReadyCheck = false }: ChaosOptions = {},
): ChaosResult {
	const universe = new Universe(
		hasAdverseSwitches ? { seed, harsh: true } : { seed, switches: SWITCH_SETS[seed % 2] },
	);
	const random = createSeededRandom(seed);
	const checker = new MatchmakingInvariantChecker(universe, random);
	const pickRandom = <T>(items: readonly T[]): T | undefined =>
		items[random.NextInteger(0, math.max(1, items.size()) - 1)];
	placeFile ??= writePlace([{ className: "Players", properties: { CharacterAutoLoads: false } }]);
	for (const id of [1, 2]) universe.addPlace(id, placeFile, { models: [MODEL_PATH], maxPlayers: 100 });

	const hubs: Server[] = [];
	const serversToFault = new Set<Server>();
	let lastUserId = 100;
	let elapsedSeconds = 0;

	universe.onServerStarted((server) => {
		server.run(server.placeId === 1 ? HUB_SOURCE : MATCH_SERVER_SOURCE, checker, hasReadyCheck);
		// A cloud call sleeps before and after its work, so this reaches every point at which a server can die.
		const scheduler = server.world.scheduler as unknown as { sleep: (owner: unknown, seconds: number) => unknown };
		const { sleep } = scheduler;
		scheduler.sleep = (owner, seconds) => {
			if (random.NextNumber() < SERVER_FAULT_PROBABILITY / (isLarge ? 5 : 1)) serversToFault.add(server);
			return sleep(owner, seconds);
		};
	});
	const startHub = (): number => hubs.push(universe.startServer(1, { clockError: random.NextNumber(0, 0.5) }));

	function queueParty(queue: string, userIds: number[]): void {
		const hub = pickRandom(hubs)!;
		const members = userIds.map((userId) => hub.join(userId, { client: false }));
		if (random.NextNumber() < 0.15) for (const member of members) member.failTeleports(["GameFull"]);
		else if (random.NextNumber() < 0.1) members[0].failTeleports(["GameFull"]);
		hub.run(JOIN_SOURCE, checker, checker.trackParty(queue, hub, members));
	}

	function crashOrStall(server: Server): void {
		if (random.NextNumber() < 0.6) {
			checker.countEvent("stalls");
			return server.stall(math.min(random.NextNumber(7, 25), FAULT_PHASE_SECONDS - elapsedSeconds));
		}
		checker.countEvent("crashes");
		const interruptedParties = checker
			.getWaitingParties(server)
			.filter(({ members }) => members.every((member) => member.server === server));
		server.crash();
		if (!hubs.includes(server)) return;
		hubs.remove(hubs.indexOf(server));
		startHub();
		// They queue again at once, while the store still holds their old tickets.
		for (const { queue, members } of interruptedParties)
			queueParty(
				queue,
				members.map(({ userId }) => userId),
			);
	}

	function pickWaitingPlayer(): [SimulatedPlayer, object] | undefined {
		const party = pickRandom(checker.getWaitingParties(pickRandom(hubs)!));
		return party && [pickRandom(party.members)!, party];
	}

	while (hubs.size() < (isLarge ? 50 : 4)) startHub();
	const outageAt = random.NextNumber(5, FAULT_PHASE_SECONDS - OUTAGE_SECONDS);
	const occursThisFrame = (rate: number): boolean => random.NextNumber() < rate * FRAME_SECONDS;
	for (let frame = 0; elapsedSeconds < FAULT_PHASE_SECONDS; elapsedSeconds = ++frame * FRAME_SECONDS) {
		const isOutage = elapsedSeconds >= outageAt && elapsedSeconds < outageAt + OUTAGE_SECONDS;
		if (frame % 30 === 0)
			universe.setFaults(isOutage ? { ...FAILURE_RATES, memoryStore: 1, messaging: 1 } : FAILURE_RATES);
		if (occursThisFrame(EVENT_RATES.join * (isLarge ? 6 : 1))) {
			const { name, maxPartySize } = pickRandom(QUEUES)!;
			const size = random.NextNumber() < 0.6 ? 1 : random.NextInteger(2, maxPartySize);
			queueParty(
				name,
				table.create(size, 0).map(() => ++lastUserId),
			);
		}
		const canceller = occursThisFrame(EVENT_RATES.cancel) ? pickWaitingPlayer() : undefined;
		canceller?.[0].server?.run(CANCEL_SOURCE, checker, canceller[1]);
		if (occursThisFrame(EVENT_RATES.leave)) pickRandom(pickRandom(universe.servers)!.players)?.leave();
		if (occursThisFrame(EVENT_RATES.serverFault)) serversToFault.add(pickRandom(universe.servers)!);
		if (!serversToFault.isEmpty())
			for (const server of universe.servers) if (serversToFault.has(server)) crashOrStall(server);
		serversToFault.clear();
		universe.advance(FRAME_SECONDS);
		if (frame % 10 === 0) checker.checkStore();
	}

	universe.setFaults({});
	checker.acceptsAllReadyChecks = true;
	for (const hub of hubs) for (const player of hub.players) player.failTeleports([]);
	for (const _ of $range(1, RECOVERY_PHASE_SECONDS * 2)) {
		universe.advance(0.5);
		checker.checkStore();
	}
	checker.checkWaitingTickets();

	// Cancel every ticket. One that is being sent rejects the cancel, and may be requeued.
	for (
		let waitedSeconds = 0;
		waitedSeconds < 5 || (waitedSeconds < 150 && hubs.some((hub) => !checker.getWaitingParties(hub).isEmpty()));
		waitedSeconds++
	) {
		for (const hub of hubs)
			for (const party of checker.getWaitingParties(hub)) hub.run(CANCEL_SOURCE, checker, party);
		universe.advance(1);
	}
	checker.checkOutcomes();
	const problems = [...checker.violations, ...universe.errors].map((problem) => `seed ${seed}: ${problem}`);
	return { problems, counts: checker.counts };
}
