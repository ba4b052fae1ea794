// Runs the specs of test/specs/engine in the current engine, probes its behavior for each simulator switch, and prints a
// report.
import { runSpec } from "../support/testez";
import { getCloudProbes, ServiceErrors, checkServiceAccess } from "./probes/cloud";
import { getDeviceProbes } from "./probes/device";
import { ProbeResult, runProbes, waitUntil } from "./probes/probe";
import { getNetworkProbes, createNetworkHandlers, RequestHandlers } from "./probes/network";
import { watchShutdown, watchServer } from "./probes/server";
import { formatProbeResult, SpecTotals, formatReport } from "./report";

type ImportModule = (...path: string[]) => unknown;
type Side = "server" | "client";

/** Many specs measure time, so one hitch could fail them. A spec counts as failed only if it fails every attempt. */
const MAX_ATTEMPT_COUNT = 3;
const CLIENT_TIMEOUT_SECONDS = 400;
const SERVER_TIMEOUT_SECONDS = 1800;

/** A spec runs on both sides, unless its name starts with "client-", or with "cloud-" and a key of `ServiceErrors`. */
function shouldRunOnSide(name: string, side: Side): boolean {
	return name.find(side === "server" ? "^client%-" : "^cloud%-")[0] === undefined;
}

function runSpecFile(name: string, specFunction: unknown, side: Side, totals: SpecTotals): void {
	const getFailureTitle = (failure: string): string => failure.split("\n")[0];
	const { successCount, failureCount, failures } = runSpec(name, specFunction);
	let persistentFailures = failures;
	for (let attempt = 1; attempt < MAX_ATTEMPT_COUNT && !persistentFailures.isEmpty(); attempt++) {
		const failedAgain = runSpec(name, specFunction).failures.map(getFailureTitle);
		persistentFailures = persistentFailures.filter((failure) => failedAgain.includes(getFailureTitle(failure)));
	}
	totals.passedCount += successCount + failureCount - new Set(persistentFailures.map(getFailureTitle)).size();
	for (const failure of persistentFailures) totals.failures.push(`On the ${side}: ${failure}`);
}

function runSpecs(
	root: Instance,
	importModule: ImportModule,
	side: Side,
	serviceErrors: ServiceErrors = {},
): SpecTotals {
	const totals: SpecTotals = { passedCount: 0, failures: [], skipped: [] };
	const specs = root.WaitForChild("specs").WaitForChild("engine").GetChildren();
	for (const name of specs.map((spec) => spec.Name).sort()) {
		if (!shouldRunOnSide(name, side)) continue;
		const serviceError = serviceErrors[(name.match("^cloud%-(%a+)")[0] ?? "") as keyof ServiceErrors];
		if (serviceError === undefined) runSpecFile(name, importModule("specs", "engine", name), side, totals);
		else totals.skipped.push(`${name}: ${serviceError}`);
	}
	return totals;
}

/** Creates the RemoteFunction that the client's specs and probes invoke. */
function createRequestRemote(root: Instance, testPlayer: Player): void {
	const sequencer = require(root.Parent!.WaitForChild("EventSequencer") as ModuleScript) as Record<string, Callback>;
	const handlers: RequestHandlers = {
		...createNetworkHandlers(root),
		echo: (_, value) => value,
		secret: () => new Instance("Part", game.GetService("ServerStorage")),
		countUp: () => [1, 2, 3].forEach((step) => root.SetAttribute("Step", step)),
		hasChild: (_, name) => game.GetService("Workspace").FindFirstChild(name as string) !== undefined,
		respawn: (player) => player.LoadCharacterAsync(),
		loadScene: (_, time) => sequencer.loadScene("Check", time),
		seek: (_, time) => sequencer.seek(time),
	};
	const remote = new Instance("RemoteFunction");
	remote.Name = "Ask";
	remote.OnServerInvoke = (player, request, value) =>
		player === testPlayer ? handlers[request as string](player, value) : undefined;
	remote.Parent = root;
}

function runOnClient(root: Instance, importModule: ImportModule): void {
	// The server's specs change Lighting and Terrain, so the client waits until they have finished.
	const resultsRemote = root.WaitForChild("Results", SERVER_TIMEOUT_SECONDS) as RemoteEvent | undefined;
	if (
		resultsRemote === undefined ||
		resultsRemote.GetAttribute("Checker") !== game.GetService("Players").LocalPlayer.UserId
	)
		return;
	const probeResults = runProbes(getDeviceProbes());
	resultsRemote.FireServer();
	const remote = root.WaitForChild("Ask", SERVER_TIMEOUT_SECONDS) as RemoteFunction | undefined;
	if (remote === undefined) return;
	for (const probeResult of runProbes(getNetworkProbes(root, (request) => remote.InvokeServer(request))))
		probeResults.push(probeResult);
	resultsRemote.FireServer(runSpecs(root, importModule, "client"), probeResults);
}

/** Waits for the results of the first player's client. A timeout counts as a failure. */
function waitForClientResults(root: Instance, testPlayer: Player): [SpecTotals, ProbeResult[]] {
	let clientResults: [SpecTotals, ProbeResult[]] | undefined;
	const resultsRemote = new Instance("RemoteEvent");
	resultsRemote.Name = "Results";
	resultsRemote.SetAttribute("Checker", testPlayer.UserId);
	resultsRemote.OnServerEvent.Connect((player, totals, probeResults) => {
		if (player !== testPlayer) return;
		// Deferred until the device probes have run, because the server's sound would cache the asset on the client.
		if (totals === undefined) createRequestRemote(root, testPlayer);
		else clientResults = [totals as SpecTotals, probeResults as ProbeResult[]];
	});
	resultsRemote.Parent = root;
	waitUntil(() => clientResults !== undefined || testPlayer.Parent === undefined, CLIENT_TIMEOUT_SECONDS);
	return clientResults ?? [{ passedCount: 0, failures: ["The client left, or did not finish."], skipped: [] }, []];
}

function runOnServer(root: Instance, importModule: ImportModule): void {
	const { getProbes } = watchServer();
	watchShutdown((observation) =>
		print(`Self-check, for the report: ${formatProbeResult({ name: "playersLeave", ...observation })}`),
	);
	print("Self-check: running. Stay in the game for about two minutes.");
	const players = game.GetService("Players");
	const testPlayer = players.GetPlayers()[0] ?? players.PlayerAdded.Wait()[0];

	const serviceErrors = checkServiceAccess();
	const serverTotals = runSpecs(root, importModule, "server", serviceErrors);
	const probeResults = runProbes([...getProbes(testPlayer), ...getCloudProbes(serviceErrors)]);
	const [clientTotals, clientProbeResults] = waitForClientResults(root, testPlayer);

	const failures = [...serverTotals.failures, ...clientTotals.failures];
	for (const failure of failures) warn(`Self-check: this engine breaks an assumption. ${failure}`);
	print(
		formatReport([...probeResults, ...clientProbeResults], {
			...serverTotals,
			passedCount: serverTotals.passedCount + clientTotals.passedCount,
			failures,
		}),
	);
}

export function run(root: Instance, importModule: ImportModule): void {
	if (game.GetService("RunService").IsClient()) runOnClient(root, importModule);
	else runOnServer(root, importModule);
}
