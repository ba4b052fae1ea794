import Roact from "@rbxts/roact";

import type { Commands } from "../commands";
import { formatLength } from "../format-length";
import type { SceneSummary } from "../place/place-summary";
import { CONTROL_HEIGHT, Corner, SPACING, Label, MARGIN, Outline, Padding } from "./primitives";
import { Button } from "./button";
import { TextField } from "./text-field";
import { PROBLEM_ROW_HEIGHT, ProblemRow } from "./problem-row";
import { getActionsHeight, SceneActions } from "./scene-actions";
import { withTheme } from "./theme";

const ROW_HEIGHT = CONTROL_HEIGHT + MARGIN;
const BUTTON_WIDTH = 72;
const LENGTH_FIELD_WIDTH = 124;

function getProblemsTop(isWide: boolean): number {
	return (isWide ? 1 : 2) * ROW_HEIGHT + getActionsHeight(isWide) + MARGIN;
}

/** Computes the height without rendering, so that the list can skip the cards that are not visible. */
export function getCardHeight({ problems }: SceneSummary, isWide: boolean): number {
	return MARGIN + getProblemsTop(isWide) + (problems.isEmpty() ? 0 : problems.size() * PROBLEM_ROW_HEIGHT + SPACING);
}

interface Props {
	summary: SceneSummary;
	commands: Commands;
	isSelected: boolean;
	isWide: boolean;
}

class SceneCardComponent extends Roact.Component<Props> {
	override shouldUpdate({ summary, isSelected, isWide }: Props): boolean {
		return summary !== this.props.summary || isSelected !== this.props.isSelected || isWide !== this.props.isWide;
	}

	render(): Roact.Element {
		const { summary, commands, isSelected, isWide } = this.props;
		const { scene, name, length, problems } = summary;
		const buttonSize = UDim2.fromOffset(BUTTON_WIDTH, CONTROL_HEIGHT);
		const titleControlsWidth = isWide ? 2 * (BUTTON_WIDTH + SPACING) + LENGTH_FIELD_WIDTH : BUTTON_WIDTH + SPACING;
		const problemRows = problems.map((problem, index) => (
			<ProblemRow
				scene={scene}
				problem={problem}
				commands={commands}
				top={getProblemsTop(isWide) + index * PROBLEM_ROW_HEIGHT}
			/>
		));
		return withTheme((theme) => (
			<frame Size={UDim2.fromScale(1, 1)} BackgroundColor3={theme.card}>
				<Corner Key="Corner" radius={6} />
				<Outline Key="Outline" color={isSelected ? theme.accent : theme.border} />
				<Padding Key="Padding" x={MARGIN} />
				<Button
					Key="Title"
					text=""
					tooltip={`Select "${name}" in the Explorer.`}
					variant="blank"
					size={new UDim2(1, -titleControlsWidth - SPACING, 0, CONTROL_HEIGHT)}
					onClick={() => commands.selectScene(scene)}
				>
					<Label text={name} isHeading={true} />
				</Button>
				<frame
					Key="Length"
					Position={isWide ? new UDim2(1, -titleControlsWidth, 0, 0) : UDim2.fromOffset(0, ROW_HEIGHT)}
					Size={UDim2.fromOffset(LENGTH_FIELD_WIDTH, CONTROL_HEIGHT)}
					BackgroundTransparency={1}
				>
					<Label text="Length" color="subText" size={new UDim2(0, 44, 1, 0)} />
					<TextField
						Key="TimeLength"
						text={formatLength(length)}
						placeholder="none"
						position={UDim2.fromOffset(46, 1)}
						size={new UDim2(0, 54, 1, -2)}
						onCommit={(text) => commands.setLength(scene, text)}
					/>
					<Label text="s" color="subText" position={UDim2.fromOffset(105, 0)} size={new UDim2(0, 12, 1, 0)} />
				</frame>
				<Button
					Key="Duplicate"
					text="Duplicate"
					tooltip="Copy the whole scene, including its loaded folders."
					position={
						isWide
							? new UDim2(1, -2 * BUTTON_WIDTH - SPACING, 0, 0)
							: new UDim2(1, -BUTTON_WIDTH, 0, ROW_HEIGHT)
					}
					size={buttonSize}
					onClick={() => commands.duplicateScene(scene)}
				/>
				<Button
					Key="Open"
					text="Open"
					tooltip="Load this scene's folders, lighting and terrain. Other scenes are unloaded."
					variant="primary"
					position={new UDim2(1, -BUTTON_WIDTH, 0, 0)}
					size={buttonSize}
					onClick={() => commands.openScene(scene)}
				/>
				<SceneActions
					Key="Actions"
					summary={summary}
					commands={commands}
					isWide={isWide}
					top={(isWide ? 1 : 2) * ROW_HEIGHT}
				/>
				{problemRows}
			</frame>
		));
	}
}

export const SceneCard = Roact.ClassComponent(SceneCardComponent);
