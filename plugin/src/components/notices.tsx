// Notices about the whole place, as opposed to one scene. They are listed above the scenes.
import Roact from "@rbxts/roact";

import type { Commands } from "../commands";
import { ADD_TAG_FIX } from "../place/fixes";
import { createPlaceLintFix } from "../place/lint-fixes";
import type { PlaceSummary } from "../place/place-summary";
import { CONTROL_HEIGHT, Corner, Label, MARGIN, Outline, Padding, measureText } from "./primitives";
import { Button } from "./button";
import type { ListItem } from "./virtual-list";
import { withTheme } from "./theme";

const BUTTON_WIDTH = 72;

interface Notice {
	text: string;
	action?: { text: string; tooltip: string; onClick: () => void };
}

function getNotices(
	{ isInline, loadedFolders, untaggedScenes, replicatedScenes, lintIssues }: PlaceSummary,
	commands: Commands,
): Notice[] {
	const notices: Notice[] = [];
	if (isInline)
		notices.push({
			text: "Inline mode is on, so scenes play in the place unchanged. Their folders, lighting and terrain are not used.",
		});
	const orphanNames = new Set(
		loadedFolders.filter(({ ownerScenes }) => ownerScenes.isEmpty()).map(({ folder }) => folder.Name),
	);
	for (const name of [...orphanNames].sort()) {
		notices.push({
			text: `"${name}" is loaded, but belongs to no scene. It will not be in the show.`,
			action: {
				text: "Recover",
				tooltip: "Move it into a new scene.",
				onClick: () => commands.recoverScene(name),
			},
		});
	}
	for (const scene of untaggedScenes) {
		notices.push({
			text: `"${scene.Name}" looks like a scene, but will not be found without its tag.`,
			action: {
				text: "Add Tag",
				tooltip: `${ADD_TAG_FIX.description}.`,
				onClick: () => commands.applyFix(scene, ADD_TAG_FIX),
			},
		});
	}
	for (const lintIssue of lintIssues) {
		const fix = createPlaceLintFix(lintIssue);
		notices.push({
			text: lintIssue.message,
			action: {
				text: "Fix",
				tooltip: `${fix.description}.`,
				onClick: () => commands.applyFix(lintIssue.instance, fix),
			},
		});
	}
	if (!replicatedScenes.isEmpty()) {
		const count = replicatedScenes.size();
		notices.push({
			text: `Players can extract ${count === 1 ? `"${replicatedScenes[0].Name}"` : `${count} scenes`} from ReplicatedStorage before the show.`,
			action: {
				text: "Move",
				tooltip: "Move to ServerStorage. With Rojo, change the project file instead.",
				onClick: () => commands.moveToServerStorage(replicatedScenes),
			},
		});
	}
	return notices;
}

function NoticeView({ notice: { text, action }, textWidth }: { notice: Notice; textWidth: number }): Roact.Element {
	return withTheme((theme) => {
		const tintColor = action === undefined ? theme.accent : theme.warning;
		return (
			<frame Size={UDim2.fromScale(1, 1)} BackgroundColor3={theme.card.Lerp(tintColor, 0.12)}>
				<Corner radius={6} />
				<Outline color={theme.card.Lerp(tintColor, 0.5)} />
				<Padding x={MARGIN} />
				<Label text={text} isWrapped={true} size={new UDim2(0, textWidth, 1, 0)} />
				{action !== undefined && (
					<Button
						text={action.text}
						tooltip={action.tooltip}
						variant="primary"
						position={new UDim2(1, -BUTTON_WIDTH, 0.5, -CONTROL_HEIGHT / 2)}
						size={UDim2.fromOffset(BUTTON_WIDTH, CONTROL_HEIGHT)}
						onClick={action.onClick}
					/>
				)}
			</frame>
		);
	});
}

export function createNoticeItems(placeSummary: PlaceSummary, commands: Commands, width: number): ListItem[] {
	return getNotices(placeSummary, commands).map((notice) => {
		const textWidth = width - 2 * MARGIN - (notice.action === undefined ? 0 : BUTTON_WIDTH + MARGIN);
		const height = math.max(measureText(notice.text, textWidth).Y, CONTROL_HEIGHT) + 2 * MARGIN;
		return { height, render: () => <NoticeView notice={notice} textWidth={textWidth} /> };
	});
}
