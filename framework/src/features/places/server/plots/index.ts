// The backend that gives each owner a reserved server of one shared place, and keeps their plot in a DataStore.
import { formatValue, throwUsageError } from "../../../../core/errors";
import type { Outcome } from "../../../../core/outcome";
import { createReservedServer } from "../../../teleports/internal";
import type { PlotOptions } from "../settings";
import type { PlaceAddress, PlaceBackend, PlaceSite, PlaceSiteEvents } from "../../types";
import { Catalog } from "./catalog";
import { PlotSite } from "./plot-site";
import { TemplateSources } from "./sources";

const DEFAULT_SPACING_STUDS = 512;

export class PlotBackend implements PlaceBackend {
	readonly name = "plot";
	readonly needsCreationLease = false;
	readonly worksInStudio = true;
	private readonly placeId: number;
	private readonly catalog: Catalog;

	constructor(private readonly options: PlotOptions) {
		const { placeId = game.PlaceId, template, catalog } = options;
		this.placeId = placeId;
		if (template?.Archivable === false)
			throwUsageError(
				"InvalidArgument",
				`Places.configure cannot clone ${formatValue(template)}. Set its Archivable property to true.`,
			);
		this.catalog = new Catalog(catalog, new TemplateSources(template));
	}

	getServerKey(): string | undefined {
		const isReserved = game.PrivateServerId !== "" && game.PrivateServerOwnerId === 0;
		return isReserved && game.PlaceId === this.placeId ? `plot/${game.PrivateServerId}` : undefined;
	}

	acceptsAddress({ placeId }: PlaceAddress): boolean {
		return placeId === this.placeId;
	}

	createAddress(): Outcome<"CreateFailed", { address: PlaceAddress }> {
		const { accessCode, privateServerId } = createReservedServer(this.placeId);
		return { ok: true, address: { placeId: this.placeId, accessCode, serverKey: `plot/${privateServerId}` } };
	}

	createSite(ownerId: number, siteIndex: number, events: PlaceSiteEvents): PlaceSite {
		const { origin = new CFrame(), spacing = DEFAULT_SPACING_STUDS } = this.options;
		return new PlotSite(
			ownerId,
			origin.mul(new CFrame(siteIndex * spacing, 0, 0)),
			this.options.spawn,
			this.catalog,
			events,
		);
	}
}
