// Particles are not simulated. Emit only notifies observers, and is replicated to clients if the server calls it.
import { registerBehaviour } from "../../instances/behaviour";
import type { Node } from "../../object-model";
import { getReplicator } from "../../network/replicator";

const DEFAULT_EMIT_COUNT = 16;

function emitParticles(emitter: Node, count: number): void {
	const { world } = emitter;
	for (const observer of world.observers) observer.emitted?.(emitter, count);
	if (world.side === "server" && !world.isEditor)
		for (const link of getReplicator(world).links)
			link.updateReplica(emitter, (replica) => emitParticles(replica, count));
}

registerBehaviour("ParticleEmitter", {
	methods: { Emit: (emitter, count) => emitParticles(emitter, tonumber(count) ?? DEFAULT_EMIT_COUNT) },
	inert: ["Clear"],
});
