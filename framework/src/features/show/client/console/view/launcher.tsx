// The closed console: one button, which displays the most important status.
import Roact from "@rbxts/roact";

import { formatCountdown } from "../../../../../core/time-format";
import { Button } from "../../../../../ui/button";
import { StatusDot } from "../../../../../ui/box";
import { Label, SMALL_TEXT_SIZE } from "../../../../../ui/label";
import { INSET, toPosition, toSize } from "../../../../../ui/layout";
import { COLORS } from "../../../../../ui/theme";
import { formatTime } from "../../../../../core/time-format";
import type { ConsoleController } from "../controller";
import { formatSummary, formatHoldDuration, formatRestartWarning } from "../status-text";

/** Returns the status with the highest priority, in full and shortened for a narrow button. */
function getSubtitle(controller: ConsoleController): [fullText: string, shortText: string, color: Color3] {
	const { secondsUntilRestart, scene, countdownSeconds } = controller.progress;
	if (controller.getStatusMessage()?.kind === "Rejected") return ["A command failed", "Error", COLORS.errorText];
	if (secondsUntilRestart !== undefined)
		return [
			formatRestartWarning(secondsUntilRestart, "Server"),
			`Restart ${formatCountdown(secondsUntilRestart)}`,
			COLORS.accent,
		];
	const idleText = countdownSeconds === undefined ? "No show" : `In ${formatCountdown(countdownSeconds)}`;
	const shortText = scene === undefined ? idleText : formatTime(scene.time);
	return [formatSummary(controller.state, controller.progress), shortText, COLORS.secondaryText];
}

export function Launcher({
	controller,
	usesGamepad,
}: {
	controller: ConsoleController;
	usesGamepad: boolean;
}): Roact.Element {
	const { launcher, sideTabs } = controller.layout!;
	const { heldSeconds, scene } = controller.progress;
	const isHeld = heldSeconds !== undefined;
	const isNarrow = sideTabs !== undefined;
	const [fullText, shortText, color] = getSubtitle(controller);
	const indicatorColor = scene === undefined ? COLORS.disabledText : COLORS.successText;
	const hint = usesGamepad ? "LB+RB" : isHeld ? formatHoldDuration(heldSeconds) : "";
	const getTextColor = (defaultColor: Color3): Color3 => (isHeld ? COLORS.text : defaultColor);
	const textLayout = isNarrow ? { align: "Center" as const } : { left: INSET + 16, right: 8 };
	return (
		<Button
			text=""
			position={toPosition(launcher)}
			size={toSize(launcher)}
			variant={isHeld ? "Danger" : "Subtle"}
			onPress={() => controller.setOpen(true)}
		>
			<uistroke Key="Edge" Color={getTextColor(COLORS.border)} ApplyStrokeMode={Enum.ApplyStrokeMode.Border} />
			<Label Key="Title" {...textLayout} text={isHeld ? "ON HOLD" : "Console"} top={5} height={18} isBold />
			<Label
				Key="Detail"
				{...textLayout}
				text={isNarrow ? shortText : fullText}
				top={23}
				height={16}
				textSize={SMALL_TEXT_SIZE}
				color={getTextColor(color)}
			/>
			{!isNarrow && <StatusDot Key="Signal" left={INSET} color={getTextColor(indicatorColor)} />}
			{!isNarrow && (
				<Label
					Key="Hint"
					right={8}
					text={hint}
					top={5}
					height={18}
					textSize={12}
					color={getTextColor(COLORS.secondaryText)}
					align="Right"
				/>
			)}
		</Button>
	);
}
