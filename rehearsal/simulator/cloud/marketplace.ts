// MarketplaceService's product info, from universe:setAsset. Assumptions: an asset without a type is audio, an asset that
// fails and has no name does not exist, and each server or client may make 100 requests per minute.
import { checkType } from "../datatypes/define";
import { checkEnumArgument, Enums } from "../datatypes/enums";
import { throwError } from "../host/errors";
import { registerBehaviour } from "../instances/behaviour";
import { recordCatalogStub } from "./catalog";
import type { Node } from "../object-model";
import { callCloud, getCloud } from "./cloud";
import { RateWindow } from "./rate-window";

const MAX_CALLS_PER_MINUTE = 100;
const AUDIO_ASSET_TYPE_ID = 3;
const CREATION_TIMESTAMP = "2026-01-01T00:00:00Z";

function createRequestWindow(): RateWindow {
	return new RateWindow();
}

function getProductInfo({ world }: Node, assetId: number, infoType: unknown = Enums.InfoType.Asset): AssetProductInfo {
	const id = tonumber(assetId) ?? checkType(assetId, "number", "GetProductInfoAsync");
	const { Name: infoTypeName } = checkEnumArgument("InfoType", infoType);
	if (world.getState(createRequestWindow).add(world.context.time, 1) > MAX_CALLS_PER_MINUTE)
		getCloud(world).throwThrottled(
			"MarketplaceService:getProductInfo() failed because HTTP 429 (Too Many Requests)",
		);
	return callCloud(world, "web", "MarketplaceService:getProductInfo() failed because HTTP 500", () => {
		const key = "%d".format(id);
		const asset = infoTypeName === "Asset" ? world.context.assets.get(key) : undefined;
		if (asset?.name === undefined) recordCatalogStub(world, `${infoTypeName} ${key}`);
		if (id <= 0 || (asset?.fails === true && asset.name === undefined))
			throwError("MarketplaceService:getProductInfo() failed because HTTP 400 (Bad Request)");
		return {
			AssetId: id,
			TargetId: id,
			AssetTypeId: asset?.assetType ?? AUDIO_ASSET_TYPE_ID,
			Name: asset?.name ?? `${infoTypeName} ${key}`,
			Creator: { Id: 1, CreatorType: "User", CreatorTargetId: 1, Name: "Roblox" },
			Created: CREATION_TIMESTAMP,
			Updated: CREATION_TIMESTAMP,
			Description: asset === undefined ? "" : undefined,
			ProductId: id,
			IconImageAssetId: 0,
			PriceInRobux: 0,
			IsForSale: infoTypeName !== "Asset",
			IsLimited: false,
			IsLimitedUnique: false,
			IsPublicDomain: asset?.fails !== true,
		} as unknown as AssetProductInfo;
	});
}

registerBehaviour("MarketplaceService", {
	methods: { GetProductInfoAsync: getProductInfo, GetProductInfo: getProductInfo },
});
