/** The options of `Entry.start`. */
export interface EntryOptions {
	/** The heading of the built-in screen. Defaults to "Welcome". */
	title?: string;
	/** The label of the built-in screen's button. Defaults to "Play". */
	buttonText?: string;
	/** A custom screen with a descendant button named Play, or false for none (call `Entry.requestPlay` yourself). Defaults to the built-in screen. */
	screen?: ScreenGui | false;
	/** Whether a player who entered on one server is held again after a teleport. Defaults to false. */
	everyServer?: boolean;
	/** Returns true for a player who is admitted without the screen. It may yield. By default nobody skips the screen. */
	skip?: (player: Player) => boolean;
}
