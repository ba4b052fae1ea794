import Roact from "@rbxts/roact";

import type { Commands } from "../commands";
import { FIXES_BY_PROBLEM_KIND } from "../place/fixes";
import type { Problem } from "../place/script-checks";
import { createLintFix } from "../place/lint-fixes";
import { Corner, SPACING, Label } from "./primitives";
import { Button } from "./button";
import { withTheme } from "./theme";

export const PROBLEM_ROW_HEIGHT = 22;
const FIX_BUTTON_WIDTH = 36;
const TEXT_COLORS_BY_SEVERITY = { error: "error", warning: "warning", advice: "subText" } as const;

interface Props {
	scene: Instance;
	problem: Problem;
	commands: Commands;
	top: number;
}

export function ProblemRow({ scene, problem, commands, top }: Props): Roact.Element {
	const { kind, severity, title, message } = problem;
	const fix = kind === "Lint" ? createLintFix(problem) : FIXES_BY_PROBLEM_KIND[kind];
	return withTheme((theme) => (
		<frame
			Position={UDim2.fromOffset(0, top)}
			Size={new UDim2(1, 0, 0, PROBLEM_ROW_HEIGHT - 2)}
			BackgroundTransparency={1}
		>
			<Button
				Key="Problem"
				text=""
				tooltip={message}
				variant="blank"
				size={new UDim2(1, fix === undefined ? 0 : -FIX_BUTTON_WIDTH - SPACING, 1, 0)}
				onClick={() => commands.selectScene(scene)}
			>
				<frame
					Position={new UDim2(0, 2, 0.5, -3)}
					Size={UDim2.fromOffset(6, 6)}
					BackgroundColor3={severity === "error" ? theme.error : theme.warning}
				>
					<Corner />
				</frame>
				<Label
					text={title}
					color={TEXT_COLORS_BY_SEVERITY[severity]}
					position={UDim2.fromOffset(14, 0)}
					size={new UDim2(1, -14, 1, 0)}
				/>
			</Button>
			{fix !== undefined && (
				<Button
					Key="Fix"
					text="Fix"
					tooltip={`${fix.description}.`}
					position={new UDim2(1, -FIX_BUTTON_WIDTH, 0, 0)}
					size={new UDim2(0, FIX_BUTTON_WIDTH, 1, 0)}
					onClick={() => commands.applyFix(scene, fix)}
				/>
			)}
		</frame>
	));
}
