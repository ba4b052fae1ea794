// The ruler, the grid below it, and the shading of times outside the scene.
import Roact from "@rbxts/roact";

import type { Theme } from "../../components/theme";
import type { TimeRange } from "../state/store";
import { RULER_HEIGHT } from "../view";
import { timeToBeat, getBeatsPerLine, Tempo, beatToTime } from "../view/beats";
import { getRulerStep, TimeScale, xToTime, timeToX } from "../view/scale";
import { formatPreciseTime } from "../view/format";
import { createFrame, isDarkTheme, createPureComponent, SMALL_TEXT_SIZE, createLabel } from "./elements";

const LABEL_WIDTH = 56;
const DIGIT_WIDTH = 7;

interface Props {
	scale: TimeScale;
	width: number;
}

/** Calls `visit` with each multiple of `step` from `from` to `to`, and the multiple's index. */
function forEachStep(from: number, to: number, step: number, visit: (value: number, stepIndex: number) => void): void {
	for (const stepIndex of $range(math.ceil(from / step), math.floor(to / step))) visit(stepIndex * step, stepIndex);
}

function getPixelSpan(scale: TimeScale, width: number, from: number, to: number): [left: number, width: number] {
	const [left, right] = [from, to].map((time) => math.clamp(timeToX(scale, time), 0, width));
	return [left, right - left];
}

export const Ruler = createPureComponent<Props & { playRange?: TimeRange }>(({ scale, width, playRange }, theme) => {
	const [labelIntervalSeconds, tickCount] = getRulerStep(scale);
	const elements: Roact.Element[] = [];
	const labels: Roact.Element[] = [];
	forEachStep(
		math.max(0, xToTime(scale, 0)),
		xToTime(scale, width),
		labelIntervalSeconds / tickCount,
		(time, stepIndex) => {
			const [x, isLabelled] = [timeToX(scale, time), stepIndex % tickCount === 0];
			const height = isLabelled ? 18 : 5;
			elements.push(
				createFrame([x, RULER_HEIGHT - height, 1, height], { color: theme.subText, transparency: 0.5 }),
			);
			const label = formatPreciseTime(time);
			if (!isLabelled || x + 5 + label.size() * DIGIT_WIDTH > width) return;
			const style = { key: `Label${labels.size()}`, color: theme.subText, size: SMALL_TEXT_SIZE };
			labels.push(createLabel(label, [x + 5, 8, LABEL_WIDTH, 15], style));
		},
	);
	if (playRange !== undefined) {
		const [left, rangeWidth] = getPixelSpan(scale, width, playRange.from, playRange.to);
		elements.push(createFrame([left, 1, rangeWidth, 5], { key: "Range", color: theme.accent, cornerRadius: 2 }));
	}
	return createFrame([0, 0, width, RULER_HEIGHT], {}, elements, labels);
});

function renderGridLines({ scale, width, height, tempo }: GridProps, theme: Theme): Roact.Element[] {
	const lines: Roact.Element[] = [];
	const addLine = (time: number, opacity: number): void => {
		lines.push(
			createFrame([timeToX(scale, time), 0, 1, height], { color: theme.strongText, transparency: 1 - opacity }),
		);
	};
	const [from, to] = [math.max(0, xToTime(scale, 0)), xToTime(scale, width)];
	if (tempo === undefined) {
		forEachStep(from, to, getRulerStep(scale)[0], (time) => addLine(time, 0.07));
	} else {
		forEachStep(timeToBeat(tempo, from), timeToBeat(tempo, to), getBeatsPerLine(tempo, scale), (beat) => {
			addLine(beatToTime(tempo, beat), beat % tempo.beatsPerBar === 0 ? 0.17 : beat % 1 === 0 ? 0.06 : 0.03);
		});
	}
	return lines;
}

interface GridProps extends Props {
	height: number;
	length: number;
	tempo?: Tempo;
	playRange?: TimeRange;
}

export const Grid = createPureComponent<GridProps>((props, theme) => {
	const { scale, width, height, length, playRange } = props;
	const createShade = (key: string, from: number, to: number, color: Color3, transparency: number): Roact.Element => {
		const [left, shadeWidth] = getPixelSpan(scale, width, from, to);
		return createFrame([left, 0, shadeWidth, height], { key, color, transparency });
	};
	const shadeTransparency = isDarkTheme(theme) ? 0.72 : 0.92;
	return createFrame(
		[0, RULER_HEIGHT, width, height],
		{},
		renderGridLines(props, theme),
		createShade("Before", -math.huge, 0, new Color3(), shadeTransparency),
		createShade("After", length, math.huge, new Color3(), shadeTransparency),
		playRange !== undefined && createShade("Range", playRange.from, playRange.to, theme.accent, 0.92),
	);
});
