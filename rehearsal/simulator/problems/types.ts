// The result of universe:getProblems().

/** One distinct error at one line, aggregated over all occurrences and machines. */
export interface ScriptError {
	/** Identifies the error, and is the same in every universe. */
	key: string;
	/** The message of the first occurrence, without a position or a traceback. */
	message: string;
	/** The script's path in the place file, which is the same for every player's copy. */
	script?: string;
	line?: number;
	side: "server" | "client";
	/** Frames as "Path:line", innermost first. */
	stack: string[];
	count: number;
	/** The virtual time of the first occurrence, in seconds. `machine` is where it occurred. */
	at: number;
	machine: string;
	/** True if the script was stopped because it never yielded. */
	isTimeout: boolean;
	/** The errors of the scripts that failed to require this module. */
	echoes: ScriptError[];
}

/** A Roblox feature that the simulator does not support, or a value for which it has only a placeholder. */
export interface UnsupportedFeature {
	what: string;
	advice?: string;
	/** A placeholder is listed only if it caused an error, a wait, a warning or an interruption. */
	isPlaceholder: boolean;
	/** Where scripts used the feature, including inside a pcall. */
	uses: ScriptError[];
	/** The errors that the feature caused. `waits` are the infinite waits that it caused. */
	errors: ScriptError[];
	waits: ScriptError[];
	warnings: ScriptError[];
	/** Where the feature kept code from running: its errors and waits, kicks, and caught errors after which code was skipped. */
	interruptions: ScriptError[];
}

/** Each array is in order of first occurrence. */
export interface Problems {
	/** The errors that are attributed to the place. */
	errors: ScriptError[];
	/** The WaitForChild calls, attributed to the place, that have logged a warning and are still waiting. */
	waits: ScriptError[];
	lacks: UnsupportedFeature[];
}
