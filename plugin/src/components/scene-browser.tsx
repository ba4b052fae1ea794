// The header and the list of scenes.
import Roact from "@rbxts/roact";

import { foldText } from "../../../framework/src/core/parsing/text-folding";
import { SCENE_TAG } from "../../../framework/src/scene/layout";
import type { Commands } from "../commands";
import type { PlaceSummary } from "../place/place-summary";
import type { State } from "../state/store";
import { MARGIN, MIN_WIDE_LAYOUT_WIDTH } from "./primitives";
import { Header, getHeaderHeight } from "./header";
import { VirtualList } from "./virtual-list";
import { EmptyState } from "./empty-state";
import { createNoticeItems } from "./notices";
import { getCardHeight, SceneCard } from "./scene-card";

const MESSAGE_HEIGHT = 140;
const NO_SCENES_MESSAGE = {
	title: "No scenes yet",
	text: `Click New Scene, or add the tag ${SCENE_TAG} to an existing scene.`,
};
const NO_MATCH_MESSAGE = { title: "No scene matches", text: "Try another part of its name, or clear the search." };

interface Props {
	state: State;
	placeSummary: PlaceSummary;
	commands: Commands;
	widgetSize: Vector2;
}

export function SceneBrowser({
	state: { searchText, selection, scrollRequest, confirmation },
	placeSummary,
	commands,
	widgetSize,
}: Props): Roact.Element {
	const isWide = widgetSize.X >= MIN_WIDE_LAYOUT_WIDTH;
	const searchWords = foldText(searchText).split(" ");
	const matchingScenes = placeSummary.scenes.filter(({ name }) =>
		searchWords.every((word) => word === "" || foldText(name).find(word, 1, true)[0] !== undefined),
	);

	const items = createNoticeItems(placeSummary, commands, widgetSize.X - 2 * MARGIN);
	for (const summary of matchingScenes) {
		items.push({
			instance: summary.scene,
			height: getCardHeight(summary, isWide),
			render: () => (
				<SceneCard
					summary={summary}
					commands={commands}
					isSelected={selection.has(summary.scene)}
					isWide={isWide}
				/>
			),
		});
	}
	if (matchingScenes.isEmpty()) {
		const { title, text } = placeSummary.scenes.isEmpty() ? NO_SCENES_MESSAGE : NO_MATCH_MESSAGE;
		items.push({ height: MESSAGE_HEIGHT, render: () => <EmptyState title={title} text={text} /> });
	}

	const listTop = getHeaderHeight(widgetSize.X);
	const isAnyLoaded = placeSummary.loadedFolders.some(({ ownerScenes }) => !ownerScenes.isEmpty());
	return (
		<frame Size={UDim2.fromScale(1, 1)} BackgroundTransparency={1} Interactable={confirmation === undefined}>
			<Header
				Key="Header"
				commands={commands}
				searchText={searchText}
				isAnyLoaded={isAnyLoaded}
				width={widgetSize.X}
			/>
			<VirtualList
				Key="List"
				items={items}
				top={listTop}
				height={widgetSize.Y - listTop}
				filter={searchText}
				scrollRequest={scrollRequest}
			/>
		</frame>
	);
}
