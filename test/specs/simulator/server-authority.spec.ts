import { Universe } from "../../../rehearsal/simulator/api/universe";
import { encodePropertyHeader, FileChunk, joinChunks } from "../../../rehearsal/simulator/files/chunks";
import { expectDeepEqual } from "../../support/assertions";
import { writeScratchFile } from "../../support/place-builder";
import { Probe, TestPlace } from "../../support/probe";

const ENUM_TYPE_ID = 0x12;
const READ_SETTINGS = `local event, isDeferred = Instance.new("BindableEvent"), true
	event.Event:Once(function() isDeferred = false end) event:Fire()
	return { workspace.StreamingEnabled, isDeferred }`;

function writeXmlPlace(authorityMode: number): string {
	const properties = `<bool name="StreamingEnabled">false</bool><token name="AuthorityMode">${authorityMode}</token>`;
	return writeScratchFile(
		".rbxlx",
		`<roblox version="4"><Item class="Workspace" referent="0"><Properties>${properties}</Properties></Item></roblox>`,
	);
}

function writeBinaryPlace(authorityMode: number): string {
	const chunks: FileChunk[] = [
		{ name: "INST", bytes: string.pack("<I4s4BI4I4", 0, "Workspace", 0, 1, 0) },
		{
			name: "PROP",
			bytes: encodePropertyHeader(0, "AuthorityMode", ENUM_TYPE_ID) + string.pack(">I4", authorityMode),
		},
		{ name: "PRNT", bytes: string.pack(">B<I4>I4I4", 0, 1, 0, 1) },
	];
	return writeScratchFile(".rbxl", joinChunks(chunks));
}

export = () => {
	it("forces streaming and deferred signals on both sides", () => {
		const place = new TestPlace({ switches: { serverAuthority: "on", streaming: "off", signals: "immediate" } });
		const client = place.join();
		place.advance(0.5);
		for (const probe of [place.server, client]) expectDeepEqual(probe.get(READ_SETTINGS), [true, true]);
	});

	it("reads AuthorityMode from a place file", () => {
		for (const writePlace of [writeXmlPlace, writeBinaryPlace]) {
			const isDeferredByMode = [0, 1].map((authorityMode) => {
				const universe = new Universe();
				universe.addPlace(1, writePlace(authorityMode));
				return new Probe(universe.startServer(1)).get<boolean[]>(READ_SETTINGS)[1];
			});
			expectDeepEqual(isDeferredByMode, [true, false]);
		}
	});

	it("replicates only the first 64 attributes, with names and strings of at most 50 characters", () => {
		const place = new TestPlace({ switches: { serverAuthority: "on" } });
		const earlyClient = place.join();
		place.advance(0.5);
		place.server.get(`local storage = game.ReplicatedStorage
			for length = 50, 51 do storage:SetAttribute("Text" .. length, ("é"):rep(length)) storage:SetAttribute(("n"):rep(length), 1) end
			for index = 65, 1, -1 do workspace:SetAttribute("Item" .. index, index) end`);
		const clients = [earlyClient, place.join()];
		const expectOnClients = (source: string, expected: defined[]): void => {
			place.advance(0.5);
			for (const client of clients) expectDeepEqual(client.get(source), expected);
		};
		expectOnClients(
			`local names = {} for name in game.ReplicatedStorage:GetAttributes() do table.insert(names, name) end table.sort(names) return names`,
			["Text50", "n".rep(50)],
		);
		const readLastItems = `return { workspace:GetAttribute("Item2") or 0, workspace:GetAttribute("Item1") or 0 }`;
		expectOnClients(readLastItems, [2, 0]);
		place.server.get(`workspace:SetAttribute("Item65", nil)`);
		expectOnClients(readLastItems, [2, 1]);
	});
};
