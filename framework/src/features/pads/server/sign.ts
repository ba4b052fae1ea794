// The sign above a pad. The server writes it, at most once a second unless the number of seated players changes.
import { createFrame, createLabel } from "../../../ui/instance-builders";
import { COLORS } from "../../../ui/theme";
import { formatCountdown } from "../countdown-text";
import type { PadSettings } from "./settings";
import type { PadStatus } from "../types";

export const SIGN_NAME = "PadSign";

const WIDTH_STUDS = 11;
const HEIGHT_STUDS = 5.5;
/** From the top of the pad to the center of the sign, which puts the sign above the players' heads. */
const ELEVATION_STUDS = 9.5;
const MAX_VISIBLE_DISTANCE_STUDS = 150;
/** The radii are relative, because the sign's size in pixels changes with the camera's distance. */
const CARD_CORNER_RADIUS = new UDim(0.12, 0);
const BAR_CORNER_RADIUS = new UDim(0.5, 0);

function getStatusDisplay(
	{ phase, players }: PadStatus,
	settings: PadSettings,
	remainingSeconds: number,
): [text: string, color: Color3] {
	if (phase === "Closed") return ["Closed", COLORS.secondaryText];
	if (phase === "Empty") return ["Step on to join", COLORS.infoText];
	if (phase === "Departing") return ["Departing", COLORS.successText];
	const missingPlayerCount = settings.MinPlayers - players.size();
	if (phase === "Waiting") return [`Waiting for ${missingPlayerCount} more`, COLORS.accent];
	return [formatCountdown(remainingSeconds), missingPlayerCount > 0 ? COLORS.accent : COLORS.successText];
}

export class PadSign {
	private readonly attachment = new Instance("Attachment");
	private readonly titleLabel: TextLabel;
	private readonly statusLabel: TextLabel;
	private readonly seatsLabel: TextLabel;
	private readonly occupancyBar: Frame;
	private readonly outline = new Instance("UIStroke");
	private renderedKey?: string;

	constructor(part: BasePart) {
		const { attachment, outline } = this;
		const gui = new Instance("BillboardGui");
		gui.Size = UDim2.fromScale(WIDTH_STUDS, HEIGHT_STUDS);
		gui.LightInfluence = 0;
		gui.MaxDistance = MAX_VISIBLE_DISTANCE_STUDS;
		gui.ZIndexBehavior = Enum.ZIndexBehavior.Sibling;
		const { XVector, YVector, ZVector } = part.CFrame;
		const topOffset = new Vector3(XVector.Y, YVector.Y, ZVector.Y).Abs().Dot(part.Size) / 2;
		attachment.Name = SIGN_NAME;
		attachment.Position = part.CFrame.VectorToObjectSpace(new Vector3(0, topOffset + ELEVATION_STUDS, 0));

		const card = createFrame({
			name: "Card",
			parent: gui,
			rect: [0.02, 0.04, 0.96, 0.92],
			color: COLORS.panel,
			cornerRadius: CARD_CORNER_RADIUS,
		});
		card.BackgroundTransparency = 0.1;
		outline.Thickness = 2;
		outline.Parent = card;
		this.titleLabel = createLabel({ name: "Title", parent: card, rect: [0.06, 0.07, 0.88, 0.2] });
		this.statusLabel = createLabel({ name: "Status", parent: card, rect: [0.06, 0.3, 0.88, 0.27] });
		const track = createFrame({
			name: "Track",
			parent: card,
			rect: [0.08, 0.64, 0.84, 0.06],
			color: COLORS.control,
			cornerRadius: BAR_CORNER_RADIUS,
		});
		this.occupancyBar = createFrame({
			name: "Bar",
			parent: track,
			rect: [0, 0, 0, 1],
			color: COLORS.infoText,
			cornerRadius: BAR_CORNER_RADIUS,
		});
		this.seatsLabel = createLabel({
			name: "Seats",
			parent: card,
			rect: [0.06, 0.76, 0.88, 0.15],
			color: COLORS.secondaryText,
		});
		gui.Parent = attachment;
		attachment.Archivable = false;
		attachment.Parent = part;
	}

	render(status: PadStatus, settings: PadSettings, now: number): void {
		const seatedCount = status.players.size();
		const [text, color] = getStatusDisplay(status, settings, (status.departsAt ?? now) - now);
		if (this.renderedKey === `${text} ${seatedCount}`) return;
		this.renderedKey = `${text} ${seatedCount}`;
		const minimumSuffix =
			seatedCount < settings.MinPlayers && settings.MinPlayers > 1 ? `, needs ${settings.MinPlayers}` : "";
		this.titleLabel.Text = settings.Title;
		this.statusLabel.Text = text;
		this.seatsLabel.Text = `${seatedCount} / ${settings.Capacity} players${minimumSuffix}`;
		this.occupancyBar.Size = UDim2.fromScale(seatedCount / settings.Capacity, 1);
		this.statusLabel.TextColor3 = this.occupancyBar.BackgroundColor3 = this.outline.Color = color;
	}

	destroy(): void {
		this.attachment.Destroy();
	}
}
