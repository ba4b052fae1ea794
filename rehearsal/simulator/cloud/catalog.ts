// The avatar catalog and the marketplace. Every id is a free item, searches are empty, and prompts never complete.
import { checkType } from "../datatypes/define";
import { checkEnumArgument, Enums, toEnumItem } from "../datatypes/enums";
import { registerBehaviour } from "../instances/behaviour";
import { toInstance, checkNodeArgument } from "../instances/proxy";
import { cloneNode } from "../instances/tree";
import { getAssetKeyFromId } from "../media/asset-files";
import { callWebApi, respondFalse } from "./accounts";
import type { Node, World } from "../object-model";
import { createPages } from "./pages";

export function recordCatalogStub(world: World, generatedName?: string): void {
	const advice =
		"Set an asset's name and type with universe:setAsset(id, { name = ..., assetType = ... }). " +
		'Supply any other result with universe:stubMethod("MarketplaceService.GetProductInfo", function(id) end).';
	world.context.problems.recordStubUse(world, "the catalog", advice, generatedName);
}

function getItemDetails({ world }: Node, id: number, itemType: unknown): object {
	const key = getAssetKeyFromId(tonumber(id) ?? checkType(id, "number", "GetItemDetails"));
	const asset = world.context.assets.get(key);
	const { Name: ItemType } = checkEnumArgument("AvatarItemType", itemType);
	if (asset?.name === undefined) recordCatalogStub(world, `${ItemType} ${key}`);
	const typeFields =
		ItemType === "Bundle"
			? { BundleType: "BodyParts", BundledItems: [] }
			: { AssetType: toEnumItem("AssetType", asset?.assetType)?.Name ?? "Hat" };
	return {
		...typeFields,
		Id: id,
		ItemType,
		Name: asset?.name ?? `${ItemType} ${key}`,
		Description: "",
		ProductId: id,
		Price: 0,
		LowestPrice: 0,
		PriceStatus: "Free",
		IsPurchasable: true,
		Owned: false,
		FavoriteCount: 0,
		Genres: [],
		ItemRestrictions: [],
		ItemStatus: [],
		SaleLocationType: "ShopAndAllExperiences",
		CreatorType: "User",
		CreatorTargetId: 1,
		CreatorName: "Roblox",
		CreatorHasVerifiedBadge: true,
		ExpectedSellerId: 1,
	};
}

function createEmptyPagesMethod(className: string): (node: Node) => Instance {
	return (node) => {
		recordCatalogStub(node.world);
		return callWebApi(node, () => createPages(node.world, className, [], 1));
	};
}

const respondEmptyArray = (node: Node): unknown[] => callWebApi(node, () => []);

const CATALOG_METHODS: Record<string, (node: Node, ...args: never[]) => unknown> = {
	GetItemDetails: (node, id: number, itemType: unknown) => callWebApi(node, () => getItemDetails(node, id, itemType)),
	GetBatchItemDetails: (node, ids: number[], itemType: unknown) =>
		callWebApi(node, () => ids.map((id) => getItemDetails(node, id, itemType))),
	SearchCatalog: createEmptyPagesMethod("CatalogPages"),
	GetInventory: createEmptyPagesMethod("InventoryPages"),
	GetOutfits: createEmptyPagesMethod("OutfitPages"),
	GetFavorite: respondFalse,
	GetRecommendedAssets: respondEmptyArray,
	GetRecommendedBundles: respondEmptyArray,
	CheckApplyDefaultClothing: (node) => callWebApi(node, () => undefined),
	ConformToAvatarRules: (node, description: Instance) =>
		callWebApi(node, () => toInstance(cloneNode(checkNodeArgument(description, "HumanoidDescription"))!)),
};

// Each method also has an alias that ends in Async.
const untypedMethods = { ...CATALOG_METHODS };
for (const [name, method] of pairs(CATALOG_METHODS)) untypedMethods[`${name}Async`] = method;

registerBehaviour("AvatarEditorService", {
	untypedMethods,
	methods: {
		GetAccessoryType: (_, assetType) => {
			const [name] = checkEnumArgument("AvatarAssetType", assetType).Name.gsub("Accessory$", "");
			return (toEnumItem("AccessoryType", name) ?? Enums.AccessoryType.Unknown) as Enum.AccessoryType;
		},
	},
	inert: [
		"PromptAllowInventoryReadAccess",
		"PromptCreateOutfit",
		"PromptDeleteOutfit",
		"PromptRenameOutfit",
		"PromptSaveAvatar",
		"PromptSetFavorite",
		"PromptUpdateOutfit",
	],
	hasInertEvents: true,
});

registerBehaviour("AssetService", {
	untypedMethods: {
		GetBundleDetailsAsync: (node, id: number) =>
			callWebApi(node, () => ({ ...getItemDetails(node, id, "Bundle"), Items: [] })),
	},
});

registerBehaviour("MarketplaceService", {
	methods: {
		PlayerOwnsBundle: respondFalse,
		PlayerOwnsBundleAsync: respondFalse,
		GetDeveloperProductsAsync: createEmptyPagesMethod("StandardPages"),
	},
	untypedMethods: {
		GetUserSubscriptionStatusAsync: (node) => callWebApi(node, () => ({ IsSubscribed: false, IsRenewing: false })),
		GetUserSubscriptionPaymentHistoryAsync: respondEmptyArray,
	},
	inert: ["PromptBulkPurchase", "PromptCancelSubscription", "PromptPremiumPurchase", "PromptSubscriptionPurchase"],
});
registerBehaviour("GamePassService", { methods: { PlayerHasPass: respondFalse } });
