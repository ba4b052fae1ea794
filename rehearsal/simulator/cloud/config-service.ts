// ConfigService. A place file does not contain the experience's configs, so a snapshot has only the testing values.
import { requireSide } from "../classes/core/data-model";
import { pack } from "../host/varargs";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance } from "../instances/proxy";
import { createNode } from "../instances/tree";
import type { Node, World } from "../object-model";
import { callWebApi } from "./accounts";
import { copyStoredValue } from "./stored-values";

/** The state of both a server and a snapshot. */
function createConfigValues(): { byKey: Map<string, unknown> } {
	return { byKey: new Map() };
}

function createSnapshotList(): Node[] {
	return [];
}

function createSnapshot(service: Node): Instance {
	const { world } = service;
	requireSide(world, "server", "GetConfigAsync");
	return callWebApi(service, () => {
		const snapshot = createNode(world, "ConfigSnapshot");
		snapshot.getState(createConfigValues).byKey = table.clone(world.getState(createConfigValues).byKey);
		world.getState(createSnapshotList).push(snapshot);
		return toInstance(snapshot);
	});
}

function setTestingValue(world: World, key: string, value: unknown): void {
	world.getState(createConfigValues).byKey.set(key, copyStoredValue(value));
	for (const snapshot of [...world.getState(createSnapshotList)]) {
		snapshot.values.set("Outdated", true);
		snapshot.fireEvent("UpdateAvailable");
	}
}

registerBehaviour("ConfigService", {
	untypedMethods: {
		GetConfigAsync: createSnapshot,
		GetConfigForPlayerAsync: createSnapshot,
		SetTestingValue: ({ world }, key: string, value: unknown) => setTestingValue(world, key, value),
		ClearTestingValue: ({ world }, key: string) => setTestingValue(world, key, undefined),
	},
});

registerBehaviour("ConfigSnapshot", {
	untypedMethods: {
		GetValue: (snapshot, key: string) => {
			const value = snapshot.getState(createConfigValues).byKey.get(key);
			const advice = 'Supply the values with universe:stubMethod("ConfigSnapshot.GetValue", function(key) end).';
			if (value === undefined)
				snapshot.world.context.problems.recordStubUse(snapshot.world, "the experience's configs", advice, key);
			return copyStoredValue(value);
		},
		GetValueChangedSignal: (snapshot, key: string) => snapshot.getSignal(`Value:${key}`).scriptSignal,
		Refresh: (snapshot) => {
			const snapshotValues = snapshot.getState(createConfigValues);
			const [previousValues, values] = [snapshotValues.byKey, snapshot.world.getState(createConfigValues).byKey];
			snapshotValues.byKey = table.clone(values);
			snapshot.values.set("Outdated", false);
			for (const [key] of new Map([...previousValues, ...values]))
				if (previousValues.get(key) !== values.get(key))
					snapshot.fireEvent(`Value:${key}`, pack(copyStoredValue(values.get(key))));
		},
	},
	events: ["UpdateAvailable"],
});
