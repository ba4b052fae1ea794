// A scrolling list that renders only the visible items, so its instance count is independent of its length.
import Roact from "@rbxts/roact";

import { MARGIN } from "./primitives";
import { withTheme } from "./theme";

/** Items are rendered this far beyond both edges, and the list renders again after scrolling this far. */
const OVERSCAN_PIXELS = 150;
const SCROLL_BAR_THICKNESS = 5;

export interface ListItem {
	/** The item's identity. An item that has one keeps its GUI and any typed text while others are added or removed. */
	instance?: Instance;
	height: number;
	render: () => Roact.Element;
}

interface Props {
	items: ListItem[];
	top: number;
	height: number;
	/** When this value changes, the list scrolls to the top. */
	filter: string;
	scrollRequest?: { scene: Instance };
	/** Pixels between items. */
	spacing?: number;
}

class VirtualListComponent extends Roact.Component<Props, { scrollOffset?: number }> {
	private readonly frameRef = Roact.createRef<ScrollingFrame>();
	private keysByInstance = new Map<Instance, string>();
	private keyCount = 0;
	private handledScrollRequest?: object;

	override didUpdate(previousProps: Props): void {
		const { scrollRequest, items, filter } = this.props;
		const frame = this.frameRef.getValue()!;
		if (filter !== previousProps.filter) frame.CanvasPosition = Vector2.zero;
		if (scrollRequest === undefined || scrollRequest === this.handledScrollRequest) return;
		const index = items.findIndex(({ instance }) => instance === scrollRequest.scene);
		if (index < 0) return;
		this.handledScrollRequest = scrollRequest;
		const offsets = this.getItemOffsets();
		const minScrollOffset = math.min(offsets[index] - 1, offsets[index + 1] - this.props.height);
		frame.CanvasPosition = new Vector2(0, math.clamp(frame.CanvasPosition.Y, minScrollOffset, offsets[index] - 1));
	}

	render(): Roact.Element {
		const { items, top, height } = this.props;
		const offsets = this.getItemOffsets();
		const totalHeight = offsets[items.size()];
		const scrollOffset = math.min(this.state.scrollOffset ?? 0, math.max(0, totalHeight - height));
		const visibleElements = new Map<string, Roact.Element>();
		const keysByInstance = new Map<Instance, string>();
		items.forEach((item, index) => {
			if (
				offsets[index + 1] < scrollOffset - OVERSCAN_PIXELS ||
				offsets[index] > scrollOffset + height + 2 * OVERSCAN_PIXELS
			)
				return;
			const { instance } = item;
			const key =
				instance === undefined
					? `Notice${index}`
					: (this.keysByInstance.get(instance) ?? `Scene${++this.keyCount}`);
			if (instance !== undefined) keysByInstance.set(instance, key);
			visibleElements.set(
				key,
				<frame
					Position={UDim2.fromOffset(MARGIN, offsets[index])}
					Size={new UDim2(1, -2 * MARGIN, 0, item.height)}
					BackgroundTransparency={1}
				>
					{item.render()}
				</frame>,
			);
		});
		this.keysByInstance = keysByInstance;
		return withTheme((theme) => (
			<scrollingframe
				Ref={this.frameRef}
				Position={UDim2.fromOffset(0, top)}
				Size={new UDim2(1, 0, 1, -top)}
				CanvasSize={UDim2.fromOffset(0, totalHeight)}
				ScrollingDirection="Y"
				ScrollBarThickness={SCROLL_BAR_THICKNESS}
				ScrollBarImageColor3={theme.subText}
				BackgroundTransparency={1}
				BorderSizePixel={0}
				Change={{ CanvasPosition: (frame) => this.handleScroll(frame.CanvasPosition.Y) }}
			>
				{visibleElements}
			</scrollingframe>
		));
	}

	private handleScroll(position: number): void {
		const scrollOffset = position - (position % OVERSCAN_PIXELS);
		if (scrollOffset !== this.state.scrollOffset) this.setState({ scrollOffset });
	}

	/** Returns the Y offset of each item, followed by the total height. The first pixel is reserved for an outline. */
	private getItemOffsets(): number[] {
		const offsets = [1];
		this.props.items.forEach(({ height }, index) =>
			offsets.push(offsets[index] + height + (this.props.spacing ?? MARGIN)),
		);
		return offsets;
	}
}

export const VirtualList = Roact.ClassComponent(VirtualListComponent);
