// InsertService, and the other methods that load an asset's instances.
import { requireSide } from "../classes/core/data-model";
import { createContent } from "../datatypes/layout";
import { throwError } from "../host/errors";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance } from "../instances/proxy";
import { loadAsset, loadAssetRoots } from "../media/asset-files";
import type { Node } from "../object-model";
import { callWebApi } from "./accounts";

function createModelLoader(memberName: string): (service: Node, id: unknown) => Instance {
	return ({ world, classInfo }, id) => {
		if (!world.isEditor) requireSide(world, "server", memberName);
		return toInstance(loadAsset(world, id, `${classInfo.name}.${memberName}`));
	};
}

registerBehaviour("InsertService", {
	methods: {
		LoadAsset: createModelLoader("LoadAsset"),
		LoadAssetVersion: createModelLoader("LoadAssetVersion"),
		// Each asset has a single version, whose id is the asset id.
		GetLatestAssetVersionAsync: (node, id) => callWebApi(node, () => id),
		CreateMeshPartAsync: ({ world }, assetUri) =>
			toInstance<AssetService>(world.getService("AssetService")).CreateMeshPartAsync(createContent(assetUri)),
	},
	inert: ["ApproveAssetId", "ApproveAssetVersionId"],
	aliases: { loadAsset: "LoadAsset" },
});

registerBehaviour("AssetService", { methods: { LoadAssetAsync: createModelLoader("LoadAssetAsync") } });

registerBehaviour("DataModel", {
	untypedMethods: {
		GetObjects: (node, assetUri: string) =>
			node.world.isEditor
				? loadAssetRoots(node, assetUri, "GetObjects")
				: throwError("The current thread cannot call 'GetObjects' (lacking capability Plugin)"),
	},
});
