// Web requests that games make at start-up, and whose results the simulator does not model: ads, prices and events.
import { Enums } from "../datatypes/enums";
import { registerBehaviour } from "../instances/behaviour";
import type { Node } from "../object-model";
import { callWebApi, respondFalse } from "./accounts";
import { recordCatalogStub } from "./catalog";
import { createPages } from "./pages";

/** The level of a user who pays the full price. */
const FULL_PRICE_LEVEL = 1000;

function createResponder(createResult: (node: Node) => unknown): (node: Node) => unknown {
	return (node) => callWebApi(node, () => createResult(node));
}

registerBehaviour("AdService", {
	untypedMethods: {
		GetAdAvailabilityNowAsync: createResponder(() => ({ AdAvailabilityResult: Enums.AdAvailabilityResult.NoFill })),
		GetCampaignEligibilityAsync: createResponder(() => ({ IsEligible: false })),
		RegisterAdOpportunityAsync: createResponder(() => undefined),
	},
});

registerBehaviour("AssetService", {
	untypedMethods: {
		GetGamePlacesAsync: createResponder(({ world }) =>
			createPages(
				world,
				"StandardPages",
				[{ Name: world.root.name, PlaceId: world.root.readProperty("PlaceId") }],
				1,
			),
		),
	},
});

registerBehaviour("CommerceService", { untypedMethods: { UserEligibleForRealWorldCommerceAsync: respondFalse } });

registerBehaviour("MarketplaceService", {
	untypedMethods: {
		GetUsersPriceLevelsAsync: (node, userIds: number[]) =>
			callWebApi(node, () => userIds.map((UserId) => ({ UserId, PriceLevel: FULL_PRICE_LEVEL }))),
		GetSubscriptionProductInfoAsync: (node, id: string) => {
			const Name = `Subscription ${id}`;
			recordCatalogStub(node.world, Name);
			return callWebApi(node, () => ({
				Name,
				Description: "",
				DisplayPrice: "",
				DisplaySubscriptionPeriod: "",
				IconImageAssetId: 0,
				IsForSale: true,
				PriceTier: 0,
				SubscriptionPeriod: Enums.SubscriptionPeriod.Month,
				SubscriptionProviderName: "",
			}));
		},
		// No purchase completes, so the handler is never called.
		BindReceiptHandler: (node, _receiptType: unknown, handler: Callback) =>
			node.getSignal("Receipt").scriptSignal.Connect(handler),
	},
});

registerBehaviour("SocialService", { untypedMethods: { GetUpcomingExperienceEventsAsync: createResponder(() => []) } });
