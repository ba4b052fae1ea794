// The console's view model: the state that it displays, and the handlers of its controls.
import { getServerTime } from "../../../../core/clock";
import { toSingleLine } from "../../../../core/text";
import type { ConsoleState } from "../../console-protocol";
import { CommandDispatcher, StatusMessage } from "./dispatcher";
import { AudienceStatsPoller } from "./audience-stats-poller";
import { HOLD_COMMAND, ConsoleCommand, RESUME_COMMAND } from "./console-commands";
import type { ConsoleLayout } from "./layout";
import { getShowProgress, ShowProgress } from "./show-progress";

export type ConsoleTab = "Show" | "Cues" | "House";

/** Presses are ignored for this long after the controls move, because they were aimed at the previous layout. */
const INPUT_GUARD_SECONDS = 0.35;
/** The time from a press until its command takes effect, plus a margin. */
const COMMAND_LATENCY_SECONDS = 3.5;

export class ConsoleController {
	now = getServerTime();
	progress: ShowProgress;
	layout?: ConsoleLayout;
	isOpen = false;
	/** The command whose confirmation dialog is open. */
	unconfirmedCommand?: ConsoleCommand;
	/** The text of the announcement field, which is kept when the tab changes. */
	announcementDraft = "";
	readonly audienceStats: AudienceStatsPoller;
	private selectedTab: ConsoleTab = "Show";
	private layoutChangedAt = -math.huge;
	/** When the Hold button last appeared or toggled. Other layout changes do not delay that button. */
	private holdButtonChangedAt = -math.huge;
	private readonly dispatcher: CommandDispatcher;

	constructor(
		public state: ConsoleState,
		private readonly onChange: () => void,
	) {
		this.progress = getShowProgress(state, this.now);
		this.audienceStats = new AudienceStatsPoller(onChange);
		this.dispatcher = new CommandDispatcher(({ command }, outcome) => {
			// The director may have started typing the next announcement.
			if (command.action === "announce" && outcome.ok && command.text === toSingleLine(this.announcementDraft))
				this.announcementDraft = "";
			onChange();
		});
	}

	/** Recomputes the state for the current time. Call it before each render. */
	update(): void {
		const wasHeld = this.isHeld();
		this.now = getServerTime();
		this.progress = getShowProgress(this.state, this.now);
		if (wasHeld !== this.isHeld()) this.holdButtonChangedAt = this.now;
		if (this.isOpen && this.getActiveTab() === "House") this.audienceStats.pollIfDue(this.now);
	}

	isHeld(): boolean {
		return this.progress.heldSeconds !== undefined;
	}

	/** In the wide layout the running order has its own column, so there is no Show tab. */
	getActiveTab(): ConsoleTab {
		return this.selectedTab === "Show" && this.layout?.isWide === true ? "Cues" : this.selectedTab;
	}

	getStatusMessage(): StatusMessage | undefined {
		return this.dispatcher.getStatusMessage(this.now, this.state.isStudio);
	}

	isPending(consoleCommand: ConsoleCommand): boolean {
		return this.dispatcher.isPending(consoleCommand, this.now);
	}

	setOpen(isOpen: boolean): void {
		this.isOpen = isOpen;
		this.holdButtonChangedAt = getServerTime();
		// The closed console would display an input error as a failed command, in place of a restart warning.
		this.dispatcher.clearInputError();
		this.setUnconfirmedCommand(undefined);
	}

	selectTab(tab: ConsoleTab): void {
		this.selectedTab = tab;
		this.onChange();
	}

	/** Cancels the confirmation dialog if it is open, and otherwise closes the panel. */
	goBack(): void {
		if (this.unconfirmedCommand !== undefined) this.setUnconfirmedCommand(undefined);
		else if (this.isOpen) this.setOpen(false);
	}

	/** Sends the command, or opens its confirmation dialog. A string is an input error, which is displayed instead. */
	submitCommand(consoleCommand: ConsoleCommand | string): void {
		// Roblox does not guarantee that Interactable disables the buttons under the dialog.
		if (this.unconfirmedCommand !== undefined || !this.isAcceptingInput()) return;
		if (typeIs(consoleCommand, "string")) this.dispatcher.setInputError(consoleCommand, getServerTime());
		else if (this.isPending(consoleCommand)) return;
		else if (consoleCommand.confirmation === undefined) this.sendCommand(consoleCommand);
		else if (this.validateCommand(consoleCommand)) return this.setUnconfirmedCommand(consoleCommand);
		this.onChange();
	}

	/** Hold and Resume share one button, which another director's command can toggle just before a press. */
	toggleHold(): void {
		if (getServerTime() < this.holdButtonChangedAt + INPUT_GUARD_SECONDS) return;
		this.sendCommand(this.isHeld() ? RESUME_COMMAND : HOLD_COMMAND);
		this.onChange();
	}

	resolveConfirmation(isConfirmed: boolean): void {
		if (this.unconfirmedCommand === undefined || !this.isAcceptingInput()) return;
		if (isConfirmed) this.sendCommand(this.unconfirmedCommand);
		this.setUnconfirmedCommand(undefined);
	}

	private isAcceptingInput(): boolean {
		return getServerTime() >= this.layoutChangedAt + INPUT_GUARD_SECONDS;
	}

	private setUnconfirmedCommand(consoleCommand: ConsoleCommand | undefined): void {
		this.unconfirmedCommand = consoleCommand;
		this.layoutChangedAt = getServerTime();
		this.onChange();
	}

	/** Returns whether the command is still valid at the time when it would take effect. Displays the conflict if not. */
	private validateCommand({ label, findConflict }: ConsoleCommand): boolean {
		const errorMessage = findConflict?.(getShowProgress(this.state, getServerTime() + COMMAND_LATENCY_SECONDS));
		if (errorMessage !== undefined)
			this.dispatcher.setInputError(`${label}: not sent. ${errorMessage}`, getServerTime());
		return errorMessage === undefined;
	}

	private sendCommand(consoleCommand: ConsoleCommand): void {
		if (this.validateCommand(consoleCommand)) this.dispatcher.sendCommand(consoleCommand, getServerTime());
	}
}
