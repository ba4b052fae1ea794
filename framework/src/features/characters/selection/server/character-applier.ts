// Applies a character definition's stats, tools and appearance to one Humanoid, and reverts those of the previous one.
import { Players, Workspace } from "@rbxts/services";

import { pollUntil } from "../../../../core/clock";
import { spawnDetached } from "../../../../core/spawn-detached";
import { RequestQueue } from "../../../../cloud/request-queue";
import { FailureLogger } from "../../../../core/logger";
import type { CharacterDefinition } from "../types";

type HumanoidStats = Partial<Pick<Humanoid, "MaxHealth" | "WalkSpeed" | "JumpHeight" | "JumpPower" | "UseJumpPower">>;

const APPEARANCE_TIMEOUT_SECONDS = 5;
const APPEARANCE_HINT = "Check that the assets in the character's look exist, and that this experience may use them.";

const appearanceQueue = new RequestQueue({ name: "Showrunner's appearance queue", concurrency: 32, maxRetries: 2 });
const appearanceFailureLogger = new FailureLogger();

function getHumanoidStats({ health, walkSpeed, jumpHeight, jumpPower }: CharacterDefinition): HumanoidStats {
	return {
		MaxHealth: health,
		WalkSpeed: walkSpeed,
		JumpHeight: jumpHeight,
		JumpPower: jumpPower,
		UseJumpPower: (jumpHeight ?? jumpPower) === undefined ? undefined : jumpPower !== undefined,
	};
}

function isDropped(tool: Tool): boolean {
	return tool.IsDescendantOf(Workspace) && Players.GetPlayerFromCharacter(tool.Parent) === undefined;
}

export class CharacterApplier {
	definition?: CharacterDefinition;
	/** The original value of each property that the current definition overrides. */
	private originalStats: HumanoidStats = {};
	private healthFraction = 1;
	private lastAppliedHealth?: number;
	private tools: Tool[] = [];
	/** The Backpack into which `tools` were cloned. */
	private backpack?: Backpack;
	private originalDescription?: HumanoidDescription;
	private appliedDescription?: HumanoidDescription;
	private isApplyingAppearance = false;

	constructor(
		private readonly player: Player,
		readonly humanoid: Humanoid,
	) {}

	applyDefinition(definition: CharacterDefinition): void {
		this.definition = definition;
		this.applyStats(getHumanoidStats(definition));
		this.giveTools();
		if (!this.isApplyingAppearance && definition.look !== this.appliedDescription)
			spawnDetached(() => this.applyAppearance());
	}

	/** Gives the tools again if the engine has replaced the Backpack. */
	restoreTools(): void {
		if (this.backpack !== this.player.FindFirstChildOfClass("Backpack")) this.giveTools();
	}

	/** Destroys the cloned tools, whether they are in the Backpack, equipped or dropped. */
	removeTools(): void {
		for (const tool of this.tools) tool.Destroy();
		this.tools = [];
	}

	private giveTools(): void {
		this.removeTools();
		this.backpack = this.player.FindFirstChildOfClass("Backpack");
		this.tools = (this.definition?.tools ?? []).map((tool) => tool.Clone());
		for (const tool of this.tools) {
			// A dropped clone must not be stored in a saved place. A carried one stays Archivable, so that the game can clone it.
			spawnDetached(() => tool.AncestryChanged.Connect(() => (tool.Archivable = !isDropped(tool))));
			tool.Parent = this.backpack;
		}
	}

	private applyStats(stats: HumanoidStats): void {
		const { humanoid } = this;
		// The health fraction is preserved, so that switching characters never heals, even by way of infinite MaxHealth.
		if (humanoid.Health !== this.lastAppliedHealth && humanoid.MaxHealth < math.huge)
			this.healthFraction = humanoid.Health / humanoid.MaxHealth;
		const humanoidProperties = humanoid as unknown as Record<string, unknown>;
		const originalStats: Record<string, unknown> = {};
		for (const [name] of pairs(stats)) originalStats[name] = this.originalStats[name] ?? humanoid[name];
		const statsToSet = { ...this.originalStats, ...stats };
		for (const [name, value] of pairs(statsToSet)) humanoidProperties[name] = value;
		if (statsToSet.MaxHealth !== undefined) humanoid.Health = statsToSet.MaxHealth * this.healthFraction;
		this.lastAppliedHealth = humanoid.Health;
		this.originalStats = originalStats;
	}

	/** Yields. Applies one HumanoidDescription at a time, because each must load, until the latest one is applied. */
	private applyAppearance(): void {
		const { player, humanoid } = this;
		const isCurrent = (): boolean => humanoid.Parent !== undefined && humanoid.Parent === player.Character;
		this.isApplyingAppearance = true;
		pollUntil(APPEARANCE_TIMEOUT_SECONDS, () => (player.HasAppearanceLoaded() || !isCurrent() ? true : undefined));
		while (isCurrent() && this.definition!.look !== this.appliedDescription) {
			const { look } = this.definition!;
			const outcome = appearanceQueue.call(() => {
				if (!isCurrent()) return;
				this.originalDescription ??= humanoid.GetAppliedDescription();
				humanoid.ApplyDescriptionAsync(look ?? this.originalDescription);
			});
			appearanceFailureLogger.recordOutcome(outcome, `change the look of ${player.Name}`, APPEARANCE_HINT);
			this.appliedDescription = look;
		}
		this.isApplyingAppearance = false;
	}
}
