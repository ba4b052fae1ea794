// Builds stored timelines from the documented format, independently of the framework's encoder.
import { encodeJson } from "../../rehearsal/simulator/host/json";
import type { InstanceSpec } from "./place-builder";
import { createFolder } from "./scenes";

/** The fields of a stored track. `encodeStoredTrack` adds the version and the id. */
export type StoredTrack = Record<string, unknown>;

/** `path` starts with the root, as in "Client.Ship.Mast". */
export function createStoredTarget(path: string, className = "Instance", id?: string): object {
	const names = path.split(".");
	return { root: names.shift(), path: names, className, id };
}

/** Each key is a time, a value and an optional ease. */
export function createPropertyTrack(
	path: string,
	property: string,
	valueType: string,
	...keys: Array<[number, unknown, unknown?]>
): StoredTrack {
	const storedKeys = keys.map(([time, value, ease]) => ({ time, value, ease }));
	return { kind: "Property", target: createStoredTarget(path), property, type: valueType, keys: storedKeys };
}

/** Returns a CFrame in its stored form. `yaw` is in degrees. */
export function createStoredCFrame(x: number, y = 0, z = 0, yaw = 0): number[] {
	return [x, y, z, 0, yaw, 0];
}

export function createStringValue(name: string, text: string): InstanceSpec {
	return { className: "StringValue", name, properties: { Value: text } };
}

export function encodeStoredTrack(track: StoredTrack, id: string): string {
	return encodeJson({ version: 1, id, ...track });
}

export function createTimelineFolder(...tracks: StoredTrack[]): InstanceSpec {
	const items = tracks.map((track, index) =>
		createStringValue(`Track${index + 1}`, encodeStoredTrack(track, "%04d".format(index))),
	);
	return { ...createFolder("Timeline"), children: items };
}
