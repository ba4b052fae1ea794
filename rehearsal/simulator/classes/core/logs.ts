// LogService and ScriptContext, which expose the output to scripts.
import { Enums } from "../../datatypes/enums";
import { pack } from "../../host/varargs";
import { registerBehaviour } from "../../instances/behaviour";
import { toOptionalInstance } from "../../instances/proxy";
import type { LogEntry, Node } from "../../object-model";

const MESSAGE_TYPES = { print: "MessageOutput", warning: "MessageWarning", error: "MessageError" } as const;

interface LogMessage {
	message: string;
	messageType: Enum.MessageType;
	timestamp: number;
}

/** An error is followed by one message for each line of its stack. */
function toLogMessages({ kind, message, timestamp, frames }: LogEntry): LogMessage[] {
	const stackLines = frames?.map(({ chunk, line }) => `Script '${chunk}', Line ${line}`);
	return [message, ...(stackLines === undefined ? [] : ["Stack Begin", ...stackLines, "Stack End"])].map(
		(text, index) => ({
			message: text,
			messageType: Enums.MessageType[index === 0 ? MESSAGE_TYPES[kind] : "MessageInfo"],
			timestamp: math.floor(timestamp),
		}),
	);
}

function getLogHistory({ world }: Node): LogMessage[] {
	const history: LogMessage[] = [];
	for (const entry of world.logHistory) for (const message of toLogMessages(entry)) history.push(message);
	return history;
}

registerBehaviour("LogService", {
	onCreated: (service) => {
		service.world.logListeners.push((_kind, _message, entry) => {
			for (const { message, messageType } of toLogMessages(entry))
				service.fireEvent("MessageOut", pack(message, messageType));
		});
	},
	methods: { ClearOutput: ({ world }) => world.logHistory.clear() },
	untypedMethods: { GetLogHistory: getLogHistory },
	events: ["MessageOut"],
});

registerBehaviour("ScriptContext", {
	onCreated: (service) => {
		service.world.logListeners.push((kind, message, { frames = [], runningScript }) => {
			if (kind !== "error") return;
			const stackTrace = frames.map(({ chunk, line }) => `${chunk}, line ${line}\n`).join("");
			service.fireEvent(
				"Error",
				pack(message, stackTrace, toOptionalInstance(runningScript as Node | undefined)),
			);
		});
	},
	events: ["Error"],
});
