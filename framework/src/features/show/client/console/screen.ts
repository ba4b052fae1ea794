// Reads the screen size, the input type and the chat's rectangle from the engine.
import { StarterGui, TextChatService, UserInputService } from "@rbxts/services";

import type { Rectangle } from "../../../../ui/layout";
import type { ScreenInfo } from "./layout";

function readChatRectangle(): Rectangle | undefined {
	// GetCore throws until the chat has registered. Until then the chat is assumed to be open.
	const [succeeded, isActive] = pcall(() => StarterGui.GetCore("ChatActive"));
	if ((succeeded && isActive === false) || !StarterGui.GetCoreGuiEnabled(Enum.CoreGuiType.Chat)) return undefined;
	const window = TextChatService.FindFirstChildOfClass("ChatWindowConfiguration");
	if (window === undefined || !window.Enabled || window.AbsoluteSize.X <= 0) return undefined;
	const { AbsolutePosition: position, AbsoluteSize: size } = window;
	const inputBar = TextChatService.FindFirstChildOfClass("ChatInputBarConfiguration");
	return { x: position.X, y: position.Y, width: size.X, height: size.Y + (inputBar?.AbsoluteSize.Y ?? 0) };
}

/** Returns nil until the engine has assigned the GUI a size. */
export function readScreenInfo({ AbsoluteSize: { X: width, Y: height } }: ScreenGui): ScreenInfo | undefined {
	if (width <= 1 || height <= 1) return undefined;
	const [succeeded, chat] = pcall(readChatRectangle);
	return { width, height, hasTouch: UserInputService.TouchEnabled, chat: succeeded ? chat : undefined };
}
