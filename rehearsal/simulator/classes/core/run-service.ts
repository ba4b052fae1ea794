import { throwError } from "../../host/errors";
import type { PackedValues } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import type { Node } from "../../object-model";
import type { Connection } from "../../runtime/signal";

const MIN_INT32 = -(2 ** 31);

interface RenderBinding {
	name: string;
	priority: number;
	/** Ends the binding when its script stops. The signal itself never fires. */
	connection: Connection;
}

/** Holds the bindings by ascending priority, then in order of binding. The array is copied on write. */
function createRenderBindings(): { entries: RenderBinding[] } {
	return { entries: [] };
}

/** Calls each binding. One that is added meanwhile runs in the same frame if its priority has not been reached yet. */
function runRenderBindings(state: { entries: RenderBinding[] }, values: PackedValues): void {
	let finishedPriority = -math.huge;
	for (;;) {
		const { entries } = state;
		const priority = entries.find((binding) => binding.priority > finishedPriority)?.priority;
		if (priority === undefined) return;
		for (const binding of entries)
			if (binding.priority === priority && binding.connection.isConnected) binding.connection.callHandler(values);
		finishedPriority = priority;
	}
}

function bindToRenderStep(node: Node, name: string, requestedPriority: number, callback: Callback): void {
	const priority = math.abs(requestedPriority) < -MIN_INT32 ? requestedPriority : MIN_INT32;
	const connection = node.getSignal("RenderBindings").connect(callback);
	const state = node.getState(createRenderBindings);
	const entries = state.entries.filter((binding) => binding.connection.isConnected);
	const index = entries.findIndex((binding) => binding.priority > priority);
	entries.insert(index === -1 ? entries.size() : index, { name, priority, connection });
	state.entries = entries;
	node.world.runRenderBindings ??= (values) => runRenderBindings(state, values);
}

function unbindFromRenderStep(node: Node, name: string): void {
	const state = node.getState(createRenderBindings);
	for (const binding of state.entries) if (binding.name === name) binding.connection.disconnect();
	state.entries = state.entries.filter((binding) => binding.connection.isConnected);
}

registerBehaviour("RunService", {
	onCreated: (node) => {
		node.name = "Run Service";
		if (node.world.side === "client") return;
		const signal = node.getSignal("RenderStepped");
		signal.onConnect = () => {
			signal.removeAll();
			throwError("RenderStepped event can only be used from local scripts");
		};
	},
	methods: {
		IsClient: (node) => node.world.side === "client",
		IsServer: (node) => node.world.side === "server",
		IsStudio: (node) => node.world.isStudio,
		IsRunning: () => true,
		IsRunMode: () => false,
		BindToRenderStep: bindToRenderStep,
		UnbindFromRenderStep: unbindFromRenderStep,
	},
	events: ["Heartbeat", "PostSimulation", "PreAnimation", "PreRender", "PreSimulation", "RenderStepped", "Stepped"],
});
