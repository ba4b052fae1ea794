import Roact from "@rbxts/roact";

import type { Commands } from "../commands";
import { CONTROL_HEIGHT, SPACING, MARGIN, Padding, MIN_WIDE_LAYOUT_WIDTH } from "./primitives";
import { Button } from "./button";
import { TextField } from "./text-field";

const BUTTON_WIDTH = 120;

export function getHeaderHeight(width: number): number {
	return (width >= MIN_WIDE_LAYOUT_WIDTH ? 1 : 2) * (CONTROL_HEIGHT + MARGIN) + MARGIN - 1;
}

interface Props {
	commands: Commands;
	searchText: string;
	isAnyLoaded: boolean;
	width: number;
}

export function Header({ commands, searchText, isAnyLoaded, width }: Props): Roact.Element {
	const isWide = width >= MIN_WIDE_LAYOUT_WIDTH;
	const contentWidth = width - 2 * MARGIN;
	const buttonWidth = isWide ? BUTTON_WIDTH : (contentWidth - SPACING) / 2;
	const buttonSize = UDim2.fromOffset(buttonWidth, CONTROL_HEIGHT);
	const buttonTop = isWide ? 0 : CONTROL_HEIGHT + MARGIN;
	return (
		<frame Size={new UDim2(1, 0, 0, getHeaderHeight(width))} BackgroundTransparency={1}>
			<Padding x={MARGIN} />
			<TextField
				Key="Search"
				text={searchText}
				placeholder="Search scenes"
				size={UDim2.fromOffset(
					isWide ? contentWidth - 2 * buttonWidth - SPACING - MARGIN : contentWidth,
					CONTROL_HEIGHT,
				)}
				onChange={(text) => commands.dispatch({ type: "SearchChanged", text })}
			/>
			<Button
				Key="New"
				text="New Scene"
				tooltip="Add an empty scene to ServerStorage."
				position={UDim2.fromOffset(contentWidth - 2 * buttonWidth - SPACING, buttonTop)}
				size={buttonSize}
				onClick={() => commands.addScene()}
			/>
			<Button
				Key="UnloadAll"
				text="Unload All Scenes"
				tooltip="Move every loaded Client and Server folder back to its scene."
				variant={isAnyLoaded ? "active" : "default"}
				position={UDim2.fromOffset(contentWidth - buttonWidth, buttonTop)}
				size={buttonSize}
				onClick={() => commands.unloadAllScenes()}
			/>
		</frame>
	);
}
