// A vertical list of fixed-height blocks, which scrolls if it is taller than its area.
import Roact from "@rbxts/roact";

import { Box } from "./box";
import { Label, SMALL_TEXT_SIZE } from "./label";
import { Rectangle, toPosition, toSize } from "./layout";
import { COLORS, CONTROL_SPACING, ROW_HEIGHT } from "./theme";

export interface ListBlock {
	key: string;
	height: number;
	content: Roact.Element;
	/** The list scrolls to this block when it mounts, and when the flag moves to another block. */
	isCurrent?: boolean;
}

interface BlockListProps {
	area: Rectangle;
	blocks: ListBlock[];
}

const HEADING_HEIGHT = 18;
const SCROLL_BAR_WIDTH = 4;
/** Space for a text field's outline, which the scrolling frame would otherwise clip. */
const OUTLINE_PADDING = 1;

export function createRowBlock(key: string, content: Roact.Element): ListBlock {
	return { key, height: ROW_HEIGHT, content };
}

export function createHeadingBlock(title: string, detail = "", detailColor = COLORS.secondaryText): ListBlock {
	const content = (
		<Box>
			<Label Key="Title" text={title} left={2} textSize={12} color={COLORS.secondaryText} isBold />
			<Label Key="Aside" text={detail} right={2} textSize={SMALL_TEXT_SIZE} color={detailColor} align="Right" />
		</Box>
	);
	return { key: title, height: HEADING_HEIGHT, content };
}

export function createTextBlock(key: string, text: string, color = COLORS.secondaryText, lineCount = 2): ListBlock {
	const content = <Label text={text} left={2} right={2} textSize={SMALL_TEXT_SIZE} color={color} isWrapped />;
	return { key, height: lineCount * SMALL_TEXT_SIZE + 4, content };
}

export function getTotalHeight(blocks: ListBlock[]): number {
	return blocks.reduce((sum, { height }) => sum + height + CONTROL_SPACING, 2 * OUTLINE_PADDING - CONTROL_SPACING);
}

function findCurrentIndex(blocks: ListBlock[]): number {
	return blocks.findIndex(({ isCurrent }) => isCurrent === true);
}

@Roact.ClassComponent
export class BlockList extends Roact.Component<BlockListProps> {
	private readonly frameRef = Roact.createRef<ScrollingFrame>();

	override render(): Roact.Element {
		const { area, blocks } = this.props;
		const totalHeight = getTotalHeight(blocks);
		const margin = 2 * OUTLINE_PADDING + (totalHeight > area.height ? SCROLL_BAR_WIDTH + 4 : 0);
		const children = new Map<string, Roact.Element>();
		let top = OUTLINE_PADDING;
		for (const { key, height, content } of blocks) {
			children.set(
				key,
				<Box position={UDim2.fromOffset(OUTLINE_PADDING, top)} size={new UDim2(1, -margin, 0, height)}>
					{new Map([["Content", content]])}
				</Box>,
			);
			top += height + CONTROL_SPACING;
		}
		return (
			<scrollingframe
				Ref={this.frameRef}
				Position={toPosition(area)}
				Size={toSize(area)}
				CanvasSize={UDim2.fromOffset(0, totalHeight)}
				ScrollingDirection={Enum.ScrollingDirection.Y}
				ScrollBarThickness={SCROLL_BAR_WIDTH}
				ScrollBarImageColor3={COLORS.secondaryText}
				BackgroundTransparency={1}
				BorderSizePixel={0}
				Selectable={false}
			>
				{children}
			</scrollingframe>
		);
	}

	protected override didMount(): void {
		this.scrollToCurrent();
	}

	protected override didUpdate(previousProps: BlockListProps): void {
		const { area, blocks } = this.props;
		if (
			findCurrentIndex(blocks) !== findCurrentIndex(previousProps.blocks) ||
			area.height !== previousProps.area.height
		)
			this.scrollToCurrent();
	}

	/** This can scroll the list during a press, so a list with a current block must confirm its rows' actions. */
	private scrollToCurrent(): void {
		const { area, blocks } = this.props;
		const currentIndex = findCurrentIndex(blocks);
		if (currentIndex < 0) return;
		const frame = this.frameRef.getValue()!;
		const bottom = getTotalHeight(blocks.filter((_, index) => index <= currentIndex));
		const scrollOffset = frame.CanvasPosition.Y;
		if (bottom - blocks[currentIndex].height >= scrollOffset && bottom <= scrollOffset + area.height) return;
		frame.CanvasPosition = new Vector2(0, bottom <= area.height ? 0 : bottom - (area.height + ROW_HEIGHT) / 2);
	}
}
