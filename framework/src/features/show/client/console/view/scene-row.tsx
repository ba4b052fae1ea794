// One scene in a list. A row renders again only if its props change, so a long running order is cheap.
import Roact from "@rbxts/roact";

import { Button } from "../../../../../ui/button";
import { ProgressBar } from "../../../../../ui/box";
import { Label, SMALL_TEXT_SIZE } from "../../../../../ui/label";
import { INSET } from "../../../../../ui/layout";
import { COLORS } from "../../../../../ui/theme";
import { formatTime } from "../../../../../core/time-format";
import type { ConsoleController } from "../controller";
import { createSwitchCommand } from "../console-commands";

interface SceneRowProps {
	controller: ConsoleController;
	name: string;
	/** The index in the running order. Nil for a scene outside it. */
	index?: number;
	length?: number;
	/** The playback position, in seconds. Nil unless the scene is playing. */
	time?: number;
	isHeld: boolean;
	isPast: boolean;
}

const NUMBER_WIDTH = 28;
const COMPARED_PROPS = ["name", "index", "length", "time", "isHeld", "isPast"] as const;

@Roact.ClassComponent
export class SceneRow extends Roact.Component<SceneRowProps> {
	// The decorator turns a PureComponent into a plain component, so the props are compared here.
	override shouldUpdate(nextProps: SceneRowProps): boolean {
		return COMPARED_PROPS.some((key) => nextProps[key] !== this.props[key]);
	}

	override render(): Roact.Element {
		const { controller, name, index, length, time, isHeld, isPast } = this.props;
		const isPlaying = time !== undefined;
		const highlightColor = isHeld ? COLORS.errorText : COLORS.accent;
		const detailColor = isPlaying ? highlightColor : COLORS.secondaryText;
		const lengthText = length === undefined ? "" : formatTime(length);
		const timeText = isPlaying ? `${formatTime(time)} / ${lengthText}` : lengthText;
		return (
			<Button
				text=""
				size={UDim2.fromScale(1, 1)}
				variant={isPlaying ? "Default" : "Subtle"}
				onPress={() =>
					controller.submitCommand(createSwitchCommand(controller.state, controller.progress, name, index))
				}
			>
				{index !== undefined && (
					<Label
						Key="Number"
						text={tostring(index + 1)}
						left={INSET}
						textSize={SMALL_TEXT_SIZE}
						color={detailColor}
					/>
				)}
				<Label
					Key="Scene"
					text={name}
					left={INSET + (index === undefined ? 0 : NUMBER_WIDTH)}
					right={2 * INSET + 7 * timeText.size()}
					color={isPast ? COLORS.secondaryText : COLORS.text}
					isBold={isPlaying}
				/>
				<Label
					Key="Clock"
					text={timeText}
					right={INSET}
					textSize={SMALL_TEXT_SIZE}
					color={detailColor}
					align="Right"
				/>
				{isPlaying && <ProgressBar Key="Progress" fraction={time / length!} color={highlightColor} />}
				{isPlaying && (
					<uistroke Key="Edge" Color={highlightColor} ApplyStrokeMode={Enum.ApplyStrokeMode.Border} />
				)}
			</Button>
		);
	}
}
