// Loads the meshes of a plot. A slow or broken mesh does not delay the plot beyond a timeout.
import { AssetService, HttpService } from "@rbxts/services";

import { Condition } from "../../../../async/condition";
import { spawnDetached } from "../../../../core/spawn-detached";
import { RequestQueue } from "../../../../cloud/request-queue";
import { isShuttingDown } from "../../../../cloud/shutdown";
import { FailureLogger } from "../../../../core/logger";
import { waitUnlessShuttingDown } from "../shutdown-timing";
import { MESH_ATTRIBUTE, InstanceRow } from "./format";
import type { SkipReport } from "./skip-report";

const LOAD_TIMEOUT_SECONDS = 12;
/** The defaults of CreateMeshPartAsync, in the form of the field `q`. */
const DEFAULT_FIDELITIES = "Default,Automatic,Automatic";
const MESH_HINT = "Check that the mesh exists, and that this experience may use it.";

/** Roblox documents no rate limit for these downloads. A plot has at most 10,000 meshes. */
const meshQueue = new RequestQueue({
	name: "Showrunner's mesh queue",
	concurrency: 128,
	maxBacklog: 20_000,
	maxRetries: 2,
});
const failureLogger = new FailureLogger();

interface MeshLoad {
	/** Nil until the mesh has loaded. */
	mesh?: MeshPart;
	placeholders: MeshPart[];
}

/** Returns the value of `MESH_ATTRIBUTE`, which also identifies a load. */
function getMeshKey({ m: meshId, q: fidelities }: InstanceRow): string {
	return HttpService.JSONEncode([meshId!, fidelities ?? DEFAULT_FIDELITIES]);
}

/** Records the mesh of `part` in `row`. For a placeholder, that is the mesh that has not loaded. */
export function recordMesh(part: MeshPart, row: InstanceRow, report: SkipReport): void {
	if (part.MeshContent.SourceType === Enum.ContentSourceType.Object) report.recordLoss(`the mesh of ${part.Name}`);
	const meshKey = part.GetAttribute(MESH_ATTRIBUTE);
	const [meshId, fidelities] = typeIs(meshKey, "string")
		? (HttpService.JSONDecode(meshKey) as string[])
		: [part.MeshId, `${part.CollisionFidelity.Name},${part.RenderFidelity.Name},${part.FluidFidelity.Name}`];
	row.m = meshId;
	if (meshId !== "" && fidelities !== DEFAULT_FIDELITIES) row.q = fidelities;
}

function createMeshPart({ m: meshId, q: fidelities = DEFAULT_FIDELITIES }: InstanceRow): MeshPart {
	const [collision, render, fluid] = fidelities.split(",");
	return AssetService.CreateMeshPartAsync(Content.fromUri(meshId!), {
		CollisionFidelity: Enum.CollisionFidelity[collision as "Box"],
		RenderFidelity: Enum.RenderFidelity[render as "Precise"],
		FluidFidelity: Enum.FluidFidelity[fluid as "Automatic"],
	});
}

function applyLoadedMesh(placeholder: MeshPart, mesh: MeshPart, meshKey: string): void {
	if (placeholder.GetAttribute(MESH_ATTRIBUTE) !== meshKey) return;
	const { Size, TextureID } = placeholder;
	placeholder.ApplyMesh(mesh);
	[placeholder.Size, placeholder.TextureID] = [Size, TextureID];
	placeholder.SetAttribute(MESH_ATTRIBUTE, undefined);
}

export class MeshLoader {
	private readonly loadsByMeshKey = new Map<string, MeshLoad>();
	private readonly allLoaded = new Condition();
	private pendingLoadCount = 0;

	/** Yields until every load has ended, the timeout has passed or shutdown has started. */
	loadMeshes(rows: InstanceRow[]): void {
		for (const row of rows)
			if ((row.m ?? "") !== "" && !this.loadsByMeshKey.has(getMeshKey(row)))
				spawnDetached(() => this.loadMesh(row));
		waitUnlessShuttingDown(this.allLoaded, LOAD_TIMEOUT_SECONDS, () => this.pendingLoadCount === 0);
	}

	/** Returns a placeholder block for a mesh that has not loaded. It is saved as that mesh, and gets the mesh if it loads later. */
	createPart(row: InstanceRow): MeshPart {
		const meshKey = getMeshKey(row);
		const load = this.loadsByMeshKey.get(meshKey);
		if (load?.mesh !== undefined) return load.mesh.Clone();
		const placeholder = new Instance("MeshPart");
		if (load !== undefined) placeholder.SetAttribute(MESH_ATTRIBUTE, meshKey);
		load?.placeholders.push(placeholder);
		return placeholder;
	}

	private loadMesh(row: InstanceRow): void {
		const meshKey = getMeshKey(row);
		const load: MeshLoad = { placeholders: [] };
		this.loadsByMeshKey.set(meshKey, load);
		this.pendingLoadCount++;
		const outcome = meshQueue.call(() => (isShuttingDown() ? undefined : createMeshPart(row)));
		if (--this.pendingLoadCount === 0) this.allLoaded.notifyAll();
		failureLogger.recordOutcome(
			outcome,
			`load the mesh ${row.m} for a plot, and uses a placeholder block`,
			MESH_HINT,
		);
		if (!outcome.ok || outcome.value === undefined) return;
		load.mesh = outcome.value;
		for (const placeholder of load.placeholders) applyLoadedMesh(placeholder, outcome.value, meshKey);
	}
}
