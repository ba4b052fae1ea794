// Reads the frozen record samples in this directory, and writes them to the stores as an earlier release did.
import { decodeJson } from "../../../rehearsal/simulator/host/json";
import { fs, host } from "../../../rehearsal/simulator/host/lune";
import type { TestPlace } from "../../support/probe";

export interface StoredRecord {
	kind: "DataStore" | "HashMap" | "SortedMap";
	store: string;
	key: string;
	sortKey?: number;
	value: { v: number; d: object };
}

export interface RecordSample {
	/** Unix seconds when the sample was taken. The leases and deadlines in its records are relative to this. */
	takenAt: number;
	records: StoredRecord[];
}

export const SAMPLES_DIRECTORY = `${host.root}/test/compatibility/records`;

const OPEN_STORE_SOURCE = `local function openStore(record)
		if record.kind == "DataStore" then return game:GetService("DataStoreService"):GetDataStore(record.store) end
		local service = game:GetService("MemoryStoreService")
		return service["Get" .. record.kind](service, record.store)
	end`;

export function readSample(name: string): RecordSample {
	return decodeJson(fs.readFile(`${SAMPLES_DIRECTORY}/${name}.json`)) as RecordSample;
}

/** Uses a new server, so that no other server caches the result. */
function runOnNewServer(place: TestPlace, source: string, argument: defined): unknown {
	const probe = place.startServer();
	const result = probe.start(`${OPEN_STORE_SOURCE} ${source}`, argument);
	for (let elapsedSeconds = 0; result.isDone !== true && elapsedSeconds < 10; elapsedSeconds += 0.05)
		place.advance(0.05);
	if (result.isDone !== true)
		error(`The store call did not return within 10 s.\n${place.universe.errors.join("\n")}`);
	probe.machine.shutdown();
	return result.value;
}

export function writeRecords(place: TestPlace, records: StoredRecord[]): void {
	const source = `for _, record in ... do
			if record.kind == "DataStore" then openStore(record):SetAsync(record.key, record.value)
			else openStore(record):SetAsync(record.key, record.value, 3600, record.sortKey) end
		end`;
	runOnNewServer(place, source, records);
}

/** Returns the values that the stores now hold under the keys of `records`. */
export function readRawValues(place: TestPlace, records: StoredRecord[]): unknown {
	const source = `local values = {}
		for index, record in ... do values[index] = openStore(record):GetAsync(record.key) end
		return values`;
	return runOnNewServer(place, source, records);
}

/** Advances the clock to the sample's timestamp, and writes its records. */
export function restoreSample(place: TestPlace, { takenAt, records }: RecordSample): void {
	place.advance(math.max(0, takenAt - place.universe.now()));
	writeRecords(place, records);
}
