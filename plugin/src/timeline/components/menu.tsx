// A menu at the mouse position, with an optional text box for filtering or input.
import Roact from "@rbxts/roact";

import { Corner, SPACING, MARGIN, Outline } from "../../components/primitives";
import { Button } from "../../components/button";
import { TextField } from "../../components/text-field";
import { ListItem, VirtualList } from "../../components/virtual-list";
import { Theme, withTheme } from "../../components/theme";
import type { Editor } from "../editor";
import type { Menu, MenuItem } from "../state/store";
import { toLayoutProps, SMALL_TEXT_SIZE, createLabel, measureTextWidth } from "./elements";

const ITEM_HEIGHT = 22;
const PROMPT_HEIGHT = 34;
const MENU_WIDTHS = { plain: 220, prompt: 320 };
const MAX_HEIGHT = 340;
const NO_MATCH_ITEMS: MenuItem[] = [{ text: "Nothing matches" }];

interface Props {
	editor: Editor;
	menu: Menu;
	widgetSize: Vector2;
}

class MenuComponent extends Roact.Component<Props, { inputText?: string }> {
	private readonly textBoxRef = Roact.createRef<TextBox>();

	override didMount(): void {
		this.textBoxRef.getValue()?.CaptureFocus();
	}

	override shouldUpdate({ menu, widgetSize }: Props, state: { inputText?: string }): boolean {
		return (
			menu !== this.props.menu || widgetSize !== this.props.widgetSize || state.inputText !== this.state.inputText
		);
	}

	render(): Roact.Element {
		return withTheme((theme) => this.renderMenu(theme));
	}

	private activateItem(item: MenuItem | undefined): void {
		this.props.editor.dispatch({ type: "MenuChanged" });
		item?.run?.();
	}

	/** If the first item has no action, the menu stays open and shows that item as a hint. */
	private submitInput(inputText: string): void {
		const [firstItem] = this.props.menu.getItems(inputText) as Array<MenuItem | undefined>;
		if (firstItem?.run !== undefined) this.activateItem(firstItem);
	}

	private renderItem(item: MenuItem, width: number, theme: Theme): Roact.Element {
		const { detail = "", isCurrent = false } = item;
		const detailWidth =
			detail === "" ? 0 : math.min(measureTextWidth(detail, SMALL_TEXT_SIZE) + SPACING, width / 2);
		const color = item.run === undefined ? theme.subText : isCurrent ? theme.strongText : theme.text;
		const label = createLabel(item.text, [6, 0, width - detailWidth - 12, ITEM_HEIGHT], {
			color,
			isBold: isCurrent,
		});
		if (item.run === undefined) return label;
		return (
			<Button
				text=""
				variant={isCurrent ? "active" : "blank"}
				size={UDim2.fromScale(1, 1)}
				onClick={() => this.activateItem(item)}
			>
				{label}
				{createLabel(detail, [width - detailWidth - 6, 0, detailWidth, ITEM_HEIGHT], {
					color: theme.subText,
					size: SMALL_TEXT_SIZE,
					align: "Right",
				})}
			</Button>
		);
	}

	private renderMenu(theme: Theme): Roact.Element {
		const { menu, widgetSize } = this.props;
		const { inputText = "" } = this.state;
		const matchingItems = menu.getItems(inputText);
		const items = matchingItems.isEmpty() ? NO_MATCH_ITEMS : matchingItems;
		const [width, listTop] =
			menu.prompt === undefined ? [MENU_WIDTHS.plain, SPACING] : [MENU_WIDTHS.prompt, PROMPT_HEIGHT];
		const getMenuHeight = (itemCount: number): number =>
			math.min(listTop + itemCount * ITEM_HEIGHT + 2 * SPACING - 2, MAX_HEIGHT, widgetSize.Y - 2 * SPACING);
		const height = getMenuHeight(items.size());
		// Reserves the maximum height, so that the text box does not move while the list changes.
		const reservedHeight = menu.prompt === undefined ? height : getMenuHeight(math.huge);
		const left = math.clamp(menu.position.X, SPACING, widgetSize.X - width - SPACING);
		const top = math.clamp(menu.position.Y + SPACING, SPACING, widgetSize.Y - reservedHeight - SPACING);
		const listItems = items.map((item): ListItem => ({
			height: ITEM_HEIGHT,
			render: () => this.renderItem(item, width - 2 * MARGIN, theme),
		}));
		const { position, size } = toLayoutProps(left, top, width, height);
		const closeMenu = (): void => this.activateItem(undefined);
		return (
			<textbutton
				Text=""
				BackgroundTransparency={1}
				Size={UDim2.fromScale(1, 1)}
				ZIndex={7}
				Event={{ Activated: closeMenu, MouseButton2Click: closeMenu }}
			>
				<frame
					Key="Panel"
					Active={true}
					Position={position}
					Size={size}
					BackgroundColor3={theme.card}
					ZIndex={2}
				>
					<Corner Key="Corner" radius={6} />
					<Outline Key="Outline" color={theme.border.Lerp(theme.subText, 0.5)} />
					{menu.prompt !== undefined && (
						<TextField
							Key="Prompt"
							textBoxRef={this.textBoxRef}
							text=""
							placeholder={menu.prompt}
							{...toLayoutProps(MARGIN, MARGIN - 1, width - 2 * MARGIN, 22)}
							onChange={(newText) => this.setState({ inputText: newText })}
							onEnter={(enteredText) => this.submitInput(enteredText)}
						/>
					)}
					<VirtualList
						Key="Items"
						items={listItems}
						top={listTop}
						height={height - listTop}
						filter={inputText}
						spacing={0}
					/>
				</frame>
			</textbutton>
		);
	}
}

export const MenuView = Roact.ClassComponent(MenuComponent);
