// The audio API's wires, emitters and listeners. They can be connected and queried, but carry no audio.
import { registerBehaviour } from "../../instances/behaviour";
import { findDeclaringClasses } from "../../instances/engine-reference";
import type { Node } from "../../object-model";
import { toInstances } from "../../instances/proxy";

function getConnectedWires(node: Node, pin: string): Instance[] {
	const isAttached = (wire: Node, side: string): boolean =>
		wire.readProperty(`${side}Instance`) === node && wire.readProperty(`${side}Name`) === pin;
	const wires = node.world.root.getDescendants().filter((wire) => wire.isA("Wire"));
	return toInstances(wires.filter((wire) => isAttached(wire, "Source") || isAttached(wire, "Target")));
}

for (const className of findDeclaringClasses("GetConnectedWires")) {
	registerBehaviour(className as "AudioFader", { methods: { GetConnectedWires: getConnectedWires } });
}

registerBehaviour("Wire", {
	properties: {
		Connected: {
			get: (wire) =>
				wire.readProperty("SourceInstance") !== undefined && wire.readProperty("TargetInstance") !== undefined,
		},
	},
});

function createAttenuationCurves(): Map<string, object> {
	return new Map();
}

for (const curveName of ["AngleAttenuation", "DistanceAttenuation"]) {
	const untypedMethods = {
		[`Get${curveName}`]: (node: Node): object =>
			table.clone(node.getState(createAttenuationCurves).get(curveName) ?? {}),
		[`Set${curveName}`]: (node: Node, points?: object): void => {
			node.getState(createAttenuationCurves).set(curveName, table.clone(points ?? {}));
		},
	};
	registerBehaviour("AudioEmitter", { untypedMethods });
	registerBehaviour("AudioListener", { untypedMethods });
}

registerBehaviour("AudioAnalyzer", { methods: { GetSpectrum: () => [] } });
registerBehaviour("AudioDeviceInput", { methods: { GetUserIdAccessList: () => [] }, inert: ["SetUserIdAccessList"] });
